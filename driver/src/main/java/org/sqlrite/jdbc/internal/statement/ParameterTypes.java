package org.sqlrite.jdbc.internal.statement;

import java.sql.ParameterMetaData;
import java.sql.SQLException;
import java.util.List;
import org.sqlrite.engine.value.DataType;
import org.sqlrite.jdbc.internal.Errors;
import org.sqlrite.jdbc.internal.SelfWrapper;
import org.sqlrite.jdbc.internal.convert.JdbcType;

/** What a statement expects of its parameters. One whose type cannot be told from its place is OTHER. */
final class ParameterTypes extends SelfWrapper implements ParameterMetaData {
    private final List<DataType> types;

    ParameterTypes(List<DataType> types) {
        this.types = types;
    }

    private DataType type(int index) throws SQLException {
        if (index < 1 || index > types.size()) {
            throw Errors.noSuchIndex("parameter", index, types.size());
        }
        return types.get(index - 1);
    }

    @Override
    public int getParameterCount() {
        return types.size();
    }

    @Override
    public int isNullable(int index) throws SQLException {
        type(index);
        return parameterNullableUnknown;
    }

    @Override
    public boolean isSigned(int index) throws SQLException {
        return JdbcType.of(type(index)).isNumber();
    }

    @Override
    public int getPrecision(int index) throws SQLException {
        return JdbcType.of(type(index)).precision(type(index));
    }

    @Override
    public int getScale(int index) throws SQLException {
        return JdbcType.of(type(index)).scale(type(index));
    }

    @Override
    public int getParameterType(int index) throws SQLException {
        return JdbcType.of(type(index)).code;
    }

    @Override
    public String getParameterTypeName(int index) throws SQLException {
        return JdbcType.name(type(index));
    }

    @Override
    public String getParameterClassName(int index) throws SQLException {
        return JdbcType.of(type(index)).javaClass.getName();
    }

    @Override
    public int getParameterMode(int index) throws SQLException {
        type(index);
        return parameterModeIn;
    }
}
