package org.sqlrite.engine.function;

/** The list of the built-in function families. */
final class BuiltIns {
    private BuiltIns() {}

    static FunctionRegistry register(FunctionRegistry registry) {
        CoreFunctions.register(registry);
        TextFunctions.register(registry);
        EncodingFunctions.register(registry);
        PatternFunctions.register(registry);
        MathFunctions.register(registry);
        DateFunctions.register(registry);
        CalendarFunctions.register(registry);
        JsonFunctions.register(registry);
        JsonRows.register(registry);
        VectorFunctions.register(registry);
        Series.register(registry);
        Aggregates.register(registry);
        return registry;
    }
}
