package org.sqlrite.engine.exec.spill;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.io.Reservation;
import org.sqlrite.engine.value.ByteBuilder;

/**
 * A stable sort of records by key, of any size. Entries gather in memory; each time they fill the budget they are
 * sorted into a run in a temporary file, and the runs are merged at the end. Given a limit, it drops the entries that
 * can no longer be among the first that many, and so stays in memory.
 */
public final class Sorter {
    private static final int FIRST = 16;
    private static final int BYTES_PER_ENTRY = 24;
    private static final int INSERTION_SORT_BELOW = 12;
    private static final int LEAST_TRIMMED = 64;
    private static final int RADIX_SORT_FROM = 128;
    /** Keys that agree in this many bytes are compared whole. */
    private static final int RADIX_DEPTH = 64;

    private final Scratch scratch;
    private final Reservation memory;
    private final KeyOrder order;
    private final Runnable checkCancelled;
    private ByteBuilder arena = new ByteBuilder();
    private int[] starts = new int[FIRST];
    /** The first eight bytes of each key, which settle most comparisons without a look at the arena. */
    private long[] prefixes = new long[FIRST];

    private int count;
    private long limit = Long.MAX_VALUE;
    /** Once the limit is reached: the last key within it. */
    private byte @Nullable [] threshold;

    private @Nullable Runs runs;

    public Sorter(Scratch scratch, KeyOrder order, Runnable checkCancelled) {
        this.scratch = scratch;
        this.memory = scratch.reserve();
        this.order = order;
        this.checkCancelled = checkCancelled;
    }

    /** Says that only the first that many entries will be read. */
    public void keepFirst(long entries) {
        limit = entries;
    }

    /** Whether an entry with this key could still be within the limit. */
    public boolean wants(ByteBuilder key) {
        return threshold == null || order.compare(key.array(), 0, key.length(), threshold, 0, threshold.length) < 0;
    }

    public void add(ByteBuilder key, ByteBuilder record) {
        add(key.array(), 0, key.length(), record.array(), record.length());
    }

    public void add(byte[] key, int keyStart, int keyLength, byte[] record, int recordLength) {
        if (!fits(keyLength + recordLength) && count > 0) {
            makeRoom(keyLength + recordLength);
        }

        if (count == starts.length) {
            starts = Arrays.copyOf(starts, 2 * count);
            prefixes = Arrays.copyOf(prefixes, 2 * count);
        }
        int start = arena.length();
        byte[] bytes = arena.reserve(Entries.HEADER);
        Entries.INTS.set(bytes, start, keyLength);
        Entries.INTS.set(bytes, start + Integer.BYTES, recordLength);
        arena.setLength(start + Entries.HEADER);
        arena.put(key, keyStart, keyLength).put(record, 0, recordLength);
        prefixes[count] = order.prefix(key, keyStart, keyLength);
        starts[count++] = start;
        if (count >= LEAST_TRIMMED && count / 2 >= limit && limit > 0) {
            trim();
        }
    }

    private boolean fits(int more) {
        return memory.covers((long) arena.length() + more + (long) BYTES_PER_ENTRY * count);
    }

    private void makeRoom(int more) {
        if (count / 2 >= limit && limit > 0) {
            trim();
        }
        if (!fits(more)) {
            spill();
        }
    }

    private Runs spill() {
        runs = runs != null ? runs : new Runs(scratch.storage(), order, limit, checkCancelled);
        runs.add(sorted());
        arena.clear();
        count = 0;
        return runs;
    }

    /** The entries in order. Nothing more may be added until {@link #clear}. */
    public Entries finish() {
        if (runs == null) {
            return sorted();
        }
        // The result may stay open for long, and then holds only the buffers of the merge.
        Runs all = spill();
        releaseArena();
        return all.merge(memory);
    }

    private void releaseArena() {
        if (arena.clear().array().length > Scratch.KEPT_BYTES) {
            arena = new ByteBuilder();
            starts = new int[FIRST];
            prefixes = new long[FIRST];
        }
        memory.release();
    }

    public void clear() {
        count = 0;
        limit = Long.MAX_VALUE;
        threshold = null;
        releaseArena();
        if (runs != null) {
            runs.close();
            runs = null;
        }
    }

    private void trim() {
        sort();
        byte[] old = arena.array();
        arena = new ByteBuilder();
        count = (int) limit;
        int last = starts[count - 1];
        threshold = Arrays.copyOfRange(old, last + Entries.HEADER, Entries.keyEnd(old, last));
        for (int i = 0; i < count; i++) {
            int start = starts[i];
            starts[i] = arena.length();
            arena.put(old, start, Entries.end(old, start) - start);
        }
    }

    private Entries sorted() {
        sort();
        return new Entries() {
            private int position;

            @Override
            public boolean next() {
                if (position == count) {
                    return false;
                }
                bytes = arena.array();
                start = starts[position++];
                return true;
            }
        };
    }

    private void sort() {
        if (order == KeyOrder.BYTES && count >= RADIX_SORT_FROM) {
            sortByWords(0, count, 0, new RadixSort(count));
        } else {
            sort(0, count, new long[count / 2 + 1], new int[count / 2 + 1]);
        }
    }

    /** Sorts entries that agree in their first {@code depth} bytes, and whose prefixes are the eight after those. */
    private void sortByWords(int from, int to, int depth, RadixSort radix) {
        if (to - from < RADIX_SORT_FROM || depth == RADIX_DEPTH) {
            sort(from, to, radix.spareKeys, radix.spareValues);
            return;
        }
        if (to - from > Short.MAX_VALUE) {
            checkCancelled.run();
        }
        radix.sort(prefixes, starts, from, to);
        int first = from;
        while (first < to) {
            long prefix = prefixes[first];
            int end = first + 1;
            while (end < to && prefixes[end] == prefix) {
                end++;
            }
            if (end - first > 1) {
                boolean goOn = takePrefixes(first, end, depth + Long.BYTES);
                sortByWords(first, end, goOn ? depth + Long.BYTES : RADIX_DEPTH, radix);
                Arrays.fill(prefixes, first, end, prefix);
            }
            first = end;
        }
    }

    /** Takes the prefixes from that far into the keys, and says whether any key is so long. */
    private boolean takePrefixes(int from, int to, int depth) {
        byte[] bytes = arena.array();
        boolean any = false;
        for (int i = from; i < to; i++) {
            int start = starts[i] + Entries.HEADER + depth;
            int length = Entries.keyEnd(bytes, starts[i]) - start;
            prefixes[i] = order.prefix(bytes, start, length);
            any |= length > 0;
        }
        return any;
    }

    private void sort(int from, int to, long[] sparePrefixes, int[] spareStarts) {
        if (to - from < INSERTION_SORT_BELOW) {
            insertionSort(from, to);
            return;
        }
        int middle = (from + to) >>> 1;
        sort(from, middle, sparePrefixes, spareStarts);
        sort(middle, to, sparePrefixes, spareStarts);
        if (!isBefore(prefixes[middle], starts[middle], prefixes[middle - 1], starts[middle - 1])) {
            return;
        }
        if (to - from > Short.MAX_VALUE) {
            checkCancelled.run();
        }
        int left = middle - from;
        System.arraycopy(prefixes, from, sparePrefixes, 0, left);
        System.arraycopy(starts, from, spareStarts, 0, left);
        int j = middle;
        for (int i = 0, out = from; i < left; out++) {
            if (j < to && isBefore(prefixes[j], starts[j], sparePrefixes[i], spareStarts[i])) {
                prefixes[out] = prefixes[j];
                starts[out] = starts[j++];
            } else {
                prefixes[out] = sparePrefixes[i];
                starts[out] = spareStarts[i++];
            }
        }
    }

    private void insertionSort(int from, int to) {
        for (int i = from + 1; i < to; i++) {
            long prefix = prefixes[i];
            int start = starts[i];
            int j = i;
            for (; j > from && isBefore(prefix, start, prefixes[j - 1], starts[j - 1]); j--) {
                prefixes[j] = prefixes[j - 1];
                starts[j] = starts[j - 1];
            }
            prefixes[j] = prefix;
            starts[j] = start;
        }
    }

    private boolean isBefore(long prefixA, int a, long prefixB, int b) {
        if (prefixA != prefixB) {
            return prefixA < prefixB;
        }
        byte[] bytes = arena.array();
        return order.compare(
                        bytes,
                        a + Entries.HEADER,
                        Entries.keyEnd(bytes, a),
                        bytes,
                        b + Entries.HEADER,
                        Entries.keyEnd(bytes, b))
                < 0;
    }
}
