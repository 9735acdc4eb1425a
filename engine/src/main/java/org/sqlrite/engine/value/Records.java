package org.sqlrite.engine.value;

import java.math.BigDecimal;

/**
 * Writes a row's bytes, which {@link Row} reads.
 *
 * <pre>
 * column count (varint) | null bitmap | for each value that is not NULL: tag, body
 *
 * 0 integer  zigzag varint        3 boolean  one byte                   5 blob     length, bytes
 * 1 real     8 bytes              4 vector   dimension, 4 bytes each    6 decimal  scale, length, unscaled value
 * 2 text     length, UTF-8                                              7 JSON     as text
 *                                                                       8 moment   8 bytes of milliseconds, then as text
 * </pre>
 *
 * Tags 7 and 8 are never in a database.
 */
public final class Records {
    static final int INTEGER = 0;
    static final int REAL = 1;
    static final int TEXT = 2;
    static final int BOOLEAN = 3;
    static final int VECTOR = 4;
    static final int BLOB = 5;
    static final int DECIMAL = 6;
    static final int JSON = 7;
    static final int MOMENT = 8;

    /** The longest string whose length is one byte even before its encoding is known to be ASCII. */
    private static final int SHORT_TEXT = 127;

    private Records() {}

    /** Appends a table's row made of the first {@code count} values. */
    public static void write(Value[] values, int count, ByteBuilder out) {
        write(values, count, false, out);
    }

    /** Appends a row for a sort or a spool, in which text stays marked as JSON or as a moment. */
    public static void writeTemporary(Value[] values, int count, ByteBuilder out) {
        write(values, count, true, out);
    }

    private static void write(Value[] values, int count, boolean keepMarks, ByteBuilder out) {
        int bitmap = out.putVarint(count).length();
        for (int i = 0; i < count; i += Byte.SIZE) {
            out.put(0);
        }
        for (int i = 0; i < count; i++) {
            Value value = values[i];
            if (value.isNull()) {
                out.array()[bitmap + (i >> 3)] |= (byte) (1 << (i & 7));
            } else if (keepMarks && value.isJson()) {
                writeBytes(JSON, value, out);
            } else if (keepMarks && value.isMoment()) {
                byte[] text = value.bytes();
                out.put(MOMENT).putLongLittleEndian(value.integer()).putVarint(value.length());
                out.put(text, value.offset(), value.length());
            } else {
                writeValue(value, out);
            }
        }
    }

    /** Appends the tag and body of a value that is not NULL. */
    public static void writeValue(Value value, ByteBuilder out) {
        switch (value.kind()) {
            case Value.INTEGER -> out.put(INTEGER).putVarint(Varint.zigzag(value.integer()));
            case Value.REAL -> out.put(REAL).putLongLittleEndian(Double.doubleToRawLongBits(value.real()));
            case Value.BOOLEAN -> out.put(BOOLEAN).put((int) value.integer());
            case Value.TEXT -> {
                String text = value.unencodedText();
                if (text == null || text.length() > SHORT_TEXT || !writeAscii(text, out)) {
                    writeBytes(TEXT, value, out);
                }
            }
            case Value.DECIMAL -> writeDecimal(value, out);
            default -> writeBytes(value.kind() == Value.BLOB ? BLOB : VECTOR, value, out);
        }
    }

    private static void writeDecimal(Value value, ByteBuilder out) {
        if (value.isScaled()) {
            long unscaled = value.integer();
            int length = 1 + (Long.SIZE - Long.numberOfLeadingZeros(unscaled ^ unscaled >> 63)) / Byte.SIZE;
            out.put(DECIMAL).put(value.scale()).put(length).putBigEndian(unscaled, length);
            return;
        }
        BigDecimal decimal = value.asDecimal();
        byte[] unscaled = decimal.unscaledValue().toByteArray();
        out.put(DECIMAL).putVarint(decimal.scale()).putVarint(unscaled.length);
        out.put(unscaled, 0, unscaled.length);
    }

    private static void writeBytes(int tag, Value value, ByteBuilder out) {
        byte[] bytes = value.bytes();
        out.put(tag).putVarint(tag == VECTOR ? value.length() / Float.BYTES : value.length());
        out.put(bytes, value.offset(), value.length());
    }

    private static boolean writeAscii(String text, ByteBuilder out) {
        byte[] bytes = out.reserve(text.length() + 2);
        int at = out.length();
        bytes[at++] = TEXT;
        bytes[at++] = (byte) text.length();
        int seen = 0;
        for (int i = 0; i < text.length(); i++) {
            char next = text.charAt(i);
            seen |= next;
            bytes[at + i] = (byte) next;
        }
        if (seen < 0x80) {
            out.setLength(at + text.length());
        }
        return seen < 0x80;
    }
}
