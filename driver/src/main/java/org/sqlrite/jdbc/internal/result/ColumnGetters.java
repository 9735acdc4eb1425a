package org.sqlrite.jdbc.internal.result;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.Reader;
import java.math.BigDecimal;
import java.net.URL;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.sql.Array;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Date;
import java.sql.NClob;
import java.sql.Ref;
import java.sql.RowId;
import java.sql.SQLException;
import java.sql.SQLXML;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.ZoneId;
import java.util.Calendar;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.value.Value;
import org.sqlrite.jdbc.internal.Errors;
import org.sqlrite.jdbc.internal.convert.DateOptions;
import org.sqlrite.jdbc.internal.convert.FromSql;
import org.sqlrite.jdbc.internal.convert.JdbcType;
import org.sqlrite.jdbc.internal.convert.ToSql;

/** The getters by index. The common ones are written out, so that they neither box nor allocate. */
abstract class ColumnGetters extends LabelGetters {
    private boolean wasNull;

    ColumnGetters(ResultOwner connection) {
        super(connection);
    }

    /** A column, from 1, of the current row. Needs the lock. */
    abstract Value value(int column) throws SQLException;

    private Value read(int column) throws SQLException {
        Value value = value(column);
        wasNull = value.isNull();
        return value;
    }

    /** As a long, a value of a date or time column is its milliseconds or seconds since 1970. */
    private Value countIfDate(Value value, int column) throws SQLException {
        JdbcType type = columns().type(column);
        return type == JdbcType.DATE || type.hasFraction()
                ? new DateOptions(connection.handle.session).toCount(value)
                : value;
    }

    @Override
    public final boolean wasNull() throws SQLException {
        checkOpen();
        return wasNull;
    }

    @Override
    public final long getLong(int column) throws SQLException {
        connection.enter();
        try {
            Value value = read(column);
            return FromSql.toLong(value.kind() == Value.TEXT ? countIfDate(value, column) : value);
        } catch (RuntimeException e) {
            throw connection.failure(e);
        } finally {
            connection.exit();
        }
    }

    @Override
    public final int getInt(int column) throws SQLException {
        return FromSql.toInt(getLong(column));
    }

    @Override
    public final short getShort(int column) throws SQLException {
        return FromSql.toShort(getLong(column));
    }

    @Override
    public final byte getByte(int column) throws SQLException {
        return FromSql.toByte(getLong(column));
    }

    @Override
    public final double getDouble(int column) throws SQLException {
        connection.enter();
        try {
            return FromSql.toDouble(read(column));
        } catch (RuntimeException e) {
            throw connection.failure(e);
        } finally {
            connection.exit();
        }
    }

    @Override
    public final float getFloat(int column) throws SQLException {
        return FromSql.toFloat(getDouble(column));
    }

    @Override
    public final boolean getBoolean(int column) throws SQLException {
        connection.enter();
        try {
            return FromSql.toBoolean(read(column));
        } catch (RuntimeException e) {
            throw connection.failure(e);
        } finally {
            connection.exit();
        }
    }

    @Override
    public final @Nullable String getString(int column) throws SQLException {
        connection.enter();
        try {
            Value value = read(column);
            return value.isNull() ? null : value.asText();
        } catch (RuntimeException | VirtualMachineError e) {
            throw connection.failure(e);
        } finally {
            connection.exit();
        }
    }

    @Override
    public final @Nullable Object getObject(int column) throws SQLException {
        return get(column, Object.class, null);
    }

    @Override
    public final <T> @Nullable T getObject(int column, Class<T> type) throws SQLException {
        return get(column, Errors.required(type, "the class"), null);
    }

    private <T> @Nullable T get(int column, Class<T> type, @Nullable Calendar calendar) throws SQLException {
        connection.enter();
        try {
            Value value = read(column);
            if (value.isNull()) {
                return null;
            }
            if (type == Array.class || (type == Object.class && columns().type(column) == JdbcType.VECTOR)) {
                return type.cast(new VectorArray(connection, value.asVector().clone()));
            }
            Object date = type == Object.class
                    ? null
                    : new DateOptions(connection.handle.session).read(value, type, calendar);
            if (date != null) {
                return type.cast(date);
            } else if (FromSql.boxed(type) == Long.class) {
                value = countIfDate(value, column);
            }
            ZoneId zone = connection.handle.session.zone();
            return FromSql.boxed(type)
                    .cast(
                            type == Object.class
                                    ? FromSql.natural(value, columns().type(column), zone)
                                    : FromSql.convert(value, type, calendar, zone));
        } catch (RuntimeException | VirtualMachineError e) {
            throw connection.failure(e);
        } finally {
            connection.exit();
        }
    }

    @Override
    public final @Nullable Object getObject(int column, Map<String, Class<?>> map) throws SQLException {
        Errors.checkNoTypeMap(map);
        return getObject(column);
    }

    @Deprecated
    @Override
    public final @Nullable BigDecimal getBigDecimal(int column, int scale) throws SQLException {
        BigDecimal value = getBigDecimal(column);
        return value == null ? null : ToSql.rounded(value, scale);
    }

    @Override
    public final @Nullable InputStream getAsciiStream(int column) throws SQLException {
        return encoded(column, StandardCharsets.US_ASCII);
    }

    @Deprecated
    @Override
    public final @Nullable InputStream getUnicodeStream(int column) throws SQLException {
        return encoded(column, StandardCharsets.UTF_16BE);
    }

    private @Nullable InputStream encoded(int column, Charset charset) throws SQLException {
        String text = getString(column);
        return text == null ? null : new ByteArrayInputStream(text.getBytes(charset));
    }

    @Override
    public final @Nullable Array getArray(int column) throws SQLException {
        return get(column, Array.class, null);
    }

    @Override
    public final @Nullable BigDecimal getBigDecimal(int column) throws SQLException {
        return get(column, BigDecimal.class, null);
    }

    @Override
    public final @Nullable Date getDate(int column) throws SQLException {
        return get(column, Date.class, null);
    }

    @Override
    public final @Nullable Time getTime(int column) throws SQLException {
        return get(column, Time.class, null);
    }

    @Override
    public final @Nullable Timestamp getTimestamp(int column) throws SQLException {
        return get(column, Timestamp.class, null);
    }

    @Override
    public final @Nullable Blob getBlob(int column) throws SQLException {
        return get(column, Blob.class, null);
    }

    @Override
    public final @Nullable Clob getClob(int column) throws SQLException {
        return get(column, Clob.class, null);
    }

    @Override
    public final @Nullable NClob getNClob(int column) throws SQLException {
        return get(column, NClob.class, null);
    }

    @Override
    public final @Nullable URL getURL(int column) throws SQLException {
        return get(column, URL.class, null);
    }

    @Override
    public final byte @Nullable [] getBytes(int column) throws SQLException {
        return get(column, byte[].class, null);
    }

    @Override
    public final @Nullable InputStream getBinaryStream(int column) throws SQLException {
        return get(column, InputStream.class, null);
    }

    @Override
    public final @Nullable Reader getCharacterStream(int column) throws SQLException {
        return get(column, Reader.class, null);
    }

    @Override
    public final @Nullable Reader getNCharacterStream(int column) throws SQLException {
        return get(column, Reader.class, null);
    }

    @Override
    public final @Nullable String getNString(int column) throws SQLException {
        return get(column, String.class, null);
    }

    @Override
    public final @Nullable Date getDate(int column, @Nullable Calendar calendar) throws SQLException {
        return get(column, Date.class, calendar);
    }

    @Override
    public final @Nullable Time getTime(int column, @Nullable Calendar calendar) throws SQLException {
        return get(column, Time.class, calendar);
    }

    @Override
    public final @Nullable Timestamp getTimestamp(int column, @Nullable Calendar calendar) throws SQLException {
        return get(column, Timestamp.class, calendar);
    }

    @Override
    public final Ref getRef(int column) throws SQLException {
        throw Errors.unsupported("Ref");
    }

    @Override
    public final RowId getRowId(int column) throws SQLException {
        throw Errors.unsupported("RowId");
    }

    @Override
    public final @Nullable SQLXML getSQLXML(int column) throws SQLException {
        return get(column, SQLXML.class, null);
    }
}
