package org.sqlrite.tck.jdbc;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.sql.BatchUpdateException;
import java.sql.ResultSet;
import java.sql.SQLException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sqlrite.jdbc.SqlriteConnection;

/** What a failure says of the transaction is what happened to it. A function stands in for the JVM's errors. */
class ReportedOutcomeTest extends JdbcFixture {
    @BeforeEach
    void begin() throws SQLException {
        connection.unwrap(SqlriteConnection.class).createFunction("fail", 1, false, arguments -> switch (String.valueOf(
                arguments.get(0))) {
            case "heap" -> throw new OutOfMemoryError();
            case "stack" -> throw new StackOverflowError();
            default -> 0;
        });
        db.execute("CREATE TABLE t (v TEXT UNIQUE)");
        connection.setAutoCommit(false);
        db.execute("INSERT INTO t VALUES ('a'), ('b'), ('heap')");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "INSERT INTO t VALUES (fail('heap'))",
                "UPDATE t SET v = v || fail(v) RETURNING v",
                "CREATE TABLE u AS SELECT fail('heap')",
                "CREATE TEMP TABLE u AS SELECT fail('heap')"
            })
    void anErrorInAWriteRollsBackAndSaysSoOnce(String sql) throws SQLException {

        assertEquals(
                "out of memory; the transaction was rolled back",
                assertState("53200", () -> statement.execute(sql)).getMessage());
        assertRows("SELECT v FROM t");
    }

    @Test
    void aStackOverflowEitherUndoesOnlyItsStatementOrSaysOtherwise() throws SQLException {
        SQLException failure = assertFails(() -> statement.execute("INSERT INTO t VALUES (fail('stack'))"));
        assertRows("SELECT count(*) FROM t", failure.getMessage().contains("rolled back") ? "0" : "3");
    }

    @Test
    void aResultThatRanOutOfHeapAheadOfAWriteDoesNotLookFinished() throws SQLException {
        ResultSet result = row("SELECT v, fail(v) FROM t");
        db.execute("DELETE FROM t");
        assertTrue(result.next());
        assertEquals("b", result.getString(1));
        assertState("53200", result::next);
    }

    @Test
    void aBatchDoesNotCountEntriesThatWereRolledBack() throws SQLException {
        statement.addBatch("INSERT INTO t VALUES ('c')");
        statement.addBatch("COMMIT");
        statement.addBatch("INSERT INTO t VALUES ('d')");
        statement.addBatch("INSERT OR ROLLBACK INTO t VALUES ('a')");
        assertArrayEquals(
                new int[] {1, 0},
                assertThrows(BatchUpdateException.class, statement::executeBatch)
                        .getUpdateCounts());
        assertRows("SELECT v FROM t ORDER BY v", "a", "b", "c", "heap");
    }
}
