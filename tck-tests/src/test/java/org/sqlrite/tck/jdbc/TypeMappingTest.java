package org.sqlrite.tck.jdbc;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.sql.Array;
import java.sql.JDBCType;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Types;
import java.time.LocalDate;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sqlrite.tck.TestDatabase;

class TypeMappingTest extends JdbcFixture {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            INTEGER                  | 1099511627776         | BIGINT                  | java.lang.Long
            SMALLINT                 | 1                     | BIGINT                  | java.lang.Long
            BOOLEAN                  | 1                     | BOOLEAN                 | java.lang.Boolean
            REAL                     | 1                     | DOUBLE                  | java.lang.Double
            NUMERIC                  | 1                     | DECIMAL                 | java.math.BigDecimal
            TEXT                     | 1                     | VARCHAR                 | java.lang.String
            JSON                     | '[1]'                 | VARCHAR                 | java.lang.String
            BLOB                     | x'00'                 | VARBINARY               | [B
            UUID                     | random_uuid()         | OTHER                   | java.util.UUID
            DATE                     | '2024-01-01'          | DATE                    | java.sql.Date
            TIME                     | '01:02'               | TIME                    | java.sql.Time
            DATETIME                 | '2024-01-01 01:02'    | TIMESTAMP               | java.sql.Timestamp
            TIMESTAMP WITH TIME ZONE | '2024-01-01 01:02+01' | TIMESTAMP_WITH_TIMEZONE | java.time.OffsetDateTime
            VECTOR(2)                | '[1, 2]'              | ARRAY                   | java.sql.Array
            ANY                      | 1                     | OTHER                   | java.lang.Object
            """)
    void resultsTheCatalogAndTheTypeListAgree(String declared, String literal, JDBCType type, Class<?> javaClass)
            throws SQLException {
        db.execute("CREATE TABLE t (x " + declared + ")", "INSERT INTO t VALUES (" + literal + ")");
        ResultSet result = row("SELECT x FROM t");
        ResultSetMetaData columns = result.getMetaData();
        assertInstanceOf(javaClass, result.getObject(1));
        assertEquals(javaClass.getName(), columns.getColumnClassName(1));
        String expected = declared.replace("(2)", "") + "|" + type.getVendorTypeNumber();
        assertEquals(expected, columns.getColumnTypeName(1) + "|" + columns.getColumnType(1));
        assertEquals(
                List.of(expected),
                TestDatabase.rows(connection.getMetaData().getColumns(null, null, "t", "x"), "TYPE_NAME", "DATA_TYPE"));
        assertTrue(TestDatabase.rows(connection.getMetaData().getTypeInfo(), "TYPE_NAME", "DATA_TYPE")
                .contains(expected));
    }

    @Test
    void anExpressionGivesOneClassOnEveryRow() throws SQLException {
        ResultSet result = statement.executeQuery(
                "SELECT CASE column1 WHEN 1 THEN 1 ELSE 2.5 END, column1 + 1 FROM (VALUES (1), (2))");
        assertEquals("BIGINT", result.getMetaData().getColumnTypeName(2));
        assertEquals(1.0, onFirstRow(result).getObject(1));
        assertEquals(2.5, onFirstRow(result).getObject(1));
    }

    @Test
    void anIntegerThatOverflowedIsNotCutToFit() throws SQLException {
        ResultSet result = row("SELECT 9223372036854775807 + 1");
        assertEquals(0x1p63, result.getObject(1));
        assertState("22003", () -> result.getLong(1));
    }

    @Test
    void integerGettersCutFractionsAndRefuseOverflow() throws SQLException {
        ResultSet result = row("SELECT -2.9, 1e300, 40000");
        assertEquals(-2, result.getInt(1));
        assertEquals(-2, result.getObject(1, int.class));
        assertState("22003", () -> result.getFloat(2));
        assertState("22003", () -> result.getShort(3));
    }

    @Test
    void anOuterJoinMakesColumnsNullable() throws SQLException {
        createItems();
        ResultSetMetaData columns = row("SELECT a.id, b.id, a.name FROM item a LEFT JOIN item b ON b.id = 0")
                .getMetaData();
        assertEquals(ResultSetMetaData.columnNoNulls, columns.isNullable(1));
        assertEquals(ResultSetMetaData.columnNullable, columns.isNullable(2));
        assertTrue(columns.isAutoIncrement(1));
        assertFalse(columns.isAutoIncrement(3));
    }

    @Test
    void vectorsAreFloatArraysAndSqlArrays() throws SQLException {
        db.execute("CREATE TABLE v (x VECTOR(2))");
        PreparedStatement insert = connection.prepareStatement("INSERT INTO v VALUES (?), (?)");
        insert.setObject(1, new float[] {0.5f, -2});
        insert.setArray(2, connection.createArrayOf("REAL", new Double[] {3.0, 4.0}));
        insert.executeUpdate();
        ResultSet result = row("SELECT x FROM v");
        assertArrayEquals(new float[] {0.5f, -2}, result.getObject(1, float[].class));
        Array array = onFirstRow(result).getArray(1);
        assertArrayEquals(new Float[] {3f, 4f}, (Float[]) array.getArray());
        assertRows(array.getResultSet(2, 1), "2|4.0");
    }

    @Test
    void aRefusedValueLeavesTheParameterAsItWas() throws SQLException {
        PreparedStatement query = connection.prepareStatement("SELECT ?");
        query.setObject(1, "1.255", Types.DECIMAL, 2);
        assertState("22018", () -> query.setObject(1, new Object()));
        assertState("22007", () -> query.setObject(1, LocalDate.MAX));
        assertState("22023", () -> query.setBinaryStream(1, new ByteArrayInputStream(new byte[1]), 2));
        assertRows(query.executeQuery(), "1.26");
    }
}
