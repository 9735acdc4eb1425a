package org.sqlrite.engine.value;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.charset.StandardCharsets;

/**
 * Values as bytes that sort, unsigned, in the values' own order, and are equal exactly when the values are. Indexes,
 * sorts and hash tables then compare nothing but bytes.
 *
 * <pre>
 * 01                      NULL (F0 when it is to sort as the largest value)
 * 0F real                 a number below the range of a long
 * 10..20 floor 00         a whole number; the tag gives the sign and the count of big-endian bytes
 * 10..20 floor 01 real    a number with a fraction
 * 21 real                 a number above the range of a long
 * 30 | 40 | 50 bytes 00   text, blob, vector; a byte 00 or 01 is written 01 01 or 01 02
 *
 * real = the nearest double, in 8 sortable bytes, then 80 if that is the number,
 *        or 7F | 81 and the digits of a DECIMAL that lies below | above it
 * </pre>
 *
 * A descending field has all its bytes inverted. No field starts with {@link #ABOVE_ALL}.
 */
public final class Keys {
    /** A byte that, put after some fields, sorts after every key that starts with those fields. */
    public static final int ABOVE_ALL = 0xFF;

    static final int NULL = 0x01;
    static final int VERY_NEGATIVE = 0x0F;
    static final int ZERO = 0x18;
    static final int VERY_POSITIVE = 0x21;
    static final int TEXT = 0x30;
    static final int BLOB = 0x40;
    static final int VECTOR = 0x50;
    static final int NULL_LARGEST = 0xF0;
    static final int EXACT = 0x80;
    static final int EXPONENT_BIAS = 0x4000;

    private Keys() {}

    /** Appends one field. */
    public static void write(Value value, KeyField field, ByteBuilder out) {
        int start = out.length();
        switch (value.kind()) {
            case Value.INTEGER, Value.BOOLEAN ->
                writeWhole(value.integer(), out).put(0);
            case Value.TEXT -> writeBytes(TEXT, value, field.collation(), out);
            case Value.NULL -> out.put(field.nullIsSmallest() ? NULL : NULL_LARGEST);
            case Value.REAL -> writeReal(value.real(), out);
            case Value.DECIMAL -> {
                if (value.isScaled() && ScaledLongs.survivesDouble(value.integer())) {
                    writeScaled(value.integer(), value.scale(), out);
                } else {
                    writeDecimal(value.asDecimal(), out);
                }
            }
            default -> writeBytes(value.kind() == Value.BLOB ? BLOB : VECTOR, value, Collation.BINARY, out);
        }
        if (field.descending()) {
            invert(out, start);
        }
    }

    /** Appends the rowid that ends an index key. Its last byte is its length, so it can be read from the end. */
    public static void writeRowid(long rowid, ByteBuilder out) {
        int start = out.length();
        writeWhole(rowid, out).put(out.length() - start);
    }

    /** The offset of the rowid in the index key that ends at {@code end}. */
    public static int rowidOffset(byte[] key, int end) {
        return end - 1 - key[end - 1];
    }

    /** The rowid of the index key that ends at {@code end}. */
    public static long rowid(byte[] key, int end) {
        int at = rowidOffset(key, end);
        long rowid = key[at] < ZERO ? -1 : 0;
        while (++at < end - 1) {
            rowid = rowid << 8 | (key[at] & 0xFF);
        }
        return rowid;
    }

    /** Whether the key is one ascending field that holds a whole number within the range of a long. */
    public static boolean isInteger(byte[] key, int start, int length) {
        int count = length < 2 ? -1 : Math.abs((key[start] & 0xFF) - ZERO);
        return count <= Long.BYTES && length == count + 2 && length >= 2 && key[start + length - 1] == 0;
    }

    /** The number in a key that {@link #isInteger}. */
    public static long integer(byte[] key, int start, int length) {
        long value = key[start] < ZERO ? -1 : 0;
        for (int at = start + 1; at < start + length - 1; at++) {
            value = value << 8 | (key[at] & 0xFF);
        }
        return value;
    }

    private static ByteBuilder writeWhole(long value, ByteBuilder out) {
        int count = (Long.SIZE + 7 - Long.numberOfLeadingZeros(value < 0 ? ~value | 1 : value)) / Byte.SIZE;
        return out.put(value < 0 ? ZERO - count : ZERO + count).putBigEndian(value, count);
    }

    private static void writeReal(double value, ByteBuilder out) {
        if (Numbers.isLong(value)) {
            writeWhole((long) value, out).put(0);
            return;
        }
        double floor = Math.floor(value);
        if (Numbers.isLong(floor)) {
            writeWhole((long) floor, out).put(1);
        } else {
            out.put(value < 0 ? VERY_NEGATIVE : VERY_POSITIVE);
        }
        writeSortable(value, out).put(EXACT);
    }

    /** For a decimal with so few digits that its nearest double stands for it. */
    private static void writeScaled(long unscaled, int scale, ByteBuilder out) {
        long unit = ScaledLongs.powerOfTen(scale);
        long floor = Math.floorDiv(unscaled, unit);
        if (floor * unit == unscaled) {
            writeWhole(floor, out).put(0);
        } else {
            writeSortable(
                            ScaledLongs.toDouble(unscaled, scale),
                            writeWhole(floor, out).put(1))
                    .put(EXACT);
        }
    }

    private static void writeDecimal(BigDecimal value, ByteBuilder out) {
        BigDecimal floor = value.setScale(0, RoundingMode.FLOOR);
        if (!Numbers.isLong(floor)) {
            out.put(value.signum() < 0 ? VERY_NEGATIVE : VERY_POSITIVE);
        } else if (floor.compareTo(value) == 0) {
            writeWhole(floor.longValue(), out).put(0);
            return;
        } else {
            writeWhole(floor.longValue(), out).put(1);
        }
        double nearest = value.doubleValue() + 0.0;
        int side = Double.isInfinite(nearest) ? -value.signum() : value.compareTo(Numbers.decimal(nearest));
        writeSortable(nearest, out).put(EXACT + side);
        if (side != 0) {
            int start = out.length();
            BigDecimal plain = value.abs().stripTrailingZeros();
            out.putBigEndian((long) EXPONENT_BIAS + plain.precision() - plain.scale(), 2);
            byte[] digits = plain.unscaledValue().toString().getBytes(StandardCharsets.US_ASCII);
            out.put(digits, 0, digits.length).put(0);
            if (value.signum() < 0) {
                invert(out, start);
            }
        }
    }

    private static ByteBuilder writeSortable(double value, ByteBuilder out) {
        long bits = Double.doubleToRawLongBits(value);
        return out.putBigEndian(bits < 0 ? ~bits : bits ^ Long.MIN_VALUE, Long.BYTES);
    }

    private static void writeBytes(int tag, Value value, Collation collation, ByteBuilder out) {
        if (collation == Collation.UNICODE_NOCASE) {
            writeBytes(tag, Collation.foldBeyondAscii(value), Collation.NOCASE, out);
            return;
        }
        byte[] source = value.bytes();
        int end = collation.end(value);
        boolean fold = collation == Collation.NOCASE;
        byte[] target = out.put(tag).reserve(end - value.offset() + Long.BYTES);
        int at = out.length();
        int plain = fold ? 0 : copyPlain(source, value.offset(), end, target, at);
        at += plain;
        for (int i = value.offset() + plain; i < end; i++) {
            int next = source[i] & 0xFF;
            if (next <= 1) {
                out.setLength(at);
                target = out.reserve(end - i + 2);
                target[at++] = 1;
                next++;
            }
            target[at++] = (byte) (fold ? Collation.fold(next) : next);
        }
        target[at] = 0;
        out.setLength(at + 1);
    }

    /** Copies bytes a word at a time until one needs an escape, or the array has no more words. Returns their number. */
    private static int copyPlain(byte[] source, int start, int end, byte[] target, int at) {
        int from = start;
        while (from < end && from <= source.length - Long.BYTES) {
            long word = ByteWords.at(source, from);
            ByteBuilder.LONG_LE.set(target, at + from - start, word);
            int plain = ByteWords.first(ByteWords.zeros(word & ~ByteWords.repeat(1)));
            from += plain;
            if (plain < Long.BYTES) {
                break;
            }
        }
        return Math.min(from, end) - start;
    }

    private static void invert(ByteBuilder out, int start) {
        byte[] bytes = out.array();
        for (int i = start; i < out.length(); i++) {
            bytes[i] = (byte) ~bytes[i];
        }
    }
}
