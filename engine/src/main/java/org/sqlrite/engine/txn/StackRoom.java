package org.sqlrite.engine.txn;

/**
 * Overflows the stack now, if it is nearly full, rather than in the middle of taking or passing the writer's turn. An
 * application's own runaway recursion may call the driver with a few frames to spare, and would otherwise leave the
 * database locked, or a commit made that it was told had failed.
 */
final class StackRoom {
    /** About 7 KB once compiled, which covers a commit down to its system calls. */
    private static final int LEVELS = 64;

    private StackRoom() {}

    static void require() {
        descend(LEVELS, 1, 2, 3, 4, 5, 6, 7, 8);
    }

    /** The arguments are used after the call, so that each frame must have room for them and few frames are enough. */
    private static long descend(int levels, long a, long b, long c, long d, long e, long f, long g, long h) {
        if (levels == 0) {
            return 0;
        }
        long below = descend(levels - 1, b, c, d, e, f, g, h, a);
        return (a ^ below)
                + (b ^ below)
                + (c ^ below)
                + (d ^ below)
                + (e ^ below)
                + (f ^ below)
                + (g ^ below)
                + (h ^ below);
    }
}
