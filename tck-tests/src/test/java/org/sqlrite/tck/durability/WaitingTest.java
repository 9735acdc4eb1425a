package org.sqlrite.tck.durability;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.SQLTimeoutException;
import java.sql.SQLTransactionRollbackException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sqlrite.tck.ChildJvm;
import org.sqlrite.tck.Fixtures;
import org.sqlrite.tck.Sql;
import org.sqlrite.tck.TestDatabase;
import org.sqlrite.tck.Threads;

/** Waiting for the writer's turn and for locks. */
class WaitingTest {
    @RegisterExtension
    final TestDatabase db = TestDatabase.file();

    @BeforeEach
    void create() throws SQLException {
        db.execute("CREATE TABLE t (n INTEGER)", "INSERT INTO t VALUES (0)");
    }

    @Test
    void aTimeoutSaysWhatItWaitedForAndReadersDoNotWait() throws Exception {
        Threads.elsewhere(db.connection(), "BEGIN", "UPDATE t SET n = 1");
        Connection other = db.connect("busy_timeout=20");
        String message = assertThrows(SQLException.class, () -> Sql.run(other, "DELETE FROM t"))
                .getMessage();
        assertTrue(message.contains("waited 20 ms for another connection's write transaction"), message);
        assertTrue(
                message.matches(".*thread \"pool-.*\", open for \\d+ ms, last statement: UPDATE t SET n = 1.*"),
                message);
        assertEquals(0, Sql.number(other, "SELECT n FROM t"));
    }

    @ParameterizedTest
    @CsvSource({"serial, cancel", "serial, interrupt", "parallel, cancel", "parallel, interrupt"})
    void aWaitIsListedAndCanBeEnded(String writers, String how) throws Exception {
        db.execute("PRAGMA writers = " + writers, "BEGIN", "UPDATE t SET n = 1");
        Statement waiting = db.connect("busy_timeout=600000").createStatement();
        FutureTask<String> outcome = new FutureTask<>(
                () -> assertThrows(SQLException.class, () -> waiting.execute("DELETE FROM t"))
                                .getSQLState() + " " + Thread.interrupted());
        Thread thread = new Thread(outcome, "waiter");
        thread.start();
        String list =
                "SELECT thread, state, statement, waits_for FROM pragma_transactions WHERE thread = 'waiter' AND state = 'waiting'";
        while (db.query(list).isEmpty() || thread.getState() != Thread.State.TIMED_WAITING) {
            Thread.sleep(1);
        }
        String what = writers.equals("serial") ? "the database" : "row 1 of t";
        assertEquals(
                List.of("waiter|waiting|DELETE FROM t|" + what + ", locked by thread \""
                        + Thread.currentThread().getName() + "\""),
                db.query(list));
        if (how.equals("cancel")) {
            waiting.cancel();
        } else {
            thread.interrupt();
        }
        assertEquals("57014 " + how.equals("interrupt"), outcome.get());
        assertEquals(List.of("writing"), db.query("SELECT state FROM pragma_transactions"));
    }

    @Test
    void writersGetTheirTurnInTheOrderTheyCameEvenIfInterruptedBefore() throws Exception {
        db.execute("BEGIN IMMEDIATE");
        List<FutureTask<Boolean>> writers = new ArrayList<>();
        for (int i = 1; i <= 4; i++) {
            Connection own = db.connect();
            String sql = "UPDATE t SET n = 10 * n + " + i;
            writers.add(new FutureTask<>(() -> {
                Thread.currentThread().interrupt();
                Sql.run(own, sql);
                return Thread.interrupted();
            }));
            new Thread(writers.get(i - 1)).start();
            while (db.query("PRAGMA transactions").size() <= i) {
                Thread.sleep(1);
            }
        }
        db.execute("COMMIT");
        for (FutureTask<Boolean> writer : writers) {
            assertTrue(writer.get());
        }
        assertEquals(List.of("1234"), db.query("SELECT n FROM t"));
    }

    @Test
    void aCancelledWaitLeavesTheTransactionOpen() throws Exception {
        Threads.elsewhere(db.connection(), "BEGIN IMMEDIATE");
        Connection other = db.connect();
        Sql.run(other, "BEGIN");
        try (Statement statement = other.createStatement()) {
            statement.setQueryTimeout(1);
            assertThrows(SQLTimeoutException.class, () -> statement.execute("DELETE FROM t"));
        }
        db.execute("COMMIT");
        Sql.run(other, "DELETE FROM t", "ROLLBACK");
        assertEquals(List.of("0"), db.query("SELECT n FROM t"));
    }

    @Test
    void aSerializableLoserLosesToEachCommitOnlyOnce() throws Exception {
        int threads = 8;
        int each = 25;
        Threads.all(threads, thread -> {
            Connection connection = db.connect();
            connection.setAutoCommit(false);
            connection.setTransactionIsolation(Connection.TRANSACTION_SERIALIZABLE);
            long lostFrom = -1;
            for (int done = 0; done < each; ) {
                long n = Sql.number(connection, "SELECT n FROM t");
                assertTrue(n > lostFrom, "the retry got the same snapshot");
                try {
                    Sql.update(connection, "UPDATE t SET n = ?", n + 1);
                    connection.commit();
                    done++;
                } catch (SQLTransactionRollbackException e) {
                    lostFrom = n;
                }
            }
        });
        assertEquals(threads * each, Sql.number(db.connection(), "SELECT n FROM t"));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aWriterJoinsConnectionsThatOnlyRead(boolean hasWal) throws Exception {
        db.closeConnections();
        if (!hasWal) {
            Files.delete(Fixtures.wal(db.path()));
        }
        Connection reader = db.connect("mode=ro");
        db.execute("UPDATE t SET n = 1", "PRAGMA wal_checkpoint");
        assertEquals(1, Sql.number(reader, "SELECT n FROM t"));
        assertEquals(
                "25006",
                assertThrows(SQLException.class, () -> Sql.run(reader, "DELETE FROM t"))
                        .getSQLState());
    }

    @Test
    void aWriterJoinsAReaderOfAnEmptyFile() throws Exception {
        db.closeConnections();
        Files.delete(Fixtures.wal(db.path()));
        Files.write(db.path(), new byte[0]);
        Connection reader = db.connect("mode=ro&cache_size=1");
        db.execute("CREATE TABLE u AS SELECT 7 AS n", "PRAGMA wal_checkpoint");
        assertEquals(7, Sql.number(reader, "SELECT n FROM u"));
    }

    @Test
    void aReaderInAnotherProcessKeepsTheWriterOutAndOurReadersReading() throws Exception {
        db.closeConnections();
        Connection reader = db.connect("mode=ro&cache_size=1");
        Process child =
                ChildJvm.builder(List.of(), Reading.class, db.url("mode=ro")).start();
        try {
            assertEquals("open", child.inputReader().readLine());
            assertTrue(
                    assertThrows(SQLException.class, db::connect).getMessage().contains("in use"));
            assertEquals(0, Sql.number(reader, "SELECT n FROM t"));
        } finally {
            child.destroyForcibly().waitFor();
        }
        db.execute("UPDATE t SET n = 1");
        assertEquals(1, Sql.number(reader, "SELECT n FROM t"));
    }

    @Test
    void anUnwritableDirectoryIsReadAndRefusesWritesClearly() throws Exception {
        db.closeConnections();
        Files.delete(Fixtures.wal(db.path()));
        try {
            assumeTrue(db.directory().toFile().setWritable(false) && !Files.isWritable(db.directory()));
            String message = assertThrows(SQLException.class, () -> db.execute("DELETE FROM t"))
                    .getMessage();
            assertTrue(message.contains("-wal': permission denied"), message);
            assertEquals(List.of("0"), db.query("SELECT n FROM t"));
            assertEquals(
                    "08001",
                    assertThrows(SQLException.class, () -> DriverManager.getConnection(db.url() + "2"))
                            .getSQLState());
        } finally {
            db.directory().toFile().setWritable(true);
        }
    }

    @Test
    @EnabledForJreRange(min = JRE.JAVA_21)
    void aThousandVirtualThreadsOnOneCarrierAllFinish() throws Exception {
        List<String> oneCarrier =
                List.of("-Djdk.virtualThreadScheduler.parallelism=1", "-Djdk.virtualThreadScheduler.maxPoolSize=1");
        db.closeConnections();
        Process child = ChildJvm.builder(oneCarrier, Contending.class, db.url("busy_timeout=120000"))
                .inheritIO()
                .start();
        try {
            assertTrue(child.waitFor(3, TimeUnit.MINUTES));
        } finally {
            child.destroyForcibly().waitFor();
        }
        assertEquals(List.of("1000"), db.query("SELECT n FROM t"));
    }

    static final class Reading {
        public static void main(String[] arguments) throws Exception {
            try (Connection connection = DriverManager.getConnection(arguments[0])) {
                System.out.println(connection.isReadOnly() ? "open" : "writable");
                System.in.read();
            }
        }
    }

    static final class Contending {
        public static void main(String[] arguments) throws Exception {
            ExecutorService virtual = (ExecutorService)
                    Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null);
            Threads.all(virtual, 1000, thread -> {
                try (Connection connection = DriverManager.getConnection(arguments[0])) {
                    Sql.run(connection, "BEGIN", "UPDATE t SET n = n + 1");
                    // Leaves the carrier while holding the turn, so that the others queue.
                    Thread.sleep(1);
                    Sql.run(connection, "COMMIT");
                }
            });
        }
    }
}
