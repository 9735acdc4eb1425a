package org.sqlrite.engine.exec.spill;

import java.util.Arrays;

/** A stable sort of longs, each with an int beside it, by one pass for each byte in which they differ. */
final class RadixSort {
    private static final int DIGITS = 256;

    final long[] spareKeys;
    final int[] spareValues;
    private final int[] places = new int[DIGITS];

    /** For ranges of at most that many. */
    RadixSort(int most) {
        spareKeys = new long[most];
        spareValues = new int[most];
    }

    void sort(long[] keys, int[] values, int from, int to) {
        long differing = 0;
        boolean sorted = true;
        for (int i = from + 1; i < to; i++) {
            differing |= keys[i] ^ keys[i - 1];
            sorted &= keys[i] >= keys[i - 1];
        }
        int count = to - from;
        boolean inSpare = false;
        for (int shift = 0; shift < Long.SIZE && !sorted; shift += Byte.SIZE) {
            if ((differing >>> shift & 0xFF) == 0) {
                continue;
            }
            if (inSpare) {
                distribute(spareKeys, spareValues, 0, keys, values, from, count, shift);
            } else {
                distribute(keys, values, from, spareKeys, spareValues, 0, count, shift);
            }
            inSpare = !inSpare;
        }
        if (inSpare) {
            System.arraycopy(spareKeys, 0, keys, from, count);
            System.arraycopy(spareValues, 0, values, from, count);
        }
    }

    private void distribute(
            long[] keys, int[] values, int from, long[] toKeys, int[] toValues, int to, int count, int shift) {
        Arrays.fill(places, 0);
        for (int i = from; i < from + count; i++) {
            places[digit(keys[i], shift)]++;
        }
        int place = to;
        for (int digit = 0; digit < DIGITS; digit++) {
            int size = places[digit];
            places[digit] = place;
            place += size;
        }
        for (int i = from; i < from + count; i++) {
            int at = places[digit(keys[i], shift)]++;
            toKeys[at] = keys[i];
            toValues[at] = values[i];
        }
    }

    private static int digit(long key, int shift) {
        return (int) ((key ^ Long.MIN_VALUE) >>> shift) & 0xFF;
    }
}
