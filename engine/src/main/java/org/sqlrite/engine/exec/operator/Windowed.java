package org.sqlrite.engine.exec.operator;

import org.sqlrite.engine.exec.Operator;
import org.sqlrite.engine.exec.expr.CompiledProgram;
import org.sqlrite.engine.plan.tree.Plan;

/** Gathers one partition of sorted rows at a time, then gives each row with the values of its window calls. */
final class Windowed extends Operator {
    private final Operator input;
    private final Carrier carrier;
    private final Partition partition;
    private final WindowFunction[] functions;
    private final KeyBoundary partitions;
    private final KeyBoundary peers;
    private long position;
    private boolean started;
    /** Whether the input is on the first row of the next partition. */
    private boolean waiting;

    Windowed(CompiledProgram compiled, Plan.Windowed plan, Operator input) {
        this.input = input;
        carrier = new Carrier(compiled, plan.carried());
        partition = new Partition(compiled, carrier);
        functions = plan.calls().stream()
                .map(call -> new WindowFunction(compiled, call, partition))
                .toArray(WindowFunction[]::new);
        partitions = new KeyBoundary(compiled, plan.calls().get(0).partitionBy());
        peers = new KeyBoundary(compiled, plan.calls().get(0).orderBy());
    }

    @Override
    public void open() {
        input.open();
        started = false;
        position = 0;
        partition.clear();
    }

    @Override
    public boolean next() {
        if (position == partition.size() && !gather()) {
            return false;
        }
        long peerGroup = partition.groupOf(position);
        for (WindowFunction function : functions) {
            function.evaluate(position, peerGroup);
        }
        partition.moveTo(position++);
        return true;
    }

    private boolean gather() {
        if (!started) {
            started = true;
            waiting = input.next();
        } else if (waiting) {
            carrier.unstash();
        }
        if (!waiting) {
            return false;
        }
        partition.clear();
        position = 0;
        partitions.crossed();
        peers.crossed();
        long peerGroup = 0;
        do {
            peerGroup += peers.crossed() ? 1 : 0;
            partition.add(peerGroup);
            waiting = input.next();
        } while (waiting && !partitions.crossed());
        carrier.stash();
        for (WindowFunction function : functions) {
            function.reset();
        }
        return true;
    }
}
