package org.sqlrite.tck.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sqlrite.tck.Sql;
import org.sqlrite.tck.TestDatabase;
import org.sqlrite.tck.TinyOperators;

/**
 * A plan that is shared between literals, and the lanes that it keeps for its threads, must follow whatever changes under
 * them. The same statements go to a second database in a form that shares no plan, and run there a row at a time.
 */
class PlanReuseTest {
    /** Starts a change that a second connection makes. */
    private static final String OTHER = "other: ";

    private static final List<String> CHANGES = List.of(
            "CREATE TABLE log (id INTEGER)",
            "ALTER TABLE t ADD COLUMN added TEXT DEFAULT 'old'",
            "CREATE TRIGGER noting AFTER UPDATE ON t BEGIN INSERT INTO log VALUES (new.id); END",
            "PRAGMA time_zone = '+05:45'",
            OTHER + "UPDATE t SET n = n + 10 WHERE id % 3 = 0",
            "BEGIN; SAVEPOINT s",
            "ALTER TABLE t DROP COLUMN filler",
            "ROLLBACK TO s",
            "COMMIT",
            "CREATE INDEX partial ON t (n) WHERE id = 3",
            OTHER + "DROP INDEX partial",
            OTHER + "ALTER TABLE t DROP COLUMN filler",
            "CREATE TEMP TABLE t AS SELECT id, at, n + 100 AS n FROM main.t WHERE id < 50",
            "DROP TABLE temp.t",
            OTHER + "DELETE FROM t WHERE id % 7 = 0; VACUUM");

    /** A small id goes in the place of {@code #}, and a time in milliseconds in that of {@code @}. */
    private static final List<String> SHAPES = List.of(
            "SELECT * FROM t WHERE id = #",
            "UPDATE t SET n = n + 1 WHERE id = #",
            "SELECT count(*), sum(n), min(at) FROM t WHERE at > @ AND id <> #",
            "SELECT * FROM t WHERE at < @ AND n > #",
            "SELECT count(*) FROM log WHERE id = #");

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"writers=serial", "writers=parallel", "journal_mode=mvcc"})
    void sharedPlansAndThreadsFollowEveryChange(String mode) throws SQLException {
        Random random = new Random(1);
        try (Connection shared = open("shared", mode);
                Connection besideShared = open("shared", mode);
                Connection plain = open("plain", mode);
                Connection besidePlain = open("plain", mode)) {
            TinyOperators.alwaysUseThreads(shared);
            TinyOperators.neverBatch(plain);
            fill(shared);
            fill(plain);
            for (String change : CHANGES) {
                boolean byOther = change.startsWith(OTHER);
                String[] statements = change.replace(OTHER, "").split("; (?!END)");
                Sql.run(byOther ? besideShared : shared, statements);
                Sql.run(byOther ? besidePlain : plain, statements);
                for (int round = 0; round < 3; round++) {
                    String id = Integer.toString(2 + round);
                    String time = Long.toString(1_700_000_000_000L + random.nextInt(300) * 3_600_000L);
                    for (String shape : SHAPES) {
                        // Parentheses around a literal keep it in the text.
                        String apart = shape.replace("#", "(" + id + ")").replace("@", "(" + time + ")");
                        String sql = shape.replace("#", id).replace("@", time);
                        assertEquals(answer(plain, apart), answer(shared, sql), sql + " after " + change);
                    }
                }
            }
            assertEquals("ok", Sql.text(shared, "PRAGMA integrity_check"));
        }
    }

    private Connection open(String name, String mode) throws SQLException {
        return DriverManager.getConnection(
                "jdbc:sqlrite:" + folder.resolve(name) + "?synchronous=normal&time_zone=UTC&" + mode);
    }

    private static void fill(Connection connection) throws SQLException {
        Sql.run(connection, "CREATE TABLE t (id INTEGER PRIMARY KEY, filler TEXT, at TIMESTAMP, n INTEGER)", """
                INSERT INTO t SELECT value, printf('%100d', value), 1700000000000 + value * 3600000, 0
                FROM generate_series(1, 300)""");
    }

    private static List<String> answer(Connection connection, String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            return statement.execute(sql)
                    ? TestDatabase.rows(statement.getResultSet())
                    : List.of("changed " + statement.getUpdateCount());
        }
    }
}
