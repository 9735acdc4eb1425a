package org.sqlrite.jdbc.internal.connection;

import java.nio.file.Path;
import java.sql.Array;
import java.sql.DatabaseMetaData;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.sql.Savepoint;
import java.sql.Statement;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.Session;
import org.sqlrite.engine.error.EngineLog;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.exec.Cancellation;
import org.sqlrite.engine.txn.Isolation;
import org.sqlrite.engine.value.DataType;
import org.sqlrite.engine.value.SqlType;
import org.sqlrite.jdbc.internal.Errors;
import org.sqlrite.jdbc.internal.SessionHandle;
import org.sqlrite.jdbc.internal.convert.ToSql;
import org.sqlrite.jdbc.internal.metadata.JdbcMetaData;
import org.sqlrite.jdbc.internal.result.ColumnsCache;
import org.sqlrite.jdbc.internal.result.OpenResults;
import org.sqlrite.jdbc.internal.result.ResultMode;
import org.sqlrite.jdbc.internal.result.VectorArray;
import org.sqlrite.jdbc.internal.statement.GeneratedKeysRequest;
import org.sqlrite.jdbc.internal.statement.JdbcPreparedStatement;
import org.sqlrite.jdbc.internal.statement.JdbcStatement;

/**
 * Transactions, statements and the life of a connection.
 *
 * <p>Statements are not tracked: each is closed once its connection is. Only results that hold something of the
 * engine's are, in {@link OpenResults}.
 *
 * <p>The one subclass is in the public package and adds only its interface, {@code SqlriteConnection}, whose methods
 * are here. That way nothing internal depends on the public package.
 */
public abstract class JdbcConnection extends ConnectionProperties {
    private final @Nullable JdbcPooledConnection lender;
    private int isolation = TRANSACTION_READ_COMMITTED;
    private int savepoints;
    private @Nullable SQLWarning warnings;

    protected JdbcConnection(SessionHandle handle, @Nullable JdbcPooledConnection lender) {
        super(handle, lender == null ? new ColumnsCache() : lender.columns);
        this.lender = lender;
        if (lender == null) {
            handle.session.closeOnceUnreachable(this);
        }
        warnings = Errors.warn(null, handle.session.takeWarnings());
    }

    @Override
    protected void broken(SQLException failure) {
        if (lender != null) {
            lender.failed(failure);
        }
    }

    @Override
    public Statement createStatement() throws SQLException {
        return new JdbcStatement(this, ResultMode.plain(getHoldability()));
    }

    @Override
    public Statement createStatement(int type, int concurrency) throws SQLException {
        return createStatement(type, concurrency, getHoldability());
    }

    @Override
    public Statement createStatement(int type, int concurrency, int holdability) throws SQLException {
        return new JdbcStatement(this, mode(type, concurrency, holdability));
    }

    @Override
    public PreparedStatement prepareStatement(String sql) throws SQLException {
        return prepare(sql, GeneratedKeysRequest.NONE);
    }

    @Override
    public PreparedStatement prepareStatement(String sql, int generatedKeys) throws SQLException {
        return prepare(sql, GeneratedKeysRequest.of(generatedKeys));
    }

    @Override
    public PreparedStatement prepareStatement(String sql, int[] keyColumns) throws SQLException {
        return prepare(sql, GeneratedKeysRequest.of(keyColumns));
    }

    @Override
    public PreparedStatement prepareStatement(String sql, String[] keyColumns) throws SQLException {
        return prepare(sql, GeneratedKeysRequest.of(keyColumns));
    }

    @Override
    public PreparedStatement prepareStatement(String sql, int type, int concurrency) throws SQLException {
        return prepareStatement(sql, type, concurrency, getHoldability());
    }

    @Override
    public PreparedStatement prepareStatement(String sql, int type, int concurrency, int holdability)
            throws SQLException {
        return JdbcPreparedStatement.prepare(
                this, mode(type, concurrency, holdability), sql, GeneratedKeysRequest.NONE);
    }

    private PreparedStatement prepare(String sql, GeneratedKeysRequest keys) throws SQLException {
        return JdbcPreparedStatement.prepare(this, ResultMode.plain(getHoldability()), sql, keys);
    }

    private ResultMode mode(int type, int concurrency, int holdability) throws SQLException {
        checkOpen();
        ResultMode mode = ResultMode.of(type, concurrency, holdability);
        if (mode.type() != type) {
            run(session -> warnings = Errors.warn(
                    warnings, List.of("TYPE_SCROLL_SENSITIVE is not supported; results are TYPE_SCROLL_INSENSITIVE")));
        }
        return mode;
    }

    @Override
    public void setAutoCommit(boolean autoCommit) throws SQLException {
        run(session -> {
            if (autoCommit != session.getAutoCommit()) {
                session.setAutoCommit(autoCommit);
                if (autoCommit) {
                    results.closeUnheld();
                }
            } else if (!autoCommit) {
                // Inside an SQL BEGIN, this makes manual commits outlast that transaction.
                session.setAutoCommit(false);
            }
        });
    }

    @Override
    public boolean getAutoCommit() throws SQLException {
        return call(Session::getAutoCommit);
    }

    @Override
    public void commit() throws SQLException {
        run(session -> {
            checkManual("commit");
            try {
                session.commit();
            } finally {
                if (!session.hasPendingWork()) {
                    results.closeUnheld();
                }
            }
        });
    }

    @Override
    public void rollback() throws SQLException {
        run(session -> {
            checkManual("roll back");
            session.rollback();
            results.closeUnheld();
        });
    }

    private void checkManual(String action) throws SQLException {
        if (handle.session.getAutoCommit()) {
            throw Errors.of(
                    ErrorKind.TRANSACTION_STATE,
                    "cannot " + action + " in auto-commit mode; call setAutoCommit(false) first");
        }
    }

    private void checkBetweenTransactions(String what) throws SQLException {
        if (handle.session.hasPendingWork()) {
            throw Errors.of(
                    ErrorKind.TRANSACTION_STATE,
                    "cannot change " + what + " inside a transaction; commit or roll back first");
        }
    }

    @Override
    public Savepoint setSavepoint() throws SQLException {
        return savepoint(null);
    }

    @Override
    public Savepoint setSavepoint(String name) throws SQLException {
        return savepoint(Errors.required(name, "a savepoint's name"));
    }

    private Savepoint savepoint(@Nullable String name) throws SQLException {
        return call(session -> {
            checkManual("set a savepoint");
            return new JdbcSavepoint(this, session.savepoint(name), ++savepoints, name);
        });
    }

    @Override
    public void rollback(Savepoint savepoint) throws SQLException {
        run(session -> session.rollbackTo(mark(savepoint)));
    }

    @Override
    public void releaseSavepoint(Savepoint savepoint) throws SQLException {
        run(session -> session.release(mark(savepoint)));
    }

    private Object mark(Savepoint savepoint) throws SQLException {
        if (savepoint instanceof JdbcSavepoint ours && ours.connection() == this) {
            return ours.mark();
        }
        throw Errors.of(ErrorKind.NO_SUCH_SAVEPOINT, "the savepoint is not one of this connection's");
    }

    @Override
    public void setReadOnly(boolean readOnly) throws SQLException {
        run(session -> {
            if (readOnly != session.isReadOnly()) {
                checkBetweenTransactions("the read-only flag");
                session.setReadOnly(readOnly);
            }
        });
    }

    @Override
    public boolean isReadOnly() throws SQLException {
        return call(Session::isReadOnly);
    }

    @Override
    public void setTransactionIsolation(int level) throws SQLException {
        int granted = switch (level) {
            case TRANSACTION_READ_UNCOMMITTED, TRANSACTION_READ_COMMITTED -> TRANSACTION_READ_COMMITTED;
            case TRANSACTION_REPEATABLE_READ, TRANSACTION_SERIALIZABLE -> level;
            default -> throw Errors.invalid("the isolation level", level);
        };
        run(session -> {
            if (granted != isolation) {
                checkBetweenTransactions("the isolation level");
                session.setIsolation(
                        switch (granted) {
                            case TRANSACTION_SERIALIZABLE -> Isolation.SERIALIZABLE;
                            case TRANSACTION_REPEATABLE_READ -> Isolation.REPEATABLE_READ;
                            default -> Isolation.READ_COMMITTED;
                        });
                isolation = granted;
            }
        });
    }

    @Override
    public int getTransactionIsolation() throws SQLException {
        checkOpen();
        return isolation;
    }

    @Override
    public @Nullable SQLWarning getWarnings() throws SQLException {
        run(session -> warnings = Errors.warn(warnings, session.takeWarnings()));
        return warnings;
    }

    @Override
    public void clearWarnings() throws SQLException {
        run(session -> {
            session.takeWarnings();
            warnings = null;
        });
    }

    @Override
    public DatabaseMetaData getMetaData() throws SQLException {
        checkOpen();
        return new JdbcMetaData(this);
    }

    @Override
    public Array createArrayOf(String typeName, Object[] elements) throws SQLException {
        checkOpen();
        String words = Errors.required(typeName, "the type name").toUpperCase(Locale.ROOT);
        if (!words.equals("VECTOR") && DataType.declared(words, List.of()).kind() != SqlType.REAL) {
            throw Errors.unsupported("an array of " + typeName + " (an array is a VECTOR, of REAL)");
        }
        return new VectorArray(this, ToSql.vector(Errors.required(elements, "the elements")));
    }

    @Override
    public boolean isValid(int seconds) throws SQLException {
        Errors.checkNotNegative(seconds, "the timeout");
        return !isClosed() && handle.session.isValid();
    }

    @Override
    public void close() throws SQLException {
        if (!isClosed() && release() && lender != null) {
            lender.returned();
        }
    }

    /** Rolls back and closes without telling a pool; false if another thread got there first. */
    boolean release() throws SQLException {
        handle.seize();
        try {
            if (handle.inUserCode) {
                throw calledFromUserCode();
            } else if (isClosed()) {
                return false;
            }
            markClosed();
            end();
            return true;
        } finally {
            exit();
        }
    }

    private void end() throws SQLException {
        Session session = handle.session;
        try {
            try {
                results.closeAll();
            } finally {
                if (lender == null) {
                    session.close();
                } else if (!session.isClosed()) {
                    session.rollback();
                    session.setAutoCommit(true);
                    session.setReadOnly(false);
                    session.setIsolation(Isolation.READ_COMMITTED);
                }
            }
        } catch (RuntimeException | VirtualMachineError e) {
            throw failure(e);
        }
    }

    @Override
    public void abort(Executor executor) throws SQLException {
        Errors.required(executor, "the executor");
        if (handle.lock.isHeldByCurrentThread()) {
            throw calledFromUserCode();
        } else if (isClosed()) {
            return;
        }
        markClosed();
        try {
            executor.execute(this::finishAbort);
        } catch (RejectedExecutionException e) {
            finishAbort();
        }
    }

    private void finishAbort() {
        handle.seize();
        SQLException reason = Errors.of(ErrorKind.CLOSED, "the connection was aborted");
        try {
            try {
                results.closeAll();
            } finally {
                handle.session.close();
            }
        } catch (RuntimeException e) {
            // Nobody waits for an abort, and what was committed is in the log whether or not closing went well.
            EngineLog.warn("closing an aborted connection to " + handle.url + " failed", e);
            reason.addSuppressed(e);
        } finally {
            exit();
        }
        if (lender != null) {
            lender.failed(reason);
        }
    }

    public void createFunction(
            String name, int arguments, boolean deterministic, Function<List<@Nullable Object>, @Nullable Object> body)
            throws SQLException {
        run(session -> session.register(new UserFunctions(handle, name).scalar(arguments, deterministic, body)));
    }

    public <S> void createAggregate(
            String name,
            int arguments,
            Supplier<S> start,
            BiFunction<S, List<@Nullable Object>, S> step,
            Function<S, @Nullable Object> result)
            throws SQLException {
        run(session -> session.register(new UserFunctions(handle, name).aggregate(arguments, start, step, result)));
    }

    public void createCollation(String name, Comparator<String> order) throws SQLException {
        run(session -> session.register(new UserFunctions(handle, name).collation(order)));
    }

    public void backup(Path target) throws SQLException {
        run(session -> {
            // It is no Statement, so only closing the connection can stop it.
            Cancellation cancellation = new Cancellation();
            handle.running(cancellation);
            session.backup(Errors.required(target, "the target").toString(), cancellation);
        });
    }

    @Override
    public String toString() {
        return handle.url;
    }
}
