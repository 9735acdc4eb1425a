package org.sqlrite.jdbc;

import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The results that a connection has to close. The newest is held in a field, which costs nothing. One that is still
 * open when the connection goes on to something else is held weakly from then on, so that if the application has
 * dropped it, its snapshot and temporary files are released.
 */
final class OpenResults {
    private final ReferenceQueue<JdbcResultSet> dropped = new ReferenceQueue<>();
    private final Map<Rows, Older> older = new IdentityHashMap<>(2);
    private @Nullable JdbcResultSet newest;

    private final class Older extends WeakReference<JdbcResultSet> {
        final Rows rows;

        Older(JdbcResultSet result) {
            super(result, dropped);
            rows = result.rows;
        }

        void release() {
            JdbcResultSet result = get();
            if (result != null) {
                result.release();
            } else if (older.remove(rows) != null) {
                rows.close();
            }
        }
    }

    void add(JdbcResultSet result) {
        reclaim();
        newest = result;
    }

    /** Harmless for a result that is not here. */
    void remove(JdbcResultSet result) {
        if (newest == result) {
            newest = null;
        } else if (!older.isEmpty()) {
            older.remove(result.rows);
        }
    }

    /** Releases what the results that the application has dropped were holding. */
    void reclaim() {
        if (newest != null) {
            older.put(newest.rows, new Older(newest));
            newest = null;
        }
        while (!older.isEmpty() && dropped.poll() instanceof Older lost) {
            lost.release();
        }
    }

    void closeAll() {
        close(true);
    }

    /** Closes those that are not held over the end of a transaction. */
    void closeUnheld() {
        close(false);
    }

    private void close(boolean evenHeld) {
        reclaim();
        if (older.isEmpty()) {
            return;
        }
        for (Older entry : List.copyOf(older.values())) {
            JdbcResultSet result = entry.get();
            if (evenHeld || result == null || !result.mode.holdable()) {
                entry.release();
            }
        }
    }
}
