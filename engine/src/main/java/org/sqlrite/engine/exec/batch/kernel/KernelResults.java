package org.sqlrite.engine.exec.batch.kernel;

import java.util.ArrayList;
import java.util.List;
import org.sqlrite.engine.exec.expr.CompiledProgram;
import org.sqlrite.engine.value.BatchOverflow;
import org.sqlrite.engine.value.ValueBatch;

/** The batches into which one program's kernels copy texts and blobs. Each has a limit, but there may be hundreds. */
public final class KernelResults {
    /** The most rows in a batch. */
    final int capacity;

    private final long allowance;
    private final List<ValueBatch> batches = new ArrayList<>();

    /** @param allowance how many bytes they may hold together beyond what a single one may */
    public KernelResults(CompiledProgram program, int capacity, long allowance) {
        this.capacity = capacity;
        this.allowance = allowance;
        program.onEnd(() -> batches.forEach(ValueBatch::clear));
    }

    ValueBatch newBatch() {
        ValueBatch batch = new ValueBatch(capacity);
        batches.add(batch);
        return batch;
    }

    /** Returns a batch that has just been filled, or throws if they now hold too much. */
    ValueBatch checked(ValueBatch filled) {
        if (filled.copiedBytes() > 0) {
            long bytes = 0;
            for (ValueBatch batch : batches) {
                bytes += batch.copiedBytes();
            }
            BatchOverflow.check(bytes - allowance);
        }
        return filled;
    }
}
