package org.sqlrite.engine.exec.spill;

/** Numbers the members of a set of integers that lie close together, by a bit for each integer between its ends. */
final class IntegerRanks {
    private final long least;
    private final long span;
    private final long[] bits;
    /** By word of bits, how many members come before it. */
    private final int[] before;

    /** For members from {@code least} to below {@code least + span}. */
    IntegerRanks(long least, long span) {
        this.least = least;
        this.span = span;
        bits = new long[(int) (span / Long.SIZE) + 1];
        before = new int[bits.length];
    }

    static long bytesFor(long span) {
        return (span / Long.SIZE + 1) * (Long.BYTES + Integer.BYTES);
    }

    void add(long member) {
        long place = member - least;
        bits[(int) (place >>> 6)] |= 1L << place;
    }

    /** Ends the adding, and returns the number of members. */
    int count() {
        int total = 0;
        for (int word = 0; word < bits.length; word++) {
            before[word] = total;
            total += Long.bitCount(bits[word]);
        }
        return total;
    }

    /** 1 for a member and 0 for any other integer. */
    int bit(long integer) {
        long place = integer - least;
        return place < 0 || place >= span ? 0 : (int) (bits[(int) (place >>> 6)] >>> place) & 1;
    }

    /** How many members are less than this one. */
    int rank(long member) {
        long place = member - least;
        int word = (int) (place >>> 6);
        return before[word] + Long.bitCount(bits[word] & ((1L << place) - 1));
    }
}
