package org.sqlrite.tck.durability;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Files;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.sqlrite.jdbc.SqlriteConnection;
import org.sqlrite.tck.Fixtures;
import org.sqlrite.tck.Sql;
import org.sqlrite.tck.TestDatabase;

/** What an application drops without closing is reclaimed once the garbage collector has seen it. */
class LeakTest {
    @RegisterExtension
    final TestDatabase db = TestDatabase.file();

    @Test
    void aDroppedConnectionIsRolledBackAndGivesUpTheTurn() throws Exception {
        db.execute("CREATE TABLE t (a TEXT)", "PRAGMA busy_timeout = 100");
        leakATransaction();
        eventually(() -> db.execute("INSERT INTO t VALUES ('later')"));
        assertEquals(List.of("later"), db.query("SELECT * FROM t"));
    }

    @Test
    void aDroppedConnectionIsLoggedWithItsFile() throws Exception {
        List<LogRecord> records = new CopyOnWriteArrayList<>();
        Logger logger = Logger.getLogger("org.sqlrite");
        logger.setFilter(record -> !records.add(record));
        try {
            db.execute("CREATE TABLE t (a TEXT)");
            leakATransaction();
            String expected = "a connection to '" + db.path().toRealPath()
                    + "' was dropped without close(), and has been rolled back and closed";
            eventually(() -> {
                DriverManager.getConnection("jdbc:sqlrite::memory:").close();
                assertEquals(
                        List.of(Level.WARNING),
                        records.stream()
                                .filter(record -> record.getMessage().equals(expected))
                                .map(LogRecord::getLevel)
                                .toList());
            });
        } finally {
            logger.setFilter(null);
        }
    }

    private void leakATransaction() throws SQLException {
        Connection connection = DriverManager.getConnection(db.url());
        connection.unwrap(SqlriteConnection.class).createFunction("f", 0, true, arguments -> "leaked");
        Sql.run(connection, "BEGIN", "INSERT INTO t VALUES (f())");
        connection.createStatement().executeQuery("SELECT * FROM t").next();
    }

    @Test
    void theLastConnectionClosesTheFileEvenIfItIsDropped() throws Exception {
        Sql.run(DriverManager.getConnection(db.url()), "CREATE TABLE t (a TEXT)");
        eventually(() -> {
            DriverManager.getConnection("jdbc:sqlrite::memory:").close();
            assertEquals(32, Files.size(Fixtures.wal(db.path())));
        });
    }

    /** A write computes the rest of any result that is open on uncommitted pages, and so shows which are. */
    @Test
    void aDroppedResultIsClosedAndOneThatIsHeldIsNot() throws Exception {
        Connection connection = db.connection();
        AtomicInteger computed = new AtomicInteger();
        connection
                .unwrap(SqlriteConnection.class)
                .createFunction("seen", 1, false, arguments -> computed.incrementAndGet());
        db.execute("BEGIN", "CREATE TABLE t AS SELECT value AS n FROM generate_series(1, 100)");
        eventually(() -> {
            ResultSet held = connection.createStatement().executeQuery("SELECT n FROM t");
            connection.createStatement().executeQuery("SELECT seen(n) FROM t").next();
            db.query("SELECT 1");
            computed.set(0);
            collect();
            db.execute("UPDATE t SET n = n");
            assertEquals(0, computed.get());
            assertEquals(100, TestDatabase.rows(held).size());
        });
    }

    private static void collect() throws InterruptedException {
        System.gc();
        Thread.sleep(50);
    }

    private interface Check {
        void run() throws Exception;
    }

    private static void eventually(Check check) throws Exception {
        for (int attempt = 1; ; attempt++) {
            try {
                check.run();
                return;
            } catch (SQLException | AssertionError notYet) {
                if (attempt == 30) {
                    throw notYet;
                }
                collect();
            }
        }
    }
}
