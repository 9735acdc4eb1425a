package org.sqlrite.jdbc;

import java.io.PrintWriter;
import java.io.Serializable;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.util.Properties;
import java.util.logging.Logger;
import javax.sql.ConnectionPoolDataSource;
import javax.sql.DataSource;
import javax.sql.PooledConnection;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.jdbc.internal.Errors;
import org.sqlrite.jdbc.internal.SessionHandle;
import org.sqlrite.jdbc.internal.connection.DatabaseUrl;
import org.sqlrite.jdbc.internal.connection.JdbcPooledConnection;

/**
 * A JavaBean that opens connections to the database at its {@code url}. Each connection option is a property of it, in
 * camel case and null until set; an option in the URL wins. Values are checked when a connection is opened.
 */
public final class SqlriteDataSource implements DataSource, ConnectionPoolDataSource, Serializable {
    private static final long serialVersionUID = 1L;

    private final Properties options = new Properties();
    private @Nullable String url;
    private int loginTimeout;
    private transient @Nullable PrintWriter logWriter;

    /** A data source whose URL has yet to be set. */
    public SqlriteDataSource() {}

    /** A data source for the URL. */
    public SqlriteDataSource(String url) {
        this.url = url;
    }

    private SessionHandle open() throws SQLException {
        if (url == null) {
            throw Errors.of(ErrorKind.CANNOT_OPEN, "the data source has no URL; call setUrl first");
        }
        return DatabaseUrl.parse(url, options).open();
    }

    @Override
    public Connection getConnection() throws SQLException {
        return new SqlriteDriver.DriverConnection(open(), null);
    }

    /** The user and password are ignored. */
    @Override
    public Connection getConnection(@Nullable String user, @Nullable String password) throws SQLException {
        return getConnection();
    }

    @Override
    public PooledConnection getPooledConnection() throws SQLException {
        return new JdbcPooledConnection(open(), SqlriteDriver.DriverConnection::new);
    }

    /** The user and password are ignored. */
    @Override
    public PooledConnection getPooledConnection(@Nullable String user, @Nullable String password) throws SQLException {
        return getPooledConnection();
    }

    public @Nullable String getUrl() {
        return url;
    }

    public void setUrl(@Nullable String url) {
        this.url = url;
    }

    public @Nullable String getUser() {
        return options.getProperty("user");
    }

    /** Accepted because containers set it, and ignored. */
    public void setUser(@Nullable String user) {
        set("user", user);
    }

    /** Accepted because containers set it, and not kept. */
    public void setPassword(@Nullable String password) {}

    public @Nullable String getMode() {
        return options.getProperty("mode");
    }

    public void setMode(@Nullable String value) {
        set("mode", value);
    }

    public @Nullable String getSynchronous() {
        return options.getProperty("synchronous");
    }

    public void setSynchronous(@Nullable String value) {
        set("synchronous", value);
    }

    public @Nullable String getWalAutocheckpoint() {
        return options.getProperty("wal_autocheckpoint");
    }

    public void setWalAutocheckpoint(@Nullable String value) {
        set("wal_autocheckpoint", value);
    }

    public @Nullable String getCacheSize() {
        return options.getProperty("cache_size");
    }

    public void setCacheSize(@Nullable String value) {
        set("cache_size", value);
    }

    public @Nullable String getBusyTimeout() {
        return options.getProperty("busy_timeout");
    }

    public void setBusyTimeout(@Nullable String value) {
        set("busy_timeout", value);
    }

    public @Nullable String getJournalMode() {
        return options.getProperty("journal_mode");
    }

    public void setJournalMode(@Nullable String value) {
        set("journal_mode", value);
    }

    public @Nullable String getForeignKeys() {
        return options.getProperty("foreign_keys");
    }

    public void setForeignKeys(@Nullable String value) {
        set("foreign_keys", value);
    }

    public @Nullable String getRecursiveTriggers() {
        return options.getProperty("recursive_triggers");
    }

    public void setRecursiveTriggers(@Nullable String value) {
        set("recursive_triggers", value);
    }

    public @Nullable String getAutoVacuum() {
        return options.getProperty("auto_vacuum");
    }

    public void setAutoVacuum(@Nullable String value) {
        set("auto_vacuum", value);
    }

    public @Nullable String getFormat() {
        return options.getProperty("format");
    }

    public void setFormat(@Nullable String value) {
        set("format", value);
    }

    public @Nullable String getEfSearch() {
        return options.getProperty("ef_search");
    }

    public void setEfSearch(@Nullable String value) {
        set("ef_search", value);
    }

    public @Nullable String getThreads() {
        return options.getProperty("threads");
    }

    public void setThreads(@Nullable String value) {
        set("threads", value);
    }

    public @Nullable String getQueryOnly() {
        return options.getProperty("query_only");
    }

    public void setQueryOnly(@Nullable String value) {
        set("query_only", value);
    }

    public @Nullable String getCaseSensitiveLike() {
        return options.getProperty("case_sensitive_like");
    }

    public void setCaseSensitiveLike(@Nullable String value) {
        set("case_sensitive_like", value);
    }

    public @Nullable String getTransactionMode() {
        return options.getProperty("transaction_mode");
    }

    public void setTransactionMode(@Nullable String value) {
        set("transaction_mode", value);
    }

    public @Nullable String getDateClass() {
        return options.getProperty("date_class");
    }

    public void setDateClass(@Nullable String value) {
        set("date_class", value);
    }

    public @Nullable String getDatePrecision() {
        return options.getProperty("date_precision");
    }

    public void setDatePrecision(@Nullable String value) {
        set("date_precision", value);
    }

    public @Nullable String getDateStringFormat() {
        return options.getProperty("date_string_format");
    }

    public void setDateStringFormat(@Nullable String value) {
        set("date_string_format", value);
    }

    public @Nullable String getTimeZone() {
        return options.getProperty("time_zone");
    }

    public void setTimeZone(@Nullable String value) {
        set("time_zone", value);
    }

    public @Nullable String getWriters() {
        return options.getProperty("writers");
    }

    public void setWriters(@Nullable String value) {
        set("writers", value);
    }

    public @Nullable String getShare() {
        return options.getProperty("share");
    }

    public void setShare(@Nullable String value) {
        set("share", value);
    }

    public @Nullable String getDialect() {
        return options.getProperty("dialect");
    }

    public void setDialect(@Nullable String value) {
        set("dialect", value);
    }

    public @Nullable String getKeepOpen() {
        return options.getProperty("keep_open");
    }

    public void setKeepOpen(@Nullable String value) {
        set("keep_open", value);
    }

    public @Nullable String getProductName() {
        return options.getProperty("product_name");
    }

    public void setProductName(@Nullable String value) {
        set("product_name", value);
    }

    public @Nullable String getLock() {
        return options.getProperty("lock");
    }

    public void setLock(@Nullable String value) {
        set("lock", value);
    }

    private void set(String key, @Nullable String value) {
        if (value == null) {
            options.remove(key);
        } else {
            options.setProperty(key, value);
        }
    }

    @Override
    public @Nullable PrintWriter getLogWriter() {
        return logWriter;
    }

    @Override
    public void setLogWriter(@Nullable PrintWriter writer) {
        logWriter = writer;
    }

    @Override
    public int getLoginTimeout() {
        return loginTimeout;
    }

    @Override
    public void setLoginTimeout(int seconds) {
        loginTimeout = seconds;
    }

    @Override
    public Logger getParentLogger() throws SQLFeatureNotSupportedException {
        throw Errors.unsupported("logging");
    }

    @Override
    public <T> T unwrap(Class<T> type) throws SQLException {
        if (!isWrapperFor(type)) {
            throw Errors.invalid("the type to unwrap to", type);
        }
        return type.cast(this);
    }

    @Override
    public boolean isWrapperFor(@Nullable Class<?> type) {
        return type != null && type.isInstance(this);
    }
}
