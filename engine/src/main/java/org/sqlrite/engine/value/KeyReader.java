package org.sqlrite.engine.value;

/** Reads back the fields that {@link Keys} wrote. */
public final class KeyReader {
    private KeyReader() {}

    /** Whether a key holds all there is to a column of that type and collation. */
    public static boolean canRead(SqlType type, Collation collation) {
        return type.isText() ? collation == Collation.BINARY : type.isNumber() && type != SqlType.DECIMAL;
    }

    /** Whether the field at {@code at} is text. */
    public static boolean isText(byte[] key, int at, KeyField field) {
        return ((key[at] ^ mask(field)) & 0xFF) == Keys.TEXT;
    }

    /** Reads the field at {@code at}, of a type that {@link #canRead} accepts, and returns the offset after it. */
    public static int read(byte[] key, int at, KeyField field, SqlType type, Value out) {
        int mask = mask(field);
        int tag = (key[at] ^ mask) & 0xFF;
        int end = skip(key, at, field);
        if (tag == Keys.NULL || tag == Keys.NULL_LARGEST) {
            out.setNull();
        } else if (tag >= Keys.TEXT) {
            readText(key, at + 1, end - 1, mask, out);
        } else if (tag == Keys.VERY_NEGATIVE || tag == Keys.VERY_POSITIVE || end - at > Math.abs(tag - Keys.ZERO) + 2) {
            long bits = (long) ByteBuilder.LONG_BE.get(key, end - 1 - Long.BYTES) ^ mask;
            out.setDouble(Double.longBitsToDouble(bits < 0 ? bits ^ Long.MIN_VALUE : ~bits));
        } else {
            long whole = tag < Keys.ZERO ? -1 : 0;
            for (int i = at + 1; i < end - 1; i++) {
                whole = whole << 8 | ((key[i] ^ mask) & 0xFF);
            }
            switch (type) {
                case REAL -> out.setDouble((double) whole);
                case BOOLEAN -> out.setBoolean(whole != 0);
                default -> out.setLong(whole);
            }
        }
        return end;
    }

    /** The offset after the field at {@code at}. */
    public static int skip(byte[] key, int at, KeyField field) {
        int mask = mask(field);
        int tag = (key[at] ^ mask) & 0xFF;
        int next = at + 1;
        if (tag == Keys.NULL || tag == Keys.NULL_LARGEST) {
            return next;
        } else if (tag >= Keys.TEXT) {
            return after(key, next, mask);
        } else if (tag != Keys.VERY_NEGATIVE && tag != Keys.VERY_POSITIVE) {
            next += Math.abs(tag - Keys.ZERO);
            if (key[next++] == mask) {
                return next;
            }
        }
        next += Long.BYTES;
        if (((key[next++] ^ mask) & 0xFF) == Keys.EXACT) {
            return next;
        }
        return after(key, next + 2, tag < Keys.ZERO ? ~mask : mask);
    }

    private static int mask(KeyField field) {
        return field.descending() ? -1 : 0;
    }

    private static int after(byte[] key, int from, int terminator) {
        int at = from;
        while (key[at] != terminator) {
            at++;
        }
        return at + 1;
    }

    private static void readText(byte[] key, int start, int end, int mask, Value out) {
        boolean plain = mask == 0;
        for (int i = start; plain && i < end; i++) {
            plain = key[i] != 1;
        }
        if (plain) {
            out.setBytes(Value.TEXT, key, start, end - start);
            return;
        }
        byte[] text = new byte[end - start];
        int length = 0;
        for (int i = start; i < end; i++) {
            int next = key[i] ^ mask;
            text[length++] = (byte) (next == 1 ? (key[++i] ^ mask) - 1 : next);
        }
        out.setBytes(Value.TEXT, text, 0, length);
    }
}
