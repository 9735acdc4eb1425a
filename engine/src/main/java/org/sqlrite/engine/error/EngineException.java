package org.sqlrite.engine.error;

import java.time.DateTimeException;
import org.jspecify.annotations.Nullable;

/** Every failure of the engine. The message says what happened, where, and what to do about it. */
public class EngineException extends RuntimeException {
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

    /** Any failure in the engine's terms, so that what became of the transaction can be added to it. */
    public static EngineException of(Throwable failure) {
        if (failure instanceof EngineException known) {
            return known;
        } else if (failure instanceof DateTimeException) {
            return new EngineException(ErrorKind.INVALID_DATETIME, String.valueOf(failure.getMessage()), failure);
        } else if (failure instanceof OutOfMemoryError) {
            return new EngineException(ErrorKind.OUT_OF_MEMORY, "out of memory", failure);
        } else if (failure instanceof StackOverflowError) {
            return new EngineException(ErrorKind.TOO_BIG, "the statement is too deep for this thread's stack", failure);
        }
        return new EngineException(ErrorKind.INTERNAL, "internal error: " + failure, failure);
    }

    /** The same failure, with its consequence after the message. */
    public EngineException followedBy(String consequence) {
        return new EngineException(kind, getMessage() + "; " + consequence, getCause() == null ? this : getCause());
    }

    public ErrorKind kind() {
        return kind;
    }
}
