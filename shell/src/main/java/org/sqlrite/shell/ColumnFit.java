package org.sqlrite.shell;

import java.math.BigDecimal;
import java.sql.PreparedStatement;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Types;
import java.time.YearMonth;
import java.util.Locale;
import java.util.UUID;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Finds the type that keeps a column's values exactly: the declared one if it would change none of them, and otherwise
 * the narrowest that takes them all.
 *
 * <pre>
 * DECIMAL(10,2)  0.0049                     DECIMAL
 * DATETIME       '2024-03-05T10:00+01:00'   TEXT
 * DATETIME       1700000000123              INTEGER
 * INTEGER        7, ''                      VARIANT, which like any unknown name has SQLite's NUMERIC affinity
 * </pre>
 */
final class ColumnFit {
    private static final String DAY = "\\d{4}-(?:0[1-9]|1[0-2])-\\d\\d";
    private static final String CLOCK = "(?:[01]\\d|2[0-3]):[0-5]\\d:[0-5]\\d(?:\\.\\d{0,8}[1-9])?";
    private static final String MIXED = "VARIANT";
    /** A real that is further from 1 than this many digits is no amount, and stays a real. */
    private static final int MOST_PLACES = 60;

    private static final int LONGEST_EXAMPLE = 40;

    /** What a type takes unchanged, in order: numbers, text and bytes, then those that take only text of their own form. */
    private enum Kind {
        ANY,
        NONE,
        INTEGER,
        REAL,
        DECIMAL,
        BOOLEAN,
        TEXT,
        JSON,
        BLOB,
        UUID("[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}"),
        TIME(CLOCK),
        DATE(DAY),
        TIMESTAMP(DAY + " " + CLOCK),
        INSTANT(DAY + " " + CLOCK + "\\+00:00");

        final @Nullable Pattern form;

        Kind() {
            form = null;
        }

        Kind(String form) {
            this.form = Pattern.compile(form);
        }
    }

    private final Database target;
    private final String declared;
    private final boolean numbersItself;
    private Kind kind;
    private int precision;
    private int scale = -1;

    private long misfits;
    private long numberedNulls;
    private @Nullable Object example;
    private boolean allText = true;
    private boolean allWhole = true;
    private boolean allDecimal = true;
    private boolean anyWhole;

    ColumnFit(Database target, String declared) {
        this.target = target;
        this.declared = declared;
        this.numbersItself = declared.matches("(?i)(BIG)?SERIAL|IDENTITY");
        try (PreparedStatement cast = target.connection()
                .prepareStatement("SELECT CAST(NULL AS " + (declared.isEmpty() ? "ANY" : declared) + ")")) {
            ResultSetMetaData type = cast.getMetaData();
            kind = kindOf(type);
            precision = type.getPrecision(1);
            scale = declared.contains("(") ? type.getScale(1) : -1;
        } catch (SQLException noSuchType) {
            kind = Kind.NONE;
        }
    }

    private Kind kindOf(ResultSetMetaData type) throws SQLException {
        return switch (type.getColumnType(1)) {
            case Types.BIGINT, Types.INTEGER, Types.SMALLINT, Types.TINYINT -> Kind.INTEGER;
            case Types.DOUBLE, Types.REAL, Types.FLOAT -> Kind.REAL;
            case Types.DECIMAL, Types.NUMERIC -> Kind.DECIMAL;
            case Types.BOOLEAN -> Kind.BOOLEAN;
            case Types.VARCHAR, Types.CHAR, Types.CLOB -> declared.matches("(?i)JSONB?\\b.*") ? Kind.JSON : Kind.TEXT;
            case Types.VARBINARY, Types.BINARY, Types.BLOB -> Kind.BLOB;
            case Types.DATE -> Kind.DATE;
            case Types.TIME -> Kind.TIME;
            case Types.TIMESTAMP -> Kind.TIMESTAMP;
            case Types.TIMESTAMP_WITH_TIMEZONE -> Kind.INSTANT;
            case Types.OTHER -> type.getColumnClassName(1).equals(UUID.class.getName()) ? Kind.UUID : Kind.ANY;
            default -> Kind.NONE;
        };
    }

    void add(Object value) throws SQLException {
        misfits += admit(value) ? 0 : 1;
    }

    /** Here a SERIAL column would put a number in the place of a NULL. */
    void addNull() {
        numberedNulls += numbersItself ? 1 : 0;
    }

    /** Makes room for the column's default. A column of reals or text converts a number here as it does in SQLite. */
    void admitDefault(Object value) throws SQLException {
        if (value instanceof String || (kind != Kind.REAL && kind != Kind.TEXT && kind != Kind.JSON)) {
            admit(value);
        }
    }

    /** Makes room for a value that need not be in any row, and says whether the declared type has that. */
    private boolean admit(Object value) throws SQLException {
        allText &= value instanceof String;
        allWhole &= value instanceof Long;
        anyWhole |= value instanceof Long;
        boolean fits = fits(value);
        example = example == null && !fits ? value : example;
        return fits;
    }

    private boolean fits(Object value) throws SQLException {
        return switch (kind) {
            case ANY -> true;
            case NONE -> false;
            case INTEGER -> value instanceof Long;
            case REAL -> value instanceof Double;
            case BOOLEAN -> value instanceof Long number && (number == 0 || number == 1);
            case TEXT -> value instanceof String;
            case BLOB -> value instanceof byte[];
            case JSON ->
                value instanceof String
                        && target.strings("SELECT json_valid(?)", value).contains("1");
            case DECIMAL -> {
                BigDecimal number = decimal(value);
                allDecimal &= number != null;
                yield number != null && (scale < 0 || number.signum() == 0 || hasRoom(number.stripTrailingZeros()));
            }
            default ->
                value instanceof String text
                        && kind.form != null
                        && kind.form.matcher(text).matches()
                        && (kind.compareTo(Kind.DATE) < 0 || isDay(text));
        };
    }

    private boolean hasRoom(BigDecimal number) {
        return number.scale() <= scale && number.precision() - number.scale() <= precision - scale;
    }

    private static boolean isDay(String text) {
        return YearMonth.of(Integer.parseInt(text, 0, 4, 10), Integer.parseInt(text, 5, 7, 10))
                .isValidDay(Integer.parseInt(text, 8, 10, 10));
    }

    /** A real becomes the shortest decimal that reads back as it, which is the one that was written. */
    private static @Nullable BigDecimal decimal(Object value) {
        if (value instanceof Double real) {
            BigDecimal number =
                    real.isInfinite() ? null : BigDecimal.valueOf(real).stripTrailingZeros();
            return number == null || Math.abs(number.scale()) > MOST_PLACES
                    ? null
                    : number.setScale(Math.max(0, number.scale()));
        }
        return value instanceof Long whole
                ? BigDecimal.valueOf(whole)
                : value instanceof BigDecimal number ? number : null;
    }

    boolean isWidened() {
        return example != null || kind == Kind.NONE || numberedNulls > 0;
    }

    String type() {
        if (!isWidened()) {
            return declared;
        } else if (kind == Kind.DECIMAL && allDecimal) {
            return "DECIMAL";
        } else if (kind == Kind.TEXT || kind == Kind.BLOB || kind == Kind.REAL) {
            return "ANY";
        } else if ((example != null || numberedNulls > 0) && allWhole) {
            return "INTEGER";
        }
        return allText && kind.compareTo(Kind.TEXT) > 0 ? "TEXT" : MIXED;
    }

    /** The value to bind for the column. */
    @Nullable
    Object stored(@Nullable Object value) {
        return value != null && kind == Kind.DECIMAL && allDecimal ? decimal(value) : value;
    }

    /** How to read back what {@link #stored} gave. */
    ValueReader reader() {
        if (isWidened() || kind.compareTo(Kind.TEXT) < 0) {
            return ValueReader.OBJECT;
        }
        return kind == Kind.BLOB ? ValueReader.BYTES : ValueReader.TEXT;
    }

    /** Why the column has another type than the declared one. */
    String explanation() {
        String shown = example instanceof byte[]
                ? "a blob"
                : example instanceof String text
                        ? Database.literal(
                                text.length() > LONGEST_EXAMPLE ? text.substring(0, LONGEST_EXAMPLE) + "..." : text)
                        : String.valueOf(example);
        String withoutExample = numberedNulls > 0
                ? "that would put numbers in the place of " + MigrationReport.count(numberedNulls, "NULL")
                : "that is no type here";
        String reason = example == null
                ? withoutExample
                : misfits == 0
                        ? "its default, " + shown + ", does not fit that"
                        : "that would change or refuse " + MigrationReport.count(misfits, "value") + ", such as "
                                + shown;
        boolean mixedDates = kind.compareTo(Kind.TIME) >= 0 && anyWhole && !allWhole;
        return "is " + type() + " instead of " + declared.toUpperCase(Locale.ROOT) + ": " + reason
                + (mixedDates ? "; open with date_class=integer to go on writing its dates as numbers" : "");
    }
}
