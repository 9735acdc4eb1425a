package org.sqlrite.jdbc.internal.convert;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.net.URL;
import java.nio.charset.Charset;
import java.sql.Array;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.JDBCType;
import java.sql.SQLException;
import java.sql.SQLType;
import java.sql.SQLXML;
import java.sql.Time;
import java.sql.Timestamp;
import java.sql.Types;
import java.time.ZoneId;
import java.util.Calendar;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.error.Limits;
import org.sqlrite.engine.value.Conversions;
import org.sqlrite.engine.value.DataType;
import org.sqlrite.engine.value.SqlType;
import org.sqlrite.engine.value.Value;
import org.sqlrite.jdbc.internal.Errors;

/** Turns what a setter is given into an object that {@link Value#setObject} takes, and that nobody else can change. */
public final class ToSql {
    /** The length of a stream that is to be read to its end. */
    public static final long WHOLE = Long.MIN_VALUE;

    private static final int CHUNK = 8192;

    private ToSql() {}

    /** Whether what the value converts to depends on the type of the column or expression that it is for. */
    public static boolean dependsOnTarget(@Nullable Object value) {
        return value instanceof Float || instant(value) != null;
    }

    /** A Timestamp for one of the old classes of instants; null for anything else. */
    private static @Nullable Timestamp instant(@Nullable Object value) {
        if (value instanceof java.util.Date date && !(date instanceof java.sql.Date || date instanceof Time)) {
            return date instanceof Timestamp timestamp ? timestamp : new Timestamp(date.getTime());
        }
        return value instanceof Calendar calendar ? new Timestamp(calendar.getTimeInMillis()) : null;
    }

    /** Converts for a column or an expression of that type. */
    public static @Nullable Object convert(@Nullable Object value, ZoneId zone, DataType target) throws SQLException {
        Timestamp instant = instant(value);
        if (instant != null) {
            try {
                return DateTimes.text(instant, null, zone, target);
            } catch (RuntimeException e) {
                throw Errors.translate(e);
            }
        }
        return value instanceof Float real ? (Object) widen(real, target) : convert(value, zone);
    }

    /** A float in a REAL keeps its bits. Where digits are stored it keeps those, so that 19.99f is not 19.98999977. */
    public static double widen(float value, DataType target) {
        boolean digits = target.kind() == SqlType.DECIMAL || target.kind().isText();
        return digits ? Double.parseDouble(Float.toString(value)) : value;
    }

    public static @Nullable Object convert(@Nullable Object value, ZoneId zone) throws SQLException {
        if (value == null
                || value instanceof String
                || value instanceof Long
                || value instanceof Integer
                || value instanceof Double
                || value instanceof Boolean
                || value instanceof BigDecimal) {
            return value;
        }
        try {
            String moment = DateTimes.text(value, zone);
            return moment != null ? moment : uncommon(value);
        } catch (RuntimeException e) {
            throw Errors.translate(e);
        }
    }

    private static @Nullable Object uncommon(Object value) throws SQLException {
        if (value instanceof byte[] bytes) {
            return bytes.clone();
        } else if (value instanceof Short
                || value instanceof Byte
                || value instanceof AtomicInteger
                || value instanceof AtomicLong) {
            return ((Number) value).longValue();
        } else if (value instanceof Float real) {
            return real.doubleValue();
        } else if (value instanceof BigInteger whole) {
            return whole.bitLength() < Long.SIZE ? (Object) whole.longValue() : new BigDecimal(whole);
        } else if (value instanceof UUID
                || value instanceof Character
                || value instanceof CharSequence
                || value instanceof URL) {
            return value.toString();
        } else if (value instanceof Enum<?> constant) {
            return constant.name();
        } else if (value instanceof Blob blob) {
            return bytes(blob.getBinaryStream(), WHOLE);
        } else if (value instanceof Clob clob) {
            return text(clob.getCharacterStream(), WHOLE);
        } else if (value instanceof InputStream stream) {
            return bytes(stream, WHOLE);
        } else if (value instanceof Reader reader) {
            return text(reader, WHOLE);
        } else if (value instanceof SQLXML xml) {
            return xml.getString();
        } else if (value instanceof Array array) {
            return vector(array.getArray());
        } else if (value instanceof float[] || value instanceof double[] || value instanceof Number[]) {
            return vector(value);
        }
        throw Errors.of(ErrorKind.TYPE_MISMATCH, "a " + value.getClass().getName() + " is not an SQL value");
    }

    /**
     * Converts to a type of {@link Types}, for a column or an expression of the type {@code target}. A negative {@code
     * scaleOrLength} is none, and so is a length of 0, which frameworks pass when they have no scale.
     */
    public static @Nullable Object convert(
            @Nullable Object value, int type, int scaleOrLength, ZoneId zone, DataType target) throws SQLException {
        long length = scaleOrLength <= 0 ? WHOLE : scaleOrLength;
        Object plain;
        if (value instanceof InputStream stream) {
            plain = allBytes(stream, length);
        } else if (value instanceof Reader reader) {
            plain = allText(reader, length);
        } else if (instant(value) != null && (type == Types.TIMESTAMP || type == Types.TIMESTAMP_WITH_TIMEZONE)) {
            // Not by way of wall-clock time, which is ambiguous for an hour each year, unless that is what is stored.
            boolean zoned = type == Types.TIMESTAMP_WITH_TIMEZONE && target.kind() == SqlType.ANY;
            return convert(value, zone, zoned ? DataType.of(SqlType.TIMESTAMP_WITH_TIME_ZONE) : target);
        } else {
            plain = convert(value, zone, stepTo(type, target));
        }

        try {
            Value given = Value.of(plain);
            return given.isNull() ? null : retype(given, type, scaleOrLength, zone);
        } catch (RuntimeException e) {
            throw Errors.translate(e);
        }
    }

    /** The type that a value is first converted for, on its way to a type of {@link Types}. */
    private static DataType stepTo(int type, DataType target) {
        return switch (type) {
            case Types.DECIMAL, Types.NUMERIC -> DataType.of(SqlType.DECIMAL);
            case Types.CHAR, Types.VARCHAR, Types.LONGVARCHAR, Types.NCHAR, Types.NVARCHAR, Types.LONGNVARCHAR ->
                DataType.TEXT;
            case Types.DATE, Types.TIME -> DataType.ANY;
            default -> target;
        };
    }

    private static @Nullable Object retype(Value value, int type, int scale, ZoneId zone) throws SQLException {
        return switch (type) {
            case Types.BIT, Types.BOOLEAN -> FromSql.toBoolean(value);
            case Types.TINYINT, Types.SMALLINT, Types.INTEGER, Types.BIGINT -> FromSql.toLong(value);
            case Types.REAL, Types.FLOAT, Types.DOUBLE -> FromSql.toDouble(value);
            case Types.DECIMAL, Types.NUMERIC ->
                scale < 0 ? FromSql.toDecimal(value) : rounded(FromSql.toDecimal(value), scale);
            case Types.CHAR,
                    Types.VARCHAR,
                    Types.LONGVARCHAR,
                    Types.NCHAR,
                    Types.NVARCHAR,
                    Types.LONGNVARCHAR,
                    Types.CLOB,
                    Types.NCLOB -> value.asText();
            case Types.BINARY, Types.VARBINARY, Types.LONGVARBINARY, Types.BLOB -> value.asBlob();
            case Types.DATE -> cast(value, SqlType.DATE, zone);
            case Types.TIME -> cast(value, SqlType.TIME, zone);
            case Types.TIMESTAMP -> cast(value, SqlType.TIMESTAMP, zone);
            case Types.TIMESTAMP_WITH_TIMEZONE -> cast(value, SqlType.TIMESTAMP_WITH_TIME_ZONE, zone);
            case Types.ARRAY -> value.asVector();
            case Types.REF, Types.REF_CURSOR, Types.ROWID, Types.STRUCT ->
                throw Errors.unsupported("the type " + JDBCType.valueOf(type));
            default -> value.toObject();
        };
    }

    private static String cast(Value value, SqlType type, ZoneId zone) {
        return Conversions.cast(value, DataType.of(type), zone, new Value()).asText();
    }

    public static BigDecimal rounded(BigDecimal value, int scale) throws SQLException {
        if (scale < 0 || scale > Limits.DECIMAL_DIGITS) {
            throw Errors.invalid("the scale", scale);
        }
        return value.setScale(scale, RoundingMode.HALF_UP);
    }

    public static int code(SQLType type) throws SQLException {
        return Errors.required(Errors.required(type, "the type").getVendorTypeNumber(), "the type's number");
    }

    public static float[] vector(Object array) throws SQLException {
        if (array instanceof float[] ready) {
            return ready.clone();
        }
        float[] vector = new float[java.lang.reflect.Array.getLength(array)];
        for (int i = 0; i < vector.length; i++) {
            if (!(java.lang.reflect.Array.get(array, i) instanceof Number number)) {
                throw Errors.of(ErrorKind.TYPE_MISMATCH, "element " + (i + 1) + " of a vector is not a number");
            }
            vector[i] = FromSql.toFloat(number.doubleValue());
        }
        return vector;
    }

    public static byte @Nullable [] bytes(@Nullable InputStream stream, long length) throws SQLException {
        if (stream == null) {
            return null;
        }
        try {
            byte[] bytes = stream.readNBytes(mostToRead(length));
            checkLength(bytes.length, length);
            return bytes;
        } catch (IOException | RuntimeException | OutOfMemoryError e) {
            throw Errors.translate(e);
        }
    }

    public static @Nullable String text(@Nullable InputStream stream, long length, Charset charset)
            throws SQLException {
        byte[] bytes = bytes(stream, length);
        return bytes == null ? null : new String(bytes, charset);
    }

    public static @Nullable String text(@Nullable Reader reader, long length) throws SQLException {
        if (reader == null) {
            return null;
        }
        try {
            int most = mostToRead(length);
            StringBuilder text = new StringBuilder();
            char[] chunk = new char[Math.min(most, CHUNK)];
            for (int read = 0; read >= 0 && text.length() < most; ) {
                read = reader.read(chunk, 0, Math.min(chunk.length, most - text.length()));
                text.append(chunk, 0, Math.max(read, 0));
            }
            checkLength(text.length(), length);
            return text.toString();
        } catch (IOException | RuntimeException | OutOfMemoryError e) {
            throw Errors.translate(e);
        }
    }

    /** As {@link #bytes}, where JDBC has the length be the whole stream's, so that a longer one is refused. */
    public static byte @Nullable [] allBytes(@Nullable InputStream stream, long length) throws SQLException {
        byte[] bytes = bytes(stream, length);
        try {
            checkEnded(stream == null || length == WHOLE || stream.read() < 0, length);
        } catch (IOException | RuntimeException e) {
            throw Errors.translate(e);
        }
        return bytes;
    }

    /** The same for characters. */
    public static @Nullable String allText(@Nullable Reader reader, long length) throws SQLException {
        String text = text(reader, length);
        try {
            checkEnded(reader == null || length == WHOLE || reader.read() < 0, length);
        } catch (IOException | RuntimeException e) {
            throw Errors.translate(e);
        }
        return text;
    }

    private static void checkEnded(boolean ended, long stated) throws SQLException {
        if (!ended) {
            throw Errors.of(ErrorKind.INVALID_ARGUMENT, "the stream goes on past its stated length of " + stated);
        }
    }

    private static int mostToRead(long length) throws SQLException {
        if (length == WHOLE) {
            return Limits.VALUE_BYTES + 1;
        }
        Errors.checkNotNegative(length, "the length of a stream");
        return (int) Math.min(length, Limits.VALUE_BYTES + 1);
    }

    private static void checkLength(int read, long stated) throws SQLException {
        Limits.check("the length of a value", read, Limits.VALUE_BYTES);
        if (read < stated) {
            throw Errors.of(
                    ErrorKind.INVALID_ARGUMENT,
                    "the stream ended after " + read + " of its stated length of " + stated);
        }
    }
}
