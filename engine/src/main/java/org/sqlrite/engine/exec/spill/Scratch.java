package org.sqlrite.engine.exec.spill;

import org.sqlrite.engine.io.Storage;

/**
 * Where an operator keeps what it holds back.
 *
 * @param budget the bytes of heap that one buffer, sort or table may use
 */
public record Scratch(Storage storage, int budget) {
    /** A buffer that has grown past this is dropped at the end of a run, so that cached statements stay small. */
    static final int KEPT_BYTES = 32 * 1024;

    private static final long SMALLEST = 1 << 20;
    private static final long LARGEST = 64 << 20;
    private static final int HEAP_SHARES = 32;

    /** With a budget that suits the heap. Tests shrink it through a system property, to make everything spill. */
    public static Scratch over(Storage storage) {
        long share = Math.max(SMALLEST, Math.min(LARGEST, Runtime.getRuntime().maxMemory() / HEAP_SHARES));
        return new Scratch(storage, Integer.getInteger("org.sqlrite.test.operatorBytes", (int) share));
    }
}
