package org.sqlrite.engine.io;

/** Calls into the C library. */
interface CLibrary {
    /**
     * Calls a function that returns an int, and returns that, or minus {@code errno} if it is negative.
     *
     * @param arguments each an {@code Integer}, or a {@code byte[]} to pass by address
     */
    int call(String function, Object... arguments);
}
