package org.sqlrite.engine.exec;

import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;

/** Stops a running statement, from another thread or when its time is up. It needs no timer: the statement looks. */
public final class Cancellation {
    private static final long GRACE_NANOS = TimeUnit.SECONDS.toNanos(1);

    private volatile boolean cancelled;
    private long limitMillis;
    private long deadline;

    /** Another statement, which cannot go on until this one has its next row. */
    private @Nullable Cancellation waiter;

    private boolean inGrace;
    private long graceEnd;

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

    /**
     * Notes that another statement waits for this one's rows, or with null that none does. If that one is stopped, this
     * one has a second to reach its next row, where it can pause unharmed; after that it is stopped too.
     */
    public void holdUp(@Nullable Cancellation other) {
        waiter = other;
        inGrace = false;
    }

    /** Whether the statement was cancelled or is out of time. */
    public boolean isStopped() {
        return cancelled || (limitMillis > 0 && System.nanoTime() - deadline > 0);
    }

    public void check() {
        if (isStopped()) {
            throw cancelled
                    ? new EngineException(ErrorKind.CANCELLED, "the statement was cancelled")
                    : new EngineException(ErrorKind.TIMED_OUT, "the statement timed out after " + limitMillis + " ms");
        }
        if (waiter != null && waiter.isStopped()) {
            checkGrace();
        }
    }

    private void checkGrace() {
        if (!inGrace) {
            inGrace = true;
            graceEnd = System.nanoTime() + GRACE_NANOS;
        } else if (System.nanoTime() - graceEnd > 0) {
            throw new EngineException(
                    ErrorKind.CANCELLED,
                    "the result was given up along with a statement that was waiting for its rows");
        }
    }
}
