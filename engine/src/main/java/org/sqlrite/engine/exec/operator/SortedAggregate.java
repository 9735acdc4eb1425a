package org.sqlrite.engine.exec.operator;

import org.sqlrite.engine.exec.Operator;
import org.sqlrite.engine.exec.batch.Demand;
import org.sqlrite.engine.exec.batch.Pipeline;
import org.sqlrite.engine.exec.expr.CompiledProgram;
import org.sqlrite.engine.plan.tree.Plan;

/** Groups rows that come in key order, holding one group at a time. */
final class SortedAggregate extends Operator {
    private final Operator input;
    private final Grouping grouping;
    private final KeyBoundary groups;

    private boolean started;
    /** Whether the input is on the first row of the next group. */
    private boolean waiting;

    SortedAggregate(CompiledProgram compiled, Plan.Aggregate plan, Operator input) {
        this.input = input;
        grouping = new Grouping(compiled, plan);
        groups = new KeyBoundary(compiled, plan.keys());
        if (input instanceof Pipeline pipeline) {
            pipeline.expect(() -> Demand.ofRows(plan.inputs(), plan.keys()));
        }
    }

    @Override
    public void open() {
        input.open();
        started = false;
    }

    @Override
    public boolean next() {
        grouping.clear();
        if (!started) {
            started = true;
            waiting = input.next();
            if (waiting) {
                groups.crossed();
            }
        } else if (waiting) {
            grouping.carrier().unstash();
        }
        if (!waiting) {
            return false;
        }
        grouping.start(0);
        do {
            grouping.add(0);
            waiting = input.next();
        } while (waiting && !groups.crossed());
        grouping.carrier().stash();
        grouping.emit(0);
        return true;
    }
}
