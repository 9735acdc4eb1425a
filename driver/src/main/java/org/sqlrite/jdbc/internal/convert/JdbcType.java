package org.sqlrite.jdbc.internal.convert;

import java.math.BigDecimal;
import java.sql.Array;
import java.sql.Date;
import java.sql.Time;
import java.sql.Timestamp;
import java.sql.Types;
import java.time.OffsetDateTime;
import java.util.UUID;
import org.sqlrite.engine.error.Limits;
import org.sqlrite.engine.plan.tree.Field;
import org.sqlrite.engine.value.DataType;

/** How each engine type appears through JDBC. In SQLite's dialect every integer type holds 64 bits, so each is a BIGINT and a Long. */
public enum JdbcType {
    BIGINT(Types.BIGINT, Long.class, 19),
    BOOLEAN(Types.BOOLEAN, Boolean.class, 1),
    DOUBLE(Types.DOUBLE, Double.class, 17),
    DECIMAL(Types.DECIMAL, BigDecimal.class, Limits.DECIMAL_DIGITS),
    VARCHAR(Types.VARCHAR, String.class, 1_000_000_000),
    VARBINARY(Types.VARBINARY, byte[].class, 1_000_000_000),
    UUID(Types.OTHER, java.util.UUID.class, 36),
    DATE(Types.DATE, Date.class, 10),
    TIME(Types.TIME, Time.class, 18),
    TIMESTAMP(Types.TIMESTAMP, Timestamp.class, 29),
    TIMESTAMP_WITH_TIMEZONE(Types.TIMESTAMP_WITH_TIMEZONE, OffsetDateTime.class, 35),
    VECTOR(Types.ARRAY, Array.class, Limits.VECTOR_DIMENSION),
    ANY(Types.OTHER, Object.class, 0),
    /** This and those after it are the standard dialect's. The results of DatabaseMetaData use the first two in any. */
    INTEGER(Types.INTEGER, Integer.class, 10),
    SMALLINT(Types.SMALLINT, Integer.class, 5),
    TINYINT(Types.TINYINT, Integer.class, 3),
    CHAR(Types.CHAR, String.class, 1_000_000_000),
    CLOB(Types.CLOB, String.class, 1_000_000_000),
    BLOB(Types.BLOB, byte[].class, 1_000_000_000);

    public final int code;
    public final Class<?> javaClass;
    public final int maxPrecision;

    JdbcType(int code, Class<?> javaClass, int maxPrecision) {
        this.code = code;
        this.javaClass = javaClass;
        this.maxPrecision = maxPrecision;
    }

    public static JdbcType of(DataType type) {
        return switch (type.kind()) {
            case INTEGER ->
                switch (type.bits()) {
                    case Byte.SIZE -> TINYINT;
                    case Short.SIZE -> SMALLINT;
                    case Integer.SIZE -> INTEGER;
                    default -> BIGINT;
                };
            case BOOLEAN -> BOOLEAN;
            case REAL -> DOUBLE;
            case DECIMAL -> DECIMAL;
            case TEXT, JSON ->
                switch (type.strict() ? type.name() : "") {
                    case "CLOB", "NCLOB", "CHARACTER LARGE OBJECT" -> CLOB;
                    case "CHAR", "CHARACTER", "NCHAR" -> CHAR;
                    default -> VARCHAR;
                };
            case BLOB -> type.strict() && type.name().endsWith("BLOB") ? BLOB : VARBINARY;
            case UUID -> UUID;
            case DATE -> DATE;
            case TIME -> TIME;
            case TIMESTAMP -> TIMESTAMP;
            case TIMESTAMP_WITH_TIME_ZONE -> TIMESTAMP_WITH_TIMEZONE;
            case VECTOR -> VECTOR;
            case ANY, UNRECOGNISED -> ANY;
        };
    }

    public static String name(DataType type) {
        return type.name().isEmpty() ? "ANY" : type.name();
    }

    /** The name for a result's column. Tools size a computed INTEGER by its name, so it is called BIGINT. */
    public static String name(Field field) {
        return field.origin() == null && field.type() == DataType.INTEGER ? "BIGINT" : name(field.type());
    }

    public boolean isNumber() {
        return this == BIGINT
                || this == DOUBLE
                || this == DECIMAL
                || this == INTEGER
                || this == SMALLINT
                || this == TINYINT;
    }

    public boolean hasLength() {
        return javaClass == String.class || javaClass == byte[].class;
    }

    public boolean hasFraction() {
        return this == TIME || this == TIMESTAMP || this == TIMESTAMP_WITH_TIMEZONE;
    }

    public int precision(DataType type) {
        return type.precision() >= 0 && (hasLength() || this == DECIMAL || this == VECTOR)
                ? type.precision()
                : maxPrecision;
    }

    public int scale(DataType type) {
        if (hasFraction()) {
            return type.fractionDigits();
        }
        return this == DECIMAL ? Math.max(type.scale(), 0) : 0;
    }

    public int displaySize(DataType type) {
        return switch (this) {
            case BIGINT, INTEGER, SMALLINT, TINYINT -> maxPrecision + "-".length();
            case DOUBLE -> maxPrecision + "-.e-308".length();
            case DECIMAL -> precision(type) + "-0.".length();
            case VECTOR -> precision(type) * "-1.23456789E-38, ".length();
            case ANY -> VARCHAR.maxPrecision;
            default -> precision(type);
        };
    }
}
