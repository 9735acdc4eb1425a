package org.sqlrite.tck.durability;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sqlrite.tck.Fixtures;
import org.sqlrite.tck.Sql;
import org.sqlrite.tck.TestDatabase;

/** journal_mode=mvcc: transactions that write at the same time, here from one thread. */
class ConcurrentTransactionTest {
    @RegisterExtension
    final TestDatabase db = TestDatabase.file();

    private Connection a;
    private Connection b;

    @BeforeEach
    void open() throws SQLException {
        a = db.connect("journal_mode=mvcc&busy_timeout=0&wal_autocheckpoint=0");
        b = db.connect("busy_timeout=0");
        db.execute(
                "CREATE TABLE t (id INTEGER PRIMARY KEY, k TEXT UNIQUE, n INTEGER)",
                "INSERT INTO t VALUES (1, 'a', 0), (2, 'b', 0)");
        a.setAutoCommit(false);
        b.setAutoCommit(false);
    }

    private static String stateOf(Executable action) {
        return assertThrows(SQLException.class, action).getSQLState();
    }

    @Test
    void differentRowsBothCommitAndRowidsDoNotCollide() throws SQLException {
        Sql.run(a, "UPDATE t SET n = 1 WHERE id = 1", "INSERT INTO t (k) VALUES ('from a')");
        Sql.run(b, "UPDATE t SET n = 2 WHERE id = 2", "INSERT INTO t (k) VALUES ('from b')");
        b.commit();
        assertEquals(1, Sql.number(a, "SELECT sum(n) FROM t"));
        a.commit();
        assertEquals(List.of("1|a|1", "2|b|2", "3|from a|null", "4|from b|null"), db.query("SELECT * FROM t"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "UPDATE t SET n = 1 WHERE id = 1; UPDATE t SET n = 1 WHERE id = 1; 40001",
                "UPDATE t SET n = 1 WHERE id = 1; DELETE FROM t; 40001",
                "DELETE FROM t; UPDATE t SET n = 1 WHERE id = 2; 40001",
                "INSERT INTO t (id) VALUES (9); UPDATE t SET id = 9 WHERE id = 1; 40001",
                "UPDATE t SET n = 1; ALTER TABLE t ADD COLUMN c TEXT; 40001",
                "UPDATE t SET n = n WHERE id = 1; UPDATE t SET n = n WHERE id = 1; 40001",
                "UPDATE t SET n = 1; CREATE TRIGGER g AFTER UPDATE ON t BEGIN SELECT 1` END; 40001",
                "INSERT OR IGNORE INTO t (k) VALUES ('c'); UPDATE t SET k = 'c' WHERE id = 1; 40001",
                "MERGE INTO t USING (SELECT 'c' AS x) ON k = x WHEN NOT MATCHED THEN INSERT (k) VALUES (x); UPDATE t SET k = 'c' WHERE id = 1; 40001",
                "UPDATE t SET n = 5; CREATE UNIQUE INDEX i ON t (n) WHERE n > 0; 23505",
                "UPDATE t SET n = 1; ALTER TABLE t RENAME TO u; 40001",
                "INSERT INTO t (k) VALUES ('c'); UPDATE t SET k = 'c' WHERE id = 1; 23505",
                "INSERT INTO t (n) VALUES (5), (5); CREATE UNIQUE INDEX i ON t (n) WHERE n > 0; 23505"
            })
    void theSecondToCommitLosesWholly(String loser, String winner, String state) throws SQLException {
        Sql.run(a, "INSERT INTO t (id, k) VALUES (100, 'loser')", loser);
        Sql.run(b, winner.replace('`', ';'));
        b.commit();
        assertEquals(state, stateOf(a::commit));
        assertEquals(
                0, Sql.number(a, "SELECT count(*) FROM " + (winner.endsWith(" u") ? "u" : "t") + " WHERE id = 100"));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aParentAndANewChildCannotPassEachOther(boolean childFirst) throws SQLException {
        db.execute("CREATE TABLE child (p INTEGER REFERENCES t ON DELETE CASCADE)", "INSERT INTO child VALUES (1)");
        Sql.run(a, "INSERT INTO child VALUES (1)");
        Sql.run(b, "DELETE FROM t WHERE id = 1");
        (childFirst ? a : b).commit();
        assertEquals("23503", stateOf((childFirst ? b : a)::commit));
        assertEquals(List.of(), db.query("PRAGMA foreign_key_check"));
    }

    @Test
    void rowsMayTradeTheirUniqueKeys() throws SQLException {
        Sql.run(
                a,
                "UPDATE t SET k = NULL WHERE id = 2",
                "UPDATE t SET k = 'b' WHERE id = 1",
                "UPDATE t SET k = 'a' WHERE id = 2");
        db.execute("INSERT INTO t (k) VALUES ('c')");
        a.commit();
        assertEquals(List.of("b", "a", "c"), db.query("SELECT k FROM t ORDER BY id"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SELECT n FROM t WHERE id = 2 FOR UPDATE",
                "CREATE TABLE u (n INTEGER)",
                "BEGIN IMMEDIATE",
                "VACUUM",
                "PRAGMA journal_mode = wal"
            })
    void noUpdateIsLostAcross(String middle) throws SQLException {
        long read = Sql.number(a, "SELECT n FROM t WHERE id = 1");
        db.execute("UPDATE t SET n = n + 5 WHERE id = 1");
        Sql.run(a, middle);
        assertEquals("40001", stateOf(() -> Sql.run(a, "UPDATE t SET n = " + (read + 1) + " WHERE id = 1", "COMMIT")));
    }

    @Test
    void foreignKeysAreCheckedAsTheyWereWhenEachRowWasWritten() throws SQLException {
        db.execute("CREATE TABLE child (p INTEGER REFERENCES t)");
        Sql.run(a, "INSERT INTO child VALUES (1)", "PRAGMA foreign_keys = off");
        db.execute("DELETE FROM t WHERE id = 1");
        assertEquals("23503", stateOf(a::commit));
        Sql.run(a, "INSERT INTO child VALUES (1)", "PRAGMA foreign_keys = on");
        db.execute("DELETE FROM t");
        a.commit();
        assertEquals(List.of("1"), db.query("DELETE FROM child RETURNING p"));
    }

    @Test
    void triggersFireOnceAndSavepointsUndo() throws SQLException {
        db.execute(
                "CREATE TABLE log (k TEXT)",
                "CREATE TRIGGER r AFTER INSERT ON t BEGIN INSERT INTO log VALUES (new.k); END");
        Sql.run(a, "INSERT INTO t (k) VALUES ('kept')", "SAVEPOINT s", "UPDATE t SET n = 9", "ROLLBACK TO s");
        assertEquals("23505", stateOf(() -> Sql.run(a, "INSERT INTO t (k) VALUES ('undone'), ('a')")));
        Sql.run(b, "UPDATE t SET n = 1");
        b.commit();
        a.commit();
        assertEquals(List.of("kept"), db.query("SELECT * FROM log"));
        assertEquals(List.of("1", "1", "null"), db.query("SELECT n FROM t"));
    }

    @Test
    void aMigrationRunsDdlInAJdbcTransaction() throws SQLException {
        Sql.run(a, "INSERT INTO t (k) VALUES ('before')", "SAVEPOINT s", "INSERT INTO t (k) VALUES ('undone')");
        Sql.run(b, "INSERT INTO t (k) VALUES ('other')");
        b.commit();
        Sql.run(
                a,
                "CREATE TABLE gone (x BLOB)",
                "ROLLBACK TO s",
                "ALTER TABLE t ADD COLUMN c TEXT",
                "UPDATE t SET c = k");
        a.commit();
        assertEquals(List.of("a", "b", "before", "other"), db.query("SELECT c FROM t"));
    }

    @Test
    void beginConcurrentRefusesDdlAndNeedsTheMode() throws SQLException {
        db.execute("BEGIN CONCURRENT", "UPDATE t SET n = 1");
        assertEquals("25", stateOf(() -> db.execute("CREATE TABLE u (a TEXT)")).substring(0, 2));
        db.execute("COMMIT", "PRAGMA journal_mode = wal");
        assertEquals(List.of("2"), db.query("SELECT sum(n) FROM t"));
        assertEquals("25", stateOf(() -> db.execute("BEGIN CONCURRENT")).substring(0, 2));
    }

    @Test
    void searchIndexesAndPromotionAreRightAtCommit() throws SQLException {
        db.execute(
                "CREATE TABLE d (body TEXT, v VECTOR(2))",
                "CREATE INDEX f ON d USING fts (body)",
                "CREATE INDEX h ON d USING hnsw (v)");
        Sql.run(a, "INSERT INTO d VALUES ('red fox', [1, 0])");
        Sql.update(a, "INSERT INTO t (k) VALUES (?), ('short')", "long".repeat(2000));
        Sql.run(a, "INSERT INTO d VALUES ('blue fox', [2, 0])", "UPDATE t SET k = k || '!'");
        Sql.run(b, "INSERT INTO d VALUES ('red hen', [9, 0])");
        b.commit();
        a.commit();
        assertEquals(List.of("2"), db.query("SELECT count(*) FROM d WHERE fts_match(body, 'red')"));
        assertEquals(List.of("red hen"), db.query("SELECT body FROM d ORDER BY vec_distance_l2(v, [8, 0]) LIMIT 1"));
        assertEquals(List.of("8001"), db.query("SELECT length(k) FROM t WHERE k > 'l' AND k < 'm'"));
    }

    @Test
    void aTableMadeAgainStartsItsRowidsAgain() throws SQLException {
        db.execute("INSERT INTO t (k) VALUES ('c')", "DROP TABLE t", "CREATE TABLE t (id INTEGER PRIMARY KEY)");
        assertEquals(List.of("1"), db.query("INSERT INTO t DEFAULT VALUES RETURNING id"));
    }

    @Test
    void aLargeCommitIsSplitOverFramesAndLeavesOutARecordThatFitsNone() throws Exception {
        db.execute("CREATE TABLE w (s TEXT, r REAL, b BOOLEAN, v VECTOR(2), n INTEGER)", "PRAGMA wal_checkpoint");
        Sql.run(
                a,
                "INSERT INTO w SELECT 'row ' || value, 0.5, true, [1, 2], NULL FROM generate_series(1, 500)",
                "DELETE FROM t WHERE id = 2");
        Sql.update(a, "INSERT INTO w (s) VALUES (?)", "x".repeat(5000));
        a.commit();
        List<ByteBuffer> frames = logFrames();
        assertTrue(frames.size() > 1);
        assertEquals(501, frames.stream().mapToInt(frame -> frame.getShort(16)).sum());
        assertEquals(List.of("501"), db.query("SELECT count(*) FROM w"));
        Fixtures.submitForFormatCheck(db.path(), "mvcc-frames");
    }

    @Test
    void theClockSurvivesACheckpointAndAReopening() throws Exception {
        for (long expected = 1; expected <= 3; expected++) {
            db.execute("PRAGMA journal_mode = mvcc", "BEGIN CONCURRENT", "UPDATE t SET n = n + 1", "COMMIT");
            assertEquals(
                    List.of(expected),
                    logFrames().stream().map(frame -> frame.getLong(8)).toList());
            db.execute("PRAGMA wal_checkpoint");
            db.closeConnections();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"quirks", "indexes", "hnsw", "fts-v5"})
    void tablesOfTheRustEngineAreWrittenConcurrently(String fixture) throws Exception {
        Path file = Fixtures.copy(fixture, db.directory());
        try (Connection connection = DriverManager.getConnection("jdbc:sqlrite:" + file + "?journal_mode=mvcc")) {
            connection.setAutoCommit(false);
            for (String name : TestDatabase.query(connection, "SELECT name FROM sqlite_master WHERE type = 'table'")) {
                String table = '"' + name.replace("\"", "\"\"") + '"';
                Sql.run(connection, "DELETE FROM " + table + " WHERE rowid = (SELECT max(rowid) FROM " + table + ")");
                List<String> rows = TestDatabase.query(connection, "SELECT rowid, * FROM " + table);
                connection.commit();
                assertEquals(rows, TestDatabase.query(connection, "SELECT rowid, * FROM " + table));
                connection.commit();
            }
            Fixtures.submitForFormatCheck(file, "mvcc-" + fixture);
        }
    }

    private List<ByteBuffer> logFrames() throws IOException {
        ByteBuffer wal = ByteBuffer.wrap(Files.readAllBytes(Fixtures.wal(db.path())));
        return IntStream.iterate(32, at -> at < wal.limit(), at -> at + 4112)
                .filter(at -> wal.getInt(at) == -1)
                .mapToObj(at -> wal.slice(at + 16, 4096).order(ByteOrder.LITTLE_ENDIAN))
                .toList();
    }
}
