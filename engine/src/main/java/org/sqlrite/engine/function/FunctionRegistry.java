package org.sqlrite.engine.function;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.value.Collation;

/** Functions and collations by name. A session's own registry falls back on the built-in one. */
public final class FunctionRegistry {

    private final @Nullable FunctionRegistry parent;
    private final Map<String, List<SqlFunction>> functions = new HashMap<>();
    private final Map<String, TableFunction> tableFunctions = new HashMap<>();
    private final Map<String, Collation> collations = new HashMap<>();

    private boolean frozen;

    /** An empty registry, with the built-in collations alone. */
    public FunctionRegistry() {
        this(null);
    }

    private FunctionRegistry(@Nullable FunctionRegistry parent) {
        this.parent = parent;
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
        return new FunctionRegistry(this);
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
        return parent == null ? null : parent.find(name, arguments);
    }

    /** The table function with that lower-case name. */
    public @Nullable TableFunction findTable(String name) {
        TableFunction function = tableFunctions.get(name);
        return function != null || parent == null ? function : parent.findTable(name);
    }

    public @Nullable Collation findCollation(String name) {
        Collation collation = parent == null ? Collation.builtIn(name) : parent.findCollation(name);
        return collation != null ? collation : collations.get(name.toLowerCase(Locale.ROOT));
    }

    /** Every scalar and aggregate function. */
    public List<SqlFunction> functions() {
        List<SqlFunction> all = parent == null ? new ArrayList<>() : parent.functions();
        functions.values().forEach(all::addAll);
        return all;
    }

    public List<TableFunction> tableFunctions() {
        List<TableFunction> all = parent == null ? new ArrayList<>() : parent.tableFunctions();
        all.addAll(tableFunctions.values());
        return all;
    }
}
