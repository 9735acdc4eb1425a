package org.sqlrite.tck.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.zaxxer.hikari.HikariDataSource;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLTimeoutException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sqlrite.jdbc.SqlriteConnection;
import org.sqlrite.tck.TestDatabase;

@Timeout(300)
class ConcurrencyTest extends JdbcFixture {
    private static final String ENDLESS =
            "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT count(*) FROM n";

    private final ExecutorService threads = Executors.newCachedThreadPool();

    private interface Transaction {
        void run(Connection pooled) throws SQLException;
    }

    @BeforeEach
    void counter() throws SQLException {
        db.execute(
                "CREATE TABLE counter (n INTEGER)", "INSERT INTO counter VALUES (0)", "CREATE TABLE log (n INTEGER)");
    }

    @AfterEach
    void stopThreads() {
        threads.shutdownNow();
    }

    /** Runs the transactions over a pool of ten, retrying only a SERIALIZABLE loser, after a pause. */
    private void contend(int workers, int each, String isolation, Transaction transaction) throws Exception {
        try (HikariDataSource pool = new HikariDataSource()) {
            pool.setJdbcUrl(db.url());
            pool.setMaximumPoolSize(10);
            pool.setAutoCommit(false);
            pool.setTransactionIsolation("TRANSACTION_" + isolation);
            Callable<Void> worker = () -> {
                for (int done = 0; done < each; ) {
                    try (Connection pooled = pool.getConnection()) {
                        transaction.run(pooled);
                        pooled.commit();
                        done++;
                    } catch (SQLException e) {
                        if (!isolation.equals("SERIALIZABLE") || !"40001".equals(e.getSQLState())) {
                            throw e;
                        }
                        Thread.sleep(1);
                    }
                }
                return null;
            };
            for (Future<Void> result : threads.invokeAll(Collections.nCopies(workers, worker))) {
                result.get();
            }
        }
    }

    private void incrementFrom32Threads(int each) throws Exception {
        contend(32, each, "READ_COMMITTED", pooled -> TestDatabase.execute(pooled, "UPDATE counter SET n = n + 1"));
        assertRows("SELECT n FROM counter", Integer.toString(32 * each));
    }

    @Test
    void shortWritesFromManyThreadsAllCommit() throws Exception {
        incrementFrom32Threads(50);
    }

    @Test
    @Tag("long")
    void aThousandWritesFromEachOf32ThreadsAllCommit() throws Exception {
        incrementFrom32Threads(1000);
    }

    @Test
    void readThenWriteAlwaysCommitsByDefault() throws Exception {
        contend(
                8,
                50,
                "READ_COMMITTED",
                pooled -> TestDatabase.execute(pooled, "SELECT count(*) FROM log", "INSERT INTO log VALUES (1)"));
        assertRows("SELECT count(*) FROM log", "400");
    }

    @Test
    void serializableReadThenWriteLosesNoUpdate() throws Exception {
        contend(
                8,
                25,
                "SERIALIZABLE",
                pooled -> TestDatabase.execute(
                        pooled,
                        "UPDATE counter SET n = 1 + "
                                + TestDatabase.query(pooled, "SELECT n FROM counter")
                                        .get(0)));
        assertRows("SELECT n FROM counter", "200");
    }

    @Test
    void aTimeoutStopsAQueryThatOnlyComputes() throws SQLException {
        statement.setQueryTimeout(1);
        long start = System.nanoTime();
        assertInstanceOf(SQLTimeoutException.class, assertState("57014", () -> statement.executeQuery(ENDLESS)));
        assertEquals(1, Duration.ofNanos(System.nanoTime() - start).toSeconds());
        assertRows(statement.executeQuery("SELECT n FROM counter"), "0");
    }

    /** Starts an endless insert in another thread, and returns once it is running. */
    private Future<SQLException> startEndlessInsert() throws Exception {
        CountDownLatch running = new CountDownLatch(1);
        connection.unwrap(SqlriteConnection.class).createFunction("started", 0, false, arguments -> {
            running.countDown();
            return 1;
        });
        Future<SQLException> failure = threads.submit(() -> assertState(
                "57014",
                () -> statement.execute("INSERT INTO log " + ENDLESS.replace("SELECT 1", "SELECT started()"))));
        running.await();
        return failure;
    }

    @Test
    void cancelStopsOnlyTheRunningStatement() throws Exception {
        db.execute("BEGIN", "UPDATE counter SET n = 1");
        Future<SQLException> failure = startEndlessInsert();
        statement.cancel();
        assertFalse(failure.get() instanceof SQLTimeoutException);
        statement.cancel();
        assertRows(statement.executeQuery("SELECT n, (SELECT count(*) FROM log) FROM counter"), "1|0");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void closeAndAbortStopARunningStatementAndFreeTheWritersTurn(boolean abort) throws Exception {
        Future<SQLException> failure = startEndlessInsert();
        if (abort) {
            connection.abort(threads);
        } else {
            connection.close();
        }
        failure.get();
        assertEquals(1, db.connect().createStatement().executeUpdate("DELETE FROM counter"));
    }

    @Test
    void anInterruptFlagOutlastsEveryCall() throws SQLException {
        db.closeConnections();
        Thread.currentThread().interrupt();
        try {
            db.execute("UPDATE counter SET n = 7", "VACUUM");
            db.closeConnections();
            assertEquals(List.of("7"), db.query("SELECT n FROM counter"));
            assertTrue(Thread.currentThread().isInterrupted());
        } finally {
            Thread.interrupted();
        }
    }

    @Test
    void randomInterruptsHarmNoConnection() throws Exception {
        List<Thread> victims = new CopyOnWriteArrayList<>();
        List<Future<?>> work = new ArrayList<>();
        for (int i = 0; i < 3; i++) {
            Connection own = db.connect("cache_size=16&wal_autocheckpoint=10");
            boolean victim = i > 0;
            work.add(threads.submit(() -> {
                if (victim) {
                    victims.add(Thread.currentThread());
                }
                for (int round = 0; round < 100; ) {
                    try {
                        TestDatabase.execute(own, "INSERT INTO log SELECT value FROM generate_series(1, 100)");
                        round++;
                    } catch (SQLException waitEnded) {
                        assertTrue(victim && waitEnded.getMessage().contains("interrupted while it waited"));
                    }
                    TestDatabase.execute(own, "SELECT sum(n) FROM log");
                    Thread.interrupted();
                }
                return null;
            }));
        }
        Random random = new Random(1);
        while (!work.stream().allMatch(Future::isDone)) {
            victims.forEach(Thread::interrupt);
            LockSupport.parkNanos(random.nextInt(500_000));
        }
        for (Future<?> result : work) {
            result.get();
        }
        db.closeConnections();
        assertEquals(List.of("30000"), db.query("SELECT count(*) FROM log"));
    }
}
