package org.sqlrite.engine.function.builtin;

import java.util.List;
import org.sqlrite.engine.function.CallContext;
import org.sqlrite.engine.function.Family;
import org.sqlrite.engine.function.FunctionRegistry;
import org.sqlrite.engine.function.TableFunction;
import org.sqlrite.engine.value.DataType;
import org.sqlrite.engine.value.Value;

/** The rows of {@code generate_series(start, stop, step)}. */
final class Series implements TableFunction.Rows {
    private static final long DEFAULT_STOP = 0xFFFF_FFFFL;

    private long next;
    private long stop;
    private long step;
    private boolean done;

    static void register(FunctionRegistry registry) {
        registry.add(new TableFunction(
                "generate_series",
                1,
                List.of("start", "stop", "step"),
                List.of(new TableFunction.Output("value", DataType.INTEGER)),
                Series::new));
    }

    @Override
    public void open(CallContext context, Value[] arguments) {
        next = arguments[0].asLong();
        stop = arguments.length > 1 ? arguments[1].asLong() : DEFAULT_STOP;
        step = arguments.length > 2 && arguments[2].asLong() != 0 ? arguments[2].asLong() : 1;
        done = Family.anyNull(arguments);
    }

    @Override
    public long rowid(long position, Value[] row) {
        return row[0].integer();
    }

    @Override
    public boolean next(Value[] row) {
        if (done || (step > 0 ? next > stop : next < stop)) {
            return false;
        }
        row[0].setLong(next);
        long after = next + step;
        done = (after > next) != (step > 0);
        next = after;
        return true;
    }
}
