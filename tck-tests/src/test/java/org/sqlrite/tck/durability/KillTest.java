package org.sqlrite.tck.durability;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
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
import java.util.concurrent.locks.LockSupport;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sqlrite.tck.ChildJvm;
import org.sqlrite.tck.Sql;
import org.sqlrite.tck.Threads;

/** Kills a JVM that is writing from several threads, again and again over the same files. */
class KillTest {
    private static final int WRITERS = 3;

    @TempDir
    Path folder;

    @Test
    void everyAcknowledgedCommitOutlivesAKill() throws Exception {
        kill(0, 3);
    }

    @Test
    @Tag("long")
    void thatHolds200Times() throws Exception {
        AtomicLong commits = new AtomicLong();
        Threads.all(5, lane -> commits.addAndGet(kill(lane, 40)));
        System.out.println(commits + " acknowledged commits");
    }

    @Test
    void aWriteFromAShutdownHookIsKept() throws Exception {
        String url = "jdbc:sqlrite:" + folder.resolve("hook");
        ChildJvm.run("64m", Exiting.class, url);
        try (Connection connection = DriverManager.getConnection(url)) {
            assertEquals("old,new", Sql.text(connection, "SELECT group_concat(a) FROM t"));
        }
    }

    private long kill(int lane, int times) throws Exception {
        Random random = new Random(lane);
        long commits = 0;
        for (int round = 0; round < times; round++) {
            String url =
                    "jdbc:sqlrite:" + folder.resolve("db" + lane + round % 2) + "?wal_autocheckpoint=30&cache_size=8"
                            + "&format=" + (round % 2 == 0 ? "compatible" : "extended")
                            + List.of("&writers=parallel", "&journal_mode=mvcc", "&writers=serial")
                                    .get((lane + round) % 3)
                            + "&synchronous=" + (random.nextBoolean() ? "full" : "normal");
            if (round < 2) {
                create(url);
            }
            long[] acknowledged = new long[WRITERS];
            Process child = ChildJvm.builder(
                            List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"), Writing.class, url + "&lock=java")
                    .start();
            try (BufferedReader output = child.inputReader()) {
                int left = 1 + random.nextInt(60);
                for (String line = output.readLine(); line != null; line = output.readLine(), commits++) {
                    assertTrue(line.matches("\\d \\d+"), line);
                    acknowledged[line.charAt(0) - '0'] = Long.parseLong(line.substring(2));
                    if (--left == 0) {
                        LockSupport.parkNanos(random.nextInt(5_000_000));
                        // Through the handle, because Process.destroyForcibly also closes the output.
                        child.toHandle().destroyForcibly();
                    }
                }
                assertTrue(left <= 0, "the child ended by itself");
            } finally {
                child.destroyForcibly().waitFor();
            }
            verify(url, acknowledged);
        }
        return commits;
    }

    private static void create(String url) throws SQLException {
        try (Connection connection = DriverManager.getConnection(url)) {
            Sql.run(
                    connection,
                    "CREATE TABLE progress (id INTEGER PRIMARY KEY, n INTEGER)",
                    "CREATE TABLE item (writer INTEGER, n INTEGER, body TEXT)",
                    "CREATE INDEX item_n ON item (n)",
                    "INSERT INTO progress VALUES (0, 0), (1, 0), (2, 0)");
        }
    }

    /** Reads only, so that the next child has to recover the WAL for itself. */
    private static void verify(String url, long[] acknowledged) throws SQLException {
        try (Connection connection = DriverManager.getConnection(url + "&mode=ro")) {
            for (int writer = 0; writer < WRITERS; writer++) {
                long n = Sql.number(connection, "SELECT n FROM progress WHERE id = ?", writer);
                long nested = Sql.number(
                        connection, "SELECT coalesce(max(n), 0) FROM progress WHERE id = ?", WRITERS + writer);
                assertTrue(nested >= n - n % 3 && nested <= n + 1, "the nested transactions reached " + nested);
                assertTrue(acknowledged[writer] == 0 || n == acknowledged[writer] || n == acknowledged[writer] + 1);
                assertEquals(
                        LongStream.rangeClosed(Math.max(1, n - 19), n)
                                .mapToObj(List::<Object>of)
                                .toList(),
                        Sql.rows(connection, "SELECT n FROM item WHERE writer = ? ORDER BY n", writer));
            }
            assertEquals("ok", Sql.text(connection, "PRAGMA integrity_check"));
        }
    }

    static final class Writing {
        public static void main(String[] arguments) throws Exception {
            Threads.all(WRITERS, writer -> {
                try (Connection connection = DriverManager.getConnection(arguments[0]);
                        Connection nested = DriverManager.getConnection(arguments[0])) {
                    connection.setAutoCommit(false);
                    while (!System.out.checkError()) {
                        long n = Sql.number(
                                connection, "UPDATE progress SET n = n + 1 WHERE id = ? RETURNING n", writer);
                        Sql.update(connection, "INSERT INTO item VALUES (?, ?, ?)", writer, n, "x".repeat((int)
                                        (n * 997 % 20_000)));
                        Sql.update(connection, "DELETE FROM item WHERE writer = ? AND n = ?", writer, n - 20);
                        if (n % 3 == 0) {
                            Sql.update(nested, "REPLACE INTO progress VALUES (?, ?)", WRITERS + writer, n);
                        }
                        connection.commit();
                        System.out.print(writer + " " + n + "\n");
                        if (n % 37 == 0) {
                            Sql.run(connection, "VACUUM");
                        }
                    }
                } catch (SQLException e) {
                    System.out.println(e);
                }
            });
        }
    }

    static final class Exiting {
        public static void main(String[] arguments) throws SQLException {
            Connection old = DriverManager.getConnection(arguments[0]);
            Runtime.getRuntime()
                    .addShutdownHook(new Thread(() -> assertDoesNotThrow(() -> {
                        Sql.run(old, "CREATE TABLE t (a TEXT)", "INSERT INTO t VALUES ('old')");
                        old.close();
                        Sql.run(DriverManager.getConnection(arguments[0]), "INSERT INTO t VALUES ('new')");
                    })));
        }
    }
}
