package org.sqlrite.engine.exec.operator;

import org.sqlrite.engine.exec.expr.CompiledProgram;
import org.sqlrite.engine.function.AggregateFunction.Accumulator;
import org.sqlrite.engine.plan.tree.Plan;
import org.sqlrite.engine.value.Row;
import org.sqlrite.engine.value.Value;

/** What both ways of grouping do to one group: start it, add the current row, and make it the current result. */
final class Grouping {
    private final AggregateFeed[] feeds;
    private final Row target;
    private final Carrier carrier;
    private final boolean grows;
    /** By call, whether it is a min or a max. The last of these that a row is fed to says if it supplies the carried columns. */
    private final boolean[] choosers;

    /** One group's accumulators and carried columns. */
    static final class Group {
        /** Takes the place of a group that has been given out. */
        static final Group GONE = new Group(new Accumulator[0], new byte[0]);

        private final Accumulator[] states;
        private byte[] carried;

        private Group(Accumulator[] states, byte[] carried) {
            this.states = states;
            this.carried = carried;
        }

        long bytes() {
            long bytes = 64 + carried.length;
            for (Accumulator state : states) {
                bytes += 64 + state.bytes();
            }
            return bytes;
        }
    }

    Grouping(CompiledProgram compiled, Plan.Aggregate plan) {
        feeds = plan.calls().stream()
                .map(call -> new AggregateFeed(compiled, call))
                .toArray(AggregateFeed[]::new);
        grows = plan.calls().stream()
                .anyMatch(call -> call.function().grows() || !call.orderBy().isEmpty());
        target = compiled.row(plan.target());
        carrier = new Carrier(compiled, plan.carried());
        choosers = new boolean[feeds.length];
        for (int i = 0; i < feeds.length; i++) {
            choosers[i] = !plan.carried().isEmpty() && plan.calls().get(i).choosesRow();
        }
    }

    Carrier carrier() {
        return carrier;
    }

    /** Whether the state of a group grows with each row, as that of {@code group_concat} does. */
    boolean grows() {
        return grows;
    }

    void reset() {
        for (AggregateFeed feed : feeds) {
            feed.reset();
        }
    }

    /** A group that holds the current row's carried columns, but has not been given the row yet. */
    Group start() {
        Accumulator[] states = new Accumulator[feeds.length];
        for (int i = 0; i < feeds.length; i++) {
            states[i] = feeds[i].start();
        }
        return new Group(states, carrier.save().toArray());
    }

    void add(Group group) {
        Accumulator[] states = group.states;
        boolean chosen = false;
        for (int i = 0; i < states.length; i++) {
            if (feeds[i].add(states[i]) && choosers[i]) {
                chosen = states[i].choseLastRow();
            }
        }
        if (chosen) {
            group.carried = carrier.save().toArray();
        }
    }

    void emit(Group group) {
        Value[] results = target.direct();
        for (int i = 0; i < feeds.length; i++) {
            group.states[i].result(results[i].setNull());
        }
        carrier.restore(group.carried, 0, group.carried.length);
    }
}
