package org.sqlrite.engine.exec.write;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Catalog;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.catalog.TableDefinition;
import org.sqlrite.engine.exec.expr.CompiledProgram;
import org.sqlrite.engine.exec.operator.PlanCompiler;
import org.sqlrite.engine.plan.Planner;
import org.sqlrite.engine.plan.tree.Target;
import org.sqlrite.engine.sql.ast.OnConflict;
import org.sqlrite.engine.value.ByteBuilder;
import org.sqlrite.engine.value.Row;
import org.sqlrite.engine.value.Value;

/** Gives rows of a table the values that they have in other pages, indexes included. It fires no trigger and no action. */
public final class RowTransfer {
    private final WriteContext context;
    private final Table table;
    private final CompiledProgram compiled;
    private final Row oldRow;
    private final Row newRow;
    private final StoredRows stored;
    private final UniqueConflicts conflicts;

    private @Nullable LongPredicate comesLater;

    public RowTransfer(WriteContext context, Table table) {
        this.context = context;
        this.table = table;
        Target target = Planner.target(table, context.database.environment());
        compiled = PlanCompiler.newProgram(context.run);
        oldRow = compiled.row(target.oldRow());
        newRow = compiled.row(target.newRow());
        BitSet all = new BitSet();
        all.set(0, newRow.width() + 1);
        stored = new StoredRows(context, compiled, target, all);
        conflicts = new UniqueConflicts(context, table, stored, newRow, OnConflict.REPLACE, List.of(), this::displace);
    }

    /**
     * Starts on the connection's present pages.
     *
     * @param later null if locks have kept the keys unique. Otherwise they are checked, and this says whether a row that
     *     is in the way is yet to be transferred itself.
     */
    public void open(@Nullable LongPredicate later) {
        comesLater = later;
        stored.open();
    }

    public void close() {
        comesLater = null;
        compiled.end();
    }

    public void clear() {
        stored.clear();
    }

    /**
     * Makes the rowid hold that record, or with null nothing.
     *
     * @param checksForeignKeys whether to note the keys that this could break, to be checked at commit
     */
    public void put(long rowid, byte @Nullable [] record, int start, int end, boolean checksForeignKeys) {
        boolean existed = stored.load(rowid);
        ByteBuilder old = stored.oldRecord();
        if (record == null ? !existed : existed && Arrays.equals(old.array(), 0, old.length(), record, start, end)) {
            return;
        }
        if (existed && checksForeignKeys) {
            suspectChildren();
        }
        if (record == null) {
            stored.delete();
            return;
        }
        newRow.load(record, start, end, 0);
        newRow.rowid().setLong(rowid);
        newRow.all();
        if (comesLater != null && conflicts.settle(true, newRow.rowid(), false) == UniqueConflicts.Verdict.REPLACED) {
            stored.load(rowid);
        }
        if (existed) {
            stored.update();
        } else {
            stored.insert(false);
        }
        for (TableDefinition.ForeignKey key :
                checksForeignKeys ? table.layout().foreignKeys() : List.<TableDefinition.ForeignKey>of()) {
            suspect(table, key, KeyLookup.keyOf(newRow, key.columns()));
        }
    }

    /** Rows arrive with their final values and in any order, so one may take a key before another has given it up. */
    private void displace(long rowid) {
        if (comesLater == null || !comesLater.test(rowid)) {
            throw conflicts.lastViolation();
        }
        stored.load(rowid);
        if (context.database.enforcesForeignKeys()) {
            suspectChildren();
        }
        stored.delete();
    }

    private void suspectChildren() {
        for (Catalog.Reference reference : context.database.catalog().referencesTo(table)) {
            List<Integer> columns = ParentKey.columns(table.layout(), reference.key());
            if (!columns.isEmpty() && !columns.contains(-1)) {
                suspect(reference.child(), reference.key(), KeyLookup.keyOf(oldRow, columns));
            }
        }
    }

    private void suspect(Table child, TableDefinition.ForeignKey key, Value @Nullable [] values) {
        if (values != null) {
            context.database.deferred().add(child, key, values);
        }
    }
}
