package org.sqlrite.tck.durability;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.BufferedReader;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sqlrite.tck.ChildJvm;
import org.sqlrite.tck.Sql;
import org.sqlrite.tck.Threads;

/** An application and three guests move money, checkpoint, vacuum and alter the schema, and are killed at random. */
class SharedBankTest {
    private static final int PROCESSES = 4;
    private static final int ACCOUNTS = 400;
    private static final long TOTAL = 1000L * ACCOUNTS;

    @TempDir
    Path folder;

    @Test
    void theTotalIsAlwaysRightAndNothingAcknowledgedIsLost() throws Exception {
        run("format=compatible&lock=java", 1);
        run("format=extended", 2);
    }

    @Test
    @Tag("long")
    void thatHoldsFor500Kills() throws Exception {
        for (String options : List.of(
                "format=compatible",
                "format=compatible&lock=java",
                "format=auto&lock=java",
                "format=extended",
                "format=extended&writers=parallel",
                "format=extended&lock=java")) {
            System.out.println(
                    options + ": " + run(options, Integer.getInteger("bank.rounds", 21)) + " acknowledged commits");
        }
    }

    private long run(String options, int rounds) throws Exception {
        String url = "jdbc:sqlrite:" + folder.resolve(options.replaceAll("\\W", ""))
                + "?wal_autocheckpoint=8&cache_size=6&busy_timeout=60000&" + options;
        try (Connection connection = DriverManager.getConnection(url)) {
            Sql.run(
                    connection,
                    "CREATE TABLE account (id INTEGER PRIMARY KEY, balance INTEGER, note TEXT)",
                    "CREATE INDEX by_balance ON account (balance)",
                    "CREATE TABLE progress (id INTEGER PRIMARY KEY, n INTEGER)",
                    "INSERT INTO progress SELECT value - 1, 0 FROM generate_series(1, " + PROCESSES + ")",
                    "INSERT INTO account SELECT value - 1, 1000, printf('%.150c', 'x') FROM generate_series(1, "
                            + ACCOUNTS + ")");
        }
        AtomicLongArray acknowledged = new AtomicLongArray(PROCESSES);
        AtomicLong commits = new AtomicLong();
        Threads.all(PROCESSES, lane -> {
            Random random = new Random(lane);
            for (int round = 0; round < rounds; round++) {
                commits.addAndGet(live(url + (lane == 0 ? "" : "&share=on"), lane, acknowledged, random));
            }
        });
        try (Connection connection = DriverManager.getConnection(url)) {
            for (int lane = 0; lane < PROCESSES; lane++) {
                long n = Sql.number(connection, "SELECT n FROM progress WHERE id = ?", lane);
                assertTrue(n == acknowledged.get(lane) || n == acknowledged.get(lane) + 1);
            }
            assertEquals(TOTAL, Sql.number(connection, "SELECT sum(balance) FROM account"));
            assertEquals("ok", Sql.text(connection, "PRAGMA integrity_check"));
        }
        return commits.get();
    }

    /** Runs one process until it is killed. Each of its commits must come right after the last one acknowledged. */
    private static long live(String url, int lane, AtomicLongArray acknowledged, Random random) throws Exception {
        Process child = ChildJvm.builder(
                        List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"),
                        Teller.class,
                        url + "&synchronous=" + (random.nextBoolean() ? "full" : "normal"),
                        "" + lane,
                        "" + random.nextInt())
                .start();
        long commits = 0;
        try (BufferedReader output = child.inputReader()) {
            int left = 1 + random.nextInt(60);
            for (String line = output.readLine(); line != null; line = output.readLine(), commits++) {
                assertTrue(line.matches("\\d+"), line);
                long step = Long.parseLong(line) - acknowledged.getAndSet(lane, Long.parseLong(line));
                assertTrue(step == 1 || (step == 2 && commits == 0), "a step of " + step);
                if (--left == 0) {
                    LockSupport.parkNanos(random.nextInt(10_000_000));
                    child.toHandle().destroyForcibly();
                }
            }
            assertTrue(left <= 0, "the child ended by itself");
        } finally {
            child.destroyForcibly().waitFor();
        }
        return commits;
    }

    /** Prints the number of each transfer once it is committed, and anything else only if it fails. */
    static final class Teller {
        public static void main(String[] arguments) throws SQLException {
            Thread.setDefaultUncaughtExceptionHandler((thread, failure) -> {
                System.out.println(failure + " " + List.of(failure.getStackTrace()) + " " + failure.getCause());
                Runtime.getRuntime().halt(1);
            });
            Connection connection = DriverManager.getConnection(arguments[0]);
            Connection auditor = DriverManager.getConnection(arguments[0]);
            new Thread(() -> audit(auditor)).start();
            int lane = Integer.parseInt(arguments[1]);
            Random random = new Random(Integer.parseInt(arguments[2]));
            while (true) {
                String move = "UPDATE account SET balance = balance + ? WHERE id = ?";
                int amount = random.nextInt(100);
                Sql.run(connection, "BEGIN");
                Sql.update(connection, move, -amount, random.nextInt(ACCOUNTS));
                Sql.update(connection, move, amount, random.nextInt(ACCOUNTS));
                long n = Sql.number(connection, "UPDATE progress SET n = n + 1 WHERE id = ? RETURNING n", lane);
                Sql.run(connection, "COMMIT");
                System.out.println(n);
                switch (random.nextInt(40)) {
                    case 0 -> Sql.run(connection, "PRAGMA wal_checkpoint");
                    case 1 -> Sql.run(connection, "VACUUM");
                    case 2 -> Sql.run(connection, "CREATE TABLE IF NOT EXISTS copy AS SELECT * FROM account");
                    case 3 -> Sql.run(connection, "DROP TABLE IF EXISTS copy");
                    case 4 -> Sql.run(connection, "CREATE INDEX IF NOT EXISTS by_note ON account (note)");
                    case 5 -> Sql.run(connection, "DROP INDEX IF EXISTS by_note");
                    case 6 ->
                        Sql.run(
                                connection,
                                n > 400 && arguments[0].contains("=auto") ? "PRAGMA user_version = 1" : "SELECT 1");
                    default -> {}
                }
            }
        }

        private static void audit(Connection connection) {
            try {
                for (int round = 0; ; round++) {
                    String where = round % 2 == 0 ? "note > ''" : "balance > -1000000000";
                    if (Sql.number(connection, "SELECT sum(balance) FROM account WHERE " + where) != TOTAL) {
                        throw new IllegalStateException("the total is wrong");
                    }
                    LockSupport.parkNanos(2_000_000);
                }
            } catch (SQLException e) {
                throw new IllegalStateException(e);
            }
        }
    }
}
