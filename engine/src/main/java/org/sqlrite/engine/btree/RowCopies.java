package org.sqlrite.engine.btree;

import org.sqlrite.engine.pager.PageSource;
import org.sqlrite.engine.value.BatchOverflow;
import org.sqlrite.engine.value.ByteBuilder;

/**
 * Copies of some rows of a table, all in one array. A loop over them then touches no page, and they stay as they are
 * whatever becomes of their pages.
 */
public final class RowCopies {
    /** Where {@link #clear} puts a record of no columns, which reads as all NULL. */
    public static final int EMPTY_RECORD = 0;

    public final ByteBuilder bytes = new ByteBuilder();

    /** By row: its rowid, its range in {@link #bytes}, and the leaf that it came from. */
    public final long[] rowids;

    public final int[] starts;
    public final int[] ends;
    public final int[] pages;

    private byte[] assembly = TreeCursor.NO_BYTES;

    public RowCopies(int capacity) {
        rowids = new long[capacity];
        starts = new int[capacity];
        ends = new int[capacity];
        pages = new int[capacity];
    }

    public void clear() {
        bytes.clear().put(0);
    }

    /** The array, with a word to spare after the last record. */
    public byte[] array() {
        return bytes.reserve(Long.BYTES);
    }

    /** Makes a copy of that range the record of the row. */
    public void add(int row, byte[] source, int start, int end) {
        BatchOverflow.check((long) bytes.length() + end - start);
        starts[row] = bytes.length();
        ends[row] = bytes.put(source, start, end - start).length();
    }

    /** Copies the record in a cell of a validated leaf, or in that cell's overflow chain. */
    void add(int row, PageSource source, byte[] leaf, int page, int cell) {
        int kindAt = Node.kindAt(leaf, cell);
        int payload = RowCells.skipRowid(leaf, kindAt + 1);
        pages[row] = page;
        if (leaf[kindAt] != RowCells.SPILLED) {
            add(row, leaf, payload, Node.end(leaf, cell));
            return;
        }
        int length = Overflow.length(source, leaf, payload);
        BatchOverflow.check(length);
        assembly = Overflow.read(source, leaf, payload, assembly, 0);
        add(row, assembly, RowCells.spilledPayload(assembly, length, rowids[row], page), length);
    }
}
