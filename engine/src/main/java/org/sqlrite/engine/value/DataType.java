package org.sqlrite.engine.value;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.Limits;

/**
 * A type with its declaration.
 *
 * @param name the declared words in upper case, without arguments; empty when no type was declared
 * @param precision the first argument (length, digits or dimension), or -1
 * @param scale the digits after the point of a DECIMAL, or -1
 * @param strict whether its size holds, as it does in the standard dialect; see {@link Bounds}
 * @param labels the values of an ENUM
 */
public record DataType(
        SqlType kind,
        String name,
        int precision,
        int scale,
        boolean strict,
        @Nullable Labels labels) {
    /** The standard dialect's 32-bit integer. */
    public static final DataType INT = new DataType(SqlType.INTEGER, "INTEGER", -1, -1, true, null);

    public static final DataType ANY = new DataType(SqlType.ANY, "", -1, -1);
    public static final DataType INTEGER = of(SqlType.INTEGER);
    public static final DataType REAL = of(SqlType.REAL);
    public static final DataType TEXT = of(SqlType.TEXT);

    private static final int DEFAULT_FRACTION = 6;
    /** The types whose length in the standard dialect is 1 unless one is given. */
    private static final List<String> FIXED_TEXT =
            List.of("CHAR", "CHARACTER", "NCHAR", "NATIONAL CHAR", "NATIONAL CHARACTER");

    public DataType(SqlType kind, String name, int precision, int scale) {
        this(kind, name, precision, scale, false, null);
    }

    /** The type that a declaration names in the dialect; only an ENUM has labels. */
    public static DataType declared(String words, List<Integer> arguments, List<String> labels, Dialect dialect) {
        if (!labels.isEmpty()) {
            return new DataType(SqlType.TEXT, words, -1, -1, false, new Labels(labels));
        }
        DataType type = declared(
                dialect == Dialect.STANDARD && words.equals("BINARY LARGE OBJECT") ? "BLOB" : words, arguments);
        int length = arguments.isEmpty() && FIXED_TEXT.contains(words) ? 1 : type.precision;
        return dialect == Dialect.SQLITE ? type : new DataType(type.kind, type.name, length, type.scale, true, null);
    }

    /** The size of an integer of this type. */
    public int bits() {
        return switch (strict && kind == SqlType.INTEGER ? name : "") {
            case "TINYINT" -> Byte.SIZE;
            case "SMALLINT", "INT2" -> Short.SIZE;
            case "INT", "INTEGER", "INT4", "MEDIUMINT", "SERIAL" -> Integer.SIZE;
            default -> Long.SIZE;
        };
    }

    /** The digits of a second that a time of this type keeps. */
    public int fractionDigits() {
        if (!strict) {
            return Temporals.NANO_DIGITS;
        }
        return precision >= 0
                ? Math.min(precision, Temporals.NANO_DIGITS)
                : kind == SqlType.TIME ? 0 : DEFAULT_FRACTION;
    }

    /** The plain type of that kind. */
    public static DataType of(SqlType kind) {
        return kind == SqlType.ANY ? ANY : new DataType(kind, kind.name().replace('_', ' '), -1, -1);
    }

    /** The type that a declaration names. */
    public static DataType declared(String words, List<Integer> arguments) {
        SqlType kind = kindOf(words);
        int precision = arguments.isEmpty() ? -1 : arguments.get(0);
        int scale = arguments.size() > 1 ? arguments.get(1) : -1;
        if (kind == SqlType.VECTOR) {
            if (arguments.size() != 1 || precision < 1) {
                throw EngineException.invalid("VECTOR needs a dimension of 1 or more, as in VECTOR(384)");
            }
            Limits.check("the dimension of a vector", precision, Limits.VECTOR_DIMENSION);
        } else if (kind == SqlType.DECIMAL && !arguments.isEmpty()) {
            scale = arguments.size() == 1 ? 0 : scale;
            if (precision < 1 || scale < 0) {
                throw EngineException.invalid(words + " needs a precision of 1 or more and a scale of 0 or more");
            }
            Limits.check("the scale of a DECIMAL", scale, Limits.DECIMAL_DIGITS);
        }
        return new DataType(kind, words, precision, scale);
    }

    /** The narrowest type that holds the value. */
    public static DataType holding(Value value) {
        return switch (value.kind()) {
            case Value.INTEGER -> INTEGER;
            case Value.BOOLEAN -> of(SqlType.BOOLEAN);
            case Value.REAL -> REAL;
            case Value.DECIMAL -> of(SqlType.DECIMAL);
            case Value.TEXT -> TEXT;
            case Value.BLOB -> of(SqlType.BLOB);
            case Value.VECTOR -> new DataType(SqlType.VECTOR, "VECTOR", value.asVector().length, -1);
            default -> ANY;
        };
    }

    /** A type that holds the values of both this type and the other without changing them. */
    public DataType union(DataType other) {
        if (equals(other)) {
            return this;
        } else if (bits() < Long.SIZE && other.bits() < Long.SIZE) {
            return bits() >= other.bits() ? this : other;
        } else if (kind == other.kind) {
            return of(kind);
        } else if (kind.isText() && other.kind.isText()) {
            return TEXT;
        } else if (kind.isNumber() && other.kind.isNumber()) {
            if (kind == SqlType.DECIMAL || other.kind == SqlType.DECIMAL) {
                return of(SqlType.DECIMAL);
            }
            return kind == SqlType.REAL || other.kind == SqlType.REAL ? REAL : INTEGER;
        }
        return ANY;
    }

    private static SqlType kindOf(String words) {
        return switch (words) {
            case "", "ANY" -> SqlType.ANY;
            case "BOOLEAN", "BOOL", "BIT" -> SqlType.BOOLEAN;
            case "DECIMAL", "NUMERIC", "DEC", "NUMBER" -> SqlType.DECIMAL;
            case "JSON", "JSONB" -> SqlType.JSON;
            case "UUID" -> SqlType.UUID;
            case "DATE" -> SqlType.DATE;
            case "TIME", "TIME WITHOUT TIME ZONE" -> SqlType.TIME;
            case "TIMESTAMP", "DATETIME", "TIMESTAMP WITHOUT TIME ZONE" -> SqlType.TIMESTAMP;
            case "TIMESTAMP WITH TIME ZONE", "TIMESTAMPTZ" -> SqlType.TIMESTAMP_WITH_TIME_ZONE;
            case "TIME WITH TIME ZONE" -> SqlType.TEXT;
            case "BINARY", "VARBINARY", "LONGVARBINARY", "BINARY VARYING", "BYTEA" -> SqlType.BLOB;
            case "SERIAL", "BIGSERIAL" -> SqlType.INTEGER;
            case "VECTOR" -> SqlType.VECTOR;
            default -> byAffinity(words);
        };
    }

    private static SqlType byAffinity(String words) {
        if (words.contains("INT")) {
            return SqlType.INTEGER;
        } else if (words.contains("CHAR") || words.contains("CLOB") || words.contains("TEXT")) {
            return SqlType.TEXT;
        } else if (words.contains("BLOB")) {
            return SqlType.BLOB;
        } else if (words.contains("REAL") || words.contains("FLOA") || words.contains("DOUB")) {
            return SqlType.REAL;
        }
        return SqlType.UNRECOGNISED;
    }

    /** The declaration as SQL. */
    @Override
    public String toString() {
        if (labels != null) {
            return name + labels;
        }
        return precision < 0 ? name : name + "(" + precision + (scale < 0 ? "" : "," + scale) + ")";
    }
}
