package org.sqlrite.engine.exec.write;

import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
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
    private final BitSet changed;
    /** The table's keys that have a changed column, and their links, which are made at first use. */
    private final List<TableDefinition.ForeignKey> outgoing;

    private final @Nullable ForeignKeyLink[] links;
    /** The keys of other tables that refer to a changed column. */
    private final List<Catalog.Reference> affected;

    /** @param changed the columns that may differ between the old row and the new */
    ForeignKeys(WriteContext context, Table table, Row oldRow, Row newRow, BitSet changed) {
        this.context = context;
        this.table = table;
        this.oldRow = oldRow;
        this.newRow = newRow;
        this.incoming = context.database.catalog().referencesTo(table);
        this.any = !incoming.isEmpty() || !table.layout().foreignKeys().isEmpty();
        this.changed = changed;
        outgoing = table.layout().foreignKeys().stream()
                .filter(key -> key.columns().stream().anyMatch(changed::get))
                .toList();
        links = new ForeignKeyLink[outgoing.size()];
        affected = incoming.stream()
                .filter(reference -> ParentKey.columns(table.layout(), reference.key()).stream()
                        .anyMatch(column -> column >= 0 && changed.get(column)))
                .toList();
    }

    boolean isReferenced() {
        return !incoming.isEmpty() && context.database.enforcesForeignKeys();
    }

    /** Whether a new row may be its own parent. If not, it can be checked before it is stored. */
    boolean refersToItself() {
        return incoming.stream().anyMatch(reference -> Catalog.isSame(reference.child(), table));
    }

    void inserted() {
        if (isActive()) {
            checkParents();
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

    void updated() {
        if (!isActive()) {
            return;
        }
        checkParents();
        for (int i = 0; i < affected.size(); i++) {
            Catalog.Reference reference = affected.get(i);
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

    private void checkParents() {
        for (int i = 0; i < links.length; i++) {
            Value[] values = KeyLookup.keyOf(newRow, outgoing.get(i).columns());
            if (values != null) {
                ForeignKeyLink link = links[i] != null ? links[i] : context.link(table, outgoing.get(i));
                links[i] = link;
                link.childWritten(values);
            }
        }
    }
}
