package org.sqlrite.jdbc;

import org.jspecify.annotations.Nullable;

/** The results that a connection has to close, in a list that costs no allocation to join or leave. */
final class OpenResults {
    private @Nullable JdbcResultSet first;

    void add(JdbcResultSet result) {
        result.nextOpen = first;
        if (first != null) {
            first.previousOpen = result;
        }
        first = result;
    }

    /** Harmless for a result that is not in the list. */
    void remove(JdbcResultSet result) {
        JdbcResultSet before = result.previousOpen;
        JdbcResultSet after = result.nextOpen;
        if (before != null) {
            before.nextOpen = after;
        } else if (first == result) {
            first = after;
        }
        if (after != null) {
            after.previousOpen = before;
        }
        result.previousOpen = null;
        result.nextOpen = null;
    }

    void closeAll() {
        while (first != null) {
            first.release();
        }
    }

    /** Closes those that are not held over the end of a transaction. */
    void closeUnheld() {
        JdbcResultSet result = first;
        while (result != null) {
            JdbcResultSet after = result.nextOpen;
            if (!result.mode.holdable()) {
                result.release();
            }
            result = after;
        }
    }
}
