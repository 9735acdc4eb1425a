package org.sqlrite.engine.exec;

import java.util.concurrent.TimeUnit;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;

/** Stops a running statement, from another thread or when its time is up. It needs no timer: the statement looks. */
public final class Cancellation {
    private volatile boolean cancelled;
    private long limitMillis;
    private long deadline;

    /** Starts a new statement, which may run for that long; 0 is for ever. */
    public void start(long timeoutMillis) {
        if (cancelled) {
            cancelled = false;
        }
        limitMillis = timeoutMillis;
        resume();
    }

    /** Gives the statement its whole time again, for the next fetch of a result that is read slowly. */
    public void resume() {
        if (limitMillis > 0) {
            deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(limitMillis);
        }
    }

    /** May be called from any thread. */
    public void cancel() {
        cancelled = true;
    }

    public void check() {
        if (cancelled) {
            throw new EngineException(ErrorKind.CANCELLED, "the statement was cancelled");
        }
        if (limitMillis > 0 && System.nanoTime() - deadline > 0) {
            throw new EngineException(ErrorKind.TIMED_OUT, "the statement timed out after " + limitMillis + " ms");
        }
    }
}
