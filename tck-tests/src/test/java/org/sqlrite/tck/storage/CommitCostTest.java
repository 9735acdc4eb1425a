package org.sqlrite.tck.storage;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sqlrite.tck.Fixtures;
import org.sqlrite.tck.Sql;

/** What a commit writes, counted in WAL frames. */
class CommitCostTest {
    private static final int FRAME = 4112;

    @Test
    void aOneRowUpdateInAMillionRowsWritesAFewFramesAndOneThatChangesNothingWritesNone(@TempDir Path folder)
            throws Exception {
        Path file = folder.resolve("million.sqlrite");
        try (Connection connection = DriverManager.getConnection("jdbc:sqlrite:" + file + "?wal_autocheckpoint=0")) {
            Sql.run(
                    connection,
                    "CREATE TABLE t (id INTEGER PRIMARY KEY, n INTEGER, s TEXT)",
                    "INSERT INTO t SELECT value, value, 'row ' || value FROM generate_series(1, 1000000)");
            long payload = Sql.number(connection, "SELECT sum(length(s) + 20) FROM t");
            assertTrue(
                    Sql.number(connection, "PRAGMA page_count") * 4096 < payload * 1.05,
                    "ascending inserts fill their pages");

            assertEquals(2, frames(connection, file, "UPDATE t SET n = n + 1 WHERE id = 500000"));
            assertEquals(0, frames(connection, file, "UPDATE t SET n = n, s = s WHERE id BETWEEN 1000 AND 9000"));
            assertTrue(frames(connection, file, "UPDATE t SET s = s || s || s || s || s WHERE id = 700000") <= 4);
            assertEquals(2, frames(connection, file, "INSERT INTO t (n) VALUES (1)"));
        }
    }

    private static long frames(Connection connection, Path file, String sql) throws Exception {
        Sql.run(connection, "PRAGMA wal_checkpoint", sql);
        return Files.size(Fixtures.wal(file)) / FRAME;
    }
}
