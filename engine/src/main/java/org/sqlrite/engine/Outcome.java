package org.sqlrite.engine;

import org.jspecify.annotations.Nullable;

/**
 * What running a statement gave.
 *
 * @param rows the result of a query, a PRAGMA or a RETURNING clause
 * @param updateCount the rows that it wrote itself, not counting triggers and foreign-key actions
 * @param keys the generated keys, if they were asked for
 */
public record Outcome(
        @Nullable Cursor rows, long updateCount, @Nullable Cursor keys) {
    static final Outcome NOTHING = new Outcome(null, 0, null);
    static final Outcome ONE_ROW = new Outcome(null, 1, null);

    static Outcome of(Cursor rows) {
        return new Outcome(rows, 0, null);
    }
}
