package org.sqlrite.jdbc.internal.statement;

import static java.util.Objects.requireNonNull;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.BufferedCursor;
import org.sqlrite.engine.Command;
import org.sqlrite.engine.Cursor;
import org.sqlrite.engine.Outcome;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.exec.Cancellation;
import org.sqlrite.engine.plan.tree.Field;
import org.sqlrite.engine.sql.ast.Change;
import org.sqlrite.engine.sql.ast.Query;
import org.sqlrite.engine.sql.ast.Statement.Rollback;
import org.sqlrite.engine.value.DataType;
import org.sqlrite.engine.value.Value;
import org.sqlrite.jdbc.internal.Errors;
import org.sqlrite.jdbc.internal.result.BufferedRows;
import org.sqlrite.jdbc.internal.result.JdbcResultSet;
import org.sqlrite.jdbc.internal.result.ListedRows;
import org.sqlrite.jdbc.internal.result.ResultMode;
import org.sqlrite.jdbc.internal.result.ResultOwner;
import org.sqlrite.jdbc.internal.result.RowEditor;
import org.sqlrite.jdbc.internal.result.RowSource;
import org.sqlrite.jdbc.internal.result.StreamedRows;

/**
 * Runs commands and holds what they gave.
 *
 * <pre>
 * execute("a; b; c")    current: a    pending: b, c    kept: what getMoreResults(KEEP_CURRENT_RESULT) left open
 * </pre>
 *
 * A script runs whole before the call returns, so the rows of all but its last statement are buffered. The last, or
 * only, statement streams. Everything here that is not public expects the connection's lock to be held.
 */
abstract class StatementResults extends StatementOptions {
    /** What the calling method can return. */
    enum Wanted {
        ROWS,
        COUNT,
        ANYTHING
    }

    private record Result(@Nullable JdbcResultSet rows, long count) {}

    final Cancellation cancellation = new Cancellation();

    private @Nullable JdbcResultSet current;
    private long count = -1;
    private @Nullable Deque<Result> pending;
    private @Nullable List<JdbcResultSet> kept;
    private @Nullable Cursor keys;
    private @Nullable BufferedCursor bufferedKeys;

    /** Why the keys are incomplete. Their rows were written all the same, so only asking for them fails. */
    private @Nullable Throwable keysLost;

    /** Whether a row was inserted though no keys were asked for. As in sqlite-jdbc, the last rowid is then the key. */
    private boolean hasRowid;

    private long rowid;

    StatementResults(ResultOwner connection, ResultMode mode) {
        super(connection, mode);
    }

    /** Drops the results of the last execution and starts the clock for the next. */
    final void begin() throws SQLException {
        checkOpen();
        discardResults();
        warnings = null;
        cancellation.start(timeoutSeconds * 1000L);
        connection.handle.running(cancellation);
    }

    /** Refuses, before it runs, a first statement whose result the calling method could not return. */
    static void checkFirst(@Nullable Command command, Wanted wanted) throws SQLException {
        if (wanted == Wanted.ROWS && (command == null || !command.returnsRows())) {
            throw Errors.misuse("the statement returns no rows; use executeUpdate or execute");
        }
        if (wanted == Wanted.COUNT && command != null && command.parsed().statement() instanceof Query) {
            throw Errors.misuse("the statement is a query; use executeQuery or execute");
        }
    }

    /** Runs one statement of an execution and queues its result. For a count, the counts add up instead. */
    final void run(Command command, Value[] parameters, Wanted wanted, boolean last) {
        if (wanted == Wanted.COUNT) {
            count = Math.max(count, 0) + update(command, parameters);
            return;
        }
        Outcome outcome = outcome(command, parameters);
        Cursor cursor = outcome.rows();
        JdbcResultSet rows = cursor == null ? null : open(command, cursor, last);
        long changed = cursor == null ? Math.max(outcome.updateCount(), 0) : -1;
        if (current == null && count < 0) {
            current = rows;
            count = changed;
        } else {
            if (pending == null) {
                pending = new ArrayDeque<>();
            }
            pending.add(new Result(rows, changed));
        }
    }

    /** Runs a statement to its end, for its count alone. */
    final long update(Command command, Value[] parameters) {
        Outcome outcome = outcome(command, parameters);
        Cursor cursor = outcome.rows();
        if (cursor != null) {
            try {
                // The rows of a RETURNING clause are of a write that has taken effect, and is past stopping.
                while (!(cursor instanceof BufferedCursor) && cursor.next()) {
                    cancellation.check();
                }
            } finally {
                cursor.close();
            }
        }
        return Math.max(outcome.updateCount(), 0);
    }

    private Outcome outcome(Command command, Value[] parameters) {
        long insertsBefore = connection.handle.session.inserts();
        command.expectRows(maxRows == 0 ? Long.MAX_VALUE : maxRows);
        Outcome outcome = command.execute(parameters, cancellation);
        Cursor more = outcome.keys();
        if (more != null) {
            if (keys == null) {
                keys = more;
            } else {
                appendKeys(keys, more);
            }
        }
        warnings = Errors.warn(warnings, connection.handle.session.takeWarnings());
        org.sqlrite.engine.sql.ast.Statement statement = command.parsed().statement();
        if (statement instanceof Change.Insert insert && outcome.updateCount() > 0) {
            rowid = connection.handle.session.lastInsertRowid();
            // An upsert that updated its row has left an earlier statement's rowid.
            hasRowid = connection.handle.session.inserts() != insertsBefore
                    || insert.upserts().isEmpty();
        } else if (statement instanceof org.sqlrite.engine.sql.ast.Statement.Commit
                || (statement instanceof Rollback rollback && rollback.savepoint() == null)) {
            connection.results.closeUnheld();
        }
        return outcome;
    }

    private void appendKeys(Cursor gathered, Cursor more) {
        try (more) {
            if (keysLost == null) {
                bufferKeys(gathered).append(more);
            }
        } catch (RuntimeException | VirtualMachineError e) {
            keysLost = e;
        }
    }

    private BufferedCursor bufferKeys(Cursor gathered) {
        if (bufferedKeys == null) {
            bufferedKeys = gathered.buffer();
        }
        return bufferedKeys;
    }

    private JdbcResultSet open(Command command, Cursor cursor, boolean last) {
        List<Field> fields = cursor.columns();
        long limit = maxRows == 0 ? Long.MAX_VALUE : maxRows;
        cursor.restrict(limit, mode.holdable());
        RowSource rows = last && !mode.scrolls() ? new StreamedRows(cursor, limit) : BufferedRows.of(cursor, limit);
        RowEditor editor = null;
        ResultMode granted = mode;
        if (mode.updatable()) {
            editor = RowEditor.of(connection.handle, command, fields, cancellation);
            if (editor == null) {
                granted = new ResultMode(mode.type(), ResultSet.CONCUR_READ_ONLY, mode.holdability());
                warnings = Errors.warn(warnings, List.of("the result is read-only: " + RowEditor.REQUIREMENT));
            }
        }
        return new JdbcResultSet(connection, this, granted, fields, rows, editor);
    }

    final ResultSet rows() {
        return requireNonNull(current);
    }

    final long total() {
        count = Math.max(count, 0);
        return count;
    }

    final boolean hasRows() {
        return current != null;
    }

    final void discardResults() {
        count = -1;
        if (current != null) {
            current.release();
            current = null;
        }
        if (pending != null) {
            for (Result result : pending) {
                if (result.rows() != null) {
                    result.rows().release();
                }
            }
            pending = null;
        }
        closeKept();
        discardKeys();
        connection.results.reclaim();
    }

    final void discardKeys() {
        keysLost = null;
        hasRowid = false;
        if (keys != null) {
            Cursor held = bufferedKeys == null ? keys : bufferedKeys;
            keys = null;
            bufferedKeys = null;
            held.close();
        }
    }

    private void closeKept() {
        if (kept != null) {
            kept.forEach(JdbcResultSet::release);
            kept = null;
        }
    }

    private void keep(JdbcResultSet result) {
        if (kept == null) {
            kept = new ArrayList<>();
        }
        kept.add(result);
    }

    @Override
    public final Cancellation cancellation() {
        return cancellation;
    }

    @Override
    public final void resultClosed() throws SQLException {
        if (closeOnCompletion
                && (current == null || current.isClosed())
                && (pending == null || pending.isEmpty())
                && (kept == null || kept.stream().allMatch(JdbcResultSet::isClosed))) {
            close();
        }
    }

    @Override
    public final @Nullable ResultSet getResultSet() throws SQLException {
        checkOpen();
        return current;
    }

    @Override
    public final int getUpdateCount() throws SQLException {
        return narrow(getLargeUpdateCount());
    }

    @Override
    public final long getLargeUpdateCount() throws SQLException {
        checkOpen();
        return count;
    }

    @Override
    public final boolean getMoreResults() throws SQLException {
        return getMoreResults(CLOSE_CURRENT_RESULT);
    }

    @Override
    public final boolean getMoreResults(int what) throws SQLException {
        if (what < CLOSE_CURRENT_RESULT || what > CLOSE_ALL_RESULTS) {
            throw Errors.invalid("the argument of getMoreResults", what);
        }
        return connection.call(session -> {
            checkOpen();
            if (current != null && what == KEEP_CURRENT_RESULT) {
                keep(current);
            } else if (current != null) {
                current.release();
            }
            if (what == CLOSE_ALL_RESULTS) {
                closeKept();
            }
            Result next = pending == null ? null : pending.poll();
            current = next == null ? null : next.rows();
            count = next == null ? -1 : next.count();
            return current != null;
        });
    }

    @Override
    public final ResultSet getGeneratedKeys() throws SQLException {
        return connection.call(session -> {
            checkOpen();
            if (keysLost != null) {
                throw EngineException.of(keysLost).followedBy("the rows were written, but their keys were not kept");
            }
            List<Field> fields = keys == null
                    ? List.of(Field.of(hasRowid ? "last_insert_rowid()" : "GENERATED_KEY", DataType.INTEGER))
                    : bufferKeys(keys).columns();
            RowSource rows = keys == null
                    ? new ListedRows(hasRowid ? List.<@Nullable Object[]>of(new Object[] {rowid}) : List.of())
                    : BufferedRows.borrowing(bufferKeys(keys));
            JdbcResultSet result = new JdbcResultSet(connection, this, ResultMode.SCROLLING, fields, rows, null);
            keep(result);
            return result;
        });
    }

    @Override
    public final void cancel() throws SQLException {
        checkOpen();
        cancellation.cancel();
    }

    @Override
    public final void close() throws SQLException {
        if (closed || !connection.enterIfOpen()) {
            return;
        }
        try {
            closed = true;
            discardResults();
        } catch (RuntimeException e) {
            throw connection.failure(e);
        } finally {
            connection.exit();
        }
    }

    @Override
    public int[] executeBatch() throws SQLException {
        return Batch.narrow(executeLargeBatch());
    }
}
