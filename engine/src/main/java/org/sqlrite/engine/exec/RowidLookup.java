package org.sqlrite.engine.exec;

import org.sqlrite.engine.plan.Plan;
import org.sqlrite.engine.value.Collation;
import org.sqlrite.engine.value.Row;
import org.sqlrite.engine.value.Value;

/** The row with one rowid. */
final class RowidLookup extends Operator {
    private final Probe probe;
    private final Row row;
    private final Eval rowid;
    private boolean done;

    RowidLookup(Execution execution, Plan.RowidLookup plan) {
        probe = new Probe(execution, plan.table());
        row = execution.row(plan.source());
        rowid = execution.compile(plan.rowid());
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
