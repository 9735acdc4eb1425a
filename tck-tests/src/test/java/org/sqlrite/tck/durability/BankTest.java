package org.sqlrite.tck.durability;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sqlrite.tck.Fixtures;
import org.sqlrite.tck.Sql;
import org.sqlrite.tck.Threads;

/** 32 threads on a pool of 10 move money, in every isolation level and journal mode at once. */
class BankTest {
    private static final int THREADS = 32;
    private static final int ACCOUNTS = 50;
    private static final long OPENING = 1000;

    @TempDir
    Path folder;

    @Test
    void readersSeeTheRightTotalAndNothingIsLost() throws Exception {
        runEveryConfiguration(Duration.ofMillis(700));
    }

    @Test
    @Tag("long")
    void thatHoldsForAMinute() throws Exception {
        runEveryConfiguration(Duration.ofSeconds(60)).forEach(System.out::println);
    }

    private List<String> runEveryConfiguration(Duration time) throws Exception {
        List<Callable<String>> banks = new ArrayList<>();
        for (String mode : List.of("journal_mode=wal", "journal_mode=mvcc", "writers=parallel")) {
            for (String level : List.of("READ_UNCOMMITTED", "READ_COMMITTED", "REPEATABLE_READ", "SERIALIZABLE")) {
                banks.add(() -> new Bank(folder.resolve(mode.replace("=", "") + level), mode, level).run(time));
            }
        }
        return Threads.all(banks);
    }

    private static final class Bank {
        final Path file;
        final String mode;
        final String level;
        final AtomicLongArray expected = new AtomicLongArray(ACCOUNTS);
        final AtomicLong commits = new AtomicLong();
        final AtomicLong conflicts = new AtomicLong();
        final AtomicLong attempts = new AtomicLong();
        final AtomicLong audits = new AtomicLong();
        final AtomicLong largestWal = new AtomicLong();

        Bank(Path file, String mode, String level) {
            this.file = file;
            this.mode = mode;
            this.level = level;
        }

        String run(Duration time) throws Exception {
            HikariConfig config = new HikariConfig();
            config.setJdbcUrl("jdbc:sqlrite:" + file + "?" + mode);
            config.setMaximumPoolSize(10);
            config.setConnectionTimeout(120_000);
            config.setAutoCommit(false);
            config.setTransactionIsolation("TRANSACTION_" + level);
            try (HikariDataSource pool = new HikariDataSource(config)) {
                try (Connection connection = pool.getConnection()) {
                    Sql.run(
                            connection,
                            "CREATE TABLE account (id INTEGER PRIMARY KEY, balance INTEGER NOT NULL)",
                            "CREATE INDEX by_balance ON account (balance)",
                            "CREATE TABLE attempt (id INTEGER PRIMARY KEY)",
                            "CREATE TABLE transfer (id INTEGER PRIMARY KEY, amount INTEGER)");
                    Sql.update(
                            connection,
                            "INSERT INTO account SELECT value - 1, ? FROM generate_series(1, ?)",
                            OPENING,
                            ACCOUNTS);
                    connection.commit();
                }
                long end = System.nanoTime() + time.toNanos();
                Threads.all(THREADS, thread -> work(pool, thread, end));
            }
            verify();
            return "%s %s: %s commits, %s conflicts, %s audits, WAL at most %d KB"
                    .formatted(mode, level, commits, conflicts, audits, largestWal.get() >> 10);
        }

        void work(HikariDataSource pool, int thread, long end) throws Exception {
            Random random = new Random(thread);
            do {
                try (Connection connection = pool.getConnection()) {
                    if (thread % 8 == 0) {
                        audit(connection);
                    } else {
                        transfer(connection, random.nextInt(ACCOUNTS), random.nextInt(ACCOUNTS), random.nextInt(100));
                    }
                }
            } while (System.nanoTime() < end);
        }

        boolean keepsASnapshot() {
            return mode.endsWith("mvcc") || !level.startsWith("READ_");
        }

        void audit(Connection connection) throws Exception {
            assertEquals(ACCOUNTS * OPENING, Sql.number(connection, "SELECT sum(balance) FROM account"));
            if (keepsASnapshot()) {
                String half = "SELECT sum(balance) FROM account WHERE id % 2 = ?";
                assertEquals(ACCOUNTS * OPENING, Sql.number(connection, half, 0) + Sql.number(connection, half, 1));
            }
            connection.commit();
            audits.incrementAndGet();
            largestWal.accumulateAndGet(Files.size(Fixtures.wal(file)), Math::max);
        }

        /** Writes back what it read, so that a lost update would show. */
        void transfer(Connection connection, int from, int to, int amount) throws SQLException {
            String read = "SELECT balance FROM account WHERE id = ?" + (keepsASnapshot() ? "" : " FOR UPDATE");
            String write = "UPDATE account SET balance = ? WHERE id = ?";
            try {
                Sql.update(connection, write, Sql.number(connection, read, from) - amount, from);
                Sql.update(connection, write, Sql.number(connection, read, to) + amount, to);
                Sql.update(connection, "INSERT INTO transfer (amount) VALUES (?)", amount);
                if (amount % 10 == 0) {
                    logAttempt();
                }
                connection.commit();
            } catch (SQLException e) {
                if ((!keepsASnapshot() && !e.getMessage().startsWith("deadlock"))
                        || !e.getSQLState().equals("40001")) {
                    throw e;
                }
                connection.rollback();
                conflicts.incrementAndGet();
                return;
            }
            expected.addAndGet(from, -amount);
            expected.addAndGet(to, amount);
            commits.incrementAndGet();
        }

        /** A nested transaction, which stays whatever becomes of the one around it. */
        void logAttempt() throws SQLException {
            try (Connection nested = DriverManager.getConnection("jdbc:sqlrite:" + file + "?busy_timeout=120000")) {
                Sql.run(nested, "INSERT INTO attempt DEFAULT VALUES");
                attempts.incrementAndGet();
            }
        }

        void verify() throws SQLException {
            try (Connection connection = DriverManager.getConnection("jdbc:sqlrite:" + file)) {
                assertTrue(commits.get() > 0);
                assertEquals(attempts.get(), Sql.number(connection, "SELECT count(*) FROM attempt"));
                assertEquals(commits.get(), Sql.number(connection, "SELECT count(*) FROM transfer"));
                for (int id = 0; id < ACCOUNTS; id++) {
                    assertEquals(
                            OPENING + expected.get(id),
                            Sql.number(connection, "SELECT balance FROM account WHERE id = ?", id));
                }
                assertEquals("ok", Sql.text(connection, "PRAGMA integrity_check"));
            }
            assertTrue(largestWal.get() < 1 << 20, "the WAL grew to " + largestWal);
        }
    }
}
