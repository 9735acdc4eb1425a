package org.sqlrite.engine.exec.operator;

import java.util.Arrays;
import java.util.List;
import org.sqlrite.engine.exec.batch.Batch;
import org.sqlrite.engine.exec.batch.Demand;
import org.sqlrite.engine.exec.expr.CompiledProgram;
import org.sqlrite.engine.function.AggregateFunction.Accumulator;
import org.sqlrite.engine.function.builtin.StandardFunctions;
import org.sqlrite.engine.plan.tree.Plan;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.value.Row;
import org.sqlrite.engine.value.Value;

/** What both ways of grouping do to their groups, which they number: start one, add rows, and make one the result. */
final class Grouping {
    private static final int BYTES_PER_STATE = 80;
    private static final int BYTES_PER_GROUP = 32;
    private static final byte[] NOTHING = {};

    private final Plan.Aggregate plan;
    private final AggregateFeed[] feeds;
    private final Row target;
    private final Carrier carrier;
    private final boolean grows;
    /** By call, whether it is a min or a max. The last of these that a row is fed to says if it supplies the carried columns. */
    private final boolean[] choosers;

    /** By call and then by group, the accumulators; by group, the carried columns. */
    private final Accumulator[][] states;

    private byte[][] carried = new byte[1][];

    Grouping(CompiledProgram compiled, Plan.Aggregate plan) {
        this.plan = plan;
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
        states = new Accumulator[feeds.length][1];
        compiled.onEnd(this::clear);
    }

    Carrier carrier() {
        return carrier;
    }

    /** Whether the state of a group grows with each row, as that of {@code group_concat} does. */
    boolean grows() {
        return grows;
    }

    /** Whether {@link #addAll} may be used: it feeds one call after another, which nobody must be able to tell. */
    boolean takesBatches() {
        return !grows
                && plan.keys().stream().allMatch(Demand::canEncode)
                && plan.calls().stream()
                        .allMatch(call -> call.filter() == null
                                // Groups in key order share no set of the values that they have met.
                                && !(call.distinct()
                                        && plan.sorted()
                                        && !plan.keys().isEmpty())
                                && call.collation().comparator() == null
                                && StandardFunctions.isBuiltIn(
                                        call.function(), call.arguments().size())
                                && call.arguments().stream().allMatch(Demand::canCompute));
    }

    /** The arguments of all the calls, with which the values of a batch must start. */
    List<Scalar> arguments() {
        return plan.calls().stream().flatMap(call -> call.arguments().stream()).toList();
    }

    /** Forgets all groups. */
    void clear() {
        if (carried.length > 1) {
            carried = new byte[1][];
            Arrays.setAll(states, call -> new Accumulator[1]);
        }
        drop(0);
        for (AggregateFeed feed : feeds) {
            feed.reset();
        }
    }

    /** Gives a group the number 0. */
    void moveToFront(int group) {
        for (Accumulator[] column : states) {
            column[0] = column[group];
        }
        carried[0] = carried[group];
    }

    /** Lets go of one group. */
    void drop(int group) {
        for (Accumulator[] column : states) {
            Arrays.fill(column, group, group + 1, null);
        }
        carried[group] = NOTHING;
    }

    /** Starts a group with the current row's carried columns. It has not been given the row yet. */
    void start(int group) {
        if (group == carried.length) {
            carried = Arrays.copyOf(carried, 2 * group);
            Arrays.setAll(states, call -> Arrays.copyOf(states[call], 2 * group));
        }
        for (int i = 0; i < feeds.length; i++) {
            states[i][group] = feeds[i].start();
        }
        carried[group] = carrier.save().toArray();
    }

    long bytes(int group) {
        long bytes = BYTES_PER_GROUP + carried[group].length;
        for (Accumulator[] column : states) {
            bytes += BYTES_PER_STATE + column[group].bytes();
        }
        return bytes;
    }

    /** Adds the current row. */
    void add(int group) {
        boolean chosen = false;
        for (int i = 0; i < feeds.length; i++) {
            Accumulator state = states[i][group];
            if (feeds[i].add(state) && choosers[i]) {
                chosen = state.choseLastRow();
            }
        }
        if (chosen) {
            carried[group] = carrier.save().toArray();
        }
    }

    /** Adds row {@code rows[i]} of the batch to group {@code groups[i]}, for each i. It may change the current rows. */
    void addAll(Batch batch, int[] rows, int[] groups, int count) {
        int deciding = feeds.length - 1;
        while (deciding >= 0 && !choosers[deciding]) {
            deciding--;
        }
        int firstArgument = 0;
        for (int call = 0; count > 0 && call < feeds.length; call++) {
            AggregateFeed feed = feeds[call];
            firstArgument = feed.takeArguments(batch, firstArgument);
            boolean added = call != deciding && feed.addAll(states[call], groups, rows, count);
            for (int i = 0; !added && i < count; i++) {
                Accumulator state = states[call][groups[i]];
                feed.add(state, rows[i]);
                if (call == deciding && state.choseLastRow()) {
                    batch.load(rows[i]);
                    carried[groups[i]] = carrier.save().toArray();
                }
            }
        }
    }

    void emit(int group) {
        Value[] results = target.direct();
        for (int i = 0; i < feeds.length; i++) {
            states[i][group].result(results[i].setNull());
        }
        carrier.restore(carried[group], 0, carried[group].length);
    }
}
