package org.sqlrite.tck.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.lang.management.ManagementFactory;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLTimeoutException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.sqlrite.jdbc.SqlriteConnection;
import org.sqlrite.tck.Sql;
import org.sqlrite.tck.TinyOperators;

/** The threads that help a scan: when there are any, what they may not touch, and that none is left. */
class ScanThreadsTest {

    /** Far more work than any test waits for, and no row. */
    private static final String ENDLESS = """
            SELECT count(*) FROM t a CROSS JOIN t b ON b.k >= a.k - 10 CROSS JOIN t c ON c.k >= b.k - 10 WHERE c.r + b.r + a.r < 0""";

    private Connection db;

    @BeforeEach
    void fill() throws SQLException {
        db = DriverManager.getConnection("jdbc:sqlrite::memory:");
        TinyOperators.alwaysUseThreads(db);
        Sql.run(db, "CREATE TABLE t (id INTEGER PRIMARY KEY, k INTEGER, r REAL, s TEXT)", "CREATE INDEX t_k ON t (k)");
        Sql.run(
                db,
                "INSERT INTO t SELECT value, value % 10, 1.0 / value + (value % 7) * 1e15, 'row ' || value FROM generate_series(1, 20000)");
    }

    @AfterEach
    void closingLeavesNoThread() throws SQLException {
        db.close();
        assertEquals(0, helpers());
    }

    private static long helpers() {
        return Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().equals("sqlrite-scan"))
                .count();
    }

    private long threadsStartedBy(String sql) throws SQLException {
        long before = ManagementFactory.getThreadMXBean().getTotalStartedThreadCount();
        assertEquals(20000, Sql.rows(db, sql).size());
        return ManagementFactory.getThreadMXBean().getTotalStartedThreadCount() - before;
    }

    @Test
    void aScanStartsThreadsUnlessTheOptionOrItsOwnChangesForbidIt() throws SQLException {
        String sql = "SELECT id FROM t WHERE r > 0";
        assertTrue(threadsStartedBy(sql) > 0);
        assertEquals(0, helpers());

        Sql.run(db, "BEGIN", "UPDATE t SET s = 'changed' WHERE id = 1");
        // The JVM may start one of its own at any time.
        assertEquals(0, Math.min(threadsStartedBy(sql), threadsStartedBy(sql)));
        Sql.run(db, "ROLLBACK", "PRAGMA threads = 0");
        assertEquals(0, Sql.number(db, "PRAGMA threads"));
        assertEquals(0, Math.min(threadsStartedBy(sql), threadsStartedBy(sql)));
    }

    @Test
    void aSubqueryThatNoRowNeedsDoesNotRun() throws SQLException {
        try (Statement statement = db.createStatement()) {
            statement.setQueryTimeout(20);
            for (String test : List.of("k > (" + ENDLESS + ")", "k IN (" + ENDLESS + ")", "(" + ENDLESS + ") > 0")) {
                ResultSet count = statement.executeQuery("SELECT count(*) FROM t WHERE r > 0 OR " + test);
                assertTrue(count.next());
                assertEquals(20000, count.getInt(1));
            }
        }
    }

    @Test
    void norDoesOneThatNoRowIsJoinedTo() throws SQLException {
        try (Statement statement = db.createStatement()) {
            statement.setQueryTimeout(20);
            ResultSet rows = statement.executeQuery(
                    "WITH e (n) AS (" + ENDLESS + ") SELECT id FROM t CROSS JOIN e ON e.n = t.k WHERE t.r < 0");
            assertFalse(rows.next());
        }
    }

    @Test
    void threadsShareASubqueryThatHasRun() throws SQLException {
        assertTrue(threadsStartedBy("SELECT id FROM t WHERE r >= (SELECT min(r) FROM t WHERE id < 3) - 1e15 - 1") > 0);
        assertTrue(threadsStartedBy("SELECT id FROM t WHERE r < 0 OR k IN (SELECT k FROM t WHERE id <= 10)") > 0);
        assertTrue(threadsStartedBy("SELECT id FROM t CROSS JOIN (SELECT DISTINCT k FROM t) USING (k)") > 0);
    }

    @Test
    void sumsOfRealsDoNotDependOnTheThreads() throws SQLException {
        String sql = "SELECT id % 3, sum(r), avg(r * r), stddev(r) FROM t GROUP BY 1";
        String total = "SELECT sum(r), total(r / 3) FROM t";
        List<?> shared = List.of(Sql.rows(db, sql), Sql.rows(db, total));
        Sql.run(db, "PRAGMA threads = 0");
        assertEquals(List.of(Sql.rows(db, sql), Sql.rows(db, total)), shared);
    }

    @Test
    void aUsersCodeRunsOnTheCallersThreadAndOnlyForTheRowsThatAreRead() throws SQLException {
        Set<Thread> threads = ConcurrentHashMap.newKeySet();
        List<Object> calls = Collections.synchronizedList(new ArrayList<>());
        SqlriteConnection own = db.unwrap(SqlriteConnection.class);
        own.createFunction("noted", 1, true, arguments -> {
            threads.add(Thread.currentThread());
            calls.add(arguments.get(0));
            return 1L;
        });
        own.createCollation("noting", (a, b) -> {
            threads.add(Thread.currentThread());
            return a.compareTo(b);
        });
        Sql.rows(db, "SELECT id FROM t WHERE r > 0 AND id % 5000 = 0 AND noted(id) LIMIT 3");
        assertEquals(List.of(5000L, 10000L, 15000L), calls);
        assertEquals(1, Sql.number(db, "SELECT count(*) FROM t WHERE r > 0 AND s = 'row 7' COLLATE noting"));
        assertEquals(Set.of(Thread.currentThread()), threads);
    }

    @Test
    void closingTheConnectionEndsTheThreadsOfAnOpenResult() throws SQLException {
        ResultSet result = db.createStatement().executeQuery("SELECT id FROM t WHERE r > 0");
        assertTrue(result.next());
        assertEquals(1, result.getInt(1));
    }

    @Test
    void anInterruptStopsNothingAndStaysSet() throws SQLException {
        Thread.currentThread().interrupt();
        try {
            assertEquals(20000, Sql.number(db, "SELECT count(*) FROM t WHERE r > 0"));
        } finally {
            assertTrue(Thread.interrupted());
        }
    }

    @Test
    void aCancelStopsTheThreads() throws Exception {
        try (Statement statement = db.createStatement()) {
            Thread canceller = new Thread(() -> {
                try {
                    while (helpers() == 0) {
                        Thread.onSpinWait();
                    }
                    statement.cancel();
                } catch (SQLException e) {
                    throw new AssertionError(e);
                }
            });
            canceller.setDaemon(true);
            canceller.start();
            statement.setQueryTimeout(60);
            SQLException stopped = assertThrows(SQLException.class, () -> statement.executeQuery(ENDLESS));
            assertTrue(stopped.getMessage().contains("cancelled"), stopped.getMessage());
            assertEquals(0, helpers());
        }
    }

    @Test
    void soDoesATimeout() throws SQLException {
        try (Statement statement = db.createStatement()) {
            statement.setQueryTimeout(1);
            assertThrows(SQLTimeoutException.class, () -> statement.executeQuery(ENDLESS));
            assertEquals(0, helpers());
        }
    }
}
