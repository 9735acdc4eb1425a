package org.sqlrite.shell;

import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The ways to read a column as null, a Long, a Double, a BigDecimal, a String or bytes. A date is its stored text. */
enum ValueReader {
    SQLITE("kept as blobs, being text that is not UTF-8"),
    SQLITE_TEXT("turned into text, for the full-text index"),
    OBJECT(""),
    TRUTH(""),
    DECIMAL(""),
    TEXT(""),
    BYTES(""),
    DATE(""),
    TIME(""),
    TIMESTAMP(""),
    INSTANT("kept as the same instant in UTC, without the offset"),
    FOREIGN("turned into text, since there is no such type here");

    private static final char REPLACEMENT = 0xFFFD;

    /** What happens to the values that it cannot give as they are. */
    final String change;

    ValueReader(String change) {
        this.change = change;
    }

    /** Runs {@code changed} if the value is one of which {@link #change} speaks. */
    @Nullable
    Object read(ResultSet row, int column, Runnable changed) throws SQLException {
        Object value = switch (this) {
            case SQLITE, SQLITE_TEXT, OBJECT -> row.getObject(column);
            case TRUTH -> row.getBoolean(column);
            case DECIMAL, TEXT, FOREIGN -> row.getString(column);
            case BYTES -> row.getBytes(column);
            case DATE -> row.getObject(column, LocalDate.class);
            case TIME -> row.getObject(column, LocalTime.class);
            case TIMESTAMP -> row.getObject(column, LocalDateTime.class);
            case INSTANT -> row.getObject(column, OffsetDateTime.class);
        };
        if (value == null || (this == TRUTH && row.wasNull())) {
            return null;
        } else if (this == FOREIGN || (this == SQLITE_TEXT && !(value instanceof String))) {
            changed.run();
            return row.getString(column);
        } else if (value instanceof OffsetDateTime instant
                && !instant.getOffset().equals(ZoneOffset.UTC)) {
            changed.run();
        } else if (this == SQLITE && value instanceof String text && text.indexOf(REPLACEMENT) >= 0) {
            byte[] bytes = row.getBytes(column);
            if (!Arrays.equals(bytes, text.getBytes(StandardCharsets.UTF_8))) {
                changed.run();
                return bytes;
            }
        } else if (this == DECIMAL
                && value instanceof String text
                && Character.isDigit(text.charAt(text.length() - 1))) {
            return new BigDecimal(text);
        }
        return plain(value);
    }

    private static Object plain(Object value) {
        if (value instanceof String
                || value instanceof Long
                || value instanceof byte[]
                || value instanceof BigDecimal) {
            return value;
        } else if (value instanceof Double || value instanceof Float) {
            // A float keeps the digits that it shows. There is no NaN here, so that is kept as its name.
            double real = value instanceof Double exact ? exact : Double.parseDouble(value.toString());
            return Double.isNaN(real) ? value.toString() : (Object) real;
        } else if (value instanceof Integer || value instanceof Short || value instanceof Byte) {
            return ((Number) value).longValue();
        } else if (value instanceof Number) {
            return new BigDecimal(value.toString());
        } else if (value instanceof Boolean truth) {
            return truth ? 1L : 0L;
        } else if (value instanceof LocalTime time) {
            return DateTimeFormatter.ISO_LOCAL_TIME.format(time);
        } else if (value instanceof LocalDateTime local) {
            return local.toLocalDate() + " " + plain(local.toLocalTime());
        } else if (value instanceof OffsetDateTime instant) {
            return plain(instant.withOffsetSameInstant(ZoneOffset.UTC).toLocalDateTime()) + "+00:00";
        }
        return value.toString();
    }
}
