package org.sqlrite.engine.exec.batch.kernel;

import org.sqlrite.engine.value.ValueBatch;

/** An expression, compiled to compute the values of many rows at once. */
public interface Kernel {
    /** The values of those selected rows of its frame. They belong to the kernel, and are good until the frame moves. */
    ValueBatch evaluate(int[] rows, int count);

    /** Calls {@link #evaluate} as a piece of work that is {@link Outlined}. */
    static ValueBatch run(Kernel kernel, int[] rows, int count) {
        return Outlined.call(() -> kernel.evaluate(rows, count));
    }

    static void evaluateAll(Kernel[] kernels, int[] rows, int count, ValueBatch[] into) {
        for (int i = 0; i < kernels.length; i++) {
            into[i] = run(kernels[i], rows, count);
        }
    }
}
