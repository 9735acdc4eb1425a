package org.sqlrite.engine.error;

import org.jspecify.annotations.Nullable;

/** Where the engine reports what it has no caller to tell: the {@link System.Logger} named {@code org.sqlrite}. */
public final class EngineLog {
    private EngineLog() {}

    public static void warn(String message, @Nullable Throwable cause) {
        log(System.Logger.Level.WARNING, message, cause);
    }

    /** For what only someone who is after speed wants to know. */
    public static void debug(String message, @Nullable Throwable cause) {
        log(System.Logger.Level.DEBUG, message, cause);
    }

    /** The logger is only looked up here, since finding one would slow every start. */
    private static void log(System.Logger.Level level, String message, @Nullable Throwable cause) {
        try {
            System.getLogger("org.sqlrite").log(level, message, cause);
        } catch (RuntimeException | VirtualMachineError | LinkageError brokenLogger) {
            // What was being reported has happened, and must not be turned into a failure.
        }
    }
}
