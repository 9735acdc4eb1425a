package org.sqlrite.engine.function.builtin;

import static java.util.Objects.requireNonNull;

import java.util.Locale;
import org.sqlrite.engine.function.Family;
import org.sqlrite.engine.function.FunctionRegistry;
import org.sqlrite.engine.function.ResultType;
import org.sqlrite.engine.function.ScalarFunction;
import org.sqlrite.engine.function.SqlFunction;
import org.sqlrite.engine.value.SqlType;
import org.sqlrite.engine.value.Value;

/** The built-in functions that mean something else in the standard dialect. */
public final class StandardFunctions {
    private static final FunctionRegistry REGISTRY =
            register(new FunctionRegistry()).freeze();

    private StandardFunctions() {}

    /** The standard dialect's form of the function if it is built in and has one, and otherwise the function itself. */
    public static SqlFunction inPlaceOf(SqlFunction function, int arguments) {
        SqlFunction standard = REGISTRY.find(function.name(), arguments);
        return standard != null && function == BuiltIns.registry().find(function.name(), arguments)
                ? standard
                : function;
    }

    /** Whether the function is the engine's own, in either dialect, rather than a user's. */
    public static boolean isBuiltIn(SqlFunction function, int arguments) {
        return function == BuiltIns.registry().find(function.name(), arguments)
                || function == REGISTRY.find(function.name(), arguments);
    }

    public static boolean isLike(SqlFunction function) {
        return function == REGISTRY.find("like", 2);
    }

    private static FunctionRegistry register(FunctionRegistry registry) {
        PatternFunctions.registerStandard(registry);
        new Family(registry, StandardFunctions::body)
                .strict("upper lower ucase lcase", 1, 1, Family.TEXT)
                .strict("current_timestamp", 0, 0, ResultType.of(SqlType.TIMESTAMP));
        return registry;
    }

    private static ScalarFunction.Body body(String name) {
        if (name.equals("current_timestamp")) {
            return builtIn("now", 0);
        }
        ScalarFunction.Body ascii = builtIn(name, 1);
        boolean upper = name.startsWith("u");
        return (context, in, out) -> {
            if (in[0].kind() != Value.TEXT || in[0].isAscii()) {
                ascii.call(context, in, out);
            } else {
                out.setText(
                        upper
                                ? in[0].asText().toUpperCase(Locale.ROOT)
                                : in[0].asText().toLowerCase(Locale.ROOT));
            }
        };
    }

    private static ScalarFunction.Body builtIn(String name, int arguments) {
        return ((ScalarFunction) requireNonNull(BuiltIns.registry().find(name, arguments)))
                .bodies()
                .get();
    }
}
