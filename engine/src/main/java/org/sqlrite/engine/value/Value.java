package org.sqlrite.engine.value;

import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.error.Limits;

/**
 * A mutable register that holds one SQL value. Operators own a few of these and overwrite them for each row, so a scan
 * neither boxes nor allocates. Text, blobs and vectors may point straight into a page.
 *
 * <p>A value handed to you is good until its producer moves on. {@link #set} only shares the bytes; keep a value with
 * {@link #copyFrom} or {@link #copy}.
 */
public final class Value {
    public static final int NULL = 0;
    public static final int INTEGER = 1;
    /** Acts as the integer 1 or 0 everywhere but in a row's bytes and in {@link #toObject}. */
    public static final int BOOLEAN = 2;

    public static final int REAL = 3;
    public static final int DECIMAL = 4;
    public static final int TEXT = 5;
    public static final int BLOB = 6;
    /** Its bytes are little-endian 32-bit floats. */
    public static final int VECTOR = 7;

    private static final int HAS_BYTES = 1;
    private static final int HAS_OBJECT = 2;
    private static final int JSON = 4;
    private static final int MOMENT = 8;
    /** A DECIMAL that {@link #bits} holds, with its scale in the flags from {@link #SCALE_SHIFT} up. */
    private static final int SCALED = 16;

    private static final int SCALE_SHIFT = 8;
    private static final byte[] NO_BYTES = {};

    private int kind;
    private int flags;
    /** An integer, the bits of a real, the digits of a scaled decimal, or the milliseconds of a moment. */
    private long bits;

    private byte[] bytes = NO_BYTES;
    private int offset;
    private int length;
    /** The decoded form: a String, a BigDecimal or a float[]. */
    private Object object = "";
    /** A buffer that belongs to this register. */
    private byte[] own = NO_BYTES;

    /** A register holding the object; see {@link #setObject}. */
    public static Value of(@Nullable Object object) {
        return new Value().setObject(object);
    }

    /** That many registers, each NULL. */
    public static Value[] array(int count) {
        Value[] values = new Value[count];
        for (int i = 0; i < count; i++) {
            values[i] = new Value();
        }
        return values;
    }

    public int kind() {
        return kind;
    }

    public boolean isNull() {
        return kind == NULL;
    }

    /** INTEGER or BOOLEAN. */
    public boolean isInteger() {
        return kind == INTEGER || kind == BOOLEAN;
    }

    public boolean isNumber() {
        return kind >= INTEGER && kind <= DECIMAL;
    }

    /** Whether it is {@link #integer} divided by ten to the {@link #scale}: an integer, or a DECIMAL that fits. */
    public boolean isScaled() {
        return (flags & SCALED) != 0 || isInteger();
    }

    /** The digits after the point of a value that {@link #isScaled}. */
    public int scale() {
        return flags >>> SCALE_SHIFT;
    }

    /** Whether its kind, with a long and a scale or with its bytes, says all there is to it. */
    boolean isPlain() {
        return switch (kind) {
            case REAL -> (flags & HAS_OBJECT) == 0;
            case DECIMAL -> (flags & SCALED) != 0;
            default -> kind != VECTOR && (flags & (JSON | MOMENT)) == 0;
        };
    }

    /** Whether a JSON function made this text, so that another embeds it as JSON instead of as a string. */
    public boolean isJson() {
        return (flags & JSON) != 0;
    }

    public Value markJson() {
        flags |= JSON;
        return this;
    }

    /** Makes JSON text plain text, as it becomes when it is stored or leaves a subquery. */
    public Value unmarkJson() {
        flags &= ~JSON;
        return this;
    }

    /** Whether this text is a {@link BoundMoment}, whose milliseconds {@link #integer} then gives. */
    public boolean isMoment() {
        return (flags & MOMENT) != 0;
    }

    public Value markMoment(long epochMillis) {
        flags |= MOMENT;
        bits = epochMillis;
        return this;
    }

    /** Makes marked text plain text, as a column holds it. */
    public Value unmark() {
        flags &= ~(JSON | MOMENT);
        return this;
    }

    public Value setNull() {
        kind = NULL;
        flags = 0;
        return this;
    }

    public Value setLong(long value) {
        kind = INTEGER;
        flags = 0;
        bits = value;
        return this;
    }

    public Value setBoolean(boolean value) {
        kind = BOOLEAN;
        flags = 0;
        bits = value ? 1 : 0;
        return this;
    }

    /** NaN becomes NULL, as in SQLite. */
    public Value setDouble(double value) {
        kind = Double.isNaN(value) ? NULL : REAL;
        flags = 0;
        bits = Double.doubleToRawLongBits(value);
        return this;
    }

    /** A REAL that remembers the digits it was written with, for when it meets a DECIMAL. */
    public Value setLongLiteral(BigDecimal digits) {
        setDouble(digits.doubleValue());
        if (Numbers.withinLimits(digits)) {
            flags = HAS_OBJECT;
            object = digits;
        }
        return this;
    }

    public Value setDecimal(BigDecimal value) {
        if (!Numbers.withinLimits(value)) {
            throw new EngineException(
                    ErrorKind.OUT_OF_RANGE, "a DECIMAL exceeds the limit of " + Limits.DECIMAL_DIGITS + " digits");
        }
        BigDecimal plain = value.scale() < 0 ? value.setScale(0) : value;
        setDecoded(DECIMAL, plain);
        if (plain.scale() <= ScaledLongs.MOST_SCALE && plain.precision() <= ScaledLongs.MOST_SCALE) {
            flags |= SCALED | plain.scale() << SCALE_SHIFT;
            bits = plain.scaleByPowerOfTen(plain.scale()).longValue();
        }
        return this;
    }

    /** A DECIMAL with no object. The scale is from 0 to {@link ScaledLongs#MOST_SCALE}. */
    public Value setScaled(long unscaled, int scale) {
        kind = DECIMAL;
        flags = SCALED | scale << SCALE_SHIFT;
        bits = unscaled;
        return this;
    }

    public Value setText(String value) {
        return setDecoded(TEXT, value);
    }

    /** Shares the array, which must not change afterwards. */
    public Value setVector(float[] value) {
        return setDecoded(VECTOR, value);
    }

    /** Shares the array. */
    public Value setBlob(byte[] value) {
        return setBytes(BLOB, value, 0, value.length);
    }

    /** Makes this a TEXT (in UTF-8), BLOB or VECTOR that shares the given range. */
    public Value setBytes(int newKind, byte[] source, int start, int count) {
        kind = newKind;
        flags = HAS_BYTES;
        // Rows of one page share its array, and a skipped store is a skipped garbage-collector barrier.
        if (bytes != source) {
            bytes = source;
        }
        offset = start;
        length = count;
        return this;
    }

    /** Takes null, Long, Integer, Double, Boolean, BigDecimal, String, byte[], float[] or a {@link BoundMoment}. */
    public Value setObject(@Nullable Object value) {
        if (value == null) {
            return setNull();
        } else if (value instanceof Long || value instanceof Integer) {
            return setLong(((Number) value).longValue());
        } else if (value instanceof String text) {
            return setText(text);
        } else if (value instanceof Double real) {
            return setDouble(real);
        } else if (value instanceof Boolean truth) {
            return setBoolean(truth);
        } else if (value instanceof BigDecimal decimal) {
            return setDecimal(decimal);
        } else if (value instanceof byte[] blob) {
            return setBlob(blob);
        } else if (value instanceof float[] vector) {
            return setVector(vector);
        } else if (value instanceof BoundMoment moment) {
            return setText(moment.text()).markMoment(moment.epochMillis());
        }
        throw new EngineException(
                ErrorKind.TYPE_MISMATCH, "a " + value.getClass().getName() + " is not an SQL value");
    }

    private Value setDecoded(int newKind, Object value) {
        kind = newKind;
        flags = HAS_OBJECT;
        object = value;
        return this;
    }

    /** Takes the other's value, sharing its bytes. */
    public Value set(Value other) {
        kind = other.kind;
        flags = other.flags;
        bits = other.bits;
        if ((other.flags & (HAS_BYTES | HAS_OBJECT)) != 0) {
            bytes = other.bytes;
            offset = other.offset;
            length = other.length;
            object = other.object;
        }
        return this;
    }

    /** Takes the other's value, in a form that outlives the other's bytes. */
    public Value copyFrom(Value other) {
        set(other);
        if ((flags & HAS_BYTES) != 0) {
            if (own.length < length) {
                own = new byte[length];
            }
            System.arraycopy(bytes, offset, own, 0, length);
            bytes = own;
            offset = 0;
        }
        return this;
    }

    public Value copy() {
        return new Value().copyFrom(this);
    }

    /** The number in an INTEGER or a BOOLEAN, or the digits of a scaled DECIMAL, with no check of the kind. */
    public long integer() {
        return bits;
    }

    /** The number in a REAL, with no check of the kind. */
    public double real() {
        return Double.longBitsToDouble(bits);
    }

    /** As {@code CAST(x AS INTEGER)}: fractions are cut, text gives its leading digits, NULL gives 0. */
    public long asLong() {
        return switch (kind) {
            case INTEGER, BOOLEAN -> bits;
            case NULL -> 0;
            case REAL -> (long) real();
            case DECIMAL -> isScaled() ? bits / ScaledLongs.powerOfTen(scale()) : Numbers.saturate(asDecimal());
            default -> Numbers.leadingInteger(asText());
        };
    }

    /** As {@code CAST(x AS REAL)}; NULL gives 0. */
    public double asDouble() {
        return switch (kind) {
            case REAL -> real();
            case INTEGER, BOOLEAN -> (double) bits;
            case NULL -> 0;
            case DECIMAL ->
                isScaled() && ScaledLongs.survivesDouble(bits)
                        ? ScaledLongs.toDouble(bits, scale())
                        : asDecimal().doubleValue();
            default -> Numbers.leadingReal(asText());
        };
    }

    /** The exact number, taking a REAL as its shortest decimal form; NULL gives 0 and an infinity is an error. */
    public BigDecimal asDecimal() {
        return switch (kind) {
            case DECIMAL -> (flags & HAS_OBJECT) != 0 ? (BigDecimal) object : BigDecimal.valueOf(bits, scale());
            case REAL -> (flags & HAS_OBJECT) != 0 ? (BigDecimal) object : Numbers.decimal(real());
            case INTEGER, BOOLEAN -> BigDecimal.valueOf(bits);
            case NULL -> BigDecimal.ZERO;
            default -> Numbers.leadingDecimal(asText());
        };
    }

    /** Whether the value is a number other than zero, as WHERE decides. NULL is not true. */
    public boolean isTrue() {
        if (isScaled()) {
            return bits != 0;
        }
        return kind == DECIMAL ? asDecimal().signum() != 0 : asDouble() != 0;
    }

    /** As {@code CAST(x AS TEXT)}; NULL gives the empty string. */
    public String asText() {
        if (kind == TEXT) {
            if ((flags & HAS_OBJECT) == 0) {
                // Not remembered: most text is read once, and a long-lived register would have to track each string.
                return new String(bytes, offset, length, StandardCharsets.UTF_8);
            }
            return (String) object;
        }
        return switch (kind) {
            case INTEGER, BOOLEAN -> Long.toString(bits);
            case REAL -> Numbers.format(real());
            case DECIMAL -> asDecimal().toPlainString();
            case BLOB -> new String(bytes, offset, length, StandardCharsets.UTF_8);
            case VECTOR -> Vectors.format(asVector());
            default -> "";
        };
    }

    /** The elements of a VECTOR, or of text or a blob that spells one. The array must not be changed. */
    public float[] asVector() {
        if (kind != VECTOR) {
            return Vectors.from(this);
        }
        return (flags & HAS_OBJECT) != 0 ? (float[]) object : Vectors.decode(bytes, offset, length);
    }

    /** A copy of {@link #bytes}, cut to size. */
    public byte[] asBlob() {
        byte[] source = bytes();
        return Arrays.copyOfRange(source, offset, offset + length);
    }

    /**
     * The array that holds the value's bytes, from {@link #offset} for {@link #length}. A number gives the bytes of its
     * text. Call this before those two.
     */
    public byte[] bytes() {
        if ((flags & HAS_BYTES) == 0) {
            bytes = kind == VECTOR ? Vectors.encode((float[]) object) : asText().getBytes(StandardCharsets.UTF_8);
            offset = 0;
            length = bytes.length;
            flags |= HAS_BYTES;
        }
        return bytes;
    }

    public boolean isAscii() {
        byte[] source = bytes();
        for (int i = offset; i < offset + length; i++) {
            if (source[i] < 0) {
                return false;
            }
        }
        return true;
    }

    public int offset() {
        return offset;
    }

    public int length() {
        return length;
    }

    /** The string behind a TEXT that has not been encoded yet, else null. */
    @Nullable
    String unencodedText() {
        return kind == TEXT && (flags & HAS_BYTES) == 0 ? (String) object : null;
    }

    /** The value as null, Long, Boolean, Double, BigDecimal, String, byte[] or float[]. Arrays are fresh. */
    public @Nullable Object toObject() {
        return switch (kind) {
            case NULL -> null;
            case INTEGER -> (Object) bits;
            case BOOLEAN -> (Object) (bits != 0);
            case REAL -> (Object) real();
            case DECIMAL -> asDecimal();
            case TEXT -> asText();
            case BLOB -> asBlob();
            default -> asVector().clone();
        };
    }

    /** The value as an SQL literal. */
    public String toSql() {
        return switch (kind) {
            case NULL -> "NULL";
            case BOOLEAN -> bits != 0 ? "TRUE" : "FALSE";
            case TEXT -> "'" + asText().replace("'", "''") + "'";
            case BLOB -> "X'" + HexFormat.of().withUpperCase().formatHex(bytes, offset, offset + length) + "'";
            default -> asText();
        };
    }

    /** The start of the literal, for messages. */
    @Override
    public String toString() {
        String text = kind == BLOB && length > 40 ? "a blob of " + length + " bytes" : toSql();
        return text.length() <= 80 ? text : text.substring(0, 77) + "...";
    }
}
