package org.sqlrite.jdbc.internal.result;

import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The results that a connection has to close. The newest is held in a field, which costs nothing. One that is still
 * open when the connection goes on to something else is held weakly from then on, so that if the application has
 * dropped it, its snapshot and temporary files are released.
 */
public final class OpenResults {
    private final ReferenceQueue<JdbcResultSet> dropped = new ReferenceQueue<>();
    private final Map<RowSource, Older> older = new IdentityHashMap<>(2);
    /** Those of {@link #older} that close with their transaction, so that a commit need not look at the others. */
    private final Set<Older> unheld = Collections.newSetFromMap(new IdentityHashMap<>(2));

    private @Nullable JdbcResultSet newest;

    private final class Older extends WeakReference<JdbcResultSet> {
        final RowSource rows;

        Older(JdbcResultSet result) {
            super(result, dropped);
            rows = result.rows;
        }

        void release() {
            JdbcResultSet result = get();
            if (result != null) {
                result.release();
            } else if (forget(rows)) {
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
            forget(result.rows);
        }
    }

    private boolean forget(RowSource rows) {
        Older entry = older.remove(rows);
        if (entry != null) {
            unheld.remove(entry);
        }
        return entry != null;
    }

    /** Releases what the results that the application has dropped were holding. */
    public void reclaim() {
        if (newest != null) {
            Older entry = new Older(newest);
            older.put(newest.rows, entry);
            if (!newest.mode.holdable()) {
                unheld.add(entry);
            }
            newest = null;
        }
        while (!older.isEmpty() && dropped.poll() instanceof Older lost) {
            lost.release();
        }
    }

    public void closeAll() {
        close(older.values());
    }

    /** Closes those that are not held over the end of a transaction. */
    public void closeUnheld() {
        close(unheld);
    }

    private void close(Collection<Older> entries) {
        reclaim();
        if (!entries.isEmpty()) {
            List.copyOf(entries).forEach(Older::release);
        }
    }
}
