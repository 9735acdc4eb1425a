package org.sqlrite.engine.value;

import java.util.UUID;

/** The types that a column or an expression can have. */
public enum SqlType {
    /** No declared type, {@code ANY}, or an expression whose type depends on the row. Takes every value as it is. */
    ANY,
    /** A type name that means nothing here. Takes every value, with SQLite's NUMERIC affinity. */
    UNRECOGNISED,
    INTEGER,
    BOOLEAN,
    REAL,
    DECIMAL,
    TEXT,
    JSON,
    UUID,
    DATE,
    TIME,
    TIMESTAMP,
    TIMESTAMP_WITH_TIME_ZONE,
    BLOB,
    VECTOR;

    public boolean isNumber() {
        return this == INTEGER || this == BOOLEAN || this == REAL || this == DECIMAL;
    }

    public boolean isTemporal() {
        return this == DATE || this == TIME || this == TIMESTAMP || this == TIMESTAMP_WITH_TIME_ZONE;
    }

    /** Whether values of the type have a date, and so can be moved by days. */
    public boolean hasDate() {
        return isTemporal() && this != TIME;
    }

    /** Whether a value of the type, compared with a date or time, is milliseconds since 1970. */
    public boolean countsMillis() {
        return this == INTEGER || this == REAL || this == DECIMAL;
    }

    /** Whether a column of the type can have the value as it is. */
    public boolean holds(Value value) {
        return value.isNull()
                || switch (this) {
                    case ANY, UNRECOGNISED -> true;
                    case INTEGER -> value.kind() == Value.INTEGER;
                    case BOOLEAN -> value.kind() == Value.BOOLEAN;
                    case REAL -> value.kind() == Value.REAL;
                    case DECIMAL -> value.kind() == Value.DECIMAL;
                    case BLOB -> value.kind() == Value.BLOB;
                    case VECTOR -> value.kind() == Value.VECTOR;
                    default -> value.kind() == Value.TEXT;
                };
    }

    /** Whether values of the type are stored as text. */
    public boolean isText() {
        return this == TEXT || this == JSON || this == UUID || isTemporal();
    }
}
