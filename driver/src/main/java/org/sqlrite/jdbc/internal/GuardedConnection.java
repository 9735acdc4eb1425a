package org.sqlrite.jdbc.internal;

import java.lang.ref.Reference;
import java.sql.Connection;
import java.sql.SQLException;
import org.sqlrite.engine.Session;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;

/** The way into a connection's session: every call takes the lock, checks that it may run, and translates failures. */
public abstract class GuardedConnection extends SelfWrapper implements Connection {
    public final SessionHandle handle;
    private volatile boolean closed;

    /** Work on the session, for calls that are too rare for a lambda's cost to matter. */
    @FunctionalInterface
    public interface SessionCall<T> {
        T on(Session session) throws SQLException;
    }

    /** A {@link SessionCall} with no result. */
    @FunctionalInterface
    public interface SessionAction {
        void on(Session session) throws SQLException;
    }

    public GuardedConnection(SessionHandle handle) {
        this.handle = handle;
    }

    /** Called with a failure after which the connection is of no more use. */
    protected abstract void broken(SQLException failure);

    protected final void markClosed() {
        closed = true;
    }

    @Override
    public final boolean isClosed() {
        return closed;
    }

    public final void checkOpen() throws SQLException {
        if (closed) {
            throw Errors.of(ErrorKind.CLOSED, "the connection is closed");
        }
    }

    /** Takes the lock of an open connection. Follow it with a try block that ends in {@link #exit}. */
    public final void enter() throws SQLException {
        handle.lock.lock();
        if (closed || handle.inUserCode) {
            handle.lock.unlock();
            checkOpen();
            throw calledFromUserCode();
        }
    }

    /** As {@link #enter}, for closing something: false if the connection has gone and taken it along. */
    public final boolean enterIfOpen() throws SQLException {
        handle.lock.lock();
        if (closed) {
            handle.lock.unlock();
            return false;
        } else if (handle.inUserCode) {
            handle.lock.unlock();
            throw calledFromUserCode();
        }
        return true;
    }

    public final void exit() {
        handle.lock.unlock();
        // Or the session could be closed as abandoned in the middle of this connection's last call.
        Reference.reachabilityFence(this);
    }

    public static SQLException calledFromUserCode() {
        return Errors.misuse("a user-defined function or collation cannot use the connection that is running it");
    }

    /** Translates a failure, and tells a pool if the connection is of no more use. */
    public final SQLException failure(Throwable cause) {
        SQLException failure = Errors.translate(cause);
        if (cause instanceof EngineException known
                && (known.kind() == ErrorKind.CLOSED || known.kind() == ErrorKind.IO)) {
            broken(failure);
        }
        return failure;
    }

    public final <T> T call(SessionCall<T> work) throws SQLException {
        enter();
        try {
            return work.on(handle.session);
        } catch (RuntimeException | VirtualMachineError e) {
            throw failure(e);
        } finally {
            exit();
        }
    }

    public final void run(SessionAction action) throws SQLException {
        enter();
        try {
            action.on(handle.session);
        } catch (RuntimeException | VirtualMachineError e) {
            throw failure(e);
        } finally {
            exit();
        }
    }
}
