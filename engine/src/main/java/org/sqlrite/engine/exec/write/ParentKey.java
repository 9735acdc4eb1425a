package org.sqlrite.engine.exec.write;

import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Catalog;
import org.sqlrite.engine.catalog.Layout;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.exec.Run;
import org.sqlrite.engine.plan.Environment;
import org.sqlrite.engine.sql.Expr;
import org.sqlrite.engine.value.Collation;

/** The key that a foreign key refers to. A parent table that does not exist counts as one with no rows. */
public final class ParentKey {
    private final @Nullable Table table;
    private final List<Integer> columns;
    private final int width;

    public ParentKey(Catalog catalog, Table child, Layout.ForeignKey key) {
        width = key.columns().size();
        table = catalog.schema(child.temporary()).relation(key.parent()) instanceof Table found ? found : null;
        columns = table == null ? List.of() : columns(table.layout(), key);
        Set<Integer> wanted = Set.copyOf(columns);
        boolean unique = table == null
                || columns.equals(List.of(table.layout().rowidColumn()))
                || table.indexes().stream()
                        .anyMatch(index -> index.unique()
                                && index.where() == null
                                && Set.copyOf(index.columns()).equals(wanted));
        if (table != null && (!unique || columns.size() != width || columns.contains(-1))) {
            throw EngineException.invalid("foreign key mismatch: " + child.name() + " refers to columns of "
                    + key.parent() + " that are not its PRIMARY KEY or UNIQUE");
        }
    }

    /** The positions of the columns that the key names in its parent; -1 for one that the parent lacks. */
    public static List<Integer> columns(Layout parent, Layout.ForeignKey key) {
        if (key.rule().parentColumns().isEmpty()) {
            return parent.primaryKey() == null ? List.of() : parent.primaryKey().columns();
        }
        return key.rule().parentColumns().stream()
                .map(name -> parent.find(name.text()))
                .toList();
    }

    List<Integer> columns() {
        return columns;
    }

    List<String> collations() {
        return table == null
                ? Collections.nCopies(width, Collation.BINARY.name())
                : columns.stream()
                        .map(column -> table.columns().get(column).collation())
                        .toList();
    }

    /** Finds whether a parent row has given values. */
    public Lookup lookup(Run run, Environment environment) {
        return table == null
                ? new Lookup(run, environment, null, new Expr.Literal(false))
                : new Lookup(run, environment, table, Lookup.equalToParameters(table, columns, collations()));
    }
}
