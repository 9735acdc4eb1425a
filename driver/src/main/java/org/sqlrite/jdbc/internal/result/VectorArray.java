package org.sqlrite.jdbc.internal.result;

import java.sql.Array;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Types;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import org.sqlrite.jdbc.internal.Errors;
import org.sqlrite.jdbc.internal.convert.LargeObject;

/** A VECTOR as an array of REAL. */
public final class VectorArray extends LargeObject implements Array {
    private final ResultOwner connection;
    private final float[] vector;

    public VectorArray(ResultOwner connection, float[] vector) {
        this.connection = connection;
        this.vector = vector;
    }

    @Override
    public int size() {
        return vector.length;
    }

    @Override
    public String getBaseTypeName() throws SQLException {
        length();
        return "REAL";
    }

    @Override
    public int getBaseType() throws SQLException {
        length();
        return Types.REAL;
    }

    @Override
    public Float[] getArray() throws SQLException {
        return getArray(1, vector.length);
    }

    @Override
    public Float[] getArray(Map<String, Class<?>> map) throws SQLException {
        return getArray(1, vector.length, map);
    }

    @Override
    public Float[] getArray(long index, int count) throws SQLException {
        return IntStream.range(offset(index), end(index, count))
                .mapToObj(i -> vector[i])
                .toArray(Float[]::new);
    }

    @Override
    public Float[] getArray(long index, int count, Map<String, Class<?>> map) throws SQLException {
        Errors.checkNoTypeMap(map);
        return getArray(index, count);
    }

    @Override
    public ResultSet getResultSet() throws SQLException {
        return getResultSet(1, vector.length);
    }

    @Override
    public ResultSet getResultSet(Map<String, Class<?>> map) throws SQLException {
        return getResultSet(1, vector.length, map);
    }

    @Override
    public ResultSet getResultSet(long index, int count) throws SQLException {
        ResultBuilder result = new ResultBuilder("INDEX:long VALUE:real");
        for (int i = offset(index), end = end(index, count); i < end; i++) {
            result.add(i + 1, (double) vector[i]);
        }
        return result.open(connection);
    }

    @Override
    public ResultSet getResultSet(long index, int count, Map<String, Class<?>> map) throws SQLException {
        Errors.checkNoTypeMap(map);
        return getResultSet(index, count);
    }

    @Override
    public String toString() {
        return Arrays.toString(vector);
    }
}
