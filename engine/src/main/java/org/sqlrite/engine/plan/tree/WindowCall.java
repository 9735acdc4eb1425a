package org.sqlrite.engine.plan.tree;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.sql.Identifiers;
import org.sqlrite.engine.sql.ast.Window;
import org.sqlrite.engine.value.DataType;

/**
 * One use of a window function: a {@link Positional} one, or else an aggregate over the frame.
 *
 * @param result the source whose one column receives the value
 */
public record WindowCall(
        @Nullable Positional positional,
        @Nullable AggregateCall aggregate,
        List<Scalar> arguments,
        List<SortKey> partitionBy,
        List<SortKey> orderBy,
        Frame frame,
        Source result) {

    /** A frame; an offset is the constant 0 at an end that has none. */
    public record Frame(
            Window.Unit unit,
            Window.BoundKind start,
            Scalar startOffset,
            Window.BoundKind end,
            Scalar endOffset,
            Window.Exclude exclude) {}

    /** The functions that work from a row's place in its partition, with their least and most arguments. */
    public enum Positional {
        ROW_NUMBER(0, 0),
        RANK(0, 0),
        DENSE_RANK(0, 0),
        PERCENT_RANK(0, 0),
        CUME_DIST(0, 0),
        NTILE(1, 1),
        LAG(1, 3),
        LEAD(1, 3),
        FIRST_VALUE(1, 1),
        LAST_VALUE(1, 1),
        NTH_VALUE(2, 2);

        private final int least;
        private final int most;

        Positional(int least, int most) {
            this.least = least;
            this.most = most;
        }

        public static @Nullable Positional named(String name) {
            for (Positional function : values()) {
                if (Identifiers.same(function.name(), name)) {
                    return function;
                }
            }
            return null;
        }

        public boolean takes(int arguments) {
            return arguments >= least && arguments <= most;
        }

        /** Whether its result is its first argument for some row, or else a default. */
        public boolean givesArgument() {
            return least > 0 && this != NTILE;
        }

        public DataType type(List<Scalar> alternatives) {
            return switch (this) {
                case ROW_NUMBER, RANK, DENSE_RANK, NTILE -> DataType.INTEGER;
                case PERCENT_RANK, CUME_DIST -> DataType.REAL;
                default -> Typing.common(alternatives);
            };
        }
    }

    /** Whether it needs no later row. A frame means nothing to such a call, but an offset would have to be checked. */
    public boolean onlyRanks() {
        return (positional == Positional.ROW_NUMBER
                        || positional == Positional.RANK
                        || positional == Positional.DENSE_RANK)
                && frame.start() == Window.BoundKind.UNBOUNDED_PRECEDING
                && frame.end() == Window.BoundKind.CURRENT_ROW;
    }

    /** The order in which it must be given the rows. */
    public List<SortKey> keys() {
        List<SortKey> keys = new ArrayList<>(partitionBy);
        keys.addAll(orderBy);
        return keys;
    }

    /** Whether it is ordered by dates, so that the offsets of a RANGE are days. */
    public boolean rangesOverDates() {
        return !orderBy.isEmpty() && Typing.hasDate(orderBy.get(0).value());
    }

    WindowCall replace(UnaryOperator<Scalar> replacement) {
        return new WindowCall(
                positional,
                aggregate == null ? null : aggregate.replace(replacement),
                arguments.stream().map(replacement).toList(),
                SortKey.replace(partitionBy, replacement),
                SortKey.replace(orderBy, replacement),
                frame,
                result);
    }

    public List<Scalar> scalars() {
        List<Scalar> all = new ArrayList<>(aggregate == null ? arguments : aggregate.scalars());
        all.addAll(SortKey.values(partitionBy));
        all.addAll(SortKey.values(orderBy));
        all.add(frame.startOffset());
        all.add(frame.endOffset());
        return all;
    }
}
