package org.sqlrite.engine.exec.operator;

import static java.util.Objects.requireNonNull;

import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.exec.expr.CompiledProgram;
import org.sqlrite.engine.exec.expr.Eval;
import org.sqlrite.engine.plan.tree.WindowCall;
import org.sqlrite.engine.sql.ast.Window;
import org.sqlrite.engine.value.Arithmetic;
import org.sqlrite.engine.value.Collation;
import org.sqlrite.engine.value.Conversions;
import org.sqlrite.engine.value.KeyField;
import org.sqlrite.engine.value.SqlType;
import org.sqlrite.engine.value.TimeArithmetic;
import org.sqlrite.engine.value.Value;

/** Finds a window frame for each row in turn. Both ends only ever move forwards. */
final class FrameBounds {
    private final WindowCall.Frame frame;
    private final Partition partition;
    private final Edge start;
    private final Edge end;
    private final @Nullable Eval orderKey;
    private final KeyField order;
    private final boolean overDates;
    private final Value bound = new Value();

    /** One end of the frame: the first row in it, or the first row after it. */
    private final class Edge {
        final Window.BoundKind kind;
        final Eval offsetEval;
        /** 1 for the end, which lies past the rows that it names. */
        final int past;

        final Value offset = new Value();
        long position;

        Edge(Window.BoundKind kind, Eval offsetEval, int past) {
            this.kind = kind;
            this.offsetEval = offsetEval;
            this.past = past;
        }

        void reset() {
            position = 0;
            boolean range = frame.unit() == Window.Unit.RANGE;
            Value given = Conversions.forComparison(offsetEval.get(), SqlType.REAL, ZoneOffset.UTC, bound);
            if (!given.isNumber()
                    || given.asDouble() < 0
                    || (!range && given.asDouble() != Math.rint(given.asDouble()))) {
                throw new EngineException(
                        ErrorKind.INVALID_ARGUMENT,
                        "a frame offset must be a non-negative " + (range ? "number" : "integer") + ", not " + given);
            }
            offset.set(given);
        }

        void advance(long row, long peerGroup) {
            long distance = Math.min(offset.asLong(), partition.size()) * (kind == Window.BoundKind.PRECEDING ? -1 : 1);
            if (kind == Window.BoundKind.UNBOUNDED_PRECEDING || kind == Window.BoundKind.UNBOUNDED_FOLLOWING) {
                position = past * partition.size();
            } else if (frame.unit() == Window.Unit.ROWS) {
                position = Math.max(0, Math.min(partition.size(), row + distance + past));
            } else if (frame.unit() == Window.Unit.GROUPS || kind == Window.BoundKind.CURRENT_ROW) {
                position = partition.startOfGroup(position, peerGroup + distance + past);
            } else {
                advanceByValue(row, peerGroup);
            }
        }

        private void advanceByValue(long row, long peerGroup) {
            Eval key = requireNonNull(orderKey);
            partition.moveTo(row);
            boolean date = overDates && key.get().kind() == Value.TEXT;
            if (!date && !key.get().isNumber()) {
                position = partition.startOfGroup(position, peerGroup + past);
                return;
            }
            boolean forwards = (kind == Window.BoundKind.PRECEDING) == order.descending();
            if (date) {
                TimeArithmetic.moveByDays(key.get(), offset, !forwards, false, bound);
            } else if (forwards) {
                Arithmetic.add(key.get(), offset, bound);
            } else {
                Arithmetic.subtract(key.get(), offset, bound);
            }
            for (; position < partition.size(); position++) {
                partition.moveTo(position);
                Value value = key.get();
                int side = value.isNull()
                        ? order.nullsFirst() ? -1 : 1
                        : Integer.signum(Collation.BINARY.compare(value, bound)) * (order.descending() ? -1 : 1);
                if (side >= past) {
                    break;
                }
            }
        }
    }

    FrameBounds(CompiledProgram compiled, WindowCall call, Partition partition) {
        this.frame = call.frame();
        this.partition = partition;
        this.overDates = call.rangesOverDates();
        start = new Edge(frame.start(), compiled.compile(frame.startOffset()), 0);
        end = new Edge(frame.end(), compiled.compile(frame.endOffset()), 1);
        orderKey = call.orderBy().isEmpty()
                ? null
                : compiled.compile(call.orderBy().get(0).value());
        order = call.orderBy().isEmpty()
                ? KeyField.PLAIN
                : call.orderBy().get(0).field();
    }

    void reset() {
        start.reset();
        end.reset();
    }

    void advance(long row, long peerGroup) {
        start.advance(row, peerGroup);
        end.advance(row, peerGroup);
    }

    long start() {
        return start.position;
    }

    long end() {
        return Math.max(start.position, end.position);
    }

    boolean hasExclusions() {
        return frame.exclude() != Window.Exclude.NO_OTHERS;
    }

    /** Whether the EXCLUDE clause leaves that position out of the row's frame. */
    boolean excludes(long position, long row, long peerGroup) {
        return switch (frame.exclude()) {
            case NO_OTHERS -> false;
            case CURRENT_ROW -> position == row;
            case GROUP -> partition.groupOf(position) == peerGroup;
            case TIES -> position != row && partition.groupOf(position) == peerGroup;
        };
    }
}
