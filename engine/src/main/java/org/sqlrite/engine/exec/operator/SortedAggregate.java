package org.sqlrite.engine.exec.operator;

import org.sqlrite.engine.exec.Operator;
import org.sqlrite.engine.exec.expr.CompiledProgram;
import org.sqlrite.engine.exec.expr.Eval;
import org.sqlrite.engine.exec.expr.KeyEncoder;
import org.sqlrite.engine.plan.tree.Plan;
import org.sqlrite.engine.plan.tree.SortKey;
import org.sqlrite.engine.value.ByteBuilder;

/** Groups rows that come in key order, holding one group at a time. With no keys, all rows are one group. */
final class SortedAggregate extends Operator {
    private final Operator input;
    private final Grouping grouping;
    private final Eval[] keys;
    private final KeyEncoder encoder;
    private final ByteBuilder groupKey = new ByteBuilder();
    private boolean started;
    /** Whether the input is on the first row of the next group. */
    private boolean waiting;

    SortedAggregate(CompiledProgram compiled, Plan.Aggregate plan, Operator input) {
        this.input = input;
        grouping = new Grouping(compiled, plan);
        keys = compiled.compile(SortKey.values(plan.keys()));
        encoder = KeyEncoder.forEquality(compiled, KeyEncoder.fields(plan.keys()));
    }

    @Override
    public void open() {
        input.open();
        started = false;
    }

    @Override
    public boolean next() {
        grouping.reset();
        if (!started) {
            started = true;
            waiting = input.next();
            if (keys.length == 0) {
                return total();
            }
        } else if (waiting) {
            grouping.carrier().unstash();
        }
        if (!waiting) {
            return false;
        }
        ByteBuilder key = encoder.encode(keys);
        groupKey.clear().put(key.array(), 0, key.length());
        Grouping.Group group = grouping.start();
        do {
            grouping.add(group);
            waiting = input.next();
        } while (waiting && encoder.encode(keys).sameAs(groupKey));
        grouping.carrier().stash();
        grouping.emit(group);
        return true;
    }

    private boolean total() {
        if (!waiting) {
            grouping.carrier().setNull();
        }
        Grouping.Group group = grouping.start();
        for (boolean more = waiting; more; more = input.next()) {
            grouping.add(group);
        }
        waiting = false;
        grouping.emit(group);
        return true;
    }
}
