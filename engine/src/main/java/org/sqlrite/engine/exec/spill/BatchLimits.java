package org.sqlrite.engine.exec.spill;

/**
 * When a loop goes over from rows to batches, and from one thread to several. None of this changes a result.
 *
 * @param stepsInRows how much work a loop does a row at a time before batches are likely to repay their setting up
 * @param rows the most rows in a batch
 * @param nanosAlone how long a scan runs on one thread before it may start others
 * @param cores how many threads can run at once
 * @param rest after a scan has mostly waited for its helpers, as on a busy machine, no scan starts any for this many
 *     times as long
 */
public record BatchLimits(int stepsInRows, int rows, long nanosAlone, int cores, int rest) {
    public static final BatchLimits USUAL =
            new BatchLimits(2048, 1024, 300_000, Runtime.getRuntime().availableProcessors(), 30);
}
