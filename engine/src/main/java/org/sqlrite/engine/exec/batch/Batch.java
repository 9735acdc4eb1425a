package org.sqlrite.engine.exec.batch;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.sqlrite.engine.value.ValueBatch;

/** Some consecutive rows of a {@link Pipeline}. It is good until the pipeline moves on. */
public final class Batch {
    final ValueBatch[] columns;
    int[] rows;
    int count;

    private final Outputs outputs;

    Batch(Outputs outputs, int[] rows) {
        this.outputs = outputs;
        this.columns = new ValueBatch[outputs.width()];
        this.rows = rows;
    }

    /** A batch that holds copies, for {@link #append}. */
    static Batch buffer(Outputs outputs, int capacity) {
        Batch batch = new Batch(outputs, IntStream.range(0, capacity).toArray());
        Arrays.setAll(batch.columns, column -> new ValueBatch(capacity));
        return batch;
    }

    public int count() {
        return count;
    }

    /** Where its rows are in its values: the first {@link #count} of these, which must not be changed. */
    public int[] rows() {
        return rows;
    }

    /** One of the {@link Demand#values}. */
    public ValueBatch value(int index) {
        return columns[outputs.columnOf(index)];
    }

    /** The bytes of the {@link Demand#key}. */
    public ValueBatch key() {
        return columns[columns.length - 1];
    }

    /** Makes that row the current one, as far as the {@link Demand#reads} go. */
    public void load(int row) {
        outputs.load(columns, row);
    }

    boolean canAppend(Batch other) {
        boolean fits = count + other.count <= rows.length;
        for (int i = 0; fits && i < columns.length; i++) {
            fits = columns[i].isLike(other.columns[i]);
        }
        return fits;
    }

    /** Copies the other's rows, and returns how many bytes their texts took. */
    long append(Batch other) {
        long bytes = 0;
        for (int i = 0; i < columns.length; i++) {
            ValueBatch column = count == 0 ? columns[i].clear() : columns[i];
            bytes -= column.copiedBytes();
            column.append(other.columns[i], other.rows, other.count, count);
            bytes += column.copiedBytes();
        }
        count += other.count;
        return bytes;
    }
}
