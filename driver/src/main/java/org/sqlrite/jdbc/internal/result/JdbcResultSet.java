package org.sqlrite.jdbc.internal.result;

import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.sql.Statement;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.plan.tree.Field;
import org.sqlrite.engine.value.Value;
import org.sqlrite.jdbc.internal.Errors;
import org.sqlrite.jdbc.internal.convert.FromSql;

/** A result's position and life. Its superclasses hold the getters and the updaters. */
public final class JdbcResultSet extends ColumnGetters {
    final ResultMode mode;

    final RowSource rows;

    private final @Nullable ProducingStatement statement;
    private final List<Field> fields;
    private final int width;

    private final @Nullable RowEditor editor;
    private final int maxFieldSize;
    private @Nullable ResultColumns columns;

    /** 0 before the first row, and one more than their number after the last. */
    private long position;

    private boolean onRow;
    private boolean closed;
    private int fetchSize;
    private int fetchDirection = FETCH_FORWARD;

    public JdbcResultSet(
            ResultOwner connection,
            @Nullable ProducingStatement statement,
            ResultMode mode,
            List<Field> fields,
            RowSource rows,
            @Nullable RowEditor editor) {
        super(connection);
        this.statement = statement;
        this.mode = mode;
        this.fields = fields;
        this.width = fields.size();
        this.rows = rows;
        this.editor = editor;
        this.maxFieldSize = statement == null ? 0 : statement.maxFieldSize();
        if (statement != null) {
            fetchSize = statement.fetchSize();
            fetchDirection = mode.scrolls() ? statement.fetchDirection() : FETCH_FORWARD;
        }
        if (rows.holdsResources()) {
            connection.results.add(this);
        }
    }

    /** A result that no statement made. */
    static JdbcResultSet listing(ResultOwner connection, ResultColumns columns, List<@Nullable Object[]> rows) {
        JdbcResultSet result =
                new JdbcResultSet(connection, null, ResultMode.SCROLLING, columns.fields(), new ListedRows(rows), null);
        result.columns = columns;
        return result;
    }

    @Override
    void checkOpen() throws SQLException {
        connection.checkOpen();
        if (closed) {
            throw Errors.misuse("the result set is closed");
        }
    }

    @Override
    ResultColumns columns() {
        ResultColumns known = columns;
        if (known == null) {
            known = connection.columns.describe(fields);
            columns = known;
        }
        return known;
    }

    @Override
    Value value(int column) throws SQLException {
        if (column < 1 || column > width) {
            throw Errors.noSuchIndex("column", column, width);
        }
        Value value = editor == null || closed ? null : editor.override(position, column - 1);
        if (value == null) {
            checkOnRow();
            value = rows.get(column - 1);
        }
        return maxFieldSize == 0 || !columns().type(column).hasLength() ? value : FromSql.cut(value, maxFieldSize);
    }

    private void checkOnRow() throws SQLException {
        if (!onRow) {
            checkOpen();
            throw Errors.cursorState(
                    position == 0
                            ? "there is no current row; call next() first"
                            : "there is no current row; the result is past its last");
        }
    }

    @Override
    public boolean next() throws SQLException {
        connection.enter();
        try {
            checkOpen();
            return moveTo(position + 1);
        } catch (RuntimeException | VirtualMachineError e) {
            throw fetchFailed(e);
        } finally {
            connection.exit();
        }
    }

    private boolean moveTo(long row) {
        if (editor != null) {
            editor.leaveRow(mode.scrolls());
        }
        resume();
        onRow = row > 0 && rows.moveTo(row);
        if (onRow || row <= 0) {
            position = Math.max(row, 0);
        } else {
            position = rows.size() + 1;
            if (!rows.holdsResources() && mode.holdable()) {
                connection.results.remove(this);
            }
        }
        return onRow;
    }

    private void resume() {
        if (statement != null) {
            statement.cancellation().resume();
            connection.handle.running(statement.cancellation());
        }
    }

    /** A result that failed part-way is closed, so that it cannot be mistaken for one that ended. */
    private SQLException fetchFailed(Throwable cause) {
        try {
            release();
        } catch (RuntimeException e) {
            cause.addSuppressed(e);
        }
        return connection.failure(cause);
    }

    private boolean scroll(LongSupplier row) throws SQLException {
        return connection.call(session -> {
            checkOpen();
            if (!mode.scrolls()) {
                throw Errors.cursorState(
                        "the result set is TYPE_FORWARD_ONLY; ask for TYPE_SCROLL_INSENSITIVE to scroll");
            }
            return moveTo(row.getAsLong());
        });
    }

    private boolean look(BooleanSupplier question) throws SQLException {
        return connection.call(session -> {
            checkOpen();
            try {
                resume();
                return question.getAsBoolean();
            } catch (RuntimeException | VirtualMachineError e) {
                throw fetchFailed(e);
            }
        });
    }

    @Override
    public boolean previous() throws SQLException {
        return relative(-1);
    }

    @Override
    public boolean first() throws SQLException {
        return absolute(1);
    }

    @Override
    public boolean last() throws SQLException {
        return absolute(-1);
    }

    @Override
    public void beforeFirst() throws SQLException {
        absolute(0);
    }

    @Override
    public void afterLast() throws SQLException {
        scroll(() -> rows.size() + 1);
    }

    @Override
    public boolean absolute(int row) throws SQLException {
        return scroll(() -> row < 0 ? rows.size() + 1 + row : row);
    }

    @Override
    public boolean relative(int distance) throws SQLException {
        return scroll(() -> position + distance);
    }

    @Override
    public boolean isBeforeFirst() throws SQLException {
        return look(() -> position == 0 && rows.has(1));
    }

    @Override
    public boolean isAfterLast() throws SQLException {
        return look(() -> !onRow && position > 1);
    }

    @Override
    public boolean isFirst() throws SQLException {
        return look(() -> onRow && position == 1);
    }

    @Override
    public boolean isLast() throws SQLException {
        return look(() -> onRow && !rows.has(position + 1));
    }

    @Override
    public int getRow() throws SQLException {
        checkOpen();
        return onRow ? (int) Math.min(position, Integer.MAX_VALUE) : 0;
    }

    private RowEditor editor() throws SQLException {
        checkOpen();
        if (editor == null) {
            throw Errors.cursorState(
                    "the result set is read-only; ask for CONCUR_UPDATABLE, and note that " + RowEditor.REQUIREMENT);
        }
        return editor;
    }

    /** The editor, which must be on a row of the result. */
    private RowEditor rowEditor() throws SQLException {
        RowEditor current = editor();
        current.checkEditable(position);
        checkOnRow();
        return current;
    }

    @Override
    void stage(int column, Conversion conversion) throws SQLException {
        connection.run(session -> {
            RowEditor current = editor().isInserting() ? editor() : rowEditor();
            if (columns().isReadOnly(column)) {
                throw Errors.misuse(
                        "the column " + columns().getColumnLabel(column) + " is generated, and cannot be set");
            }
            current.stage(column - 1, Value.of(conversion.on(session)));
        });
    }

    @Override
    public void insertRow() throws SQLException {
        connection.run(session -> editor().insert());
    }

    @Override
    public void updateRow() throws SQLException {
        connection.run(session -> rowEditor().update(position, rows));
    }

    @Override
    public void deleteRow() throws SQLException {
        connection.run(session -> rowEditor().delete(position, rows));
    }

    @Override
    public void refreshRow() throws SQLException {
        connection.run(session -> rowEditor().refresh(position, rows));
    }

    @Override
    public void cancelRowUpdates() throws SQLException {
        connection.run(session -> editor().cancel());
    }

    @Override
    public void moveToInsertRow() throws SQLException {
        connection.run(session -> editor().setInserting(true));
    }

    @Override
    public void moveToCurrentRow() throws SQLException {
        connection.run(session -> editor().setInserting(false));
    }

    @Override
    public boolean rowUpdated() throws SQLException {
        return look(() -> editor != null && editor.wasUpdated(position));
    }

    @Override
    public boolean rowDeleted() throws SQLException {
        return look(() -> editor != null && editor.wasDeleted(position));
    }

    /** Inserted rows do not join the result. */
    @Override
    public boolean rowInserted() throws SQLException {
        checkOpen();
        return false;
    }

    @Override
    public int findColumn(String label) throws SQLException {
        checkOpen();
        return columns().find(label);
    }

    @Override
    public ResultSetMetaData getMetaData() throws SQLException {
        checkOpen();
        return columns();
    }

    @Override
    public @Nullable Statement getStatement() throws SQLException {
        checkOpen();
        return statement;
    }

    @Override
    public int getType() throws SQLException {
        checkOpen();
        return mode.type();
    }

    @Override
    public int getConcurrency() throws SQLException {
        checkOpen();
        return mode.concurrency();
    }

    @Override
    public int getHoldability() throws SQLException {
        checkOpen();
        return mode.holdability();
    }

    @Override
    public void setFetchDirection(int direction) throws SQLException {
        checkOpen();
        if (ResultMode.checkDirection(direction) != FETCH_FORWARD && !mode.scrolls()) {
            throw Errors.cursorState("a TYPE_FORWARD_ONLY result set can only be fetched forward");
        }
        fetchDirection = direction;
    }

    @Override
    public int getFetchDirection() throws SQLException {
        checkOpen();
        return fetchDirection;
    }

    @Override
    public void setFetchSize(int size) throws SQLException {
        checkOpen();
        Errors.checkNotNegative(size, "the fetch size");
        fetchSize = size;
    }

    @Override
    public int getFetchSize() throws SQLException {
        checkOpen();
        return fetchSize;
    }

    @Override
    public @Nullable SQLWarning getWarnings() throws SQLException {
        checkOpen();
        return null;
    }

    @Override
    public void clearWarnings() throws SQLException {
        checkOpen();
    }

    @Override
    public String getCursorName() throws SQLException {
        throw Errors.unsupported("a named cursor");
    }

    @Override
    public boolean isClosed() {
        return closed || connection.isClosed();
    }

    /** Closes this for its statement or connection, which holds the lock. */
    public void release() {
        if (!closed) {
            closed = true;
            onRow = false;
            connection.results.remove(this);
            rows.close();
        }
    }

    @Override
    public void close() throws SQLException {
        if (closed || !connection.enterIfOpen()) {
            return;
        }
        try {
            release();
            if (statement != null) {
                statement.resultClosed();
            }
        } catch (RuntimeException e) {
            throw connection.failure(e);
        } finally {
            connection.exit();
        }
    }
}
