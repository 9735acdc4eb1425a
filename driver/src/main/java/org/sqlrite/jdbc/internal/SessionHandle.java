package org.sqlrite.jdbc.internal;

import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.Session;
import org.sqlrite.engine.exec.Cancellation;
import org.sqlrite.engine.value.Value;

/** An engine session with the lock that guards it. It outlives the connections that a pool lends out over it. */
public final class SessionHandle {
    private static final int CACHED_WIDTHS = 32;
    private static final long CANCEL_INTERVAL_NANOS = 1_000_000;

    public final String url;
    public final Session session;
    public final ReentrantLock lock = new ReentrantLock();

    /** Set while a user's function runs, because the session cannot be entered again from inside a statement. */
    public boolean inUserCode;

    private final Value[] @Nullable [] registers = new Value[CACHED_WIDTHS][];

    /** Written under the lock. {@link #seize} reads it without, and tries again if it saw an old one. */
    private @Nullable Cancellation running;

    public SessionHandle(String url, Session session) {
        this.url = url;
        this.session = session;
    }

    public void running(Cancellation cancellation) {
        if (running != cancellation) {
            running = cancellation;
        }
    }

    /** Takes the lock, cancelling any statement that another thread is running. */
    public void seize() {
        while (!lock.tryLock()) {
            Cancellation current = running;
            if (current != null) {
                current.cancel();
            }
            LockSupport.parkNanos(CANCEL_INTERVAL_NANOS);
        }
    }

    /** Registers in which to hand parameters to the engine, good until the lock is released. */
    public Value[] registers(int count) {
        Value[] values = count < CACHED_WIDTHS ? registers[count] : null;
        if (values == null) {
            values = Value.array(count);
            if (count < CACHED_WIDTHS) {
                registers[count] = values;
            }
        }
        return values;
    }
}
