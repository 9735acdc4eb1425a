package org.sqlrite.tck.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Types;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ResultSetMetaDataConformanceTest extends JdbcFixture {
    @BeforeEach
    void table() throws SQLException {
        db.execute(
                "CREATE TABLE M (ID BIGINT NOT NULL PRIMARY KEY, NAME VARCHAR(20), PRICE DECIMAL (10, 5), SEEN TIMESTAMP, OK BOOLEAN)",
                "INSERT INTO M VALUES (1, NULL, NULL, NULL, NULL), (1099511627776, 'a', 1.5, '2024-01-01 00:00:00', TRUE)");
    }

    private static List<String> describe(ResultSet result) throws SQLException {
        ResultSetMetaData columns = result.getMetaData();
        List<String> all = new ArrayList<>();
        for (int i = 1; i <= columns.getColumnCount(); i++) {
            all.add(columns.getColumnType(i) + " " + columns.getColumnTypeName(i) + " " + columns.getColumnClassName(i)
                    + " " + columns.getPrecision(i) + " " + columns.getScale(i) + " " + columns.isNullable(i));
        }
        return all;
    }

    @Test
    void theDescriptionNeverDependsOnARow() throws SQLException {
        String select = "SELECT M.*, PRICE * 2, UPPER(NAME) FROM M";
        List<String> empty = describe(statement.executeQuery(select + " WHERE ID = 0"));
        ResultSet result = statement.executeQuery(select);
        do {
            assertEquals(empty, describe(result));
        } while (result.next());
    }

    @Test
    void aBigintIsAlwaysALong() throws SQLException {
        ResultSet result = row("SELECT ID FROM M ORDER BY ID");
        assertEquals(Long.class.getName(), result.getMetaData().getColumnClassName(1));
        assertEquals(1L, result.getObject(1));
        assertEquals(1L << 40, onFirstRow(result).getObject(1));
    }

    @Test
    void anAliasChangesTheLabelButNotTheName() throws SQLException {
        ResultSetMetaData columns = row("SELECT X.NAME AS N FROM M X").getMetaData();
        assertEquals("N", columns.getColumnLabel(1));
        assertEquals("NAME", columns.getColumnName(1));
        assertEquals("M", columns.getTableName(1));
    }

    @Test
    void sizesAndNullabilityFollowTheDeclaration() throws SQLException {
        ResultSetMetaData columns = row("SELECT * FROM M").getMetaData();
        assertEquals(ResultSetMetaData.columnNoNulls, columns.isNullable(1));
        assertEquals(ResultSetMetaData.columnNullable, columns.isNullable(2));
        assertEquals(20, columns.getPrecision(2));
        assertEquals(10, columns.getPrecision(3));
        assertEquals(5, columns.getScale(3));
        assertEquals(Types.BOOLEAN, columns.getColumnType(5));
        assertFails(() -> columns.getColumnType(6));
    }

    @Test
    void aTimestampHasOneTypeInResultsAndInTheCatalog() throws SQLException {
        assertEquals(Types.TIMESTAMP, row("SELECT SEEN FROM M").getMetaData().getColumnType(1));
        assertEquals(
                Types.TIMESTAMP,
                onFirstRow(connection.getMetaData().getColumns(null, null, "M", "SEEN"))
                        .getInt("DATA_TYPE"));
    }

    @Test
    void expressionsHaveTypes() throws SQLException {
        ResultSetMetaData columns = row("SELECT COUNT(*), MAX(NAME), MIN(SEEN), CAST(NULL AS DATE) FROM M")
                .getMetaData();
        assertEquals(Types.BIGINT, columns.getColumnType(1));
        assertEquals(Types.VARCHAR, columns.getColumnType(2));
        assertEquals(Types.TIMESTAMP, columns.getColumnType(3));
        assertEquals(Types.DATE, columns.getColumnType(4));
        assertEquals("", columns.getTableName(1));
    }
}
