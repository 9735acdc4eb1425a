package org.sqlrite.engine.function.builtin;

import org.sqlrite.engine.function.FunctionRegistry;
import org.sqlrite.engine.function.json.JsonFunctions;
import org.sqlrite.engine.function.json.JsonRows;
import org.sqlrite.engine.function.time.CalendarFunctions;
import org.sqlrite.engine.function.time.DateArithmetic;
import org.sqlrite.engine.function.time.DateFunctions;

/** The list of the built-in function families. */
public final class BuiltIns {
    private static final FunctionRegistry REGISTRY =
            register(new FunctionRegistry()).freeze();

    private BuiltIns() {}

    /** The functions that every session has. */
    public static FunctionRegistry registry() {
        return REGISTRY;
    }

    private static FunctionRegistry register(FunctionRegistry registry) {
        CoreFunctions.register(registry);
        TextFunctions.register(registry);
        EncodingFunctions.register(registry);
        PatternFunctions.register(registry);
        MathFunctions.register(registry);
        DateFunctions.register(registry);
        CalendarFunctions.register(registry);
        DateArithmetic.register(registry);
        PortableFunctions.register(registry);
        JsonFunctions.register(registry);
        JsonRows.register(registry);
        VectorFunctions.register(registry);
        Series.register(registry);
        Aggregates.register(registry);
        return registry;
    }
}
