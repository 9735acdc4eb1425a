package org.sqlrite.jdbc.internal;

import java.io.IOException;
import java.sql.SQLDataException;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.SQLIntegrityConstraintViolationException;
import java.sql.SQLNonTransientConnectionException;
import java.sql.SQLNonTransientException;
import java.sql.SQLSyntaxErrorException;
import java.sql.SQLTimeoutException;
import java.sql.SQLTransactionRollbackException;
import java.sql.SQLTransientConnectionException;
import java.sql.SQLTransientException;
import java.sql.SQLWarning;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;

/**
 * The one table from failures to SQLState, exception class and SQLite's primary result code.
 *
 * <p>Pools discard a connection on states 08xxx and 0A000 and on an SQLTimeoutException. So a refused feature is HYC00,
 * a closed statement is no connection error, and a wait for the writer's turn is no timeout.
 */
public final class Errors {
    private static final int ERROR = 1;
    private static final int INTERNAL = 2;
    private static final int BUSY = 5;
    private static final int NOMEM = 7;
    private static final int READONLY = 8;
    private static final int INTERRUPT = 9;
    private static final int IOERR = 10;
    private static final int CORRUPT = 11;
    private static final int FULL = 13;
    private static final int CANTOPEN = 14;
    private static final int TOOBIG = 18;
    private static final int CONSTRAINT = 19;
    private static final int MISMATCH = 20;
    private static final int MISUSE = 21;
    private static final int RANGE = 25;
    private static final int NOTADB = 26;

    private Errors() {}

    public static SQLException of(ErrorKind kind, @Nullable String message) {
        return switch (kind) {
            case SYNTAX -> new SQLSyntaxErrorException(message, "42601", ERROR);
            case INVALID_STATEMENT -> new SQLSyntaxErrorException(message, "42000", ERROR);
            case NO_SUCH_TABLE -> new SQLSyntaxErrorException(message, "42S02", ERROR);
            case NO_SUCH_COLUMN -> new SQLSyntaxErrorException(message, "42S22", ERROR);
            case NO_SUCH_OBJECT -> new SQLSyntaxErrorException(message, "42704", ERROR);
            case ALREADY_EXISTS -> new SQLSyntaxErrorException(message, "42710", ERROR);
            case UNSUPPORTED -> refusal(message);
            case PRIMARY_KEY, UNIQUE -> new SQLIntegrityConstraintViolationException(message, "23505", CONSTRAINT);
            case NOT_NULL -> new SQLIntegrityConstraintViolationException(message, "23502", CONSTRAINT);
            case CHECK -> new SQLIntegrityConstraintViolationException(message, "23514", CONSTRAINT);
            case FOREIGN_KEY -> new SQLIntegrityConstraintViolationException(message, "23503", CONSTRAINT);
            case RAISED -> new SQLIntegrityConstraintViolationException(message, "23000", CONSTRAINT);
            case TYPE_MISMATCH -> new SQLDataException(message, "22018", MISMATCH);
            case OUT_OF_RANGE -> new SQLDataException(message, "22003", MISMATCH);
            case TOO_LONG -> new SQLDataException(message, "22001", MISMATCH);
            case DIVISION_BY_ZERO -> new SQLDataException(message, "22012", ERROR);
            case CARDINALITY -> new SQLDataException(message, "21000", ERROR);
            case INVALID_DATETIME -> new SQLDataException(message, "22007", MISMATCH);
            case INVALID_ARGUMENT -> new SQLDataException(message, "22023", ERROR);
            case TOO_BIG -> new SQLDataException(message, "54000", TOOBIG);
            case USER_FUNCTION -> new SQLNonTransientException(message, "38000", ERROR);
            case READ_ONLY -> new SQLNonTransientException(message, "25006", READONLY);
            case TRANSACTION_STATE -> new SQLNonTransientException(message, "25000", ERROR);
            case NO_SUCH_SAVEPOINT -> new SQLNonTransientException(message, "3B001", ERROR);
            case CONFLICT -> new SQLTransactionRollbackException(message, "40001", BUSY);
            case BUSY -> new SQLTransactionRollbackException(message, "40XL1", BUSY);
            case CANCELLED -> new SQLTransientException(message, "57014", INTERRUPT);
            case TIMED_OUT -> new SQLTimeoutException(message, "57014", INTERRUPT);
            case LOCKED -> new SQLTransientConnectionException(message, "08004", BUSY);
            case CANNOT_OPEN -> new SQLNonTransientConnectionException(message, "08001", CANTOPEN);
            case NOT_A_DATABASE -> new SQLNonTransientConnectionException(message, "08001", NOTADB);
            case CLOSED -> new SQLNonTransientConnectionException(message, "08003", MISUSE);
            case CORRUPT -> new SQLNonTransientException(message, "XX001", CORRUPT);
            case IO -> new SQLException(message, "58030", IOERR);
            case DISK_FULL -> new SQLException(message, "53100", FULL);
            case OUT_OF_MEMORY -> new SQLException(message, "53200", NOMEM);
            case INVALID_OPTION -> new SQLNonTransientException(message, "HY024", MISUSE);
            case MISUSE -> new SQLNonTransientException(message, "HY010", MISUSE);
            case INTERNAL -> new SQLException(message, "XX000", INTERNAL);
        };
    }

    public static SQLException translate(Throwable failure) {
        if (failure instanceof SQLException ready) {
            return ready;
        }
        EngineException known = failure instanceof IOException
                ? new EngineException(ErrorKind.INVALID_ARGUMENT, "the stream could not be read: " + failure, failure)
                : EngineException.of(failure);
        SQLException translated = of(known.kind(), known.getMessage());
        translated.initCause(known.getCause() == null ? known : known.getCause());
        return translated;
    }

    public static SQLFeatureNotSupportedException unsupported(String feature) {
        return refusal(feature + " is not supported");
    }

    private static SQLFeatureNotSupportedException refusal(@Nullable String message) {
        return new SQLFeatureNotSupportedException(message, "HYC00", ERROR);
    }

    public static SQLException misuse(String message) {
        return of(ErrorKind.MISUSE, message);
    }

    public static SQLException invalid(String what, @Nullable Object value) {
        return of(ErrorKind.INVALID_OPTION, what + " cannot be " + value);
    }

    public static SQLException noSuchIndex(String what, long index, int count) {
        return new SQLNonTransientException(
                "there is no " + what + " " + index + (count == 0 ? "" : "; they go from 1 to " + count),
                "07009",
                RANGE);
    }

    public static SQLException unsetParameter(int index) {
        return new SQLNonTransientException("parameter " + index + " is not set", "07001", MISUSE);
    }

    public static SQLException cursorState(String message) {
        return new SQLNonTransientException(message, "24000", MISUSE);
    }

    public static <T> T required(@Nullable T argument, String what) throws SQLException {
        if (argument == null) {
            throw invalid(what, null);
        }
        return argument;
    }

    public static void checkNotNegative(long argument, String what) throws SQLException {
        if (argument < 0) {
            throw invalid(what, argument);
        }
    }

    /** Adds warnings to the end of a chain, and returns its head. */
    public static @Nullable SQLWarning warn(@Nullable SQLWarning chain, List<String> messages) {
        SQLWarning head = chain;
        for (int i = 0; i < messages.size(); i++) {
            SQLWarning warning = new SQLWarning(messages.get(i), "01000");
            if (head == null) {
                head = warning;
            } else {
                head.setNextWarning(warning);
            }
        }
        return head;
    }

    public static void checkNoTypeMap(@Nullable Map<String, Class<?>> map) throws SQLException {
        if (map != null && !map.isEmpty()) {
            throw Errors.unsupported("a type map");
        }
    }
}
