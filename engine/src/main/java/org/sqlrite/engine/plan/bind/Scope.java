package org.sqlrite.engine.plan.bind;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Relation;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.plan.tree.Block;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.plan.tree.Source;
import org.sqlrite.engine.sql.Identifiers;
import org.sqlrite.engine.sql.ast.Window;

/** The names that the expressions of one SELECT can use, and through {@code parent} those of the queries around it. */
final class Scope {
    private static final Set<String> ROWID_NAMES = Set.of("rowid", "_rowid_", "oid");

    final @Nullable Scope parent;
    final Map<String, CommonTable> commonTables;
    final Block block;
    /** The columns of the FROM clause, in the order of {@code SELECT *}. */
    final List<Binding> bindings = new ArrayList<>();
    /** The select list's aliases, which other clauses may use where no column has the name. */
    final Map<String, Scalar> aliases = new HashMap<>();

    final Map<String, Window> windows = new HashMap<>();

    /** The ON clauses that wait for the rest of the FROM clause and for the aliases, both of which they may name. */
    final List<FromBinder.Condition> conditions = new ArrayList<>();

    boolean aggregatesAllowed;
    boolean windowsAllowed;

    /** How a column can be reached. */
    enum Reach {
        /** By its name, and by {@code *}. */
        ANYHOW,
        /** By its name but not by a star: the argument of a table function. */
        BY_NAME,
        /** Only through its table's name: the losing side of USING, or a column of NEW or OLD. */
        QUALIFIED,
        /** The rowid, by any of its names that no column has. */
        ROWID,
        /** By {@code *} and its bare name, but not through a table: the merged column of USING. */
        MERGED
    }

    /**
     * A column that can be named.
     *
     * @param origin the table or view whose column this is by that very name, for renaming
     */
    record Binding(
            String table,
            String name,
            Scalar value,
            Reach reach,
            @Nullable Relation origin) {
        Binding reached(Reach newReach) {
            return new Binding(table, name, value, newReach, origin);
        }

        /** Whether it can be reached through that table's name, or with null by its own alone. */
        boolean isIn(@Nullable String qualifier) {
            return qualifier == null
                    ? reach != Reach.QUALIFIED
                    : reach != Reach.MERGED && Identifiers.same(table, qualifier);
        }

        boolean isStarred() {
            return reach == Reach.ANYHOW || reach == Reach.MERGED;
        }
    }

    Scope(@Nullable Scope parent, Map<String, CommonTable> commonTables, Block block) {
        this.parent = parent;
        this.commonTables = commonTables;
        this.block = block;
    }

    /** A scope with no columns and nothing around it. */
    static Scope empty() {
        return new Scope(null, Map.of(), new Block());
    }

    /** The columns of a source, and its rowid if it is a table that shows one. */
    static List<Binding> bindingsOf(Source source, String alias, Reach reach, @Nullable Relation origin) {
        List<Binding> bindings = new ArrayList<>(source.width() + 1);
        for (int i = 0; i < source.width(); i++) {
            bindings.add(new Binding(alias, source.field(i).name(), source.column(i), reach, origin));
        }
        Table table = source.table();
        if (table != null && !table.layout().definition().withoutRowid()) {
            for (String name : reach == Reach.QUALIFIED ? ROWID_NAMES : Set.of("rowid")) {
                if (reach != Reach.QUALIFIED || table.layout().find(name) < 0) {
                    bindings.add(new Binding(
                            alias, name, source.rowid(), reach == Reach.QUALIFIED ? reach : Reach.ROWID, null));
                }
            }
        }
        return bindings;
    }

    static boolean isRowidName(String name) {
        return ROWID_NAMES.contains(Identifiers.fold(name));
    }

    /** The column of this scope alone with that name, or null. */
    @Nullable
    Binding find(@Nullable String table, String name) {
        List<Binding> found = new ArrayList<>(1);
        for (int i = 0; i < bindings.size(); i++) {
            Binding binding = bindings.get(i);
            if (Identifiers.same(binding.name(), name) && binding.reach() != Reach.ROWID && binding.isIn(table)) {
                found.add(binding);
            }
        }
        if (found.isEmpty() && isRowidName(name)) {
            List<Binding> rowids = bindings.stream()
                    .filter(each -> each.reach() == Reach.ROWID && each.isIn(table))
                    .toList();
            // A table's rowid comes before that of a table function beside it.
            List<Binding> stored = rowids.stream()
                    .filter(each -> each.value().asField("").origin() != null)
                    .toList();
            found = stored.isEmpty() ? rowids : stored;
        }
        if (found.size() > 1) {
            return exactMatch(found, table, name);
        }
        return found.isEmpty() ? null : found.get(0);
    }

    /** A file may have tables, or columns of one table, whose names differ only in case. */
    private static Binding exactMatch(List<Binding> found, @Nullable String table, String name) {
        boolean oneTable = found.stream().map(Binding::table).distinct().count() == 1;
        List<Binding> exact = found.stream()
                .filter(binding ->
                        oneTable ? binding.name().equals(name) : binding.table().equals(table))
                .toList();
        if (exact.size() != 1) {
            throw EngineException.invalid("ambiguous column name: " + (table == null ? "" : table + ".") + name);
        }
        return exact.get(0);
    }

    /** Which of the FROM clause's tables has the column. */
    int positionOfTable(Binding binding) {
        return bindings.stream().map(Binding::table).distinct().toList().indexOf(binding.table());
    }

    /** Whether one of the columns belongs to this scope's FROM clause. */
    boolean ownsAny(Set<Op.Read> reads) {
        Set<Op.Read> own = new HashSet<>();
        bindings.forEach(binding -> binding.value().collectReads(own));
        return !Collections.disjoint(own, reads);
    }

    /** Every name in reach, for a suggestion. */
    Stream<String> names() {
        Stream<String> own = bindings.stream().map(Binding::name);
        return parent == null ? own : Stream.concat(own, parent.names());
    }
}
