package org.sqlrite.engine.exec.batch;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.exec.batch.kernel.KeyKernel;
import org.sqlrite.engine.exec.spill.KeyedRows;
import org.sqlrite.engine.value.ByteBuilder;
import org.sqlrite.engine.value.ValueBatch;

/** Matches by the table of a hash join, whose records are read where they lie unless it has spilled. */
final class HashMatcher implements Matcher {
    private final Frame frame;
    private final SharedInputs.Input<KeyedRows> source;
    private final KeyKernel key;
    /** By row of the frame before, its first match in memory. */
    private final int[] firsts;

    private final ByteBuilder sought = new ByteBuilder();
    private @Nullable KeyedRows table;
    private ValueBatch keys = new ValueBatch(0);
    private int upcoming;

    HashMatcher(Frame frame, SharedInputs.Input<KeyedRows> source, KeyKernel key) {
        this.frame = frame;
        this.source = source;
        this.key = key;
        firsts = new int[frame.rows.length];
    }

    @Override
    public void prepare(int[] rows, int count) {
        KeyedRows built = source.get();
        table = built;
        ValueBatch integers = key.computeParts(rows, count);
        if (integers != null && built.isByInteger()) {
            for (int i = 0; i < count; i++) {
                firsts[rows[i]] = integers.isNull(rows[i]) ? KeyedRows.NONE : built.first(integers.values[rows[i]]);
            }
            return;
        }
        keys = key.encodeParts(rows, count);
        for (int i = 0; built.isInMemory() && i < count; i++) {
            long range = keys.values[rows[i]];
            firsts[rows[i]] = built.first(keys.bytes, ValueBatch.start(range), ValueBatch.length(range));
        }
    }

    @Override
    public int append(int inputRow, boolean resume, int at, int limit) {
        KeyedRows built = requireNonNull(table);
        if (!built.isInMemory()) {
            return appendCopies(built, inputRow, resume, at, limit);
        }
        int row = at;
        int match = resume ? upcoming : firsts[inputRow];
        for (; row < limit && match != KeyedRows.NONE; row++) {
            frame.copies.starts[row] = built.start(match);
            frame.copies.ends[row] = built.end(match);
            match = built.after(match);
        }
        upcoming = match;
        return row;
    }

    private int appendCopies(KeyedRows built, int inputRow, boolean resume, int at, int limit) {
        if (!resume) {
            long range = keys.values[inputRow];
            built.seek(sought.clear().put(keys.bytes, ValueBatch.start(range), ValueBatch.length(range)));
        }
        int row = at;
        for (; row < limit && built.next(sought); row++) {
            built.copyTo(frame.copies, row);
        }
        return row;
    }

    @Override
    public void load() {
        KeyedRows built = requireNonNull(table);
        frame.bytes = built.isInMemory() ? built.records() : frame.copies.array();
    }
}
