package org.sqlrite.engine.pager;

import java.util.Arrays;

/**
 * Where the entries of a {@link RangeLog} are in the file, and which earlier entry each builds on. Entries are numbered
 * in order. Those of a commit in progress can be dropped again.
 */
final class RangeIndex {
    private static final int DEPTH_BITS = 8;
    private static final int LENGTH_BITS = 13;
    private static final int MAX_DEPTH = (1 << DEPTH_BITS) - 1;
    private static final long[] NO_CHAIN = {};

    /** For each entry: its position, length and depth; then its page, and one more than the entry before it. */
    private volatile long[] entries = new long[64];
    /** By a hash of the page, one more than its newest confirmed entry. */
    private int[] newest = new int[64];

    private volatile int pages;
    private int confirmed;
    private int size;

    int size() {
        return confirmed;
    }

    /** The distinct pages that have entries. */
    int pages() {
        return pages;
    }

    /** How many entries must be read to get the page. */
    int depth(int page) {
        int entry = newest[slotOf(newest, page)] - 1;
        return entry < 0 ? 0 : (int) entries[2 * entry] & MAX_DEPTH;
    }

    /** Adds the one entry that a commit has for the page. A fresh one builds on nothing. */
    void add(int page, long position, int length, boolean fresh) {
        if (2 * size == entries.length) {
            entries = Arrays.copyOf(entries, 2 * (size + size / 2));
        }
        if (3L * (pages + size - confirmed + 1) > 2L * newest.length) {
            rehash();
        }
        long[] all = entries;
        int before = fresh ? 0 : newest[slotOf(newest, page)];
        int depth = before == 0 ? 1 : Math.min(MAX_DEPTH, ((int) all[2 * before - 2] & MAX_DEPTH) + 1);
        all[2 * size] = (position << LENGTH_BITS | length) << DEPTH_BITS | depth;
        all[2 * size + 1] = (long) page << Integer.SIZE | before;
        size++;
    }

    private void rehash() {
        int[] larger = new int[2 * newest.length];
        for (int entry : newest) {
            if (entry != 0) {
                larger[slotOf(larger, pageOf(entry - 1))] = entry;
            }
        }
        newest = larger;
    }

    private int pageOf(int entry) {
        return (int) (entries[2 * entry + 1] >>> Integer.SIZE);
    }

    private int slotOf(int[] table, int page) {
        int mask = table.length - 1;
        int slot = page * 0x9E3779B1 >>> Integer.numberOfLeadingZeros(mask);
        while (table[slot] != 0 && pageOf(table[slot] - 1) != page) {
            slot = (slot + 1) & mask;
        }
        return slot;
    }

    /** Allocates nothing. */
    void confirm() {
        int added = 0;
        for (; confirmed < size; confirmed++) {
            int slot = slotOf(newest, pageOf(confirmed));
            added += newest[slot] == 0 ? 1 : 0;
            newest[slot] = confirmed + 1;
        }
        if (added > 0) {
            pages = pages() + added;
        }
    }

    void dropUnconfirmed() {
        size = confirmed;
    }

    /** The places of the entries that lead to this one, oldest first; none if it is not one of that page. */
    long[] chain(int page, int entry) {
        long[] all = entries;
        if (entry >= all.length / 2 || all[2 * entry + 1] >>> Integer.SIZE != page) {
            return NO_CHAIN;
        }
        int count = 0;
        for (int each = entry; each >= 0; each = (int) all[2 * each + 1] - 1) {
            count++;
        }
        long[] places = new long[count];
        for (int each = entry; each >= 0 && count > 0; each = (int) all[2 * each + 1] - 1) {
            places[--count] = all[2 * each];
        }
        return places;
    }

    static long position(long place) {
        return place >>> (LENGTH_BITS + DEPTH_BITS);
    }

    static int length(long place) {
        return (int) (place >>> DEPTH_BITS) & ((1 << LENGTH_BITS) - 1);
    }
}
