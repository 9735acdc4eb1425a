package org.sqlrite.jdbc.internal.connection;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.function.AggregateFunction;
import org.sqlrite.engine.function.CallContext;
import org.sqlrite.engine.function.ResultType;
import org.sqlrite.engine.function.ScalarFunction;
import org.sqlrite.engine.function.SqlFunction;
import org.sqlrite.engine.sql.Identifiers;
import org.sqlrite.engine.value.Collation;
import org.sqlrite.engine.value.SqlType;
import org.sqlrite.engine.value.Value;
import org.sqlrite.jdbc.internal.Errors;
import org.sqlrite.jdbc.internal.SessionHandle;
import org.sqlrite.jdbc.internal.convert.ToSql;

/** Turns a user's lambdas into the engine's functions and collations. */
final class UserFunctions {
    private static final ResultType ANY = ResultType.of(SqlType.ANY);

    private final SessionHandle handle;
    private final String name;

    UserFunctions(SessionHandle handle, String name) throws SQLException {
        if (Errors.required(name, "the name").isEmpty()) {
            throw Errors.invalid("the name", "empty");
        }
        this.handle = handle;
        this.name = Identifiers.fold(name);
    }

    ScalarFunction scalar(int count, boolean deterministic, Function<List<@Nullable Object>, @Nullable Object> body)
            throws SQLException {
        Errors.required(body, "the function");
        ScalarFunction.Body adapter =
                (context, arguments, result) -> result.set(call(() -> value(body.apply(objects(arguments)), context)));
        return new ScalarFunction(name, Math.max(count, 0), most(count), deterministic, ANY, () -> adapter);
    }

    <S> AggregateFunction aggregate(
            int count,
            Supplier<S> start,
            BiFunction<S, List<@Nullable Object>, S> step,
            Function<S, @Nullable Object> finish)
            throws SQLException {
        Errors.required(start, "the start function");
        Errors.required(step, "the step function");
        Errors.required(finish, "the result function");
        return new AggregateFunction(
                name, Math.max(count, 0), most(count), ANY, context -> new AggregateFunction.Accumulator() {
                    private S state = call(start::get);

                    @Override
                    public void add(Value[] arguments) {
                        state = call(() -> step.apply(state, objects(arguments)));
                    }

                    @Override
                    public void result(Value result) {
                        result.set(call(() -> value(finish.apply(state), context)));
                    }
                });
    }

    Collation collation(Comparator<String> order) throws SQLException {
        Errors.required(order, "the comparator");
        if (Collation.builtIn(name) != null) {
            throw Errors.of(ErrorKind.ALREADY_EXISTS, "the collation " + name + " is built in");
        }
        return Collation.custom(name, (a, b) -> call(() -> order.compare(a, b)));
    }

    private <T> T call(Callable<T> code) {
        handle.inUserCode = true;
        try {
            return code.call();
        } catch (Exception | AssertionError | LinkageError e) {
            throw new EngineException(ErrorKind.USER_FUNCTION, name + " failed: " + e, e);
        } finally {
            handle.inUserCode = false;
        }
    }

    private static int most(int count) throws SQLException {
        if (count < -1 || count > SqlFunction.MANY) {
            throw Errors.invalid("the number of arguments", count);
        }
        return count < 0 ? SqlFunction.MANY : count;
    }

    private static Value value(@Nullable Object result, CallContext context) throws SQLException {
        return Value.of(ToSql.convert(result, context.zone()));
    }

    private static List<@Nullable Object> objects(Value[] arguments) {
        List<@Nullable Object> objects = new ArrayList<>(arguments.length);
        for (Value argument : arguments) {
            objects.add(argument.toObject());
        }
        return objects;
    }
}
