package org.sqlrite.tck.durability;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sqlrite.tck.ChildJvm;
import org.sqlrite.tck.Sql;
import org.sqlrite.tck.TestDatabase;

/** Work that is many times the size of the heap, in one piece or in many, each in a JVM of its own. */
class MemoryTest {
    private static final String FILL = "INSERT INTO t SELECT -value, printf('%.500c', 'x') FROM generate_series(1, ?)";

    @RegisterExtension
    final TestDatabase db = TestDatabase.file();

    @ParameterizedTest
    @ValueSource(strings = {"databases", "transactions", "results", "largeRows", "growingGroups", "noDirectory"})
    void itFitsInASmallHeap(String workload) throws Exception {
        assertEquals(
                "done",
                ChildJvm.run("64m", MemoryTest.class, workload, db.path().toString()));
    }

    @Test
    void aCommitThatRunsOutOfHeapIsRolledBackAndSaysSo() throws Exception {
        // G1 frees a megabyte at a time, which is more than a commit needs.
        List<String> options = List.of("-Xmx32m", "-XX:+UseSerialGC");
        assertEquals(
                "done",
                ChildJvm.run(options, MemoryTest.class, "fullHeap", db.path().toString()));
    }

    public static void main(String[] arguments) throws Exception {
        String url = "jdbc:sqlrite:" + arguments[1];
        try (Connection connection = DriverManager.getConnection(url + "?synchronous=normal")) {
            Sql.run(connection, "CREATE TABLE t (k INTEGER, v TEXT)");
            switch (arguments[0]) {
                case "databases" -> databases(connection, arguments[1]);
                case "transactions" -> transactions(url);
                case "results" -> results(connection);
                case "largeRows" -> largeRows(connection);
                case "growingGroups" -> growingGroups(connection);
                case "noDirectory" -> noDirectory(arguments[1] + ".missing");
                default -> fullHeap(connection);
            }
        }
        System.out.println("done");
    }

    private static void databases(Connection source, String path) throws Exception {
        Sql.update(source, FILL, 16_000);
        Sql.run(source, "VACUUM INTO '" + path + ".copy'");
        List<Connection> open = new ArrayList<>();
        for (int i = 0; i < 8; i++) {
            Path copy = Files.copy(Path.of(path + ".copy"), Path.of(path + i));
            Connection each = DriverManager.getConnection("jdbc:sqlrite:" + copy);
            open.add(each);
            each.setAutoCommit(false);
            assertEquals(16_000, Sql.update(each, "UPDATE t SET k = 1"));
        }
        for (Connection each : open) {
            assertEquals(16_000, Sql.number(each, "SELECT sum(k) FROM t"));
            each.close();
        }
    }

    private static void transactions(String url) throws SQLException {
        List<Connection> open = new ArrayList<>();
        for (int i = 0; i < 24; i++) {
            Connection each = DriverManager.getConnection(url + "?journal_mode=mvcc&synchronous=normal");
            open.add(each);
            each.setAutoCommit(false);
            Sql.update(each, FILL, 3000);
        }
        for (int i = 0; i < open.size(); i++) {
            open.get(i).commit();
            assertEquals(3000 * (i + 1L), Sql.number(open.get(i), "SELECT count(*) FROM t"));
            open.get(i).close();
        }
    }

    private static void results(Connection connection) throws SQLException {
        Sql.update(connection, FILL, 2500);
        List<String> queries = List.of(
                "SELECT k, v FROM t ORDER BY k",
                "SELECT k, max(v) FROM t GROUP BY k",
                "SELECT DISTINCT k, v FROM t ORDER BY k",
                "SELECT k, v, count(*) OVER () FROM t ORDER BY k");
        List<ResultSet> open = new ArrayList<>();
        for (int i = 0; i < 100; i++) {
            int type = i % 5 == 0 ? ResultSet.TYPE_SCROLL_INSENSITIVE : ResultSet.TYPE_FORWARD_ONLY;
            Statement statement = connection.createStatement(type, ResultSet.CONCUR_READ_ONLY);
            open.add(statement.executeQuery(queries.get(i % queries.size())));
        }
        for (ResultSet result : open) {
            assertAscending(result, 2500, 2500, 500);
        }
    }

    private static void largeRows(Connection connection) throws SQLException {
        Sql.run(connection, "INSERT INTO t SELECT -value, printf('%.1000000c', 'x') FROM generate_series(1, 70)");
        try (Statement statement =
                connection.createStatement(ResultSet.TYPE_SCROLL_INSENSITIVE, ResultSet.CONCUR_READ_ONLY)) {
            for (String query : List.of(
                    "SELECT k, v FROM t ORDER BY k",
                    "SELECT k, v FROM t ORDER BY v, k",
                    "SELECT k, max(v) FROM t GROUP BY k",
                    "SELECT k, group_concat(v) FROM t GROUP BY k",
                    "SELECT DISTINCT k, v FROM t ORDER BY k",
                    "SELECT k, first_value(v) OVER (ORDER BY k) FROM t ORDER BY k")) {
                assertAscending(statement.executeQuery(query), 70, 70, 1_000_000);
            }
            assertAscending(statement.executeQuery("SELECT k, v FROM t ORDER BY k LIMIT 65"), 70, 65, 1_000_000);
        }
    }

    /** Every group is in the hash table long before any is large. */
    private static void growingGroups(Connection connection) throws SQLException {
        String groups = "SELECT value % 200 AS g, group_concat(printf('%1000d', value), '') AS all_rows, count(*) AS n"
                + " FROM generate_series(0, 79999) GROUP BY 1";
        try (Statement statement = connection.createStatement();
                ResultSet result = statement.executeQuery(groups)) {
            for (int group = 0; group < 200; group++) {
                assertTrue(result.next());
                assertEquals(400, result.getInt("n"));
                String text = result.getString("all_rows");
                for (int row = 0; row < 400; row++) {
                    assertEquals(
                            group + 200 * row,
                            Integer.parseInt(
                                    text.substring(1000 * row, 1000 * (row + 1)).strip()));
                }
            }
            assertFalse(result.next());
        }
    }

    private static void assertAscending(ResultSet result, int stored, int rows, int length) throws SQLException {
        try (result) {
            int read = 0;
            for (; result.next(); read++) {
                assertEquals(read - stored, result.getLong(1));
                assertEquals(length, result.getString(2).length());
            }
            assertEquals(rows, read);
        }
    }

    private static void noDirectory(String missing) throws SQLException {
        System.setProperty("java.io.tmpdir", missing);
        String sort =
                "SELECT value, printf('%500d', value) FROM generate_series(1, ?) ORDER BY 2 DESC LIMIT 1 OFFSET ?";
        try (Connection connection = DriverManager.getConnection("jdbc:sqlrite::memory:")) {
            SQLException refused = assertThrows(SQLException.class, () -> Sql.rows(connection, sort, 900_000, 800_000));
            assertTrue(refused.getMessage().contains(missing), refused::toString);
            assertEquals(1, Sql.number(connection, sort, 5000, 4999));
        }
    }

    /** Commits with less and less of the heap taken up, so that it runs out at one step after another. */
    private static void fullHeap(Connection connection) throws SQLException {
        connection.setAutoCommit(false);
        // With no heap at all, the JVM cannot even link a call that is made for the first time.
        Sql.update(connection, FILL, 2000);
        connection.commit();
        long kept = 2000;
        int refusals = 0;
        for (int spare = 0; kept < 4 * 2000; spare += 1 + spare / 4) {
            Sql.update(connection, FILL, 2000);
            List<byte[]> ballast = new ArrayList<>(20_000);
            try {
                while (true) {
                    ballast.add(new byte[2 * 1024]);
                }
            } catch (OutOfMemoryError full) {
                for (int i = 0; i < spare; i++) {
                    ballast.remove(ballast.size() - 1);
                }
            }
            Throwable failure = null;
            try {
                connection.commit();
            } catch (SQLException | OutOfMemoryError e) {
                failure = e;
            }
            ballast.clear();
            if (failure == null) {
                kept += 2000;
            } else if (failure.getMessage().endsWith("the transaction was rolled back")) {
                refusals++;
            } else {
                // There was no room even to begin, or to say what happened.
                connection.rollback();
            }
            assertEquals(kept, Sql.number(connection, "SELECT count(*) FROM t"), String.valueOf(failure));
        }
        assertTrue(refusals > 0, "no commit ran out of heap");
    }
}
