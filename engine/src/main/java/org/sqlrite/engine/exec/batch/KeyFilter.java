package org.sqlrite.engine.exec.batch;

import org.sqlrite.engine.exec.batch.kernel.KeyKernel;
import org.sqlrite.engine.exec.batch.kernel.Selector;
import org.sqlrite.engine.exec.spill.KeyedRows;
import org.sqlrite.engine.value.ValueBatch;

/**
 * Drops early most of the rows that a hash join further on would find no match for. It passes everything until that
 * join has built its table, and again once it has proved to drop too little.
 */
final class KeyFilter implements Selector {
    private static final int TRIAL_ROWS = 4096;
    private static final double MOST_PASSING = 0.9;
    /** While it rests it still tries one batch in so many, since the keys may come in stretches. */
    private static final int REST = 16;

    private final SharedInputs.Input<KeyedRows> table;
    private final KeyKernel key;
    private int tested;
    private int passed;
    private int resting;

    KeyFilter(SharedInputs.Input<KeyedRows> table, KeyKernel key) {
        this.table = table;
        this.key = key;
    }

    @Override
    public int select(int[] rows, int count, int[] out) {
        if (!table.isKnown() || resting > 0) {
            resting = Math.max(0, resting - 1);
            System.arraycopy(rows, 0, out, 0, count);
            return count;
        }
        int kept = selectKeys(table.get(), rows, count, out);
        tested += count;
        passed += kept;
        if (tested >= TRIAL_ROWS) {
            resting = passed > MOST_PASSING * tested ? REST * (TRIAL_ROWS / count + 1) : 0;
            tested = 0;
            passed = 0;
        }
        return kept;
    }

    private int selectKeys(KeyedRows built, int[] rows, int count, int[] out) {
        ValueBatch integers = key.computeParts(rows, count);
        if (integers != null && built.isByInteger()) {
            // Whatever long a NULL has, to keep its row is harmless and to drop it is right.
            return built.selectKeys(integers.values, rows, count, out);
        }
        ValueBatch keys = key.encodeParts(rows, count);
        int kept = 0;
        for (int i = 0; i < count; i++) {
            long range = keys.values[rows[i]];
            out[kept] = rows[i];
            kept += built.mayHave(keys.bytes, ValueBatch.start(range), ValueBatch.length(range)) ? 1 : 0;
        }
        return kept;
    }
}
