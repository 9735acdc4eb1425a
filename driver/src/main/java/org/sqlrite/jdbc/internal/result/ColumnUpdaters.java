package org.sqlrite.jdbc.internal.result;

import java.io.InputStream;
import java.io.Reader;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.sql.Array;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Date;
import java.sql.NClob;
import java.sql.Ref;
import java.sql.RowId;
import java.sql.SQLException;
import java.sql.SQLType;
import java.sql.SQLXML;
import java.sql.Time;
import java.sql.Timestamp;
import java.sql.Types;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.Session;
import org.sqlrite.engine.value.DataType;
import org.sqlrite.jdbc.internal.Errors;
import org.sqlrite.jdbc.internal.convert.DateOptions;
import org.sqlrite.jdbc.internal.convert.ToSql;

/** The updaters by index, which all convert a value and stage it. */
abstract class ColumnUpdaters extends LabelUpdaters {
    final ResultOwner connection;

    /** Gives an object that the engine's values take. It runs under the lock, once the column is known to be good. */
    @FunctionalInterface
    interface Conversion {
        @Nullable
        Object on(Session session) throws SQLException;
    }

    ColumnUpdaters(ResultOwner connection) {
        this.connection = connection;
    }

    abstract void checkOpen() throws SQLException;

    abstract ResultColumns columns();

    /** Remembers what the conversion gives as the column's new value, until the row is written. */
    abstract void stage(int column, Conversion conversion) throws SQLException;

    @Override
    public final void updateObject(int column, @Nullable Object value) throws SQLException {
        stageObject(column, session -> ToSql.convert(value, session.zone(), type(column)));
    }

    /** Stages what may be a number of seconds for a date or time column. */
    private void stageObject(int column, Conversion conversion) throws SQLException {
        stage(
                column,
                session -> new DateOptions(session)
                        .fromSeconds(conversion.on(session), type(column).kind()));
    }

    private DataType type(int column) throws SQLException {
        return columns().field(column).type();
    }

    @Override
    public final void updateObject(int column, @Nullable Object value, int scaleOrLength) throws SQLException {
        stageObject(
                column,
                session -> ToSql.convert(
                        value,
                        value instanceof BigDecimal ? Types.DECIMAL : Types.OTHER,
                        scaleOrLength,
                        session.zone(),
                        type(column)));
    }

    @Override
    public final void updateObject(int column, @Nullable Object value, SQLType type, int scaleOrLength)
            throws SQLException {
        stageObject(
                column, session -> ToSql.convert(value, ToSql.code(type), scaleOrLength, session.zone(), type(column)));
    }

    @Override
    public final void updateNull(int column) throws SQLException {
        updateObject(column, null);
    }

    @Override
    public final void updateBoolean(int column, boolean value) throws SQLException {
        updateObject(column, value);
    }

    @Override
    public final void updateByte(int column, byte value) throws SQLException {
        updateObject(column, value);
    }

    @Override
    public final void updateShort(int column, short value) throws SQLException {
        updateObject(column, value);
    }

    @Override
    public final void updateInt(int column, int value) throws SQLException {
        updateObject(column, value);
    }

    @Override
    public final void updateLong(int column, long value) throws SQLException {
        updateObject(column, value);
    }

    @Override
    public final void updateFloat(int column, float value) throws SQLException {
        updateObject(column, value);
    }

    @Override
    public final void updateDouble(int column, double value) throws SQLException {
        updateObject(column, value);
    }

    @Override
    public final void updateBigDecimal(int column, @Nullable BigDecimal value) throws SQLException {
        updateObject(column, value);
    }

    @Override
    public final void updateString(int column, @Nullable String value) throws SQLException {
        updateObject(column, value);
    }

    @Override
    public final void updateDate(int column, @Nullable Date value) throws SQLException {
        updateObject(column, value);
    }

    @Override
    public final void updateTime(int column, @Nullable Time value) throws SQLException {
        updateObject(column, value);
    }

    @Override
    public final void updateTimestamp(int column, @Nullable Timestamp value) throws SQLException {
        updateObject(column, value);
    }

    @Override
    public final void updateBlob(int column, @Nullable Blob value) throws SQLException {
        updateObject(column, value);
    }

    @Override
    public final void updateClob(int column, @Nullable Clob value) throws SQLException {
        updateObject(column, value);
    }

    @Override
    public final void updateNClob(int column, @Nullable NClob value) throws SQLException {
        updateObject(column, value);
    }

    @Override
    public final void updateArray(int column, @Nullable Array value) throws SQLException {
        updateObject(column, value);
    }

    @Override
    public final void updateSQLXML(int column, @Nullable SQLXML value) throws SQLException {
        updateObject(column, value);
    }

    @Override
    public final void updateNString(int column, @Nullable String value) throws SQLException {
        updateObject(column, value);
    }

    @Override
    public final void updateBytes(int column, byte @Nullable [] value) throws SQLException {
        updateObject(column, value);
    }

    @Override
    public final void updateObject(int column, @Nullable Object value, SQLType type) throws SQLException {
        updateObject(column, value, type, -1);
    }

    @Override
    public final void updateAsciiStream(int column, @Nullable InputStream value) throws SQLException {
        stage(column, session -> ToSql.text(value, ToSql.WHOLE, StandardCharsets.ISO_8859_1));
    }

    @Override
    public final void updateAsciiStream(int column, @Nullable InputStream value, int length) throws SQLException {
        stage(column, session -> ToSql.text(value, length, StandardCharsets.ISO_8859_1));
    }

    @Override
    public final void updateAsciiStream(int column, @Nullable InputStream value, long length) throws SQLException {
        stage(column, session -> ToSql.text(value, length, StandardCharsets.ISO_8859_1));
    }

    @Override
    public final void updateBinaryStream(int column, @Nullable InputStream value) throws SQLException {
        stage(column, session -> ToSql.bytes(value, ToSql.WHOLE));
    }

    @Override
    public final void updateBinaryStream(int column, @Nullable InputStream value, int length) throws SQLException {
        stage(column, session -> ToSql.bytes(value, length));
    }

    @Override
    public final void updateBinaryStream(int column, @Nullable InputStream value, long length) throws SQLException {
        stage(column, session -> ToSql.bytes(value, length));
    }

    @Override
    public final void updateCharacterStream(int column, @Nullable Reader value) throws SQLException {
        stage(column, session -> ToSql.text(value, ToSql.WHOLE));
    }

    @Override
    public final void updateCharacterStream(int column, @Nullable Reader value, int length) throws SQLException {
        stage(column, session -> ToSql.text(value, length));
    }

    @Override
    public final void updateCharacterStream(int column, @Nullable Reader value, long length) throws SQLException {
        stage(column, session -> ToSql.text(value, length));
    }

    @Override
    public final void updateNCharacterStream(int column, @Nullable Reader value) throws SQLException {
        stage(column, session -> ToSql.text(value, ToSql.WHOLE));
    }

    @Override
    public final void updateNCharacterStream(int column, @Nullable Reader value, long length) throws SQLException {
        stage(column, session -> ToSql.text(value, length));
    }

    @Override
    public final void updateBlob(int column, @Nullable InputStream value) throws SQLException {
        stage(column, session -> ToSql.bytes(value, ToSql.WHOLE));
    }

    @Override
    public final void updateBlob(int column, @Nullable InputStream value, long length) throws SQLException {
        stage(column, session -> ToSql.allBytes(value, length));
    }

    @Override
    public final void updateClob(int column, @Nullable Reader value) throws SQLException {
        stage(column, session -> ToSql.text(value, ToSql.WHOLE));
    }

    @Override
    public final void updateClob(int column, @Nullable Reader value, long length) throws SQLException {
        stage(column, session -> ToSql.allText(value, length));
    }

    @Override
    public final void updateNClob(int column, @Nullable Reader value) throws SQLException {
        stage(column, session -> ToSql.text(value, ToSql.WHOLE));
    }

    @Override
    public final void updateNClob(int column, @Nullable Reader value, long length) throws SQLException {
        stage(column, session -> ToSql.allText(value, length));
    }

    @Override
    public final void updateRef(int column, Ref value) throws SQLException {
        throw Errors.unsupported("Ref");
    }

    @Override
    public final void updateRowId(int column, RowId value) throws SQLException {
        throw Errors.unsupported("RowId");
    }
}
