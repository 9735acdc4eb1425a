package org.sqlrite.engine.error;

import org.jspecify.annotations.Nullable;

/** Every failure of the engine. The message says what happened, where, and what to do about it. */
public final class EngineException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final ErrorKind kind;

    public EngineException(ErrorKind kind, String message) {
        this(kind, message, null);
    }

    public EngineException(ErrorKind kind, String message, @Nullable Throwable cause) {
        super(message, cause);
        this.kind = kind;
    }

    /** Damage found in the given page of the database. */
    public static EngineException corrupt(int page, String what) {
        return new EngineException(
                ErrorKind.CORRUPT, "database is corrupt: page " + Integer.toUnsignedString(page) + ": " + what);
    }

    /** SQL that parses but has no meaning. */
    public static EngineException invalid(String message) {
        return new EngineException(ErrorKind.INVALID_STATEMENT, message);
    }

    /** A refusal that names the feature. */
    public static EngineException unsupported(String feature) {
        return new EngineException(ErrorKind.UNSUPPORTED, feature + " is not supported");
    }

    public ErrorKind kind() {
        return kind;
    }
}
