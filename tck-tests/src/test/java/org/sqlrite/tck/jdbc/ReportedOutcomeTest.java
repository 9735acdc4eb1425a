package org.sqlrite.tck.jdbc;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.sql.BatchUpdateException;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sqlrite.jdbc.SqlriteConnection;

/** What a failure says of the transaction is what happened to it. A function stands in for the JVM's errors. */
class ReportedOutcomeTest extends JdbcFixture {
    private static final int COMMITTED = -1;
    private static final int REFUSED = -2;

    /** With fewer to spare, the JDK's own locks are left held. */
    private static final int FRAMES_TO_LOCK = 40;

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
    void aCommitFromANearlyFullStackHappensOnlyIfItSaysSoAndLeavesNoLock() throws Exception {
        connection.commit();
        PreparedStatement insert = connection.prepareStatement("INSERT INTO t VALUES (?)");
        int kept = 3;
        for (int spare = 0; kept < 6; spare += 3) {
            insert.setInt(1, spare);
            insert.execute();
            int frames = spare;
            FutureTask<Boolean> attempt = new FutureTask<>(() -> {
                boolean committed = commitAboveOverflow(frames) == COMMITTED;
                connection.rollback();
                return committed;
            });
            new Thread(null, attempt, "small", 256 * 1024).start();
            kept += attempt.get() ? 1 : 0;
            assertRows("SELECT count(*) FROM t", Integer.toString(kept));
        }
    }

    /** Recurses until the stack overflows, and commits that many frames back up. */
    private int commitAboveOverflow(int frames) {
        int left;
        try {
            left = commitAboveOverflow(frames);
        } catch (StackOverflowError full) {
            return frames + FRAMES_TO_LOCK;
        }
        if (left != 0) {
            return left > 0 ? left - 1 : left;
        }
        try {
            connection.commit();
            return COMMITTED;
        } catch (SQLException | StackOverflowError refused) {
            return REFUSED;
        }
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
