package org.sqlrite.jdbc.internal.connection;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiFunction;
import javax.sql.ConnectionEvent;
import javax.sql.ConnectionEventListener;
import javax.sql.PooledConnection;
import javax.sql.StatementEventListener;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.jdbc.internal.Errors;
import org.sqlrite.jdbc.internal.SessionHandle;
import org.sqlrite.jdbc.internal.result.ColumnsCache;

/** A physical connection that a pool lends out, one logical connection at a time. */
public final class JdbcPooledConnection implements PooledConnection {
    final ColumnsCache columns = new ColumnsCache();

    private final SessionHandle handle;
    private final BiFunction<SessionHandle, JdbcPooledConnection, JdbcConnection> newConnection;
    private final List<ConnectionEventListener> listeners = new CopyOnWriteArrayList<>();
    private @Nullable JdbcConnection lent;

    public JdbcPooledConnection(
            SessionHandle handle, BiFunction<SessionHandle, JdbcPooledConnection, JdbcConnection> newConnection) {
        this.newConnection = newConnection;
        this.handle = handle;
        handle.session.closeOnceUnreachable(this);
    }

    @Override
    public Connection getConnection() throws SQLException {
        handle.seize();
        try {
            if (handle.session.isClosed()) {
                SQLException failure = Errors.of(ErrorKind.CLOSED, "the pooled connection is closed");
                failed(failure);
                throw failure;
            }
            takeBack();
            JdbcConnection connection = newConnection.apply(handle, this);
            lent = connection;
            return connection;
        } finally {
            handle.lock.unlock();
        }
    }

    private void takeBack() throws SQLException {
        if (lent != null) {
            lent.release();
            lent = null;
        }
    }

    @Override
    public void close() throws SQLException {
        handle.seize();
        try {
            takeBack();
            handle.session.close();
        } catch (RuntimeException e) {
            throw Errors.translate(e);
        } finally {
            handle.lock.unlock();
        }
    }

    void returned() {
        listeners.forEach(listener -> listener.connectionClosed(new ConnectionEvent(this)));
    }

    void failed(SQLException failure) {
        listeners.forEach(listener -> listener.connectionErrorOccurred(new ConnectionEvent(this, failure)));
    }

    @Override
    public void addConnectionEventListener(@Nullable ConnectionEventListener listener) {
        if (listener != null) {
            listeners.add(listener);
        }
    }

    @Override
    public void removeConnectionEventListener(ConnectionEventListener listener) {
        listeners.remove(listener);
    }

    /** Statements are not pooled, since the engine caches their plans, so there are no such events. */
    @Override
    public void addStatementEventListener(StatementEventListener listener) {}

    @Override
    public void removeStatementEventListener(StatementEventListener listener) {}
}
