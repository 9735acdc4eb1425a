package org.sqlrite.tck.jdbc;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.sql.BatchUpdateException;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLIntegrityConstraintViolationException;
import java.sql.Statement;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.sqlrite.tck.TestDatabase;

class ScriptAndBatchTest extends JdbcFixture {
    @BeforeEach
    void items() throws SQLException {
        createItems();
    }

    @Test
    void aScriptGivesEachResultInTurn() throws SQLException {
        assertTrue(
                statement.execute(
                        "SELECT id FROM item; DELETE FROM item WHERE id > 1; CREATE TABLE t (x); SELECT ';' FROM item; -- end"));
        ResultSet first = statement.getResultSet();
        assertFalse(statement.getMoreResults(Statement.KEEP_CURRENT_RESULT));
        assertEquals(2, statement.getUpdateCount());
        assertFalse(statement.getMoreResults());
        assertEquals(0, statement.getUpdateCount());
        assertTrue(statement.getMoreResults());
        assertRows(statement.getResultSet(), ";");
        assertRows(first, "1", "2", "3");
        assertFalse(statement.getMoreResults());
        assertEquals(-1, statement.getUpdateCount());
    }

    @Test
    void executeUpdateAddsUpAScriptAndTakesAPragmaOrNothing() throws SQLException {
        assertEquals(
                4, statement.executeUpdate("UPDATE item SET name = NULL; SELECT 1; DELETE FROM item WHERE id = 1"));
        assertEquals(0, statement.executeUpdate("PRAGMA journal_mode = wal"));
        assertEquals(0, statement.executeUpdate(" -- only a comment"));
        assertEquals(2, statement.executeUpdate("DELETE FROM item RETURNING id"));
    }

    @Test
    void aScriptStopsAtItsFirstFailure() throws SQLException {
        assertState("42601", () -> statement.execute("DELETE FROM item WHERE id = 1; oops; DELETE FROM item"));
        assertEquals(-1, statement.getUpdateCount());
        assertRows("SELECT count(*) FROM item", "2");
    }

    @Test
    void theParametersOfAScriptAreNumberedThroughIt() throws SQLException {
        PreparedStatement script = connection.prepareStatement(
                "CREATE TABLE t (a, b); INSERT INTO t VALUES (?, ?); INSERT INTO t VALUES (?1, ?1)");
        for (int i = 1; i <= 3; i++) {
            script.setInt(i, i * 10);
        }
        assertEquals(2, script.executeUpdate());
        assertRows("SELECT * FROM t", "10|20", "30|30");
    }

    @Test
    void maxRowsEndsAnEndlessQueryEvenWhenScrolling() throws SQLException {
        Statement scrolling = connection.createStatement(ResultSet.TYPE_SCROLL_SENSITIVE, ResultSet.CONCUR_READ_ONLY);
        assertNotNull(connection.getWarnings());
        scrolling.setMaxRows(2);
        assertRows(
                scrolling.executeQuery(
                        "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT i FROM n"),
                "1",
                "2");
    }

    private BatchUpdateException failedBatch(String sql, int... ids) throws SQLException {
        PreparedStatement insert = connection.prepareStatement(sql, Statement.RETURN_GENERATED_KEYS);
        for (int id : ids) {
            insert.setInt(1, id);
            insert.addBatch();
        }
        BatchUpdateException failure = assertThrows(BatchUpdateException.class, insert::executeBatch);
        assertEquals(
                failure.getUpdateCounts().length,
                TestDatabase.rows(insert.getGeneratedKeys()).size());
        assertArrayEquals(new int[0], insert.executeBatch());
        return failure;
    }

    @Test
    void anAutoCommitBatchCommitsWhatCameBeforeAFailure() throws SQLException {
        BatchUpdateException failure = failedBatch("INSERT INTO item (id) VALUES (?)", 4, 5, 1, 6);
        assertArrayEquals(new long[] {1, 1}, failure.getLargeUpdateCounts());
        assertInstanceOf(SQLIntegrityConstraintViolationException.class, failure.getNextException());
        assertEquals(19, failure.getErrorCode());
        assertTrue(connection.getAutoCommit());
        assertEquals(List.of("4", "5"), TestDatabase.query(db.connect(), "SELECT id FROM item WHERE id > 3"));
    }

    @Test
    void entriesThatAFailureUndidAreNotCounted() throws SQLException {
        db.execute("CREATE TABLE child (id INT REFERENCES item DEFERRABLE INITIALLY DEFERRED)");
        assertArrayEquals(
                new int[0],
                failedBatch("INSERT OR ROLLBACK INTO item (id) VALUES (?)", 4, 1)
                        .getUpdateCounts());
        assertArrayEquals(
                new int[0], failedBatch("INSERT INTO child VALUES (?)", 1, 9).getUpdateCounts());
        assertTrue(connection.getAutoCommit());
        assertRows("SELECT count(*), (SELECT count(*) FROM child) FROM item", "3|0");
    }

    @Test
    void aBatchInATransactionCommitsNothing() throws SQLException {
        connection.setAutoCommit(false);
        failedBatch("INSERT INTO item (id) VALUES (?)", 4, 1);
        connection.rollback();
        assertRows("SELECT count(*) FROM item", "3");
    }

    @Test
    void aBatchMayRunItsOwnTransactionsAndAVacuum() throws SQLException {
        for (String sql : List.of("DELETE FROM item WHERE id = 1", "BEGIN", "DELETE FROM item", "ROLLBACK", "VACUUM")) {
            statement.addBatch(sql);
        }
        assertArrayEquals(new int[] {1, 0, 2, 0, 0}, statement.executeBatch());
        assertRows("SELECT count(*) FROM item", "2");
    }

    @Test
    void aBatchKeepsArraysAsTheyWereWhenSet() throws SQLException {
        db.execute("CREATE TABLE b (x BLOB)");
        PreparedStatement insert = connection.prepareStatement("INSERT INTO b VALUES (?)");
        byte[] buffer = {1};
        for (; buffer[0] <= 2; buffer[0]++) {
            insert.setBytes(1, buffer);
            insert.addBatch();
        }
        insert.executeBatch();
        assertRows("SELECT hex(x) FROM b", "01", "02");
    }
}
