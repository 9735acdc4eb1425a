package org.sqlrite.engine.exec.operator;

import org.sqlrite.engine.exec.Operator;
import org.sqlrite.engine.exec.batch.Batch;
import org.sqlrite.engine.exec.expr.CompiledProgram;
import org.sqlrite.engine.plan.tree.Plan;

/** Aggregates with no GROUP BY, for which all rows are one group. */
final class TotalAggregate extends Operator {
    private static final int[] NONE = {};

    private final AggregateInput input;
    private final Grouping grouping;
    /** The group of each row of a batch, which is always 0. */
    private int[] groups = NONE;

    private boolean done;

    TotalAggregate(CompiledProgram compiled, Plan.Aggregate plan, Operator rows) {
        grouping = new Grouping(compiled, plan);
        input = new AggregateInput(rows, plan, grouping);
    }

    @Override
    public void open() {
        input.open();
        done = false;
    }

    @Override
    public boolean next() {
        if (done) {
            return false;
        }
        done = true;
        grouping.clear();
        boolean more = input.next();
        if (!more) {
            grouping.carrier().setNull();
        }
        grouping.start(0);
        for (; more; more = input.next()) {
            grouping.add(0);
            for (Batch batch = input.nextBatch(); batch != null; batch = input.nextBatch()) {
                groups = groups.length < batch.count() ? new int[batch.rows().length] : groups;
                grouping.addAll(batch, batch.rows(), groups, batch.count());
            }
        }
        grouping.emit(0);
        return true;
    }
}
