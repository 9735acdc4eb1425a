package org.sqlrite.engine.database;

import java.lang.ref.PhantomReference;
import java.lang.ref.ReferenceQueue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.EngineLog;

/**
 * Closes the sessions whose owners the garbage collector has taken. There is no thread to do it: it is done by whoever
 * opens a database or wants to write, since they are the ones that a forgotten lock or transaction would hold up.
 */
public final class LeakedConnections extends PhantomReference<Object> {
    private static final ReferenceQueue<Object> COLLECTED = new ReferenceQueue<>();
    private static final Set<LeakedConnections> WATCHED = ConcurrentHashMap.newKeySet();

    private final Database database;
    private final Runnable close;

    private LeakedConnections(Object owner, Database database, Runnable close) {
        super(owner, COLLECTED);
        this.database = database;
        this.close = close;
    }

    /** Has {@code close}, which must not refer to the owner, run once the owner is unreachable. */
    public static LeakedConnections watch(Object owner, Database database, Runnable close) {
        LeakedConnections watch = new LeakedConnections(owner, database, close);
        WATCHED.add(watch);
        return watch;
    }

    public void cancel() {
        WATCHED.remove(this);
        clear();
    }

    /** With nothing to close, this is one read of a volatile field. */
    public static void closeAll() {
        while (COLLECTED.poll() instanceof LeakedConnections found) {
            String name = found.database.path == null ? "a database in memory" : "'" + found.database.path + "'";
            EngineException failure = null;
            try {
                found.close.run();
            } catch (EngineException e) {
                failure = e;
            }
            EngineLog.warn(
                    "a connection to " + name + " was dropped without close(), and has been rolled back and closed",
                    failure);
        }
    }
}
