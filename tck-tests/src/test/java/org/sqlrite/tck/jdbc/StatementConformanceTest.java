package org.sqlrite.tck.jdbc;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.sql.BatchUpdateException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLIntegrityConstraintViolationException;
import java.sql.SQLSyntaxErrorException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class StatementConformanceTest extends JdbcFixture {
    @BeforeEach
    void items() throws SQLException {
        createItems();
    }

    @Test
    void updatesCountTheirRowsAndDdlCountsNone() throws SQLException {
        assertEquals(2, statement.executeUpdate("UPDATE ITEM SET NAME = NULL WHERE ID > 1"));
        assertEquals(0, statement.executeUpdate("CREATE TABLE OTHER (X INT)"));
        assertEquals(3L, statement.executeLargeUpdate("DELETE FROM ITEM"));
    }

    @Test
    void theResultsOfAnUpdateEndAtMinusOne() throws SQLException {
        assertFalse(statement.execute("DELETE FROM ITEM"));
        assertNull(statement.getResultSet());
        assertEquals(3, statement.getUpdateCount());
        assertFalse(statement.getMoreResults());
        assertEquals(-1, statement.getUpdateCount());
    }

    @Test
    void theResultsOfAQueryEndAtMinusOne() throws SQLException {
        assertTrue(statement.execute("SELECT * FROM ITEM"));
        assertEquals(-1, statement.getUpdateCount());
        ResultSet result = statement.getResultSet();
        assertSame(statement, result.getStatement());
        assertFalse(statement.getMoreResults());
        assertTrue(result.isClosed());
        assertEquals(-1L, statement.getLargeUpdateCount());
    }

    @Test
    void theWrongKindOfStatementIsRefusedBeforeItRuns() throws SQLException {
        assertFails(() -> statement.executeQuery("DELETE FROM ITEM"));
        assertRows("SELECT COUNT(*) FROM ITEM", "3");
        assertFails(() -> statement.executeUpdate("SELECT * FROM ITEM"));
    }

    @Test
    void executingAgainClosesTheLastResult() throws SQLException {
        ResultSet first = statement.executeQuery("SELECT * FROM ITEM");
        statement.executeUpdate("DELETE FROM ITEM");
        assertTrue(first.isClosed());
    }

    @Test
    void aScriptRunsWholeEvenIfItsResultsAreNeverAskedFor() throws SQLException {
        statement.execute("SELECT * FROM ITEM; DELETE FROM ITEM WHERE ID = 1; DELETE FROM ITEM WHERE ID = 2");
        assertRows("SELECT ID FROM ITEM", "3");
    }

    @Test
    void maxRowsCutsTheResult() throws SQLException {
        statement.setMaxRows(2);
        assertEquals(2, statement.getMaxRows());
        assertRows(statement.executeQuery("SELECT ID FROM ITEM ORDER BY ID"), "1", "2");
        assertEquals(3, statement.executeUpdate("DELETE FROM ITEM"));
    }

    @Test
    void maxFieldSizeCutsText() throws SQLException {
        statement.executeUpdate("INSERT INTO ITEM VALUES (12345, 'abcdef')");
        statement.setMaxFieldSize(2);
        assertRows(statement.executeQuery("SELECT * FROM ITEM WHERE ID > 3"), "12345|ab");
    }

    @Test
    void theFetchSizeChangesNoRows() throws SQLException {
        statement.setFetchSize(1);
        assertEquals(1, statement.getFetchSize());
        assertRows(statement.executeQuery("SELECT ID FROM ITEM ORDER BY ID"), "1", "2", "3");
    }

    @Test
    void negativeSettingsAreRefused() {
        assertFails(() -> statement.setMaxRows(-1));
        assertFails(() -> statement.setQueryTimeout(-1));
        assertFails(() -> statement.setFetchSize(-1));
    }

    @Test
    void closeOnCompletionClosesWithTheResult() throws SQLException {
        statement.closeOnCompletion();
        ResultSet result = statement.executeQuery("SELECT * FROM ITEM");
        assertFalse(statement.isClosed());
        result.close();
        assertTrue(statement.isClosed());
    }

    @Test
    void aClosedStatementRefusesWork() throws SQLException {
        ResultSet result = statement.executeQuery("SELECT * FROM ITEM");
        statement.close();
        statement.close();
        assertTrue(result.isClosed());
        assertFails(() -> statement.executeQuery("SELECT * FROM ITEM"));
        assertFails(statement::getMaxRows);
    }

    @Test
    void aBatchCountsEachEntryAndIsThenEmpty() throws SQLException {
        statement.addBatch("DELETE FROM ITEM");
        statement.clearBatch();
        statement.addBatch("CREATE TABLE OTHER (X INT)");
        statement.addBatch("INSERT INTO OTHER SELECT ID FROM ITEM");
        statement.addBatch("DELETE FROM ITEM WHERE ID = 1");
        assertArrayEquals(new int[] {0, 3, 1}, statement.executeBatch());
        assertArrayEquals(new long[0], statement.executeLargeBatch());
    }

    @Test
    void aQueryInABatchIsABatchFailure() throws SQLException {
        statement.addBatch("SELECT * FROM ITEM");
        assertThrows(BatchUpdateException.class, statement::executeBatch);
    }

    @Test
    void escapesAreUnderstood() throws SQLException {
        assertRows(
                "SELECT {fn UCASE(NAME)}, {d '2024-02-29'}, {t '01:02:03'}, {ts '2024-02-29 01:02:03'} FROM ITEM WHERE ID = 1",
                "A|2024-02-29|01:02:03|2024-02-29 01:02:03");
        assertRows("SELECT ID FROM ITEM WHERE ID = 1 AND 'a%' LIKE 'a!%' {escape '!'}", "1");
        assertRows("SELECT COUNT(*) FROM {oj ITEM A LEFT OUTER JOIN ITEM B ON A.ID = B.ID + 2}", "3");
    }

    @Test
    void quotedTextAndNamesReadBack() throws SQLException {
        String name = statement.enquoteIdentifier("odd name", false);
        assertEquals(
                "it's",
                row("SELECT " + statement.enquoteLiteral("it's") + " AS " + name)
                        .getString("odd name"));
    }

    @Test
    void errorsHaveTheirStandardClassAndState() {
        assertInstanceOf(
                SQLIntegrityConstraintViolationException.class,
                assertState("23505", () -> statement.execute("INSERT INTO ITEM VALUES (1, 'z')")));
        assertInstanceOf(
                SQLIntegrityConstraintViolationException.class,
                assertState("23505", () -> statement.execute("INSERT INTO ITEM VALUES (9, 'a')")));
        assertThrows(SQLSyntaxErrorException.class, () -> statement.execute("SELEC 1"));
    }
}
