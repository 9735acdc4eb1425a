package org.sqlrite.engine.exec.batch;

import static java.util.Objects.requireNonNull;

import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.sqlrite.engine.btree.RowCopies;
import org.sqlrite.engine.exec.batch.kernel.Kernel;
import org.sqlrite.engine.exec.batch.kernel.Outlined;
import org.sqlrite.engine.value.RecordBatch;
import org.sqlrite.engine.value.Value;
import org.sqlrite.engine.value.ValueBatch;

/**
 * The columns of one step for the rows of a frame, which may be a later step's. Nothing is copied from frame to frame:
 * each row is traced back to its record, and that is decoded for the rows that are still selected.
 */
final class FrameColumns {
    /** The frame that has the records. */
    final Frame home;

    private final Frame frame;
    private final RecordBatch records;
    /** By row of {@link #frame}: its row in {@link #home}, and the range of its record. */
    private final int[] origins;

    private final int[] starts;
    private final int[] ends;
    private boolean traced;
    private boolean started;

    FrameColumns(Frame frame, Frame home) {
        this.frame = frame;
        this.home = home;
        int capacity = frame.rows.length;
        records = new RecordBatch(step().width(), capacity);
        origins = IntStream.range(0, capacity).toArray();
        starts = frame == home ? home.copies.starts : new int[capacity];
        ends = frame == home ? home.copies.ends : new int[capacity];
    }

    Step step() {
        return requireNonNull(home.step);
    }

    void forget() {
        traced = frame == home;
        started = false;
    }

    /** The kernel that gives the value at that position of the records, or what a negative one stands for. */
    Kernel kernel(int position) {
        if (position < 0) {
            home.needsRowids |= position == Step.ROWID;
            ValueBatch out = new ValueBatch(frame.rows.length);
            return (rows, count) -> {
                trace();
                return position == Step.ROWID
                        ? rowids(out, rows, count)
                        : position == Step.RECORD ? wholeRecords(out, rows, count) : pages(out, rows, count);
            };
        }
        records.want(position);
        home.isDecoded = true;
        Supplier<ValueBatch> decode = () -> column(position);
        return (rows, count) -> Outlined.call(decode);
    }

    /** It is decoded for all the frame's selected rows, since a branch of an OR or a CASE may want the others next. */
    private ValueBatch column(int position) {
        if (!started) {
            trace();
            records.start(home.bytes, starts, ends, frame.rows, frame.count);
            started = true;
        }
        return records.column(position, frame.rows, frame.count);
    }

    private void trace() {
        if (traced) {
            return;
        }
        traced = true;
        int[] rows = frame.rows;
        int count = frame.count;
        for (int i = 0; i < count; i++) {
            origins[rows[i]] = frame.inputRows[rows[i]];
        }
        for (Frame between = requireNonNull(frame.input); between != home; between = requireNonNull(between.input)) {
            for (int i = 0; i < count; i++) {
                origins[rows[i]] = between.inputRows[origins[rows[i]]];
            }
        }
        for (int i = 0; i < count; i++) {
            int row = rows[i];
            starts[row] = home.copies.starts[origins[row]];
            ends[row] = home.copies.ends[origins[row]];
        }
    }

    private ValueBatch rowids(ValueBatch out, int[] rows, int count) {
        out.describe(Value.INTEGER, 0).nullable = step().kind() == Step.Kind.LEFT;
        for (int i = 0; i < count; i++) {
            int row = rows[i];
            out.values[row] = home.copies.rowids[origins[row]];
            out.nulls[row] = starts[row] == RowCopies.EMPTY_RECORD;
        }
        return out;
    }

    private ValueBatch wholeRecords(ValueBatch out, int[] rows, int count) {
        out.describe(Value.BLOB, 0).bytes = home.bytes;
        for (int i = 0; i < count; i++) {
            out.values[rows[i]] = ValueBatch.range(starts[rows[i]], ends[rows[i]] - starts[rows[i]]);
        }
        return out;
    }

    private ValueBatch pages(ValueBatch out, int[] rows, int count) {
        for (int i = 0; i < count; i++) {
            out.values[rows[i]] = home.copies.pages[origins[rows[i]]];
        }
        return out.describe(Value.INTEGER, 0);
    }
}
