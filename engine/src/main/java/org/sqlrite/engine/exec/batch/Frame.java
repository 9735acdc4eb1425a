package org.sqlrite.engine.exec.batch;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.btree.RowCopies;
import org.sqlrite.engine.exec.batch.kernel.Selector;
import org.sqlrite.engine.exec.expr.CompiledProgram;
import org.sqlrite.engine.plan.tree.Source;

/**
 * The rows that one step has found for a batch: the step's own records, the row of the frame before that each belongs
 * to, and the list of those that have passed the conditions so far.
 */
final class Frame {
    /** Batches start small, so that a query which stops early has read little ahead. */
    private static final int FIRST_ROOM = 4;

    private static final int COPIED_BYTES = 64 * 1024;

    final @Nullable Frame input;
    /** Null for the one row from which a first search starts. */
    final @Nullable Step step;

    final RowCopies copies;
    final int[] inputRows;

    /** The first {@link #count} of these are selected. They ascend. */
    final int[] rows;

    int count;
    /** The array that the records are in. */
    byte[] bytes = {};
    /** The most rows that it may take now. */
    int room;
    /** Whether anything reads a value from its records, and whether anything reads their rowids. */
    boolean isDecoded;

    boolean needsRowids;

    private final List<FrameColumns> readers = new ArrayList<>();

    Frame(CompiledProgram program, @Nullable Frame input, @Nullable Step step, int capacity) {
        this.input = input;
        this.step = step;
        copies = new RowCopies(capacity);
        inputRows = new int[capacity];
        rows = new int[capacity];
        room = Math.min(capacity, FIRST_ROOM);
        program.onEnd(() -> room = Math.min(capacity, FIRST_ROOM));
    }

    /** The source's columns for this frame's rows, or null if no step up to here gives them. */
    @Nullable
    FrameColumns columnsOf(Source source) {
        Frame home = this;
        while (home != null && (home.step == null || !home.step.supplies(source))) {
            home = home.input;
        }
        if (home == null) {
            return null;
        }
        for (FrameColumns reader : readers) {
            if (reader.home == home) {
                return reader;
            }
        }
        readers.add(new FrameColumns(this, home));
        return readers.get(readers.size() - 1);
    }

    /**
     * Makes copies of some rows of the same step's frame in another lane its selected rows, and does likewise for the
     * frames before it. It overwrites the list.
     */
    void copyFrom(Frame other, int[] otherRows, int size) {
        copies.clear();
        for (int row = 0; step != null && row < size; row++) {
            int from = otherRows[row];
            copies.add(row, other.bytes, other.copies.starts[from], other.copies.ends[from]);
            if (other.copies.starts[from] == RowCopies.EMPTY_RECORD) {
                copies.starts[row] = RowCopies.EMPTY_RECORD;
                copies.ends[row] = RowCopies.EMPTY_RECORD + 1;
            }
            copies.rowids[row] = other.copies.rowids[from];
            copies.pages[row] = other.copies.pages[from];
            inputRows[row] = row;
            otherRows[row] = other.inputRows[from];
        }
        bytes = copies.array();
        selectAll(size);
        if (input != null) {
            input.copyFrom(requireNonNull(other.input), otherRows, size);
        }
    }

    /** Selects the rows below {@code size}. */
    void selectAll(int size) {
        for (int row = 0; row < size; row++) {
            rows[row] = row;
        }
        reselect(size);
    }

    /** Takes the first that many of {@link #rows} as a new selection, of which nothing has been decoded. */
    void reselect(int selected) {
        count = selected;
        for (int i = 0; i < readers.size(); i++) {
            readers.get(i).forget();
        }
    }

    /** Narrows the selection by each condition in turn. */
    void keep(Selector[] conditions) {
        for (int i = 0; i < conditions.length && count > 0; i++) {
            count = Selector.run(conditions[i], rows, count, rows);
        }
    }

    /** Sets the room for the next batch, by how many bytes were copied for this one. */
    void adapt(int copied) {
        room = copied > 2 * COPIED_BYTES
                ? (room + 1) / 2
                : copied < COPIED_BYTES ? Math.min(rows.length, 2 * room) : room;
    }
}
