package org.sqlrite.engine.exec.operator;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.exec.expr.CompiledProgram;
import org.sqlrite.engine.exec.expr.Eval;
import org.sqlrite.engine.function.AggregateFunction.Accumulator;
import org.sqlrite.engine.plan.tree.WindowCall;
import org.sqlrite.engine.value.Row;
import org.sqlrite.engine.value.Value;

/** Computes one window call for each row of a partition in turn. */
final class WindowFunction {
    private final WindowCall.@Nullable Positional positional;
    private final @Nullable AggregateFeed feed;
    private final Partition partition;
    private final FrameBounds frame;
    private final Eval[] arguments;
    private final Row target;
    private final Value result = new Value();
    private @Nullable Accumulator state;
    /** The rows that {@link #state} holds. */
    private long from;

    private long to;
    private long peersStart;
    private long peersEnd;

    WindowFunction(CompiledProgram compiled, WindowCall call, Partition partition) {
        this.positional = call.positional();
        this.feed = call.aggregate() == null ? null : new AggregateFeed(compiled, call.aggregate());
        this.partition = partition;
        this.frame = new FrameBounds(compiled, call, partition);
        this.arguments = compiled.compile(call.arguments());
        this.target = compiled.row(call.result());
    }

    /** Starts a partition. */
    void reset() {
        frame.reset();
        state = null;
        peersEnd = 0;
    }

    /** Puts the value for that row in the call's result. It may leave any row of the partition current. */
    void evaluate(long row, long peerGroup) {
        if (row == peersEnd) {
            peersStart = row;
            peersEnd = partition.startOfGroup(row, peerGroup + 1);
        }
        Value out = target.direct()[0];
        if (positional == null) {
            frame.advance(row, peerGroup);
            out.set(aggregate(requireNonNull(feed), row, peerGroup));
            return;
        }
        long size = partition.size();
        switch (positional) {
            case ROW_NUMBER -> out.setLong(row + 1);
            case RANK -> out.setLong(peersStart + 1);
            case DENSE_RANK -> out.setLong(peerGroup + 1);
            case PERCENT_RANK -> out.setDouble(size > 1 ? (double) peersStart / (size - 1) : 0);
            case CUME_DIST -> out.setDouble((double) peersEnd / size);
            case NTILE -> out.setLong(tile(row, size, positive(0, 0)));
            case LAG, LEAD -> out.copyFrom(neighbour(row));
            case FIRST_VALUE, LAST_VALUE, NTH_VALUE -> out.copyFrom(inFrame(row, peerGroup));
        }
    }

    /** Slides the accumulator to the new frame, starting again only if the function cannot take a row back. */
    private Value aggregate(AggregateFeed rows, long row, long peerGroup) {
        boolean usable = state != null && !frame.hasExclusions() && frame.start() <= to;
        if (usable && from == frame.start() && to == frame.end()) {
            return result;
        }
        for (; usable && from < frame.start(); from++) {
            partition.moveTo(from);
            usable = rows.remove(requireNonNull(state));
        }
        if (!usable || state == null) {
            state = rows.start();
            from = frame.start();
            to = from;
        }
        for (; to < frame.end(); to++) {
            if (!frame.excludes(to, row, peerGroup)) {
                partition.moveTo(to);
                rows.add(state);
            }
        }
        state.result(result.setNull());
        return result;
    }

    private static long tile(long row, long size, long tiles) {
        long small = size / tiles;
        long inLargeTiles = size % tiles * (small + 1);
        return 1 + (row < inLargeTiles ? row / (small + 1) : size % tiles + (row - inLargeTiles) / small);
    }

    private long positive(int argument, long row) {
        partition.moveTo(row);
        Value given = arguments[argument].get();
        if (given.asLong() <= 0) {
            throw new EngineException(
                    ErrorKind.INVALID_ARGUMENT, positional + " needs a positive integer, not " + given);
        }
        return given.asLong();
    }

    private Value neighbour(long row) {
        partition.moveTo(row);
        Value distance = arguments.length > 1 ? arguments[1].get() : result.setLong(1);
        long position = positional == WindowCall.Positional.LAG ? row - distance.asLong() : row + distance.asLong();
        boolean whole = !distance.isNull() && distance.asDouble() == Math.rint(distance.asDouble());
        if (whole && position >= 0 && position < partition.size()) {
            partition.moveTo(position);
            return arguments[0].get();
        }
        return arguments.length > 2 ? arguments[2].get() : result.setNull();
    }

    private Value inFrame(long row, long peerGroup) {
        frame.advance(row, peerGroup);
        long skip = positional == WindowCall.Positional.NTH_VALUE ? positive(1, row) - 1 : 0;
        int step = positional == WindowCall.Positional.LAST_VALUE ? -1 : 1;
        long position = step < 0 ? frame.end() - 1 : frame.start();
        if (!frame.hasExclusions()) {
            position += Math.min(skip, partition.size());
            skip = 0;
        }
        for (; position >= frame.start() && position < frame.end(); position += step) {
            if (!frame.excludes(position, row, peerGroup) && skip-- == 0) {
                partition.moveTo(position);
                return arguments[0].get();
            }
        }
        return result.setNull();
    }
}
