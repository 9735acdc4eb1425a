package org.sqlrite.tck.sql;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sqlrite.tck.Sql;
import org.sqlrite.tck.TestDatabase;

/** What an index or a generated column holds is the same for every connection, and never changes an answer. */
class StoredExpressionTest {
    /**
     * Written by release 0.1.0 in Tokyo. Each index of its table {@code event} has keys that this release would not give:
     * {@code day + 30} was a year, and an update in UTC moved the generated column without its index.
     */
    private static final Path RELEASED = Path.of("src/test/resources/outdated/0.1.0.sqlrite");

    private static final List<String> CONDITIONS = List.of(
            "day + 30 = '2024-01-31'",
            "kind = 1 AND day + 0 > '2024-01-15'",
            "kind = 1 AND coalesce(local, day) >= '2024-01-01T02:00'",
            "kind = 1 AND instant >= '2024-01-01'",
            "derived = '2024-01-01 03:00Z'",
            "derived > '2000-01-01'",
            "CAST(instant AS DATE) = '2024-01-01'");

    @RegisterExtension
    final TestDatabase db = TestDatabase.file();

    private static void assertIndexesChangeNothing(Connection connection) throws SQLException {
        for (String condition : CONDITIONS) {
            assertEquals(
                    TestDatabase.query(
                            connection, "SELECT id FROM event NOT INDEXED WHERE " + condition + " ORDER BY +id"),
                    TestDatabase.query(connection, "SELECT id FROM event WHERE " + condition + " ORDER BY +id"),
                    condition);
        }
        assertEquals("ok", Sql.text(connection, "PRAGMA integrity_check"));
    }

    private static boolean uses(Connection connection, String index, String condition) throws SQLException {
        return TestDatabase.query(connection, "EXPLAIN SELECT id FROM event WHERE " + condition)
                .toString()
                .contains("INDEX " + index);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTC", "Asia/Tokyo", "America/Denver"})
    void theIndexesOfTheFirstReleaseHideNoRowAndAreRenewedByAWrite(String zone) throws Exception {
        Files.copy(RELEASED, db.path());
        Connection connection = db.connect("time_zone=" + zone);
        assertEquals(List.of("1"), TestDatabase.query(connection, "SELECT id FROM event WHERE " + CONDITIONS.get(0)));
        assertIndexesChangeNothing(connection);
        Sql.run(connection, "VACUUM", "BEGIN", "UPDATE event SET kind = kind", "ROLLBACK");
        assertIndexesChangeNothing(connection);
        assertFalse(uses(connection, "due", CONDITIONS.get(0)));

        Sql.run(connection, "DELETE FROM event WHERE id = 3", "VACUUM");
        db.closeConnections();
        connection = db.connect("time_zone=" + zone);
        assertIndexesChangeNothing(connection);
        assertTrue(uses(connection, "due", CONDITIONS.get(0)));
    }

    @Test
    void aConcurrentTransactionRenewsThemToo() throws Exception {
        Files.copy(RELEASED, db.path());
        Connection connection = db.connect("journal_mode=mvcc");
        Sql.run(
                connection,
                "BEGIN CONCURRENT",
                "UPDATE event SET day = day + 1",
                "DELETE FROM event WHERE id = 2",
                "COMMIT");
        assertIndexesChangeNothing(connection);
        assertTrue(uses(connection, "due", CONDITIONS.get(0)));
    }

    @Test
    void anIndexWhoseMeaningNeedsAZoneServesOnlyAConnectionInUtc() throws SQLException {
        Connection connection = db.connect("time_zone=UTC");
        Sql.run(
                connection,
                "CREATE TABLE event (id INTEGER PRIMARY KEY, kind INTEGER, instant TIMESTAMPTZ)",
                "CREATE INDEX vague ON event (kind) WHERE instant >= '2024-01-01'",
                "CREATE INDEX exact ON event (kind) WHERE instant >= '2024-01-01 00:00Z'",
                "INSERT INTO event VALUES (1, 1, '2023-12-31 20:00Z')");
        String vague = "kind = 1 AND instant >= '2024-01-01'";
        assertTrue(uses(connection, "vague", vague));
        try (PreparedStatement count = connection.prepareStatement("SELECT count(*) FROM event WHERE " + vague)) {
            assertEquals(List.of("0"), TestDatabase.rows(count.executeQuery()));
            Sql.run(connection, "PRAGMA time_zone = 'Asia/Tokyo'");
            assertEquals(List.of("1"), TestDatabase.rows(count.executeQuery()));
        }
        assertEquals(1, Sql.number(db.connect("time_zone=Asia/Tokyo"), "SELECT count(*) FROM event WHERE " + vague));
        assertEquals(1, Sql.number(connection, "SELECT count(*) FROM event INDEXED BY vague WHERE " + vague));
        assertTrue(uses(connection, "exact", "kind = 1 AND instant >= '2024-01-01 00:00Z'"));
    }

    @Test
    void aGeneratedColumnIsTheSameFromEveryZone() throws SQLException {
        db.execute("CREATE TABLE t (local TIMESTAMP, instant TIMESTAMPTZ AS (local), y AS (year(local)))");
        for (String zone : List.of("Asia/Tokyo", "UTC", "America/Denver")) {
            Sql.run(db.connect("time_zone=" + zone), "INSERT INTO t VALUES ('2024-05-01 12:00')");
        }
        assertEquals(List.of("2024-05-01 12:00:00+00:00|2024"), db.query("SELECT DISTINCT instant, y FROM t"));
    }
}
