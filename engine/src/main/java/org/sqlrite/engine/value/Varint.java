package org.sqlrite.engine.value;

/** LEB128 integers: seven bits a byte, low bits first. Signed numbers are zigzag-encoded first. */
public final class Varint {
    public static final int MAX_BYTES = 10;

    private Varint() {}

    public static long zigzag(long value) {
        return (value << 1) ^ (value >> 63);
    }

    public static long unzigzag(long value) {
        return (value >>> 1) ^ -(value & 1);
    }

    /** Bytes that {@link #write} takes for the value. */
    public static int size(long value) {
        return (70 - Long.numberOfLeadingZeros(value | 1)) / 7;
    }

    /** Writes the value and returns the offset after it. */
    public static int write(byte[] bytes, int offset, long value) {
        int at = offset;
        long rest = value;
        while ((rest & ~0x7FL) != 0) {
            bytes[at++] = (byte) (rest | 0x80);
            rest >>>= 7;
        }
        bytes[at] = (byte) rest;
        return at + 1;
    }

    public static long read(byte[] bytes, int offset) {
        int at = offset;
        long value = 0;
        for (int shift = 0; ; shift += 7) {
            byte next = bytes[at++];
            value |= (long) (next & 0x7F) << shift;
            if (next >= 0) {
                return value;
            }
        }
    }

    /** The length of the varint that starts a little-endian word, or 5 if it is longer than the word. */
    public static int shortLength(int word) {
        return 1 + (Integer.numberOfTrailingZeros(~word & 0x80808080) >>> 3);
    }

    /** The signed varint that starts a word and ends in it. It has no branch on the length, which would be mispredicted. */
    public static int shortSigned(int word) {
        int stops = ~word & 0x80808080;
        int bytes = word & (stops ^ (stops - 1));
        int zigzag = (bytes & 0x7F) | (bytes >>> 1 & 0x3F80) | (bytes >>> 2 & 0x1FC000) | (bytes >>> 3 & 0xFE00000);
        return (zigzag >>> 1) ^ -(zigzag & 1);
    }

    /** The offset after the varint that starts at {@code offset}. */
    public static int skip(byte[] bytes, int offset) {
        int at = offset;
        while (bytes[at] < 0) {
            at++;
        }
        return at + 1;
    }
}
