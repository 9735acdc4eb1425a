package org.sqlrite.jdbc.internal.convert;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringReader;
import java.lang.invoke.MethodType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.MalformedURLException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URL;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.NClob;
import java.sql.SQLException;
import java.sql.SQLXML;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.Calendar;
import java.util.Locale;
import java.util.Set;
import java.util.UUID;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.value.Collation;
import org.sqlrite.engine.value.Conversions;
import org.sqlrite.engine.value.DataType;
import org.sqlrite.engine.value.Numbers;
import org.sqlrite.engine.value.SqlType;
import org.sqlrite.engine.value.Value;
import org.sqlrite.jdbc.internal.Errors;

/** Turns the engine's values into what a getter returns. An integer getter cuts a fraction but never wraps round. */
public final class FromSql {
    private static final Set<String> TRUE_WORDS = Set.of("true", "t", "yes", "y", "on");
    private static final Set<String> FALSE_WORDS = Set.of("false", "f", "no", "n", "off");
    private static final int LONG_BITS = 63;

    private FromSql() {}

    public static long toLong(Value value) throws SQLException {
        if (value.isInteger()) {
            return value.integer();
        } else if (value.isNull()) {
            return 0;
        }
        BigInteger whole = value.kind() == Value.REAL && Double.isFinite(value.real())
                ? new BigDecimal(value.real()).toBigInteger()
                : toDecimal(value).toBigInteger();
        if (whole.bitLength() > LONG_BITS) {
            throw outOfRange(value, "a long");
        }
        return whole.longValue();
    }

    public static int toInt(long value) throws SQLException {
        if ((int) value != value) {
            throw outOfRange(value, "an int");
        }
        return (int) value;
    }

    public static short toShort(long value) throws SQLException {
        if ((short) value != value) {
            throw outOfRange(value, "a short");
        }
        return (short) value;
    }

    public static byte toByte(long value) throws SQLException {
        if ((byte) value != value) {
            throw outOfRange(value, "a byte");
        }
        return (byte) value;
    }

    public static double toDouble(Value value) throws SQLException {
        if (value.kind() <= Value.REAL) {
            return value.asDouble();
        }
        double real = number(value).asDouble();
        if (Double.isInfinite(real)) {
            throw outOfRange(value, "a double");
        }
        return real;
    }

    public static float toFloat(double value) throws SQLException {
        if (Float.isInfinite((float) value) && Double.isFinite(value)) {
            throw outOfRange(value, "a float");
        }
        return (float) value;
    }

    public static boolean toBoolean(Value value) throws SQLException {
        if (value.kind() == Value.TEXT) {
            String word = value.asText().strip().toLowerCase(Locale.ROOT);
            if (TRUE_WORDS.contains(word) || FALSE_WORDS.contains(word)) {
                return TRUE_WORDS.contains(word);
            }
        }
        return !value.isNull() && number(value).isTrue();
    }

    static BigDecimal toDecimal(Value value) throws SQLException {
        if (value.kind() == Value.REAL && Double.isInfinite(value.real())) {
            throw outOfRange(value, "an exact number");
        }
        return number(value).asDecimal();
    }

    private static Value number(Value value) throws SQLException {
        if (!value.isNumber() && (value.kind() != Value.TEXT || !Numbers.isNumber(value.asText()))) {
            throw mismatch(value, "a number");
        }
        return value;
    }

    /**
     * A value that is not NULL, in its column's class. One that the class cannot hold, such as an integer sum that
     * overflowed into a real, comes in its own class instead.
     */
    public static Object natural(Value value, JdbcType type, ZoneId zone) throws SQLException {
        boolean fits = switch (type) {
            case BIGINT -> value.isInteger() || (value.kind() == Value.REAL && Numbers.isLong(value.real()));
            case INTEGER, SMALLINT, TINYINT -> value.isInteger() && value.integer() == (int) value.integer();
            case BOOLEAN -> value.isInteger();
            case DOUBLE -> value.kind() == Value.REAL || (value.isNumber() && isExactAsDouble(value));
            case DECIMAL -> value.isNumber() && (value.kind() != Value.REAL || Double.isFinite(value.real()));
            case VARCHAR, CHAR, CLOB -> value.kind() != Value.BLOB;
            case VARBINARY, BLOB -> true;
            case UUID -> value.kind() == Value.TEXT && value.asText().length() == type.maxPrecision;
            case DATE, TIME, TIMESTAMP, TIMESTAMP_WITH_TIMEZONE -> value.kind() == Value.TEXT;
            case VECTOR, ANY -> false;
        };
        if (fits && (type == JdbcType.DATE || type.hasFraction())) {
            return DateTimes.natural(value, type.javaClass, zone);
        }
        return fits ? convert(value, type.javaClass, null, zone) : requireNonNull(value.toObject());
    }

    private static boolean isExactAsDouble(Value number) {
        return Collation.BINARY.compare(number, new Value().setDouble(number.asDouble())) == 0;
    }

    /** A value that is not NULL, as an instance of the class. */
    public static Object convert(Value value, Class<?> wanted, @Nullable Calendar calendar, ZoneId zone)
            throws SQLException {
        Class<?> type = boxed(wanted);
        if (type == String.class) {
            return value.asText();
        } else if (type == Long.class) {
            return toLong(value);
        } else if (type == Integer.class) {
            return toInt(toLong(value));
        } else if (type == Double.class) {
            return toDouble(value);
        } else if (type == BigDecimal.class) {
            return toDecimal(value);
        } else if (type == Boolean.class) {
            return toBoolean(value);
        } else if (type == byte[].class) {
            return value.asBlob();
        }
        Object moment = DateTimes.read(value, type, calendar, zone);
        return moment != null ? moment : uncommon(value, type, zone);
    }

    private static Object uncommon(Value value, Class<?> type, ZoneId zone) throws SQLException {
        if (type == Short.class) {
            return toShort(toLong(value));
        } else if (type == Byte.class) {
            return toByte(toLong(value));
        } else if (type == Float.class) {
            return toFloat(toDouble(value));
        } else if (type == BigInteger.class) {
            return toDecimal(value).toBigInteger();
        } else if (type == Number.class) {
            return value.isInteger() || value.kind() == Value.REAL
                    ? convert(value, value.isInteger() ? Long.class : Double.class, null, zone)
                    : toDecimal(value);
        } else if (type == UUID.class) {
            return UUID.fromString(Conversions.cast(value, DataType.of(SqlType.UUID), zone, new Value())
                    .asText());
        } else if (type == float[].class) {
            return value.asVector().clone();
        } else if (type == double[].class) {
            float[] vector = value.asVector();
            return IntStream.range(0, vector.length).mapToDouble(i -> vector[i]).toArray();
        } else if (type == Float[].class) {
            float[] vector = value.asVector();
            return IntStream.range(0, vector.length).mapToObj(i -> vector[i]).toArray(Float[]::new);
        } else if (type == Blob.class) {
            return new JdbcBlob(value.asBlob());
        } else if (type == Clob.class || type == NClob.class) {
            return new JdbcClob(value.asText());
        } else if (type == SQLXML.class) {
            return new JdbcXml(value.asText());
        } else if (type == InputStream.class) {
            return new ByteArrayInputStream(value.asBlob());
        } else if (type == Reader.class) {
            return new StringReader(value.asText());
        } else if (type == Character.class && value.asText().length() == 1) {
            return value.asText().charAt(0);
        } else if (type == URL.class) {
            try {
                return new URI(value.asText()).toURL();
            } catch (URISyntaxException | MalformedURLException | IllegalArgumentException e) {
                throw mismatch(value, "a URL");
            }
        }
        throw mismatch(value, type.getName());
    }

    @SuppressWarnings("unchecked")
    public // int.class is a Class<Integer>, and so on.
    static <T> Class<T> boxed(Class<T> type) {
        return type.isPrimitive()
                ? (Class<T>) MethodType.methodType(type).wrap().returnType()
                : type;
    }

    /** Text cut to that many characters, or a blob to that many bytes. */
    public static Value cut(Value value, int size) {
        if (value.kind() == Value.TEXT) {
            String text = value.asText();
            return text.length() <= size ? value : Value.of(text.substring(0, size));
        }
        return value.kind() == Value.BLOB && value.length() > size
                ? Value.of(Arrays.copyOf(value.asBlob(), size))
                : value;
    }

    private static SQLException outOfRange(Object value, String type) {
        return Errors.of(ErrorKind.OUT_OF_RANGE, value + " does not fit in " + type);
    }

    private static SQLException mismatch(Value value, String type) {
        return Errors.of(ErrorKind.TYPE_MISMATCH, "cannot read " + value + " as " + type);
    }
}
