package org.sqlrite.engine.function;

import java.util.List;
import org.sqlrite.engine.value.DataType;
import org.sqlrite.engine.value.SqlType;

/** The type of a function's result, from the types of its arguments. It is a promise for metadata, not a conversion. */
@FunctionalInterface
public interface ResultType {
    /** The type of the first argument. */
    ResultType FIRST = arguments -> arguments.get(0);
    /** A type that holds any of the arguments. */
    ResultType COMMON = arguments -> arguments.stream().reduce(DataType::union).orElse(DataType.ANY);

    /** Always the same type. */
    static ResultType of(SqlType kind) {
        DataType type = DataType.of(kind);
        return arguments -> type;
    }

    DataType resolve(List<DataType> arguments);
}
