package org.sqlrite.engine.exec.spill;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.btree.KeyCursor;
import org.sqlrite.engine.btree.RowCopies;
import org.sqlrite.engine.io.Reservation;
import org.sqlrite.engine.value.ByteBuilder;
import org.sqlrite.engine.value.Keys;
import org.sqlrite.engine.value.Row;

/**
 * Records that can be found by a key, in the order they were added: the table of a hash join.
 *
 * <p>Adding only appends. {@link #seal} then knows all the keys, and finds them by {@link IntegerRanks} if they are
 * integers that lie close together, as ids do, and otherwise by hashing. The records past the budget are sorted and
 * written in order to a temporary tree, where a search costs what it would in an index; a {@link BloomFilter} spares
 * most of those that would find nothing.
 */
public final class KeyedRows {
    public static final int NONE = -1;

    private static final int FIRST = 8;
    /** Two bounds, a link, and at most three slots. */
    private static final int BYTES_PER_ROW = 24;
    /** The integers that ranks may span for each row, and for each row of a table whose bits stay in a near cache. */
    private static final int SPAN_PER_ROW = 64;

    private static final int SMALL_SPAN_PER_ROW = 2048;
    private static final int SMALL_SPAN = 1 << 22;
    private static final int[] NO_INTS = {};

    private final Scratch scratch;
    private final Runnable checkCancelled;
    private final Reservation entryMemory;
    private final Reservation rowMemory;
    private final Reservation filterMemory;

    /** A record of no columns, then each row's key and record. */
    private ByteBuilder arena = new ByteBuilder().put(0);
    /** For row n: at 2n where its key starts, then where its record does, then where that ends. */
    private int[] bounds = new int[FIRST];

    private int size;
    private boolean integers = true;
    private long least = Long.MAX_VALUE;
    private long greatest = Long.MIN_VALUE;

    /** By rank or by hash, a key's first row; by row, the next with its key. */
    private int[] slots = NO_INTS;

    private int[] next = NO_INTS;
    private @Nullable IntegerRanks ranks;
    private @Nullable BloomFilter filter;

    private @Nullable Sorter overflow;
    private long overflowed;
    private @Nullable SpilledKeys spilled;

    /** The state of {@link #seek} and {@link #next(ByteBuilder)}. */
    private int upcoming;

    private boolean inTree;
    private byte[] foundBytes = {};
    private int foundStart;
    private int foundEnd;

    private boolean empty = true;

    public KeyedRows(Scratch scratch, Runnable checkCancelled) {
        this.scratch = scratch;
        this.checkCancelled = checkCancelled;
        entryMemory = scratch.reserve();
        rowMemory = scratch.reserve();
        filterMemory = scratch.reserve();
    }

    public void add(ByteBuilder key, ByteBuilder record) {
        empty = false;
        if (overflow != null
                || !entryMemory.covers((long) arena.length() + key.length() + record.length())
                || !rowMemory.covers(BYTES_PER_ROW * (size + 1L))) {
            overflow = overflow != null ? overflow : new Sorter(scratch, KeyOrder.BYTES, checkCancelled);
            overflow.add(key, record);
            overflowed++;
            return;
        }
        if (2 * size + 2 >= bounds.length) {
            bounds = Arrays.copyOf(bounds, 2 * bounds.length);
        }
        bounds[2 * size] = arena.length();
        bounds[2 * size + 1] = arena.put(key.array(), 0, key.length()).length();
        bounds[2 * ++size] = arena.put(record.array(), 0, record.length()).length();
        integers = integers && Keys.isInteger(key.array(), 0, key.length());
        if (integers) {
            long integer = Keys.integer(key.array(), 0, key.length());
            least = Math.min(least, integer);
            greatest = Math.max(greatest, integer);
        }
    }

    /** Ends the adding, and lets the searching begin. */
    public void seal() {
        arena.reserve(Long.BYTES);
        next = new int[size];
        long span = size == 0 ? 0 : greatest - least + 1;
        long widest = Math.max((long) SPAN_PER_ROW * size, Math.min(SMALL_SPAN, (long) SMALL_SPAN_PER_ROW * size));
        if (overflow == null
                && integers
                && (size == 0 || (span > 0 && span <= widest))
                && filterMemory.covers(IntegerRanks.bytesFor(span))) {
            linkByRank(new IntegerRanks(least, span));
            return;
        }
        BloomFilter keys = new BloomFilter(filterMemory.upTo(BloomFilter.BYTES_PER_KEY * (size + overflowed)));
        filter = keys;
        linkByHash(keys);
        if (overflow != null) {
            spill(overflow.finish(), keys);
            overflow.clear();
        }
    }

    private void linkByRank(IntegerRanks members) {
        for (int row = 0; row < size; row++) {
            members.add(integerOf(row));
        }
        slots = noRows(members.count());
        for (int row = size - 1; row >= 0; row--) {
            link(row, members.rank(integerOf(row)));
        }
        ranks = members;
    }

    private long integerOf(int row) {
        return Keys.integer(arena.array(), bounds[2 * row], start(row) - bounds[2 * row]);
    }

    private void linkByHash(BloomFilter keys) {
        slots = noRows(2 * Integer.highestOneBit(size + size / 2 + 1));
        for (int row = size - 1; row >= 0; row--) {
            int start = bounds[2 * row];
            long hash = KeyTable.hash(arena.array(), start, start(row) - start);
            keys.add(hash);
            link(row, slotOf(hash, arena.array(), start, start(row) - start));
        }
    }

    private static int[] noRows(int length) {
        int[] rows = new int[length];
        Arrays.fill(rows, NONE);
        return rows;
    }

    private void link(int row, int slot) {
        next[row] = slots[slot];
        slots[slot] = row;
    }

    private int slotOf(long hash, byte[] key, int start, int length) {
        int mask = slots.length - 1;
        for (int slot = (int) (hash >>> Integer.SIZE) & mask; ; slot = (slot + 1) & mask) {
            int row = slots[slot];
            if (row == NONE || Arrays.equals(arena.array(), bounds[2 * row], start(row), key, start, start + length)) {
                return slot;
            }
        }
    }

    private void spill(Entries sorted, BloomFilter keys) {
        SpilledKeys tree = new SpilledKeys(scratch);
        spilled = tree;
        ByteBuilder key = new ByteBuilder();
        ByteBuilder record = new ByteBuilder();
        for (long number = 0; sorted.next(); number++) {
            if (number % Short.MAX_VALUE == 0) {
                checkCancelled.run();
            }
            key.clear().put(sorted.bytes(), sorted.keyStart(), sorted.keyEnd() - sorted.keyStart());
            record.clear().put(sorted.bytes(), sorted.keyEnd(), sorted.end() - sorted.keyEnd());
            keys.add(KeyTable.hash(key.array(), 0, key.length()));
            Keys.writeRowid(number, key);
            tree.put(key, record.array(), record.length());
        }
    }

    /** Whether nothing has spilled, so that {@link #first} leads to every record and any number of threads may call it. */
    public boolean isInMemory() {
        return spilled == null;
    }

    /** Whether every key is an integer, and can be sought as one. */
    public boolean isByInteger() {
        return ranks != null;
    }

    /** Keeps the listed rows whose integer is a key, and returns their number. The two lists may be one array. */
    public int selectKeys(long[] integersByRow, int[] rows, int count, int[] out) {
        IntegerRanks members = requireNonNull(ranks);
        int kept = 0;
        for (int i = 0; i < count; i++) {
            int row = rows[i];
            out[kept] = row;
            kept += members.bit(integersByRow[row]);
        }
        return kept;
    }

    /** False for most keys that no record has. The array must have at least a word from the key's start on. */
    public boolean mayHave(byte[] key, int start, int length) {
        return filter != null ? filter.mayHave(KeyTable.hash(key, start, length)) : first(key, start, length) != NONE;
    }

    /** The first row with the integer as its key, or {@link #NONE}. */
    public int first(long integer) {
        IntegerRanks members = requireNonNull(ranks);
        return members.bit(integer) == 0 ? NONE : slots[members.rank(integer)];
    }

    /** The first row in memory with the key, or {@link #NONE}. */
    public int first(byte[] key, int start, int length) {
        if (filter == null) {
            return Keys.isInteger(key, start, length) ? first(Keys.integer(key, start, length)) : NONE;
        }
        long hash = KeyTable.hash(key, start, length);
        return filter.mayHave(hash) ? slots[slotOf(hash, key, start, length)] : NONE;
    }

    /** The next row in memory with the same key, or {@link #NONE}. */
    public int after(int row) {
        return next[row];
    }

    /** The array of the records in memory. It starts with a record of no columns, and has a word to spare. */
    public byte[] records() {
        return arena.array();
    }

    public int start(int row) {
        return bounds[2 * row + 1];
    }

    public int end(int row) {
        return bounds[2 * row + 2];
    }

    /** Starts on all the records with the key, which must stay unchanged while they are read. */
    public void seek(ByteBuilder key) {
        upcoming = first(key.array(), 0, key.length());
        inTree = false;
    }

    /** Finds the next record with the key, or returns false. */
    public boolean next(ByteBuilder key) {
        if (upcoming != NONE) {
            found(arena.array(), start(upcoming), end(upcoming));
            upcoming = next[upcoming];
            return true;
        }
        if (spilled == null
                || !(inTree ? spilled.next(key) : mayHave(key.array(), 0, key.length()) && spilled.seek(key))) {
            return false;
        }
        inTree = true;
        KeyCursor entry = spilled.cursor();
        found(entry.valueBuffer(), entry.valueOffset(), entry.valueOffset() + entry.valueLength());
        return true;
    }

    private void found(byte[] bytes, int start, int end) {
        if (foundBytes != bytes) {
            foundBytes = bytes;
        }
        foundStart = start;
        foundEnd = end;
    }

    /** Points the row at the record that was found last. */
    public void load(Row into) {
        into.load(foundBytes, foundStart, foundEnd, 0);
    }

    /** Copies the record that was found last. */
    public void copyTo(RowCopies copies, int row) {
        copies.add(row, foundBytes, foundStart, foundEnd);
    }

    public boolean isEmpty() {
        return empty;
    }

    public void clear() {
        empty = true;
        if (arena.array().length > Scratch.KEPT_BYTES) {
            arena = new ByteBuilder();
            bounds = new int[FIRST];
        }
        found(arena.clear().put(0).array(), 0, 0);
        size = 0;
        integers = true;
        least = Long.MAX_VALUE;
        greatest = Long.MIN_VALUE;
        slots = NO_INTS;
        next = NO_INTS;
        ranks = null;
        filter = null;
        overflowed = 0;
        entryMemory.release();
        rowMemory.release();
        filterMemory.release();
        if (overflow != null) {
            overflow.clear();
            overflow = null;
        }
        if (spilled != null) {
            spilled.close();
            spilled = null;
        }
    }
}
