package org.sqlrite.engine.function;

import java.util.List;
import java.util.function.Supplier;
import org.sqlrite.engine.value.DataType;
import org.sqlrite.engine.value.Value;

/**
 * A function used in FROM.
 *
 * @param parameters the names of its arguments, which are also hidden columns after the others
 */
public record TableFunction(
        String name, int minArguments, List<String> parameters, List<Output> columns, Supplier<Rows> rows) {

    /** One column of the result. */
    public record Output(String name, DataType type) {}

    /** A cursor over the result, which is opened again for each set of arguments. */
    public interface Rows {
        /** The arguments stay unchanged until the next call. */
        void open(CallContext context, Value[] arguments);

        /** Sets the first {@code columns().size()} registers to the next row, or returns false. */
        boolean next(Value[] row);

        /** The rowid of the row that was just given, whose position counts from 1. */
        default long rowid(long position, Value[] row) {
            return position;
        }
    }
}
