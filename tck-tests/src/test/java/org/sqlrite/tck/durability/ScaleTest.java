package org.sqlrite.tck.durability;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sqlrite.tck.ChildJvm;
import org.sqlrite.tck.Sql;

/** One transaction, a sort and a GROUP BY, all far larger than the heap. The long run prints its times. */
class ScaleTest {
    @TempDir
    Path folder;

    @Test
    @Tag("long")
    void tenMillionRowsFitIn128Megabytes() throws Exception {
        System.out.println(ChildJvm.run("128m", ScaleTest.class, folder.toString()));
    }

    public static void main(String[] arguments) throws SQLException {
        for (int rows : new int[] {300_000, 1_000_000, 10_000_000}) {
            try (Connection connection =
                    DriverManager.getConnection("jdbc:sqlrite:" + Path.of(arguments[0], "db" + rows))) {
                ThreadMXBean clock = ManagementFactory.getThreadMXBean();
                long start = clock.getCurrentThreadCpuTime();
                load(connection, rows);
                long loaded = clock.getCurrentThreadCpuTime();
                requireCountingUp(connection, "SELECT k, name FROM t ORDER BY k", rows);
                long sorted = clock.getCurrentThreadCpuTime();
                assertEquals(
                        rows / 2,
                        Sql.number(
                                connection,
                                "SELECT count(*) FROM (SELECT count(*) AS n FROM t GROUP BY k / 2) WHERE n = 2"));
                System.out.printf(
                        "%,d rows, seconds of processor time: load %.2f, sort %.2f, group %.2f%n",
                        rows,
                        (loaded - start) / 1e9,
                        (sorted - loaded) / 1e9,
                        (clock.getCurrentThreadCpuTime() - sorted) / 1e9);
            }
        }
    }

    private static void load(Connection connection, int rows) throws SQLException {
        Sql.run(connection, "CREATE TABLE t (id INTEGER PRIMARY KEY, k INTEGER, name TEXT)", "BEGIN");
        try (PreparedStatement insert = connection.prepareStatement("INSERT INTO t (k, name) VALUES (?, ?)")) {
            for (long i = 0; i < rows; i++) {
                insert.setLong(1, i * 7_368_787 % rows);
                insert.setString(2, "row " + i);
                insert.executeUpdate();
            }
        }
        Sql.run(connection, "COMMIT");
    }

    private static void requireCountingUp(Connection connection, String query, int rows) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet result = statement.executeQuery(query)) {
            for (long expected = 0; expected < rows; expected++) {
                assertTrue(result.next());
                assertEquals(expected, result.getLong(1));
            }
            assertFalse(result.next());
        }
    }
}
