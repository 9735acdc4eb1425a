package org.sqlrite.engine.value;

/** The values of a batch are too large to be held all at once, so its rows must be taken one at a time. */
public final class BatchOverflow extends RuntimeException {
    private static final long serialVersionUID = 1;
    private static final int MOST_BYTES = 1 << 20;

    private BatchOverflow() {
        super("a batch would hold more than " + MOST_BYTES + " bytes", null, false, false);
    }

    /** Throws if one buffer of a batch may not hold that many bytes. */
    public static void check(long bytes) {
        if (bytes > MOST_BYTES) {
            throw new BatchOverflow();
        }
    }
}
