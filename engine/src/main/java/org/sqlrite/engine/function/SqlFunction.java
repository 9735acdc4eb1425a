package org.sqlrite.engine.function;

/** A function that an expression can call. */
public sealed interface SqlFunction permits ScalarFunction, AggregateFunction {
    /** The value of {@link #maxArguments} for a function that takes any number. */
    int MANY = 1000;

    /** The name in lower case. */
    String name();

    int minArguments();

    int maxArguments();

    ResultType type();
}
