package org.sqlrite.engine.function;

import java.util.function.Function;
import org.sqlrite.engine.value.Value;
import org.sqlrite.engine.value.ValueBatch;

/**
 * A function of a group of rows, or of a window's frame.
 *
 * @param grows whether its state grows with each row, so that {@link Accumulator#bytes} must be watched
 */
public record AggregateFunction(
        String name,
        int minArguments,
        int maxArguments,
        ResultType type,
        Function<CallContext, Accumulator> start,
        boolean grows)
        implements SqlFunction {

    /** A function whose state has a fixed size, as far as is known. */
    public AggregateFunction(
            String name,
            int minArguments,
            int maxArguments,
            ResultType type,
            Function<CallContext, Accumulator> start) {
        this(name, minArguments, maxArguments, type, start, false);
    }

    /** The state of one group. */
    public interface Accumulator {
        /** Takes one more row. The arguments are only good during the call. */
        void add(Value[] arguments);

        /**
         * Adds row {@code rows[i]} of the arguments to {@code states[groups[i]]}, for each i in turn. This is one of
         * those states. Returns false, and adds nothing, if the function has no quicker way than {@link #add}.
         */
        default boolean addAll(Accumulator[] states, int[] groups, ValueBatch[] arguments, int[] rows, int count) {
            return false;
        }

        /** Sets {@code result}, which starts as NULL. A window calls this between rows, so it must change nothing. */
        void result(Value result);

        /** Takes back the oldest row, or returns false and changes nothing, after which a window starts again. */
        default boolean remove(Value[] arguments) {
            return false;
        }

        /** The bytes of the values that it keeps. */
        default int bytes() {
            return 0;
        }

        /** For min and max: whether the last row added is now the answer. Bare columns then come from that row. */
        default boolean choseLastRow() {
            return false;
        }
    }
}
