package org.sqlrite.engine.function;

import java.util.function.Function;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.value.DataType;
import org.sqlrite.engine.value.SqlType;
import org.sqlrite.engine.value.Value;

/**
 * Declares the scalar functions of one class. Declaring is kept apart from making a body, which happens when a
 * statement first needs it: linking a lambda for each of some two hundred functions would slow every start.
 */
public final class Family {
    public static final ResultType ANY = ResultType.of(SqlType.ANY);
    public static final ResultType INTEGER = ResultType.of(SqlType.INTEGER);
    public static final ResultType BOOLEAN = ResultType.of(SqlType.BOOLEAN);
    public static final ResultType REAL = ResultType.of(SqlType.REAL);
    public static final ResultType TEXT = ResultType.of(SqlType.TEXT);
    public static final ResultType BLOB = ResultType.of(SqlType.BLOB);

    /** The kind of number that the first argument is. */
    public static final ResultType NUMBER =
            arguments -> switch (arguments.get(0).kind()) {
                case INTEGER, BOOLEAN -> DataType.INTEGER;
                case REAL, DECIMAL -> DataType.of(arguments.get(0).kind());
                default -> DataType.ANY;
            };

    public static final ResultType DECIMAL_OR_REAL =
            arguments -> arguments.get(0).kind() == SqlType.DECIMAL ? DataType.of(SqlType.DECIMAL) : DataType.REAL;

    private final FunctionRegistry registry;
    private final Function<String, ScalarFunction.Body> bodies;

    public Family(FunctionRegistry registry, Function<String, ScalarFunction.Body> bodies) {
        this.registry = registry;
        this.bodies = bodies;
    }

    /** Functions, with spaces between their names, that are NULL if any argument is. */
    public Family strict(String names, int min, int max, ResultType type) {
        for (String name : names.split(" ")) {
            registry.add(new ScalarFunction(name, min, max, true, type, () -> skippingNulls(bodies.apply(name))));
        }
        return this;
    }

    /** Functions whose bodies see NULL arguments. */
    public Family lenient(String names, int min, int max, ResultType type) {
        return add(names, min, max, true, type);
    }

    /** Functions whose result may differ from one call to the next. */
    public Family changing(String names, int count, ResultType type) {
        return add(names, count, count, false, type);
    }

    private Family add(String names, int min, int max, boolean deterministic, ResultType type) {
        for (String name : names.split(" ")) {
            registry.add(new ScalarFunction(name, min, max, deterministic, type, () -> bodies.apply(name)));
        }
        return this;
    }

    private static ScalarFunction.Body skippingNulls(ScalarFunction.Body body) {
        return (context, arguments, result) -> {
            if (!anyNull(arguments)) {
                body.call(context, arguments, result);
            }
        };
    }

    public static boolean anyNull(Value[] arguments) {
        for (Value argument : arguments) {
            if (argument.isNull()) {
                return true;
            }
        }
        return false;
    }

    public static EngineException badArgument(String message) {
        return new EngineException(ErrorKind.INVALID_ARGUMENT, message);
    }

    public static EngineException noBody(String name) {
        return new EngineException(ErrorKind.INTERNAL, "the function " + name + " is declared without a body");
    }
}
