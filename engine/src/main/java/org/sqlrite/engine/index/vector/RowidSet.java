package org.sqlrite.engine.index.vector;

import java.util.Arrays;

/** A set of rowids that is cleared in constant time. */
public final class RowidSet {
    private static final int FIRST_BITS = 10;

    private int bits = FIRST_BITS;
    private long[] rowids = new long[1 << FIRST_BITS];

    /** A slot is in use if it has the current generation. */
    private int[] generations = new int[1 << FIRST_BITS];

    private int generation = 1;
    private int size;

    public void clear() {
        size = 0;
        if (++generation == 0) {
            Arrays.fill(generations, 0);
            generation = 1;
        }
    }

    public boolean contains(long rowid) {
        return generations[find(rowid)] == generation;
    }

    /** Returns whether the rowid is new. */
    public boolean add(long rowid) {
        int slot = find(rowid);
        if (generations[slot] == generation) {
            return false;
        }
        generations[slot] = generation;
        rowids[slot] = rowid;
        if (++size > rowids.length / 2) {
            grow();
        }
        return true;
    }

    private int find(long rowid) {
        int slot = (int) (rowid * 0x9E3779B97F4A7C15L >>> (Long.SIZE - bits));
        while (generations[slot] == generation && rowids[slot] != rowid) {
            slot = (slot + 1) & (rowids.length - 1);
        }
        return slot;
    }

    private void grow() {
        long[] oldRowids = rowids;
        int[] oldGenerations = generations;
        bits++;
        rowids = new long[1 << bits];
        generations = new int[1 << bits];
        size = 0;
        for (int i = 0; i < oldRowids.length; i++) {
            if (oldGenerations[i] == generation) {
                add(oldRowids[i]);
            }
        }
    }
}
