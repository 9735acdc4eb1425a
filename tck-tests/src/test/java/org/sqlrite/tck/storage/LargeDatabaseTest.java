package org.sqlrite.tck.storage;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sqlrite.tck.ChildJvm;
import org.sqlrite.tck.Sql;

/** Databases, transactions, sorts and groups that are many times the heap. */
class LargeDatabaseTest {
    private static final int ROW_BYTES = 900;

    @TempDir
    Path folder;

    @Test
    void aDatabaseOfThreeTimesTheHeapIsBuiltReopenedAndQueried() throws Exception {
        assertTrue(build("40m", 140_000) > 3 * (40L << 20));
    }

    @Test
    @Tag("long")
    void aGigabyteWithAnIndexIsBuiltReopenedAndQueriedIn128Megabytes() throws Exception {
        assertTrue(build("128m", 1_200_000) > 1L << 30);
    }

    private long build(String heap, int rows) throws Exception {
        Path file = folder.resolve("large.sqlrite");
        assertEquals("done", ChildJvm.run(heap, LargeDatabaseTest.class, file.toString(), Integer.toString(rows)));
        return Files.size(file);
    }

    public static void main(String[] arguments) throws SQLException {
        String url = "jdbc:sqlrite:" + arguments[0];
        long rows = Long.parseLong(arguments[1]);
        try (Connection connection = DriverManager.getConnection(url)) {
            Sql.run(
                    connection,
                    "CREATE TABLE t (id INTEGER PRIMARY KEY, k INTEGER, body TEXT)",
                    "CREATE INDEX t_k ON t (k)");
            Sql.update(
                    connection,
                    "INSERT INTO t SELECT value, value * 7919 % ?1, printf('%0" + ROW_BYTES
                            + "d', value * 7919 % ?1) FROM generate_series(1, ?1)",
                    rows);
        }
        try (Connection connection = DriverManager.getConnection(url)) {
            assertEquals(rows * ROW_BYTES, Sql.number(connection, "SELECT sum(length(body)) FROM t"));
            assertEquals(1, Sql.number(connection, "SELECT id FROM t WHERE k = 7919"));
            assertEquals(
                    rows, Sql.number(connection, "SELECT count(*) FROM (SELECT body, count(*) FROM t GROUP BY body)"));
            assertEquals(rows, Sql.number(connection, "SELECT count(*) FROM t AS a JOIN t AS b ON a.k + 0 = b.id - 1"));
            try (Statement statement = connection.createStatement();
                    ResultSet sorted = statement.executeQuery("SELECT k, body FROM t ORDER BY body")) {
                for (long expected = 0; expected < rows; expected++) {
                    assertTrue(sorted.next());
                    assertEquals(expected, sorted.getLong(1));
                }
            }
            assertEquals("ok", Sql.text(connection, "PRAGMA integrity_check"));
        }
        System.out.println("done");
    }
}
