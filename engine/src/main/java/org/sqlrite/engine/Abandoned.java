package org.sqlrite.engine;

import java.lang.ref.PhantomReference;
import java.lang.ref.ReferenceQueue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.sqlrite.engine.error.EngineException;

/**
 * Closes the sessions whose owners the garbage collector has taken. There is no thread to do it: it is done by whoever
 * opens a database or wants to write, since they are the ones that a forgotten lock or transaction would hold up.
 */
final class Abandoned extends PhantomReference<Object> {
    private static final ReferenceQueue<Object> COLLECTED = new ReferenceQueue<>();
    private static final Set<Abandoned> WATCHED = ConcurrentHashMap.newKeySet();

    private final Session session;

    private Abandoned(Object owner, Session session) {
        super(owner, COLLECTED);
        this.session = session;
    }

    static Abandoned watch(Object owner, Session session) {
        Abandoned watch = new Abandoned(owner, session);
        WATCHED.add(watch);
        return watch;
    }

    void cancel() {
        WATCHED.remove(this);
        clear();
    }

    /** With nothing to close, this is one read of a volatile field. */
    static void closeAll() {
        while (COLLECTED.poll() instanceof Abandoned found) {
            try {
                found.session.close();
            } catch (EngineException e) {
                // The owner is not there to be told. Its commits are in the WAL, and its locks are released.
            }
        }
    }
}
