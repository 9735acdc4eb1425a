package org.sqlrite.engine.exec.spill;

import java.util.Arrays;
import org.sqlrite.engine.value.ByteBuilder;
import org.sqlrite.engine.value.ByteWords;

/** An in-memory hash table that numbers byte keys from 0 in order of arrival. */
public final class KeyTable {

    private static final long MIX = 0x9E3779B97F4A7C15L;
    private static final int FIRST_SLOTS = 16;
    private static final int BYTES_PER_KEY = 40;
    /** A key shorter than this is its own signature, so that comparing signatures is enough. */
    private static final int EXACT_BELOW = Long.BYTES;

    private ByteBuilder arena = new ByteBuilder();
    private int[] ends = new int[FIRST_SLOTS];
    /** Pairs of signature and number plus one; at most half are in use. */
    private long[] slots = new long[2 * FIRST_SLOTS];

    private int size;

    public int size() {
        return size;
    }

    /** About how much heap it uses. */
    public long bytes() {
        return arena.length() + (long) BYTES_PER_KEY * size;
    }

    /** The key's number, or -1. */
    public int find(ByteBuilder key) {
        return find(key.array(), 0, key.length());
    }

    /** The same for a key in an array that has at least a word from its start on. */
    public int find(byte[] key, int start, int length) {
        return (int) slots[slotOf(key, start, length, signature(key, start, length)) + 1] - 1;
    }

    /** Adds a key that is not there yet, and returns its number. */
    public int add(ByteBuilder key) {
        if (4 * (size + 1) > slots.length) {
            grow();
        }
        long signature = signature(key.array(), 0, key.length());
        int slot = slotOf(key.array(), 0, key.length(), signature);
        ends[++size] = arena.put(key.array(), 0, key.length()).length();
        slots[slot] = signature;
        slots[slot + 1] = size;
        return size - 1;
    }

    /** The array that holds every key; key n lies from {@code offset(n)} to {@code offset(n + 1)}. */
    public byte[] keys() {
        return arena.array();
    }

    public int offset(int number) {
        return ends[number];
    }

    public void clear() {
        if (bytes() > Scratch.KEPT_BYTES) {
            arena = new ByteBuilder();
            ends = new int[FIRST_SLOTS];
            slots = new long[2 * FIRST_SLOTS];
        } else if (size > 0) {
            arena.clear();
            Arrays.fill(slots, 0);
        }
        size = 0;
    }

    private int slotOf(byte[] key, int start, int length, long signature) {
        int mask = slots.length - 2;
        for (int slot = home(signature); ; slot = (slot + 2) & mask) {
            int end = (int) slots[slot + 1];
            if (end == 0
                    || (slots[slot] == signature && (length < EXACT_BELOW || holds(end - 1, key, start, length)))) {
                return slot;
            }
        }
    }

    /** Whether that is the key with the number. It has at least a word, and its last word may overlap the one before. */
    private boolean holds(int number, byte[] key, int start, int length) {
        byte[] keys = arena.array();
        int at = ends[number];
        if (ends[number + 1] - at != length) {
            return false;
        } else if (length > 2 * Long.BYTES) {
            return Arrays.equals(keys, at, at + length, key, start, start + length);
        }
        int last = length - Long.BYTES;
        return ByteWords.at(keys, at) == ByteWords.at(key, start)
                && ByteWords.at(keys, at + last) == ByteWords.at(key, start + last);
    }

    private int home(long signature) {
        return (int) (mix(signature) >>> 32) & (slots.length - 2);
    }

    private static long mix(long signature) {
        return (signature ^ signature >>> 29) * MIX;
    }

    /** A hash of a key, all of whose bits can be used. */
    static long hash(byte[] key, int start, int length) {
        long mixed = mix(signature(key, start, length));
        return mix(mixed ^ mixed >>> 32);
    }

    /** A short key's bytes and length, or a long key's hash with the top bit set. */
    private static long signature(byte[] bytes, int start, int length) {
        if (length < EXACT_BELOW) {
            return (ByteWords.at(bytes, start) & ((1L << Byte.SIZE * length) - 1)) | (long) length << 56;
        }
        long hash = length;
        for (int at = 0; at < length; at += Long.BYTES) {
            hash = (hash ^ ByteWords.at(bytes, start + Math.min(at, length - Long.BYTES))) * MIX;
            hash ^= hash >>> 32;
        }
        return hash | Long.MIN_VALUE;
    }

    private void grow() {
        long[] old = slots;
        slots = new long[2 * old.length];
        ends = Arrays.copyOf(ends, slots.length / 4 + 1);
        for (int from = 0; from < old.length; from += 2) {
            if (old[from + 1] != 0) {
                int slot = home(old[from]);
                while (slots[slot + 1] != 0) {
                    slot = (slot + 2) & (slots.length - 2);
                }
                slots[slot] = old[from];
                slots[slot + 1] = old[from + 1];
            }
        }
    }
}
