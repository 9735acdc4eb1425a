package org.sqlrite.engine.exec.write;

import java.util.BitSet;
import java.util.List;
import org.sqlrite.engine.catalog.Catalog;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.catalog.TableDefinition;
import org.sqlrite.engine.value.Collation;
import org.sqlrite.engine.value.Row;
import org.sqlrite.engine.value.Value;

/** Applies the foreign keys from and to one table, after each of its rows is written. */
final class ForeignKeys {
    private final WriteContext context;
    private final Table table;
    private final Row oldRow;
    private final Row newRow;
    private final List<Catalog.Reference> incoming;
    private final boolean any;

    ForeignKeys(WriteContext context, Table table, Row oldRow, Row newRow) {
        this.context = context;
        this.table = table;
        this.oldRow = oldRow;
        this.newRow = newRow;
        this.incoming = context.database.catalog().referencesTo(table);
        this.any = !incoming.isEmpty() || !table.layout().foreignKeys().isEmpty();
    }

    boolean isReferenced() {
        return !incoming.isEmpty() && context.database.enforcesForeignKeys();
    }

    void inserted() {
        if (isActive()) {
            table.layout().foreignKeys().forEach(this::checkParent);
        }
    }

    void deleted() {
        if (isActive()) {
            for (Catalog.Reference reference : incoming) {
                ForeignKeyLink link = context.link(reference.child(), reference.key());
                Value[] values = KeyLookup.keyOf(oldRow, link.parentColumns());
                if (values != null) {
                    link.parentGone(values, null);
                }
            }
        }
    }

    void updated(BitSet changed) {
        if (!isActive()) {
            return;
        }
        for (TableDefinition.ForeignKey key : table.layout().foreignKeys()) {
            if (key.columns().stream().anyMatch(changed::get)) {
                checkParent(key);
            }
        }
        for (Catalog.Reference reference : incoming) {
            List<Integer> columns = ParentKey.columns(table.layout(), reference.key());
            if (columns.stream().anyMatch(column -> column >= 0 && changed.get(column) && differs(column))) {
                ForeignKeyLink link = context.link(reference.child(), reference.key());
                Value[] values = KeyLookup.keyOf(oldRow, columns);
                if (values != null) {
                    link.parentGone(values, columns.stream().map(newRow::get).toArray(Value[]::new));
                }
            }
        }
    }

    private boolean isActive() {
        return any && context.database.enforcesForeignKeys();
    }

    private boolean differs(int column) {
        Collation collation = Collation.builtIn(table.columns().get(column).collation());
        return (collation == null ? Collation.BINARY : collation).compare(oldRow.get(column), newRow.get(column)) != 0;
    }

    private void checkParent(TableDefinition.ForeignKey key) {
        Value[] values = KeyLookup.keyOf(newRow, key.columns());
        if (values != null) {
            context.link(table, key).childWritten(values);
        }
    }
}
