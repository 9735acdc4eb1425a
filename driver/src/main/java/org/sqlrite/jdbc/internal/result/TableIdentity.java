package org.sqlrite.jdbc.internal.result;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.sqlrite.engine.catalog.Catalog;
import org.sqlrite.engine.catalog.Relation;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.catalog.TableDefinition;

/** How SQL names a table, and picks out one of its rows. */
public final class TableIdentity {
    private TableIdentity() {}

    public static String schemaOf(Relation relation) {
        return relation.temporary() ? Catalog.TEMP : Catalog.MAIN;
    }

    /** A name for the rowid that no column of the table hides. */
    public static String rowidName(Table table) {
        return Stream.of("rowid", "_rowid_")
                .filter(each -> table.layout().find(each) < 0)
                .findFirst()
                .orElse("oid");
    }

    /** The keys that tell every row of the table from every other, the primary key first. */
    public static List<TableDefinition.Key> identifyingKeys(Table table) {
        return table.layout().keys().stream()
                .filter(key -> key.columns().stream()
                        .allMatch(column ->
                                column >= 0 && table.columns().get(column).notNull() != null))
                .sorted(Comparator.comparing(key -> !key.primary()))
                .toList();
    }
}
