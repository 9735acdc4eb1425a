package org.sqlrite.engine.lock;

import org.jspecify.annotations.Nullable;

/**
 * A transaction that has a snapshot or a lock, or waits for one.
 *
 * @param state {@code reading}, {@code writing} or {@code waiting}
 * @param locks the tables, rows and keys that it has locked
 */
public record OpenTransaction(
        String thread,
        String state,
        long ageMillis,
        String statement,
        int locks,
        @Nullable String waitsFor) {}
