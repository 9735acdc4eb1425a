package org.sqlrite.engine.exec.scan;

import org.sqlrite.engine.exec.Operator;
import org.sqlrite.engine.exec.access.RowidProbe;
import org.sqlrite.engine.exec.expr.CompiledProgram;
import org.sqlrite.engine.exec.expr.Eval;
import org.sqlrite.engine.plan.tree.Plan;
import org.sqlrite.engine.value.Collation;
import org.sqlrite.engine.value.Row;
import org.sqlrite.engine.value.Value;

/** The row with one rowid. */
public final class RowidLookup extends Operator {
    private final RowidProbe probe;
    private final Row row;
    private final Eval rowid;
    private boolean done;

    public RowidLookup(CompiledProgram compiled, Plan.RowidLookup plan) {
        probe = new RowidProbe(compiled, plan.table());
        row = compiled.row(plan.source());
        rowid = compiled.compile(plan.rowid());
    }

    @Override
    public void open() {
        done = false;
    }

    @Override
    public boolean next() {
        if (done) {
            return false;
        }
        done = true;
        Value sought = rowid.get();
        if (sought.kind() == Value.INTEGER) {
            return probe.load(sought.integer(), row);
        }
        long nearest = sought.isNumber() ? sought.asLong() : 0;
        return Collation.BINARY.compare(row.rowid().setLong(nearest), sought) == 0 && probe.load(nearest, row);
    }
}
