package org.sqlrite.engine.lock;

import java.util.Arrays;

/**
 * Row and key locks in the order they were taken: each a hash, with its mode in the low bits. The newest can be dropped.
 *
 * <p>Nobody ever asks about most of the locks of a load, so {@link #append} leaves it to the next search to put them in
 * the hash table. That search needs the {@link LockTable}'s lock.
 */
final class LockSet {
    private static final long[] NO_LOCKS = {};
    private static final int[] NO_SLOTS = new int[1];

    private long[] locks = NO_LOCKS;
    /** One more than a position in {@link #locks}; at most half full. */
    private int[] slots = NO_SLOTS;

    private int size;
    /** The locks before this one are in {@link #slots}. */
    private int linked;

    int size() {
        return size;
    }

    long get(int position) {
        return locks[position];
    }

    /** The bits of the modes in which the key is locked. */
    int modes(long key) {
        linkAll();
        int modes = 0;
        int mask = slots.length - 1;
        for (int slot = home(key, mask); slots[slot] != 0; slot = (slot + 1) & mask) {
            long difference = locks[slots[slot] - 1] ^ key;
            modes |= (difference & ~LockMode.CODE_MASK) == 0 ? 1 << (int) difference : 0;
        }
        return modes;
    }

    /** Where that key and mode is, or -1. */
    int find(long lock) {
        linkAll();
        int mask = slots.length - 1;
        int slot = home(lock, mask);
        while (slots[slot] != 0 && locks[slots[slot] - 1] != lock) {
            slot = (slot + 1) & mask;
        }
        return slots[slot] - 1;
    }

    private static int home(long lock, int mask) {
        return (int) (lock >>> Integer.SIZE) & mask;
    }

    /** Makes sure that the next {@link #add} allocates nothing. */
    void reserve() {
        makeRoom();
        linkAll();
        growSlots(size + 1);
    }

    private void makeRoom() {
        if (size == locks.length) {
            locks = Arrays.copyOf(locks, size == 0 ? 4 : size < 16_384 ? 4 * size : 2 * size);
        }
    }

    private void growSlots(int count) {
        if (2 * count > slots.length) {
            slots = new int[2 * locks.length];
            for (int position = 0; position < linked; position++) {
                link(position);
            }
        }
    }

    void add(long lock) {
        reserve();
        locks[size] = lock;
        link(size++);
        linked = size;
    }

    /** Adds a lock that may be there already. */
    void append(long lock) {
        makeRoom();
        locks[size++] = lock;
    }

    void linkAll() {
        if (linked < size) {
            growSlots(size);
            for (; linked < size; linked++) {
                link(linked);
            }
        }
    }

    private void link(int position) {
        int mask = slots.length - 1;
        int slot = home(locks[position], mask);
        while (slots[slot] != 0) {
            slot = (slot + 1) & mask;
        }
        slots[slot] = position + 1;
    }

    /** Taking the newest out first leaves the slots exactly as they were before. */
    void truncate(int newSize) {
        if (newSize == 0 && size > 64) {
            locks = NO_LOCKS;
            slots = NO_SLOTS;
            linked = 0;
        }
        size = Math.min(size, newSize);
        int mask = slots.length - 1;
        for (; linked > newSize; linked--) {
            int slot = home(locks[linked - 1], mask);
            while (slots[slot] != linked) {
                slot = (slot + 1) & mask;
            }
            slots[slot] = 0;
        }
    }
}
