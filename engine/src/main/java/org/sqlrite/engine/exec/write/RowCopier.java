package org.sqlrite.engine.exec.write;

import java.util.BitSet;
import java.util.List;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.exec.expr.CompiledProgram;
import org.sqlrite.engine.exec.expr.Eval;
import org.sqlrite.engine.exec.operator.PlanCompiler;
import org.sqlrite.engine.plan.Planner;
import org.sqlrite.engine.plan.tree.Target;
import org.sqlrite.engine.sql.ast.OnConflict;
import org.sqlrite.engine.value.Row;
import org.sqlrite.engine.value.Value;

/** Writes rows whose values are already settled, with every constraint but no trigger: for ALTER TABLE. */
public final class RowCopier {

    private final Table table;

    private final Row newRow;
    private final RowRules rules;
    private final StoredRows stored;
    private final UniqueConflicts conflicts;
    private final Eval[] defaults;

    /**
     * A copier that generates values, and applies NOT NULL and CHECK, only where they concern the {@code checked}
     * columns. It adds the columns that are generated from those to the set.
     */
    public RowCopier(WriteContext context, Table table, BitSet checked) {

        this.table = table;
        Target target = Planner.target(table, context.database.environment());
        CompiledProgram compiled = PlanCompiler.newProgram(context.run);
        newRow = compiled.row(target.newRow());
        BitSet all = new BitSet();
        all.set(0, newRow.width() + 1);
        if (table.layout().rowidColumn() >= 0 && checked.get(table.layout().rowidColumn())) {
            checked.set(newRow.width());
        }
        RowRules.addGenerated(target, checked);
        rules = new RowRules(context, compiled, target, checked);
        stored = new StoredRows(context, compiled, target, all);
        conflicts = new UniqueConflicts(context, table, stored, newRow, OnConflict.ABORT, List.of(), rowid -> {});
        defaults = compiled.compile(target.defaults());
        stored.open();
    }

    /** The row to fill, rowid included, before {@link #insert}. */
    public Row row() {
        return newRow;
    }

    public Value defaultOf(int column) {
        return defaults[column].get();
    }

    /** Converts, checks and stores the row. If the table has an INTEGER PRIMARY KEY, that decides the rowid. */
    public void insert() {
        for (int column = 0; column < newRow.width(); column++) {
            rules.convert(column);
        }
        int key = table.layout().rowidColumn();
        if (key >= 0 && !newRow.get(key).isNull()) {
            newRow.rowid().set(newRow.get(key));
        }
        rules.generate();
        rules.accept(OnConflict.ABORT);
        conflicts.settle(false, null, false);
        stored.insert(false);
    }
}
