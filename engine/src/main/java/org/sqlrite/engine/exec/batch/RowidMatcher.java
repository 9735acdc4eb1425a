package org.sqlrite.engine.exec.batch;

import org.sqlrite.engine.exec.batch.kernel.Kernel;
import org.sqlrite.engine.exec.expr.CompiledProgram;
import org.sqlrite.engine.plan.tree.Plan;
import org.sqlrite.engine.value.Collation;
import org.sqlrite.engine.value.Value;
import org.sqlrite.engine.value.ValueBatch;

/** Matches by rowid. */
final class RowidMatcher implements Matcher {
    private final Frame frame;
    private final Kernel probe;
    private final RecordFetch fetch;
    private final Value sought = new Value();
    private final Value nearest = new Value();
    private ValueBatch probed = new ValueBatch(0);

    RowidMatcher(CompiledProgram program, Frame frame, Plan.RowidLookup plan, Kernel probe) {
        this.frame = frame;
        this.probe = probe;
        this.fetch = new RecordFetch(program, plan.table());
    }

    @Override
    public void prepare(int[] rows, int count) {
        probed = probe.evaluate(rows, count);
    }

    @Override
    public int append(int inputRow, boolean resume, int at, int limit) {
        if (resume || probed.isNull(inputRow)) {
            return at;
        } else if (probed.isInteger()) {
            frame.copies.rowids[at] = probed.values[inputRow];
            return at + 1;
        }
        frame.copies.rowids[at] = probed.get(inputRow, sought).isNumber() ? sought.asLong() : 0;
        return Collation.BINARY.compare(nearest.setLong(frame.copies.rowids[at]), sought) == 0 ? at + 1 : at;
    }

    @Override
    public void load() {
        fetch.into(frame);
    }
}
