package org.sqlrite.jdbc;

import java.lang.ref.Reference;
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
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.exec.Cancellation;
import org.sqlrite.engine.value.DataType;
import org.sqlrite.engine.value.SqlType;

/**
 * Transactions, statements and the life of a connection.
 *
 * <p>Statements are not tracked: each is closed once its connection is. Only results that hold something of the
 * engine's are, in {@link OpenResults}.
 */
final class JdbcConnection extends ConnectionProperties {
    final Link link;
    final OpenResults results = new OpenResults();

    private final @Nullable PooledLink lender;
    private volatile boolean closed;
    private int isolation = TRANSACTION_READ_COMMITTED;
    private int savepoints;
    private @Nullable SQLWarning warnings;

    /** Work on the session, for calls that are too rare for a lambda's cost to matter. */
    @FunctionalInterface
    interface Work<T> {
        T on(Session session) throws SQLException;
    }

    /** {@link Work} with no result. */
    @FunctionalInterface
    interface Action {
        void on(Session session) throws SQLException;
    }

    JdbcConnection(Link link, @Nullable PooledLink lender) {
        this.link = link;
        this.lender = lender;
        if (lender == null) {
            link.session.closeOnceUnreachable(this);
        }
        warnings = Errors.warn(null, link.session.takeWarnings());
    }

    @Override
    void checkOpen() throws SQLException {
        if (closed) {
            throw Errors.of(ErrorKind.CLOSED, "the connection is closed");
        }
    }

    /** Takes the lock of an open connection. Follow it with a try block that ends in {@link #exit}. */
    void enter() throws SQLException {
        link.lock.lock();
        if (closed || link.inUserCode) {
            link.lock.unlock();
            checkOpen();
            throw calledFromUserCode();
        }
    }

    /** As {@link #enter}, for closing something: false if the connection has gone and taken it along. */
    boolean enterIfOpen() throws SQLException {
        link.lock.lock();
        if (closed) {
            link.lock.unlock();
            return false;
        } else if (link.inUserCode) {
            link.lock.unlock();
            throw calledFromUserCode();
        }
        return true;
    }

    void exit() {
        link.lock.unlock();
        // Or the session could be closed as abandoned in the middle of this connection's last call.
        Reference.reachabilityFence(this);
    }

    private static SQLException calledFromUserCode() {
        return Errors.misuse("a user-defined function or collation cannot use the connection that is running it");
    }

    /** Translates a failure, and tells a pool if the connection is of no more use. */
    SQLException failure(Throwable cause) {
        SQLException failure = Errors.translate(cause);
        if (lender != null
                && cause instanceof EngineException known
                && (known.kind() == ErrorKind.CLOSED || known.kind() == ErrorKind.IO)) {
            lender.failed(failure);
        }
        return failure;
    }

    <T> T call(Work<T> work) throws SQLException {
        enter();
        try {
            return work.on(link.session);
        } catch (RuntimeException | VirtualMachineError e) {
            throw failure(e);
        } finally {
            exit();
        }
    }

    void run(Action action) throws SQLException {
        enter();
        try {
            action.on(link.session);
        } catch (RuntimeException | VirtualMachineError e) {
            throw failure(e);
        } finally {
            exit();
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
        return prepare(sql, KeyRequest.NONE);
    }

    @Override
    public PreparedStatement prepareStatement(String sql, int generatedKeys) throws SQLException {
        return prepare(sql, KeyRequest.of(generatedKeys));
    }

    @Override
    public PreparedStatement prepareStatement(String sql, int[] keyColumns) throws SQLException {
        return prepare(sql, KeyRequest.of(keyColumns));
    }

    @Override
    public PreparedStatement prepareStatement(String sql, String[] keyColumns) throws SQLException {
        return prepare(sql, KeyRequest.of(keyColumns));
    }

    @Override
    public PreparedStatement prepareStatement(String sql, int type, int concurrency) throws SQLException {
        return prepareStatement(sql, type, concurrency, getHoldability());
    }

    @Override
    public PreparedStatement prepareStatement(String sql, int type, int concurrency, int holdability)
            throws SQLException {
        return JdbcPreparedStatement.prepare(this, mode(type, concurrency, holdability), sql, KeyRequest.NONE);
    }

    private PreparedStatement prepare(String sql, KeyRequest keys) throws SQLException {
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
        if (link.session.getAutoCommit()) {
            throw Errors.of(
                    ErrorKind.TRANSACTION_STATE,
                    "cannot " + action + " in auto-commit mode; call setAutoCommit(false) first");
        }
    }

    private void checkBetweenTransactions(String what) throws SQLException {
        if (link.session.hasPendingWork()) {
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
                session.setRepeatableRead(granted != TRANSACTION_READ_COMMITTED);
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
        return !closed && !link.session.isClosed();
    }

    @Override
    public boolean isClosed() {
        return closed;
    }

    @Override
    public void close() throws SQLException {
        if (!closed && release() && lender != null) {
            lender.returned();
        }
    }

    /** Rolls back and closes without telling a pool; false if another thread got there first. */
    boolean release() throws SQLException {
        link.seize();
        try {
            if (link.inUserCode) {
                throw calledFromUserCode();
            } else if (closed) {
                return false;
            }
            closed = true;
            end();
            return true;
        } finally {
            exit();
        }
    }

    private void end() throws SQLException {
        Session session = link.session;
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
                    session.setRepeatableRead(false);
                }
            }
        } catch (RuntimeException | VirtualMachineError e) {
            throw failure(e);
        }
    }

    @Override
    public void abort(Executor executor) throws SQLException {
        Errors.required(executor, "the executor");
        if (link.lock.isHeldByCurrentThread()) {
            throw calledFromUserCode();
        } else if (closed) {
            return;
        }
        closed = true;
        try {
            executor.execute(this::finishAbort);
        } catch (RejectedExecutionException e) {
            finishAbort();
        }
    }

    private void finishAbort() {
        link.seize();
        SQLException reason = Errors.of(ErrorKind.CLOSED, "the connection was aborted");
        try {
            try {
                results.closeAll();
            } finally {
                link.session.close();
            }
        } catch (RuntimeException e) {
            // Nobody waits for an abort, and what was committed is in the log whether or not closing went well.
            reason.addSuppressed(e);
        } finally {
            exit();
        }
        if (lender != null) {
            lender.failed(reason);
        }
    }

    @Override
    public void createFunction(
            String name, int arguments, boolean deterministic, Function<List<@Nullable Object>, @Nullable Object> body)
            throws SQLException {
        run(session -> session.register(new UserCode(link, name).scalar(arguments, deterministic, body)));
    }

    @Override
    public <S> void createAggregate(
            String name,
            int arguments,
            Supplier<S> start,
            BiFunction<S, List<@Nullable Object>, S> step,
            Function<S, @Nullable Object> result)
            throws SQLException {
        run(session -> session.register(new UserCode(link, name).aggregate(arguments, start, step, result)));
    }

    @Override
    public void createCollation(String name, Comparator<String> order) throws SQLException {
        run(session -> session.register(new UserCode(link, name).collation(order)));
    }

    @Override
    public void backup(Path target) throws SQLException {
        run(session -> {
            // It is no Statement, so only closing the connection can stop it.
            Cancellation cancellation = new Cancellation();
            link.running(cancellation);
            session.backup(Errors.required(target, "the target").toString(), cancellation);
        });
    }

    @Override
    public String toString() {
        return link.url;
    }
}
