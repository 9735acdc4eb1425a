package org.sqlrite.jdbc.internal.statement;

import java.io.InputStream;
import java.io.Reader;
import java.math.BigDecimal;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.sql.Array;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Date;
import java.sql.NClob;
import java.sql.PreparedStatement;
import java.sql.Ref;
import java.sql.RowId;
import java.sql.SQLException;
import java.sql.SQLType;
import java.sql.SQLXML;
import java.sql.Time;
import java.sql.Timestamp;
import java.sql.Types;
import java.time.ZoneId;
import java.util.Calendar;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.value.BoundMoment;
import org.sqlrite.engine.value.DataType;
import org.sqlrite.jdbc.internal.Errors;
import org.sqlrite.jdbc.internal.convert.DateOptions;
import org.sqlrite.jdbc.internal.convert.DateTimes;
import org.sqlrite.jdbc.internal.convert.ToSql;
import org.sqlrite.jdbc.internal.result.ResultMode;
import org.sqlrite.jdbc.internal.result.ResultOwner;

/** The setters of a prepared statement. {@link ToSql} and {@link DateTimes} do the converting. */
abstract class ParameterSetters extends StatementResults implements PreparedStatement {
    final Parameters parameters;

    ParameterSetters(ResultOwner connection, ResultMode mode, Parameters parameters) {
        super(connection, mode);
        this.parameters = parameters;
    }

    /** The type that the statement expects of a parameter, counted from 0. Needs the lock. */
    abstract DataType parameterType(int slot);

    private void set(int index, @Nullable Object converted) throws SQLException {
        checkOpen();
        if ((converted instanceof Number || converted instanceof BoundMoment) && countsSeconds()) {
            int slot = parameters.slot(index);
            DataType target = connection.call(session -> parameterType(slot));
            DateOptions options = new DateOptions(connection.handle.session);
            parameters.setObject(index, options.fromSeconds(converted, target.kind()));
        } else {
            parameters.setObject(index, converted);
        }
    }

    private boolean countsSeconds() {
        return connection.handle.session.countsSeconds();
    }

    /** Sets a date as date_class says, if that was given and the date is not for a date or time column. */
    private boolean setByDateOptions(int index, @Nullable Object value, @Nullable Calendar calendar)
            throws SQLException {
        if (!(value instanceof java.util.Date date)) {
            return false;
        }
        DateOptions options = new DateOptions(connection.handle.session);
        int slot = parameters.slot(index);
        if (!options.areGiven()
                || connection.call(session -> parameterType(slot)).kind().isTemporal()) {
            return false;
        }
        set(index, options.write(date, calendar));
        return true;
    }

    @Override
    public final void clearParameters() throws SQLException {
        checkOpen();
        parameters.clear();
    }

    @Override
    public final void setLong(int index, long value) throws SQLException {
        checkOpen();
        if (countsSeconds()) {
            set(index, value);
        } else {
            parameters.setLong(index, value);
        }
    }

    @Override
    public final void setDouble(int index, double value) throws SQLException {
        checkOpen();
        if (countsSeconds()) {
            set(index, value);
        } else {
            parameters.setDouble(index, value);
        }
    }

    @Override
    public final void setObject(int index, @Nullable Object value) throws SQLException {
        if (setByDateOptions(index, value, null)) {
            return;
        }
        if (ToSql.dependsOnTarget(value)) {
            int slot = parameters.slot(index);
            connection.run(
                    session -> setConverted(index, value, ToSql.convert(value, session.zone(), parameterType(slot))));
        } else {
            setConverted(index, value, ToSql.convert(value, connection.handle.session.zone()));
        }
    }

    private void setConverted(int index, @Nullable Object given, @Nullable Object converted) throws SQLException {
        set(index, given == converted ? given : DateTimes.bound(given, converted, connection.handle.session.zone()));
    }

    @Override
    public final void setObject(int index, @Nullable Object value, int type) throws SQLException {
        setObject(index, value, type, -1);
    }

    @Override
    public final void setObject(int index, @Nullable Object value, int type, int scaleOrLength) throws SQLException {
        int slot = parameters.slot(index);
        DataType target = ToSql.dependsOnTarget(value) ? connection.call(session -> parameterType(slot)) : DataType.ANY;
        ZoneId zone = connection.handle.session.zone();
        Object converted = ToSql.convert(value, type, scaleOrLength, zone, target);
        boolean asDate = type == Types.DATE || type == Types.TIME || type == Types.TIMESTAMP;
        if (!asDate || !setByDateOptions(index, value, null)) {
            set(index, DateTimes.boundAs(type, value, converted, zone));
        }
    }

    @Override
    public final void setTimestamp(int index, @Nullable Timestamp value, @Nullable Calendar calendar)
            throws SQLException {
        if (setByDateOptions(index, value, calendar)) {
            return;
        }
        int slot = parameters.slot(index);
        connection.run(session -> setConverted(
                index,
                value,
                value == null ? null : DateTimes.text(value, calendar, session.zone(), parameterType(slot))));
    }

    @Override
    public final void setNull(int index, int type) throws SQLException {
        set(index, null);
    }

    @Override
    public final void setNull(int index, int type, String typeName) throws SQLException {
        set(index, null);
    }

    @Override
    public final void setBoolean(int index, boolean value) throws SQLException {
        set(index, value);
    }

    @Override
    public final void setByte(int index, byte value) throws SQLException {
        setLong(index, value);
    }

    @Override
    public final void setShort(int index, short value) throws SQLException {
        setLong(index, value);
    }

    @Override
    public final void setInt(int index, int value) throws SQLException {
        setLong(index, value);
    }

    @Override
    public final void setFloat(int index, float value) throws SQLException {
        int slot = parameters.slot(index);
        connection.run(session -> setDouble(index, ToSql.widen(value, parameterType(slot))));
    }

    @Override
    public final void setBigDecimal(int index, @Nullable BigDecimal value) throws SQLException {
        set(index, value);
    }

    @Override
    public final void setString(int index, @Nullable String value) throws SQLException {
        set(index, value);
    }

    @Override
    public final void setNString(int index, @Nullable String value) throws SQLException {
        set(index, value);
    }

    @Override
    public final void setBytes(int index, byte @Nullable [] value) throws SQLException {
        set(index, value == null ? null : value.clone());
    }

    @Override
    public final void setDate(int index, @Nullable Date value) throws SQLException {
        setDate(index, value, null);
    }

    @Override
    public final void setTime(int index, @Nullable Time value) throws SQLException {
        setTime(index, value, null);
    }

    @Override
    public final void setTimestamp(int index, @Nullable Timestamp value) throws SQLException {
        setTimestamp(index, value, null);
    }

    @Override
    public final void setDate(int index, @Nullable Date value, @Nullable Calendar calendar) throws SQLException {
        if (!setByDateOptions(index, value, calendar)) {
            setConverted(index, value, DateTimes.date(value, calendar));
        }
    }

    @Override
    public final void setTime(int index, @Nullable Time value, @Nullable Calendar calendar) throws SQLException {
        if (!setByDateOptions(index, value, calendar)) {
            setConverted(index, value, DateTimes.time(value, calendar));
        }
    }

    @Override
    public final void setBlob(int index, @Nullable Blob value) throws SQLException {
        setObject(index, value);
    }

    @Override
    public final void setClob(int index, @Nullable Clob value) throws SQLException {
        setObject(index, value);
    }

    @Override
    public final void setNClob(int index, @Nullable NClob value) throws SQLException {
        setObject(index, value);
    }

    @Override
    public final void setArray(int index, @Nullable Array value) throws SQLException {
        setObject(index, value);
    }

    @Override
    public final void setURL(int index, @Nullable URL value) throws SQLException {
        setObject(index, value);
    }

    @Override
    public final void setSQLXML(int index, @Nullable SQLXML value) throws SQLException {
        setObject(index, value);
    }

    @Override
    public final void setObject(int index, @Nullable Object value, SQLType type) throws SQLException {
        setObject(index, value, ToSql.code(type));
    }

    @Override
    public final void setObject(int index, @Nullable Object value, SQLType type, int scaleOrLength)
            throws SQLException {
        setObject(index, value, ToSql.code(type), scaleOrLength);
    }

    @Override
    public final void setAsciiStream(int index, @Nullable InputStream value) throws SQLException {
        set(index, ToSql.text(value, ToSql.WHOLE, StandardCharsets.ISO_8859_1));
    }

    @Override
    public final void setAsciiStream(int index, @Nullable InputStream value, int length) throws SQLException {
        set(index, ToSql.text(value, length, StandardCharsets.ISO_8859_1));
    }

    @Override
    public final void setAsciiStream(int index, @Nullable InputStream value, long length) throws SQLException {
        set(index, ToSql.text(value, length, StandardCharsets.ISO_8859_1));
    }

    @Override
    public final void setBinaryStream(int index, @Nullable InputStream value) throws SQLException {
        set(index, ToSql.bytes(value, ToSql.WHOLE));
    }

    @Override
    public final void setBinaryStream(int index, @Nullable InputStream value, int length) throws SQLException {
        set(index, ToSql.bytes(value, length));
    }

    @Override
    public final void setBinaryStream(int index, @Nullable InputStream value, long length) throws SQLException {
        set(index, ToSql.bytes(value, length));
    }

    @Override
    public final void setCharacterStream(int index, @Nullable Reader value) throws SQLException {
        set(index, ToSql.text(value, ToSql.WHOLE));
    }

    @Override
    public final void setCharacterStream(int index, @Nullable Reader value, int length) throws SQLException {
        set(index, ToSql.text(value, length));
    }

    @Override
    public final void setCharacterStream(int index, @Nullable Reader value, long length) throws SQLException {
        set(index, ToSql.text(value, length));
    }

    @Override
    public final void setNCharacterStream(int index, @Nullable Reader value) throws SQLException {
        set(index, ToSql.text(value, ToSql.WHOLE));
    }

    @Override
    public final void setNCharacterStream(int index, @Nullable Reader value, long length) throws SQLException {
        set(index, ToSql.text(value, length));
    }

    @Override
    public final void setBlob(int index, @Nullable InputStream value) throws SQLException {
        set(index, ToSql.bytes(value, ToSql.WHOLE));
    }

    @Override
    public final void setBlob(int index, @Nullable InputStream value, long length) throws SQLException {
        set(index, ToSql.allBytes(value, length));
    }

    @Override
    public final void setClob(int index, @Nullable Reader value) throws SQLException {
        set(index, ToSql.text(value, ToSql.WHOLE));
    }

    @Override
    public final void setClob(int index, @Nullable Reader value, long length) throws SQLException {
        set(index, ToSql.allText(value, length));
    }

    @Override
    public final void setNClob(int index, @Nullable Reader value) throws SQLException {
        set(index, ToSql.text(value, ToSql.WHOLE));
    }

    @Override
    public final void setNClob(int index, @Nullable Reader value, long length) throws SQLException {
        set(index, ToSql.allText(value, length));
    }

    @Deprecated
    @Override
    public final void setUnicodeStream(int index, @Nullable InputStream value, int length) throws SQLException {
        set(index, ToSql.text(value, length, StandardCharsets.UTF_16BE));
    }

    @Override
    public final void setRef(int index, Ref value) throws SQLException {
        throw Errors.unsupported("Ref");
    }

    @Override
    public final void setRowId(int index, RowId value) throws SQLException {
        throw Errors.unsupported("RowId");
    }
}
