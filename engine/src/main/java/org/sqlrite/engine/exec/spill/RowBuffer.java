package org.sqlrite.engine.exec.spill;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.btree.CellKind;
import org.sqlrite.engine.btree.RowCursor;
import org.sqlrite.engine.btree.RowTree;
import org.sqlrite.engine.io.Reservation;
import org.sqlrite.engine.pager.Pager;
import org.sqlrite.engine.pager.Transaction;
import org.sqlrite.engine.value.ByteBuilder;
import org.sqlrite.engine.value.Records;
import org.sqlrite.engine.value.Row;
import org.sqlrite.engine.value.Value;

/** A list of records: the first in memory, and those past the budget in a temporary tree. */
public final class RowBuffer {
    private static final int FIRST_ROWS = 8;

    private final Scratch scratch;
    private final Reservation memory;
    private ByteBuilder arena = new ByteBuilder();
    private ByteBuilder staging = new ByteBuilder();
    /** Record i of those in memory lies between ends[i] and ends[i + 1]. */
    private int[] ends = new int[FIRST_ROWS];

    private int inMemory;
    private long size;
    private @Nullable Spilled spilled;

    private record Spilled(Transaction store, int root, RowTree tree, RowCursor cursor) {}

    public RowBuffer(Scratch scratch) {
        this.scratch = scratch;
        this.memory = scratch.reserve();
    }

    public long size() {
        return size;
    }

    /** Whether nothing has spilled, so that any number of threads may load records at once. */
    public boolean isInMemory() {
        return inMemory == size;
    }

    /** Appends a record of the first {@code count} values. */
    public void add(Value[] values, int count) {
        Records.writeTemporary(values, count, staging.clear());
        add(staging);
    }

    public void add(ByteBuilder record) {
        long used = (long) arena.length() + record.length() + (long) Integer.BYTES * inMemory;
        if (inMemory == size && memory.covers(used)) {
            if (inMemory + 1 == ends.length) {
                ends = Arrays.copyOf(ends, 2 * ends.length);
            }
            ends[++inMemory] = arena.put(record.array(), 0, record.length()).length();
        } else {
            if (spilled == null) {
                Transaction store = Pager.scratch(scratch.storage());
                spilled = new Spilled(store, RowTree.create(store), new RowTree(CellKind.ROW), new RowCursor());
                spilled.tree.open(store, spilled.root);
            }
            spilled.tree.put(size, record.array(), record.length());
            spilled.cursor.open(spilled.store, spilled.root);
        }
        size++;
    }

    /** Moves the row to a record. It stays good until the next call on this buffer. */
    public void load(long index, Row into) {
        if (index < inMemory) {
            into.load(arena.array(), ends[(int) index], ends[(int) index + 1], 0);
            return;
        }
        RowCursor cursor = requireNonNull(spilled).cursor;
        cursor.seek(index);
        into.load(cursor.buffer(), cursor.offset(), cursor.limit(), 0);
    }

    /** Forgets the records from {@code newSize} on. */
    public void truncate(long newSize) {
        size = newSize;
        if (newSize < inMemory) {
            inMemory = (int) newSize;
            arena.setLength(ends[inMemory]);
        }
    }

    /** Forgets every record, and gives back any file and all but a little memory. */
    public void clear() {
        truncate(0);
        memory.release();
        if (spilled != null) {
            spilled.store.rollback();
            spilled = null;
        }
        if (arena.array().length + staging.array().length > Scratch.KEPT_BYTES) {
            arena = new ByteBuilder();
            staging = new ByteBuilder();
            ends = new int[FIRST_ROWS];
        }
    }
}
