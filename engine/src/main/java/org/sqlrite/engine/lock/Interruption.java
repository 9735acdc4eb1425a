package org.sqlrite.engine.lock;

import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;

/**
 * Ends a wait when the thread is interrupted during it. An interrupt from before the wait does not, since a task that has
 * been told to stop may still want to record that. Either way the thread's flag is set afterwards.
 */
public final class Interruption implements AutoCloseable {
    private boolean interrupted = Thread.interrupted();

    public void check() {
        if (Thread.interrupted()) {
            interrupted = true;
            throw new EngineException(ErrorKind.CANCELLED, "the thread was interrupted while it waited for a lock");
        }
    }

    @Override
    public void close() {
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
