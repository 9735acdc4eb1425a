package org.sqlrite.engine.exec.spill;

import org.sqlrite.engine.io.Reservation;
import org.sqlrite.engine.io.Storage;

/**
 * Where an operator keeps what it holds back.
 *
 * @param budget the most heap that one buffer, sort or table may use, however much of the JVM's budget is left
 * @param batches how many rows a loop may hold at once, and from when on
 */
public record Scratch(Storage storage, int budget, BatchLimits batches) {
    /** A buffer that has grown past this is dropped at the end of a run, so that cached statements stay small. */
    static final int KEPT_BYTES = 32 * 1024;

    private static final long LARGEST = 64 << 20;
    private static final int HEAP_SHARES = 32;

    public Scratch(Storage storage, int budget) {
        this(storage, budget, BatchLimits.USUAL);
    }

    /** With a budget that suits the heap. */
    public static Scratch over(Storage storage) {
        return new Scratch(storage, (int) Math.min(LARGEST, Runtime.getRuntime().maxMemory() / HEAP_SHARES));
    }

    /** The memory of one buffer, sort or table. */
    public Reservation reserve() {
        return Reservation.small(budget);
    }
}
