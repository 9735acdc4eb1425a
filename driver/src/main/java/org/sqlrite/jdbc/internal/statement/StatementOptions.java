package org.sqlrite.jdbc.internal.statement;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLWarning;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.sql.Identifiers;
import org.sqlrite.engine.value.Value;
import org.sqlrite.jdbc.internal.Errors;
import org.sqlrite.jdbc.internal.SelfWrapper;
import org.sqlrite.jdbc.internal.result.ProducingStatement;
import org.sqlrite.jdbc.internal.result.ResultMode;
import org.sqlrite.jdbc.internal.result.ResultOwner;

/** The settings of a statement, and the quoting of text for it. */
abstract class StatementOptions extends SelfWrapper implements ProducingStatement {
    final ResultOwner connection;
    final ResultMode mode;

    boolean closed;
    boolean closeOnCompletion;
    boolean poolable;
    long maxRows;
    int maxFieldSize;
    int timeoutSeconds;
    int fetchSize;
    int fetchDirection = ResultSet.FETCH_FORWARD;

    @Nullable
    SQLWarning warnings;

    StatementOptions(ResultOwner connection, ResultMode mode) {
        this.connection = connection;
        this.mode = mode;
    }

    final void checkOpen() throws SQLException {
        connection.checkOpen();
        if (closed) {
            throw Errors.misuse("the statement is closed");
        }
    }

    @Override
    public final int maxFieldSize() {
        return maxFieldSize;
    }

    @Override
    public final int fetchSize() {
        return fetchSize;
    }

    @Override
    public final int fetchDirection() {
        return fetchDirection;
    }

    /** A count for the methods that predate large counts. */
    static int narrow(long count) {
        return (int) Math.min(count, Integer.MAX_VALUE);
    }

    @Override
    public final boolean isClosed() {
        return closed || connection.isClosed();
    }

    @Override
    public final Connection getConnection() throws SQLException {
        checkOpen();
        return connection;
    }

    @Override
    public final int getMaxFieldSize() throws SQLException {
        checkOpen();
        return maxFieldSize;
    }

    @Override
    public final void setMaxFieldSize(int size) throws SQLException {
        checkOpen();
        Errors.checkNotNegative(size, "the field size");
        maxFieldSize = size;
    }

    @Override
    public final int getMaxRows() throws SQLException {
        return narrow(getLargeMaxRows());
    }

    @Override
    public final void setMaxRows(int rows) throws SQLException {
        setLargeMaxRows(rows);
    }

    @Override
    public final long getLargeMaxRows() throws SQLException {
        checkOpen();
        return maxRows;
    }

    @Override
    public final void setLargeMaxRows(long rows) throws SQLException {
        checkOpen();
        Errors.checkNotNegative(rows, "the row limit");
        maxRows = rows;
    }

    /** Escapes are part of the engine's grammar, and mean nothing else in it, so there is nothing to turn off. */
    @Override
    public final void setEscapeProcessing(boolean enable) throws SQLException {
        checkOpen();
    }

    @Override
    public final int getQueryTimeout() throws SQLException {
        checkOpen();
        return timeoutSeconds;
    }

    @Override
    public final void setQueryTimeout(int seconds) throws SQLException {
        checkOpen();
        Errors.checkNotNegative(seconds, "the timeout");
        timeoutSeconds = seconds;
    }

    @Override
    public final @Nullable SQLWarning getWarnings() throws SQLException {
        checkOpen();
        return warnings;
    }

    @Override
    public final void clearWarnings() throws SQLException {
        checkOpen();
        warnings = null;
    }

    /** Does nothing, as JDBC asks of a database without positioned updates. */
    @Override
    public final void setCursorName(String name) throws SQLException {
        checkOpen();
    }

    @Override
    public final void setFetchDirection(int direction) throws SQLException {
        checkOpen();
        fetchDirection = ResultMode.checkDirection(direction);
    }

    @Override
    public final int getFetchDirection() throws SQLException {
        checkOpen();
        return fetchDirection;
    }

    @Override
    public final void setFetchSize(int rows) throws SQLException {
        checkOpen();
        Errors.checkNotNegative(rows, "the fetch size");
        fetchSize = rows;
    }

    @Override
    public final int getFetchSize() throws SQLException {
        checkOpen();
        return fetchSize;
    }

    @Override
    public final int getResultSetConcurrency() throws SQLException {
        checkOpen();
        return mode.concurrency();
    }

    @Override
    public final int getResultSetType() throws SQLException {
        checkOpen();
        return mode.type();
    }

    @Override
    public final int getResultSetHoldability() throws SQLException {
        checkOpen();
        return mode.holdability();
    }

    @Override
    public final void setPoolable(boolean wanted) throws SQLException {
        checkOpen();
        poolable = wanted;
    }

    @Override
    public final boolean isPoolable() throws SQLException {
        checkOpen();
        return poolable;
    }

    @Override
    public final void closeOnCompletion() throws SQLException {
        checkOpen();
        closeOnCompletion = true;
    }

    @Override
    public final boolean isCloseOnCompletion() throws SQLException {
        checkOpen();
        return closeOnCompletion;
    }

    @Override
    public final String enquoteLiteral(String text) throws SQLException {
        return Value.of(Errors.required(text, "the text")).toSql();
    }

    @Override
    public final String enquoteNCharLiteral(String text) throws SQLException {
        return enquoteLiteral(text);
    }

    @Override
    public final boolean isSimpleIdentifier(String name) throws SQLException {
        return !Identifiers.needsQuotes(Errors.required(name, "the name"));
    }

    @Override
    public final String enquoteIdentifier(String name, boolean alwaysQuote) throws SQLException {
        if (isSimpleIdentifier(name)) {
            return alwaysQuote ? '"' + name + '"' : name;
        }
        boolean quoted = name.length() > 2
                && name.startsWith("\"")
                && name.endsWith("\"")
                && name.substring(1, name.length() - 1).replace("\"\"", "").indexOf('"') < 0;
        return quoted ? name : Identifiers.quote(name);
    }
}
