package org.sqlrite.engine.exec.spill;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.io.Reservation;
import org.sqlrite.engine.value.ByteBuilder;
import org.sqlrite.engine.value.Keys;
import org.sqlrite.engine.value.Row;

/** Records that can be found by a key, in the order they were added: the table of a hash join. */
public final class KeyedRows {
    private static final int FIRST = 8;

    private final Scratch scratch;
    private final Reservation memory;
    private final RowBuffer rows;
    private final KeyTable table = new KeyTable();
    /** By key number: its first and its last record. By record: the next with the same key, or 0. */
    private int[] first = new int[FIRST];

    private int[] last = new int[FIRST];
    private int[] next = new int[FIRST];
    private @Nullable SpilledKeys spilled;

    private int inMemory;
    private boolean inTree;

    public KeyedRows(Scratch scratch) {
        this.scratch = scratch;
        this.memory = scratch.reserve();
        this.rows = new RowBuffer(scratch);
    }

    /** Adds a record. The key is changed. */
    public void add(ByteBuilder key, ByteBuilder record) {
        long number = rows.size();
        rows.add(record);
        if (spilled != null || !memory.covers(table.bytes() + key.length() + number * Integer.BYTES)) {
            spilled = spilled != null ? spilled : new SpilledKeys(scratch);
            Keys.writeRowid(number, key);
            spilled.add(key);
            return;
        }
        if (number == next.length) {
            next = Arrays.copyOf(next, 2 * next.length);
        }
        next[(int) number] = 0;
        int id = table.find(key);
        if (id >= 0) {
            next[last[id]] = (int) number;
        } else {
            id = table.add(key);
            if (id == first.length) {
                first = Arrays.copyOf(first, 2 * id);
                last = Arrays.copyOf(last, 2 * id);
            }
            first[id] = (int) number;
        }
        last[id] = (int) number;
    }

    /** Starts on the records with the key, which must stay unchanged while they are read. */
    public void seek(ByteBuilder key) {
        int id = table.find(key);
        inMemory = id < 0 ? -1 : first[id];
        inTree = false;
    }

    /** Loads the next record with the key, or returns false. */
    public boolean next(ByteBuilder key, Row into) {
        if (inMemory >= 0) {
            rows.load(inMemory, into);
            inMemory = next[inMemory] == 0 ? -1 : next[inMemory];
            return true;
        }
        if (spilled == null || !(inTree ? spilled.next(key) : spilled.seek(key))) {
            return false;
        }
        inTree = true;
        rows.load(spilled.number(), into);
        return true;
    }

    public void clear() {
        rows.clear();
        table.clear();
        memory.release();
        if (next.length * Integer.BYTES > Scratch.KEPT_BYTES) {
            first = new int[FIRST];
            last = new int[FIRST];
            next = new int[FIRST];
        }
        if (spilled != null) {
            spilled.close();
            spilled = null;
        }
    }
}
