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

    /** The offset after the varint that starts at {@code offset}. */
    public static int skip(byte[] bytes, int offset) {
        int at = offset;
        while (bytes[at] < 0) {
            at++;
        }
        return at + 1;
    }
}
