package org.sqlrite.engine.error;

/** What went wrong. The driver maps each kind to an SQLState, an exception class and SQLite's numeric code. */
public enum ErrorKind {
    /** The text is not SQL. */
    SYNTAX,
    /** The statement parses but means nothing: an ambiguous name, a misused aggregate, a wrong argument count. */
    INVALID_STATEMENT,
    NO_SUCH_TABLE,
    NO_SUCH_COLUMN,
    /** An unknown index, view, trigger, function, collation, constraint or pragma. */
    NO_SUCH_OBJECT,
    ALREADY_EXISTS,
    /** Valid SQL, or a valid request, that this engine refuses by name. */
    UNSUPPORTED,
    PRIMARY_KEY,
    UNIQUE,
    NOT_NULL,
    CHECK,
    FOREIGN_KEY,
    /** A trigger called {@code RAISE}. */
    RAISED,
    /** A value does not convert to the type that is needed. */
    TYPE_MISMATCH,
    OUT_OF_RANGE,
    /** Text or bytes are longer than their column allows. */
    TOO_LONG,
    DIVISION_BY_ZERO,
    /** Several rows were found where there may be only one. */
    CARDINALITY,
    INVALID_DATETIME,
    /** A function was given a value it cannot work on, such as malformed JSON. */
    INVALID_ARGUMENT,
    /** A user-defined function or collation threw. */
    USER_FUNCTION,
    /** Input is past one of the {@link Limits}. */
    TOO_BIG,
    READ_ONLY,
    /** A transaction statement that the current state does not allow, such as COMMIT with nothing open. */
    TRANSACTION_STATE,
    NO_SUCH_SAVEPOINT,
    /** The transaction lost to another commit and was rolled back. Running it again may succeed. */
    CONFLICT,
    /** The writer's turn did not come within {@code busy_timeout}. */
    BUSY,
    CANCELLED,
    TIMED_OUT,
    /** Another process holds the file's lock. */
    LOCKED,
    CANNOT_OPEN,
    /** The file is not a SQLRite database, or has a version or page size that cannot be read. */
    NOT_A_DATABASE,
    CORRUPT,
    IO,
    DISK_FULL,
    OUT_OF_MEMORY,
    /** An unknown option, or a value that an option does not take. */
    INVALID_OPTION,
    /** The session or database was used after it was closed. */
    CLOSED,
    /** A call that the interface does not allow, such as running with a parameter unset. */
    MISUSE,
    /** A fault in the engine itself. */
    INTERNAL
}
