package org.sqlrite.engine.exec.batch.kernel;

import org.sqlrite.engine.value.Value;
import org.sqlrite.engine.value.ValueBatch;

/** CASE: each condition takes its rows from those that the ones before it left, and its result is computed for them. */
final class CaseKernel implements Kernel {
    private final Selector[] conditions;
    /** One for each condition, then the ELSE. */
    private final Kernel[] branches;

    private final KernelResults results;
    private final int[] left;
    private final int[] taken;
    private final ValueBatch out;
    private final Value value = new Value();

    CaseKernel(Selector[] conditions, Kernel[] branches, KernelResults results) {
        this.conditions = conditions;
        this.branches = branches;
        this.results = results;
        left = new int[results.capacity];
        taken = new int[results.capacity];
        out = results.newBatch();
    }

    @Override
    public ValueBatch evaluate(int[] rows, int count) {
        out.clear();
        System.arraycopy(rows, 0, left, 0, count);
        int leftCount = count;
        for (int i = 0; i < conditions.length && leftCount > 0; i++) {
            int takenCount = Selector.run(conditions[i], left, leftCount, taken);
            put(branches[i], taken, takenCount);
            leftCount = Selector.without(left, leftCount, taken, takenCount, left);
        }
        put(branches[conditions.length], left, leftCount);
        return results.checked(out);
    }

    private void put(Kernel result, int[] rows, int count) {
        if (count > 0) {
            ValueBatch values = Kernel.run(result, rows, count);
            for (int i = 0; i < count; i++) {
                out.put(rows[i], values.get(rows[i], value));
            }
        }
    }
}
