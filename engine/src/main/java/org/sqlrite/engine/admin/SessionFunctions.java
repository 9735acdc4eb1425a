package org.sqlrite.engine.admin;

import org.sqlrite.engine.function.FunctionRegistry;
import org.sqlrite.engine.function.builtin.BuiltIns;

/** The functions that a new connection has. They are made when a statement first names one. */
public final class SessionFunctions {
    public static final FunctionRegistry REGISTRY =
            FunctionRegistry.deferred(BuiltIns::registry, () -> ConnectionPragmas.REGISTRY);

    private SessionFunctions() {}
}
