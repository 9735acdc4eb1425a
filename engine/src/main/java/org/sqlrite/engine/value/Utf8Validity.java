package org.sqlrite.engine.value;

/** Tells whether a text's bytes are well-formed UTF-8. Text that was cut or joined from blobs need not be. */
public final class Utf8Validity {
    private Utf8Validity() {}

    /** The position of the first of the values that is text and not well formed, or -1. */
    public static int firstInvalid(Value[] values, int count) {
        for (int i = 0; i < count; i++) {
            Value value = values[i];
            if (value.kind() == Value.TEXT
                    && value.unencodedText() == null
                    && !isValid(value.bytes(), value.offset(), value.offset() + value.length())) {
                return i;
            }
        }
        return -1;
    }

    private static boolean isValid(byte[] bytes, int start, int end) {
        for (int at = start; at < end; ) {
            int first = bytes[at++];
            if (first >= 0) {
                continue;
            }
            int more = Integer.numberOfLeadingZeros(~first << 24) - 1;
            if (more < 1 || more > 3 || more > end - at) {
                return false;
            }
            int code = first & (0x3F >> more);
            for (int i = 0; i < more; i++) {
                if ((bytes[at] & 0xC0) != 0x80) {
                    return false;
                }
                code = code << 6 | (bytes[at++] & 0x3F);
            }
            int least = more == 1 ? 0x80 : more == 2 ? 0x800 : 0x10000;
            if (code < least || code > Character.MAX_CODE_POINT || (code & ~0x7FF) == Character.MIN_SURROGATE) {
                return false;
            }
        }
        return true;
    }
}
