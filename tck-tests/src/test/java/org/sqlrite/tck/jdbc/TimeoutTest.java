package org.sqlrite.tck.jdbc;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.sql.BatchUpdateException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLTimeoutException;
import java.sql.Statement;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sqlrite.jdbc.SqlriteConnection;
import org.sqlrite.tck.TestDatabase;

/** A time limit stops its own statement, wherever that is, and no other. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class TimeoutTest extends JdbcFixture {
    private static final String COUNTED = "SELECT counted(value) FROM generate_series(1, 1000) CROSS JOIN t";

    private final AtomicLong computed = new AtomicLong();

    @BeforeEach
    void prepare() throws SQLException {
        db.execute("CREATE TABLE t (n INTEGER)");
        SqlriteConnection extended = connection.unwrap(SqlriteConnection.class);
        extended.createFunction("counted", 1, false, arguments -> {
            computed.incrementAndGet();
            return arguments.get(0);
        });
        extended.createFunction("slow", 1, false, arguments -> {
            LockSupport.parkNanos(20_000_000);
            return arguments.get(0);
        });
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "'' REGEXP repeat('(|)', 60) || '(?!)'",
                "trim(repeat('a', 1000000), repeat('b', 1000000) || 'a')",
                "instr(repeat('a', 8000000), repeat('a', 4000000) || 'b')",
                "replace(repeat('a', 8000000), repeat('a', 4000000) || 'b', '')",
                "json_patch('{}', (SELECT json_group_object('k' || value, 1) FROM generate_series(1, 300000)))"
            })
    void aLongCallIsStopped(String call) throws SQLException {
        statement.setQueryTimeout(1);
        assertThrows(SQLTimeoutException.class, () -> statement.executeQuery("SELECT " + call));
    }

    @Test
    void aCheckpointThatWaitsIsStopped() throws SQLException {
        db.execute("BEGIN IMMEDIATE");
        Statement waiting = db.connect("busy_timeout=600000").createStatement();
        waiting.setQueryTimeout(1);
        assertThrows(SQLTimeoutException.class, () -> waiting.execute("PRAGMA wal_checkpoint"));
    }

    @Test
    void aBatchThatTimesOutThrowsATimeoutAndKeepsItsCounts() throws SQLException {
        statement.setQueryTimeout(1);
        statement.addBatch("INSERT INTO t VALUES (1)");
        statement.addBatch("INSERT INTO t SELECT slow(value) FROM generate_series(1, 100000)");
        SQLException timeout = assertThrows(SQLTimeoutException.class, statement::executeBatch);
        BatchUpdateException counted = assertInstanceOf(BatchUpdateException.class, timeout.getNextException());
        assertArrayEquals(new int[] {1}, counted.getUpdateCounts());
        assertRows("SELECT n FROM t", "1");
    }

    @Test
    void aWriteDoesNotTimeOutAnIdleResult() throws Exception {
        connection.setAutoCommit(false);
        db.execute("INSERT INTO t VALUES (1)");
        statement.setQueryTimeout(1);
        ResultSet result = onFirstRow(statement.executeQuery(COUNTED));
        Thread.sleep(1100);
        db.execute("DELETE FROM t");
        assertEquals(999, TestDatabase.rows(result).size());
    }

    @Test
    void aWriteThatTimesOutBehindAResultLeavesItWhole() throws SQLException {
        connection.setAutoCommit(false);
        db.execute("INSERT INTO t SELECT value FROM generate_series(1, 130)");
        ResultSet result = row("SELECT slow(n) FROM t");
        statement.setQueryTimeout(1);
        assertThrows(SQLTimeoutException.class, () -> statement.execute("DELETE FROM t"));
        for (int n = 1; n <= 130; n++) {
            assertEquals(n, result.getInt(1));
            if (n == 100) {
                db.execute("DELETE FROM t");
                assertEquals(n, result.getInt(1));
            }
            assertEquals(n < 130, result.next());
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"commit()", "rollback()", "setAutoCommit()", "COMMIT", "ROLLBACK"})
    void aResultThatClosesWithItsTransactionIsNotComputed(String ending) throws SQLException {
        connection.setHoldability(ResultSet.CLOSE_CURSORS_AT_COMMIT);
        connection.setAutoCommit(false);
        db.execute("INSERT INTO t VALUES (1)");
        ResultSet result = row(COUNTED);
        switch (ending) {
            case "commit()" -> connection.commit();
            case "rollback()" -> connection.rollback();
            case "setAutoCommit()" -> connection.setAutoCommit(true);
            default -> db.execute(ending);
        }
        assertTrue(result.isClosed());
        assertEquals(1, computed.get());
    }

    @Test
    void noRowPastMaxRowsIsComputedAheadOfAWrite() throws SQLException {
        connection.setAutoCommit(false);
        db.execute("INSERT INTO t VALUES (1)");
        statement.setMaxRows(3);
        ResultSet result = statement.executeQuery(COUNTED);
        db.execute("DELETE FROM t");
        assertRows(result, "1", "2", "3");
        assertEquals(3, computed.get());
    }
}
