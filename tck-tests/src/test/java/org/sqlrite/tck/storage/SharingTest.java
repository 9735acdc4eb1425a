package org.sqlrite.tck.storage;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sqlrite.tck.Fixtures;
import org.sqlrite.tck.Sql;

/** One file used from a pool, under several names, and by other processes. */
class SharingTest {
    @TempDir
    Path folder;

    @Test
    void aPoolChangesAFileFromTheRustEngineInTransactions() throws Exception {
        Path file = Fixtures.copy("indexes", folder);
        HikariConfig config = new HikariConfig();
        config.setJdbcUrl("jdbc:sqlrite:" + file + "?format=compatible");
        config.setAutoCommit(false);
        ExecutorService threads = Executors.newFixedThreadPool(6);
        try (HikariDataSource pool = new HikariDataSource(config)) {
            List<Callable<Void>> jobs = IntStream.range(0, 120)
                    .<Callable<Void>>mapToObj(job -> () -> {
                        try (Connection connection = pool.getConnection()) {
                            Sql.update(connection, "INSERT INTO orders (code, customer) VALUES (?, 500)", "job" + job);
                            Sql.update(connection, "UPDATE orders SET customer = customer + 1 WHERE id = 500");
                            if (job % 3 > 0) {
                                connection.commit();
                            }
                        }
                        return null;
                    })
                    .toList();
            for (Future<Void> job : threads.invokeAll(jobs)) {
                job.get();
            }
        } finally {
            threads.shutdown();
        }
        Fixtures.submitForFormatCheck(file, "pooled");
        try (Connection connection = DriverManager.getConnection("jdbc:sqlrite:" + file)) {
            assertEquals(80, Sql.number(connection, "SELECT count(*) FROM orders WHERE customer = 500"));
            assertEquals(47 + 80, Sql.number(connection, "SELECT customer FROM orders WHERE id = 500"));
            assertEquals("ok", Sql.text(connection, "PRAGMA integrity_check"));
        }
    }

    @Test
    void aSymbolicLinkAndARelativePathReachTheSameOpenDatabase() throws Exception {
        Path file = folder.resolve("real.sqlrite");
        try (Connection direct = DriverManager.getConnection("jdbc:sqlrite:" + file);
                Connection linked = DriverManager.getConnection(
                        "jdbc:sqlrite:" + Files.createSymbolicLink(folder.resolve("link"), file));
                Connection relative = DriverManager.getConnection(
                        "jdbc:sqlrite:" + Path.of("").toAbsolutePath().relativize(file))) {
            Sql.run(direct, "CREATE TABLE t (a INTEGER)");
            Sql.run(linked, "INSERT INTO t VALUES (7)");
            assertEquals(7, Sql.number(relative, "SELECT a FROM t"));
        }
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void flockSeesOurLocksOnBothFiles() throws Exception {
        Path file = Fixtures.copy("types-v4", folder);
        for (Path locked : List.of(file, Fixtures.wal(file))) {
            try (Connection writer = DriverManager.getConnection("jdbc:sqlrite:" + file)) {
                assertFalse(writer.isClosed() || canLock("--shared", locked));
            }
            try (Connection reader = DriverManager.getConnection("jdbc:sqlrite:" + file + "?mode=ro")) {
                assertTrue(reader.isReadOnly() && canLock("--shared", locked));
                assertFalse(canLock("--exclusive", locked));
            }
            assertTrue(canLock("--exclusive", locked));
        }
    }

    @ParameterizedTest
    @EnabledOnOs(OS.LINUX)
    @CsvSource({
        "--exclusive, '', rwc, is in use",
        "--exclusive, -wal, rwc, is in use",
        "--shared, '', rwc, is in use",
        "--exclusive, '', ro, is locked for writing",
        "--exclusive, -wal, ro, is locked for writing"
    })
    void weSeeTheLocksOfFlock(String kind, String suffix, String mode, String message) throws Exception {
        Path file = Fixtures.copy("types-v4", folder);
        String url = "jdbc:sqlrite:" + file + "?mode=" + mode;
        Process holder = new ProcessBuilder("flock", kind, file + suffix, "sh", "-c", "echo held; read line").start();
        try {
            assertEquals("held", holder.inputReader().readLine());
            String refusal = assertThrows(SQLException.class, () -> DriverManager.getConnection(url))
                    .getMessage();
            assertTrue(refusal.contains(message), refusal);
        } finally {
            holder.getOutputStream().close();
            holder.waitFor();
        }
        DriverManager.getConnection(url).close();
    }

    private static boolean canLock(String kind, Path file) throws Exception {
        return new ProcessBuilder("flock", "--nonblock", kind, file.toString(), "true")
                        .start()
                        .waitFor()
                == 0;
    }
}
