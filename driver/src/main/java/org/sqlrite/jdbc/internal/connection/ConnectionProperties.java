package org.sqlrite.jdbc.internal.connection;

import java.sql.Blob;
import java.sql.CallableStatement;
import java.sql.Clob;
import java.sql.NClob;
import java.sql.ResultSet;
import java.sql.SQLClientInfoException;
import java.sql.SQLException;
import java.sql.SQLXML;
import java.sql.ShardingKey;
import java.sql.Struct;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Catalog;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.jdbc.internal.Errors;
import org.sqlrite.jdbc.internal.SessionHandle;
import org.sqlrite.jdbc.internal.convert.JdbcBlob;
import org.sqlrite.jdbc.internal.convert.JdbcClob;
import org.sqlrite.jdbc.internal.convert.JdbcXml;
import org.sqlrite.jdbc.internal.result.ColumnsCache;
import org.sqlrite.jdbc.internal.result.ResultMode;
import org.sqlrite.jdbc.internal.result.ResultOwner;

/** The parts of a connection that never reach the engine: remembered settings, value factories and refusals. */
abstract class ConnectionProperties extends ResultOwner {
    private final Properties clientInfo = new Properties();
    private int holdability = ResultSet.HOLD_CURSORS_OVER_COMMIT;
    private int networkTimeout;

    ConnectionProperties(SessionHandle handle, ColumnsCache columns) {
        super(handle, columns);
    }

    @Override
    public final void setHoldability(int newHoldability) throws SQLException {
        checkOpen();
        holdability = ResultMode.checkHoldability(newHoldability);
    }

    @Override
    public final int getHoldability() throws SQLException {
        checkOpen();
        return holdability;
    }

    @Override
    public final String nativeSQL(String sql) throws SQLException {
        checkOpen();
        // The engine's grammar includes the JDBC escapes.
        return Errors.required(sql, "the SQL");
    }

    @Override
    public final void setCatalog(@Nullable String catalog) throws SQLException {
        checkOpen();
    }

    @Override
    public final @Nullable String getCatalog() throws SQLException {
        checkOpen();
        return null;
    }

    @Override
    public final void setSchema(@Nullable String schema) throws SQLException {
        checkOpen();
        if (schema != null && !Catalog.isMain(schema)) {
            throw Errors.of(ErrorKind.NO_SUCH_OBJECT, "the current schema is always main, and cannot be " + schema);
        }
    }

    @Override
    public final String getSchema() throws SQLException {
        checkOpen();
        return Catalog.MAIN;
    }

    @Override
    public final void setNetworkTimeout(@Nullable Executor executor, int milliseconds) throws SQLException {
        checkOpen();
        Errors.checkNotNegative(milliseconds, "the network timeout");
        networkTimeout = milliseconds;
    }

    @Override
    public final int getNetworkTimeout() throws SQLException {
        checkOpen();
        return networkTimeout;
    }

    @Override
    public final Map<String, Class<?>> getTypeMap() throws SQLException {
        checkOpen();
        return new HashMap<>();
    }

    @Override
    public final void setTypeMap(Map<String, Class<?>> map) throws SQLException {
        checkOpen();
        Errors.checkNoTypeMap(map);
    }

    @Override
    public final void setClientInfo(String name, @Nullable String value) throws SQLClientInfoException {
        checkClientInfo(name);
        if (value == null) {
            clientInfo.remove(name);
        } else {
            clientInfo.setProperty(name, value);
        }
    }

    @Override
    public final void setClientInfo(Properties properties) throws SQLClientInfoException {
        checkClientInfo(properties);
        clientInfo.clear();
        for (String name : properties.stringPropertyNames()) {
            setClientInfo(name, properties.getProperty(name));
        }
    }

    private void checkClientInfo(@Nullable Object argument) throws SQLClientInfoException {
        try {
            checkOpen();
            Errors.required(argument, "client info");
        } catch (SQLException e) {
            throw new SQLClientInfoException(e.getMessage(), e.getSQLState(), e.getErrorCode(), Map.of(), e);
        }
    }

    @Override
    public final @Nullable String getClientInfo(String name) throws SQLException {
        checkOpen();
        return clientInfo.getProperty(Errors.required(name, "the name"));
    }

    @Override
    public final Properties getClientInfo() throws SQLException {
        checkOpen();
        return (Properties) clientInfo.clone();
    }

    @Override
    public final Blob createBlob() throws SQLException {
        checkOpen();
        return new JdbcBlob(new byte[0]);
    }

    @Override
    public final Clob createClob() throws SQLException {
        return createNClob();
    }

    @Override
    public final NClob createNClob() throws SQLException {
        checkOpen();
        return new JdbcClob("");
    }

    @Override
    public final SQLXML createSQLXML() throws SQLException {
        checkOpen();
        return new JdbcXml("");
    }

    @Override
    public final Struct createStruct(String typeName, Object[] attributes) throws SQLException {
        throw Errors.unsupported("a structured type");
    }

    @Override
    public final CallableStatement prepareCall(String sql) throws SQLException {
        throw Errors.unsupported("a stored procedure call");
    }

    @Override
    public final CallableStatement prepareCall(String sql, int type, int concurrency) throws SQLException {
        return prepareCall(sql);
    }

    @Override
    public final CallableStatement prepareCall(String sql, int type, int concurrency, int cursorHoldability)
            throws SQLException {
        return prepareCall(sql);
    }

    @Override
    public final void setShardingKey(ShardingKey key) throws SQLException {
        throw Errors.unsupported("sharding");
    }

    @Override
    public final void setShardingKey(ShardingKey key, ShardingKey superKey) throws SQLException {
        throw Errors.unsupported("sharding");
    }

    @Override
    public final boolean setShardingKeyIfValid(ShardingKey key, int timeout) throws SQLException {
        throw Errors.unsupported("sharding");
    }

    @Override
    public final boolean setShardingKeyIfValid(ShardingKey key, ShardingKey superKey, int timeout) throws SQLException {
        throw Errors.unsupported("sharding");
    }
}
