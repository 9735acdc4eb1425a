package org.sqlrite.engine.function;

/** The list of the built-in function families. */
final class BuiltIns {
    private BuiltIns() {}

    static FunctionRegistry register(FunctionRegistry registry) {
        return registry;
    }
}
