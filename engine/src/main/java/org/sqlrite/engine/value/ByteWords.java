package org.sqlrite.engine.value;

/** Reads bytes eight at a time. In a word, the first byte is the lowest. */
public final class ByteWords {
    private static final long ONES = 0x0101010101010101L;

    private ByteWords() {}

    public static long at(byte[] bytes, int offset) {
        return (long) ByteBuilder.LONG_LE.get(bytes, offset);
    }

    /** A word with that byte in every place. */
    public static long repeat(int oneByte) {
        return ONES * (oneByte & 0xFF);
    }

    /** Sets the top bit of each zero byte. It may also set that of a 1 after a zero, so only the first is sure. */
    public static long zeros(long word) {
        return (word - ONES) & ~word & (ONES << 7);
    }

    /** The place of the first byte that has any bit set. */
    public static int first(long word) {
        return Long.numberOfTrailingZeros(word) >>> 3;
    }

    /** The first eight bytes of a range as an unsigned number in the range's own order. Zeros pad a short one. */
    public static long prefix(byte[] bytes, int start, int length) {
        if (start > bytes.length - Long.BYTES) {
            long prefix = 0;
            for (int i = 0; i < Long.BYTES; i++) {
                prefix = prefix << Byte.SIZE | (i < length ? bytes[start + i] & 0xFF : 0);
            }
            return prefix;
        }
        long word = (long) ByteBuilder.LONG_BE.get(bytes, start);
        return length >= Long.BYTES ? word : word & ~(-1L >>> Byte.SIZE * Math.max(0, length));
    }

    /**
     * The first seven bytes of a range, then its length up to 8, as an unsigned number. Where two differ they give the
     * order of their ranges; where they do not, ranges of up to seven bytes are equal. The array must go on for a word.
     */
    public static long head(byte[] bytes, int start, int length) {
        long word = (long) ByteBuilder.LONG_BE.get(bytes, start);
        return word & ~(-1L >>> Byte.SIZE * Math.min(length, Long.BYTES - 1)) | Math.min(length, Long.BYTES);
    }

    /** Compares two ranges as unsigned bytes. Each array must go on for a word past its range. */
    public static int compare(byte[] a, int aStart, int aLength, byte[] b, int bStart, int bLength) {
        int shared = Math.min(aLength, bLength);
        for (int done = 0; done < shared; done += Long.BYTES) {
            long difference = at(a, aStart + done) ^ at(b, bStart + done);
            if (difference != 0) {
                int place = done + first(difference);
                return place < shared ? (a[aStart + place] & 0xFF) - (b[bStart + place] & 0xFF) : aLength - bLength;
            }
        }
        return aLength - bLength;
    }
}
