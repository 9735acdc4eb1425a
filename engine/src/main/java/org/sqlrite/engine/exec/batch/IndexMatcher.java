package org.sqlrite.engine.exec.batch;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.btree.RowCopies;
import org.sqlrite.engine.exec.batch.kernel.Kernel;
import org.sqlrite.engine.exec.expr.CompiledProgram;
import org.sqlrite.engine.exec.scan.IndexRange;
import org.sqlrite.engine.plan.tree.Plan;
import org.sqlrite.engine.value.BatchOverflow;
import org.sqlrite.engine.value.Records;
import org.sqlrite.engine.value.Value;
import org.sqlrite.engine.value.ValueBatch;

/** Matches by a range of an index. If that covers the query, the fields of each key are made its record. */
final class IndexMatcher implements Matcher {
    private final Frame frame;
    private final Plan.IndexScan plan;
    private final IndexRange range;
    private final RecordFetch fetch;

    /** The matches, then the bounds that there are. */
    private final Kernel[] probes;

    private final ValueBatch[] probed;
    private final Value[] values;
    private final Value[] matches;
    private final @Nullable Value low;
    private final @Nullable Value high;

    private final Value[] fields;
    private final @Nullable Value[] readable;

    IndexMatcher(CompiledProgram program, Frame frame, Plan.IndexScan plan, Kernel[] probes) {
        this.frame = frame;
        this.plan = plan;
        this.probes = probes;
        range = new IndexRange(program.run(), plan);
        fetch = new RecordFetch(program, plan.table());
        probed = new ValueBatch[probes.length];
        values = Value.array(probes.length);
        matches = Arrays.copyOf(values, plan.matches().size());
        low = plan.low() == null ? null : values[matches.length];
        high = plan.high() == null ? null : values[values.length - 1];
        fields = Value.array(plan.index().terms().size());
        readable = new Value[fields.length];
        for (int field = 0; field < fields.length; field++) {
            readable[field] = IndexRange.columnIn(plan, field) < 0 ? null : fields[field];
        }
    }

    @Override
    public void prepare(int[] rows, int count) {
        Kernel.evaluateAll(probes, rows, count, probed);
    }

    @Override
    public int append(int inputRow, boolean resume, int at, int limit) {
        if (!resume) {
            for (int i = 0; i < values.length; i++) {
                probed[i].get(inputRow, values[i]);
            }
            range.open(matches, low, high);
        }
        int row = at;
        for (; row < limit && range.next(); row++) {
            frame.copies.rowids[row] = range.rowid();
            if (plan.covering()) {
                writeKey(row);
            }
        }
        return row;
    }

    private void writeKey(int row) {
        RowCopies copies = frame.copies;
        copies.starts[row] = copies.bytes.length();
        if (frame.isDecoded) {
            range.readKey(readable);
            Records.write(fields, fields.length, copies.bytes);
            BatchOverflow.check(copies.bytes.length());
        }
        copies.ends[row] = copies.bytes.length();
    }

    @Override
    public void load() {
        int named = frame.count;
        if (plan.covering()) {
            frame.bytes = frame.copies.array();
        } else {
            fetch.into(frame);
        }
        if (frame.count < named) {
            throw range.missingRow();
        }
    }
}
