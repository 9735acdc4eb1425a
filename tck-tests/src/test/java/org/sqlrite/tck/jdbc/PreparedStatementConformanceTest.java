package org.sqlrite.tck.jdbc;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.math.BigDecimal;
import java.sql.BatchUpdateException;
import java.sql.JDBCType;
import java.sql.ParameterMetaData;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Types;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class PreparedStatementConformanceTest extends JdbcFixture {
    private static final String INSERT = "INSERT INTO ITEM VALUES (?, ?)";

    @BeforeEach
    void items() throws SQLException {
        createItems();
    }

    @Test
    void parametersLastUntilTheyAreCleared() throws SQLException {
        PreparedStatement query = connection.prepareStatement("SELECT NAME FROM ITEM WHERE ID = ?");
        query.setInt(1, 2);
        assertRows(query.executeQuery(), "b");
        assertRows(query.executeQuery(), "b");
        query.clearParameters();
        assertFails(query::executeQuery);
    }

    @Test
    void settingAParameterDoesNotDisturbAnOpenResult() throws SQLException {
        PreparedStatement query = connection.prepareStatement("SELECT ID FROM ITEM WHERE NAME <> ? ORDER BY ID");
        query.setString(1, "b");
        ResultSet result = query.executeQuery();
        query.setString(1, "c");
        assertRows(result, "1", "3");
    }

    @Test
    void twoStatementsWithOneTextAreIndependent() throws SQLException {
        String sql = "SELECT ID FROM ITEM WHERE ID + 0 <> ? ORDER BY ID";
        PreparedStatement one = connection.prepareStatement(sql);
        PreparedStatement two = connection.prepareStatement(sql);
        one.setInt(1, 2);
        two.setInt(1, 3);
        ResultSet first = one.executeQuery();
        assertRows(two.executeQuery(), "1", "2");
        assertRows(first, "1", "3");
    }

    @Test
    void aParameterOutOfRangeIsRefused() throws SQLException {
        PreparedStatement insert = connection.prepareStatement(INSERT);
        assertFails(() -> insert.setInt(0, 1));
        assertFails(() -> insert.setString(3, "x"));
    }

    @Test
    void mistakesShowWhenPreparing() {
        assertFails(() -> connection.prepareStatement("SELECT * FROM MISSING"));
    }

    @Test
    void otherSqlIsRefused() throws SQLException {
        PreparedStatement insert = connection.prepareStatement(INSERT);
        assertFails(() -> insert.executeUpdate("DELETE FROM ITEM"));
        assertFails(() -> insert.addBatch("DELETE FROM ITEM"));
    }

    @Test
    void goodDuplicateGoodLeavesTwoRows() throws SQLException {
        PreparedStatement insert = connection.prepareStatement(INSERT);
        assertEquals(1, bind(insert, 4, "d").executeUpdate());
        assertFails(bind(insert, 4, "e")::executeUpdate);
        assertEquals(1, bind(insert, 5, "f").executeUpdate());
        assertRows("SELECT NAME FROM ITEM WHERE ID > 3 ORDER BY ID", "d", "f");
    }

    @Test
    void aStatementSurvivesItsTableBeingReplaced() throws SQLException {
        PreparedStatement query = connection.prepareStatement("SELECT * FROM ITEM WHERE ID = 1");
        assertRows(query.executeQuery(), "1|a");
        db.execute("DROP TABLE ITEM", "CREATE TABLE ITEM (X INT, ID INT, Y INT)", "INSERT INTO ITEM VALUES (7, 1, 8)");
        assertEquals(1, onFirstRow(query.executeQuery()).getInt("ID"));
        assertRows(query.executeQuery(), "7|1|8");
    }

    @Test
    void aBatchRunsEachSetOfParameters() throws SQLException {
        PreparedStatement insert = connection.prepareStatement(INSERT);
        bind(insert, 4, "d").addBatch();
        bind(insert, 5, null).addBatch();
        assertArrayEquals(new int[] {1, 1}, insert.executeBatch());
        assertArrayEquals(new int[0], insert.executeBatch());
        assertRows("SELECT * FROM ITEM WHERE ID > 3 ORDER BY ID", "4|d", "5|null");
    }

    @Test
    void theCountsOfAFailedBatchSayWhatTookEffect() throws SQLException {
        PreparedStatement insert = connection.prepareStatement(INSERT);
        bind(insert, 4, "d").addBatch();
        bind(insert, 1, "e").addBatch();
        bind(insert, 5, "f").addBatch();
        BatchUpdateException failure = assertThrows(BatchUpdateException.class, insert::executeBatch);
        assertEquals("23505", failure.getSQLState());
        assertEquals(1, failure.getUpdateCounts()[0]);
        long inserted = Arrays.stream(failure.getUpdateCounts())
                .filter(count -> count == 1)
                .count();
        assertRows("SELECT COUNT(*) FROM ITEM WHERE ID > 3", Long.toString(inserted));
    }

    @Test
    void theResultIsDescribedBeforeExecution() throws SQLException {
        ResultSetMetaData columns = connection
                .prepareStatement("SELECT NAME FROM ITEM WHERE ID = ?")
                .getMetaData();
        assertEquals("NAME", columns.getColumnLabel(1));
        assertEquals(Types.VARCHAR, columns.getColumnType(1));
        assertNull(connection.prepareStatement(INSERT).getMetaData());
    }

    @Test
    void parametersAreDescribed() throws SQLException {
        ParameterMetaData parameters = connection.prepareStatement(INSERT).getParameterMetaData();
        assertEquals(2, parameters.getParameterCount());
        assertEquals(Types.VARCHAR, parameters.getParameterType(2));
        assertEquals(String.class.getName(), parameters.getParameterClassName(2));
        assertTrue(parameters.isSigned(1));
        assertEquals(ParameterMetaData.parameterModeIn, parameters.getParameterMode(1));
        assertFails(() -> parameters.getParameterType(3));
    }

    @Test
    void setObjectConvertsToTheTargetType() throws SQLException {
        PreparedStatement insert = connection.prepareStatement(INSERT);
        insert.setObject(1, "42", Types.INTEGER);
        insert.setObject(2, 7, JDBCType.VARCHAR);
        insert.executeUpdate();
        assertRows("SELECT * FROM ITEM WHERE ID > 3", "42|7");
    }

    @Test
    void aDecimalParameterComparesAsANumber() throws SQLException {
        db.execute("CREATE TABLE P (PRICE DECIMAL(10, 2))", "INSERT INTO P VALUES (4.50), (60.25)");
        PreparedStatement query = connection.prepareStatement("SELECT PRICE FROM P WHERE PRICE * 2 > ?");
        query.setBigDecimal(1, new BigDecimal("10.5"));
        assertRows(query.executeQuery(), "60.25");
    }

    static PreparedStatement bind(PreparedStatement insert, int id, @Nullable String name) throws SQLException {
        insert.setInt(1, id);
        insert.setString(2, name);
        return insert;
    }
}
