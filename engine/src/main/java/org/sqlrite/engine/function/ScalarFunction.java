package org.sqlrite.engine.function;

import java.util.function.Supplier;
import org.sqlrite.engine.value.Value;

/**
 * A function of one row.
 *
 * @param deterministic whether equal arguments give equal results within one run of a statement
 * @param bodies makes the body for one place in one statement, which one thread uses and which may keep state, such as
 *     a compiled pattern
 */
public record ScalarFunction(
        String name, int minArguments, int maxArguments, boolean deterministic, ResultType type, Supplier<Body> bodies)
        implements SqlFunction {

    /** The code of a scalar function. */
    @FunctionalInterface
    public interface Body {
        /** Sets {@code result}, which starts as NULL and may share an argument's bytes. Arguments are not changed. */
        void call(CallContext context, Value[] arguments, Value result);
    }
}
