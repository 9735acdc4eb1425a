package org.sqlrite.engine.exec.scan;

import static java.util.Objects.requireNonNull;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.btree.RowCursor;
import org.sqlrite.engine.exec.expr.CompiledProgram;
import org.sqlrite.engine.plan.tree.Plan;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.value.RecordBatch;
import org.sqlrite.engine.value.Row;
import org.sqlrite.engine.value.SqlType;

/** Reads a forward scan a leaf at a time, where it reads integer columns and has gone on long enough to gain by it. */
final class LeafBatches {
    private final int width;
    private final BitSet read = new BitSet();
    private final BitSet integers = new BitSet();
    private final BatchFilter filter;
    private long[] rowids = {};
    private @Nullable RecordBatch batch;
    private boolean restricted;
    private boolean filters;
    private int page;
    private int size;
    private int next;

    LeafBatches(CompiledProgram compiled, Plan.TableScan plan, @Nullable Scalar condition) {
        width = plan.source().width();
        for (int column : plan.columns()) {
            read.set(column, column < width);
            integers.set(
                    column,
                    column < width && plan.table().columns().get(column).type().kind() == SqlType.INTEGER);
        }
        read.clear(integers.length(), width + 1);
        filter = new BatchFilter(compiled, plan.source(), integers, condition);
    }

    boolean isUseful() {
        return !integers.isEmpty() && width <= RecordBatch.WIDEST;
    }

    /** Starts a scan, whose bounds may differ from the last one's. */
    void reset() {
        restricted = false;
        size = 0;
        next = 0;
    }

    /**
     * Takes the rest of the cursor's leaf, and leaves the cursor on that leaf's last row. If it cannot, or if the leaf
     * goes past {@code lastRowid}, it returns false and leaves the cursor where it is.
     */
    boolean take(RowCursor cursor, long lastRowid) {
        if (batch == null) {
            batch = new RecordBatch(width, read, integers);
            rowids = new long[RecordBatch.CAPACITY];
        }
        int count = cursor.listLeaf(rowids, batch.starts, batch.ends);
        if (!restricted) {
            filters = filter.applyTo(batch);
            restricted = true;
        }
        size = count > 0 && rowids[count - 1] <= lastRowid ? batch.decode(cursor.buffer(), count) : -1;
        next = 0;
        page = cursor.page();
        if (size >= 0) {
            cursor.skipToEndOfLeaf();
        }
        return size >= 0;
    }

    /** Whether the rows that {@link #load} gives have passed the scan's whole filter. */
    boolean filters() {
        return filters;
    }

    /** Moves the row to the leaf's next record, or returns false. */
    boolean load(Row row) {
        if (next >= size) {
            return false;
        }
        row.rowid().setLong(rowids[requireNonNull(batch).load(next++, row, page)]);
        return true;
    }
}
