package org.sqlrite.engine.function;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.value.Collation;

/** Functions and collations by name. A session's own registry falls back on the built-in one. */
public final class FunctionRegistry {

    /** Where it looks for what it lacks, in order. The last has all that the others have. */
    private final List<Supplier<FunctionRegistry>> parents;

    private final Map<String, List<SqlFunction>> functions = new HashMap<>();
    private final Map<String, TableFunction> tableFunctions = new HashMap<>();
    private final Map<String, Collation> collations = new HashMap<>();

    private boolean frozen;

    /** An empty registry, with the built-in collations alone. */
    public FunctionRegistry() {
        this(List.of());
    }

    private FunctionRegistry(List<Supplier<FunctionRegistry>> parents) {
        this.parents = parents;
    }

    /**
     * A frozen registry that stands for {@code all}, which has no collations of its own and is not made until a name is
     * sought that {@code common} lacks. Making them takes a good part of the JVM's way to its first row.
     */
    public static FunctionRegistry deferred(Supplier<FunctionRegistry> common, Supplier<FunctionRegistry> all) {
        return new FunctionRegistry(List.of(common, all)).freeze();
    }

    /** Marks it as one that connections share, so that a connection with functions of its own must extend it. */
    public FunctionRegistry freeze() {
        frozen = true;
        return this;
    }

    public boolean isFrozen() {
        return frozen;
    }

    /** An empty registry whose entries hide this one's. */
    public FunctionRegistry extend() {
        return new FunctionRegistry(List.of(() -> this));
    }

    /** Adds a function, which hides earlier ones of its name for the argument counts it takes. */
    public void add(SqlFunction function) {
        functions.computeIfAbsent(function.name(), name -> new ArrayList<>(1)).add(0, function);
    }

    public void add(TableFunction function) {
        tableFunctions.put(function.name(), function);
    }

    public void add(Collation collation) {
        collations.put(collation.name().toLowerCase(Locale.ROOT), collation);
    }

    /** The function with that lower-case name that takes that many arguments. */
    public @Nullable SqlFunction find(String name, int arguments) {
        for (SqlFunction function : functions.getOrDefault(name, List.of())) {
            if (arguments >= function.minArguments() && arguments <= function.maxArguments()) {
                return function;
            }
        }
        SqlFunction inherited = null;
        for (int i = 0; inherited == null && i < parents.size(); i++) {
            inherited = parents.get(i).get().find(name, arguments);
        }
        return inherited;
    }

    /** The table function with that lower-case name. */
    public @Nullable TableFunction findTable(String name) {
        TableFunction function = tableFunctions.get(name);
        for (int i = 0; function == null && i < parents.size(); i++) {
            function = parents.get(i).get().findTable(name);
        }
        return function;
    }

    public @Nullable Collation findCollation(String name) {
        Collation collation = Collation.builtIn(name);
        collation =
                collation != null || parents.isEmpty() ? collation : inherited().findCollation(name);
        return collation != null ? collation : collations.get(name.toLowerCase(Locale.ROOT));
    }

    private FunctionRegistry inherited() {
        return parents.get(parents.size() - 1).get();
    }

    /** Every scalar and aggregate function. */
    public List<SqlFunction> functions() {
        List<SqlFunction> all =
                parents.isEmpty() ? new ArrayList<>() : inherited().functions();
        functions.values().forEach(all::addAll);
        return all;
    }

    public List<TableFunction> tableFunctions() {
        List<TableFunction> all =
                parents.isEmpty() ? new ArrayList<>() : inherited().tableFunctions();
        all.addAll(tableFunctions.values());
        return all;
    }
}
