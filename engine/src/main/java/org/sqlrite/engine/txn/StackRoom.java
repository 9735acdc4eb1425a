package org.sqlrite.engine.txn;

/**
 * Overflows the stack now, if it is nearly full, rather than in the middle of taking or passing the writer's turn. An
 * application's own runaway recursion may call the driver with a few frames to spare, and would otherwise leave the
 * database locked, or a commit made that it was told had failed.
 */
final class StackRoom {
    /** About 5 KB once compiled, which covers a commit down to its system calls. */
    private static final int LEVELS = 64;

    private StackRoom() {}

    static void require() {
        descend(LEVELS, 1, 2, 3, 4, 5, 6, 7, 8);
    }

    /**
     * Always gives 0. The compiler cannot know that, so each frame must have room to keep the arguments over the call,
     * and few frames are enough.
     */
    private static long descend(int levels, long a, long b, long c, long d, long e, long f, long g, long h) {
        return levels == 0 || descend(levels - 1, b, c, d, e, f, g, h, a) == 0 ? 0 : a + b + c + d + e + f + g + h;
    }
}
