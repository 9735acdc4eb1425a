package org.sqlrite.tck.storage;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.logging.Handler;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sqlrite.tck.Fixtures;
import org.sqlrite.tck.OtherJvm;
import org.sqlrite.tck.Sql;
import org.sqlrite.tck.TestDatabase;
import org.sqlrite.tck.Threads;
import org.sqlrite.tck.TinyOperators;

/** A second process with {@code share=on}, beside an application. */
@Timeout(120)
class GuestTest {
    private static OtherJvm other;

    @RegisterExtension
    final TestDatabase db = TestDatabase.file();

    @BeforeAll
    static void start() throws IOException {
        other = new OtherJvm();
        other.ask("open jdbc:sqlrite::memory:");
    }

    @AfterEach
    void leave() throws IOException {
        assertEquals("ok", other.ask("close"));
    }

    @AfterAll
    static void stop() {
        other.close();
    }

    private static void tell(OtherJvm jvm, String... lines) throws IOException {
        for (String line : lines) {
            assertEquals("ok", jvm.ask(line), line);
        }
    }

    private Path shm() {
        return Path.of(db.path() + "-shm");
    }

    private String checkpoint() throws SQLException {
        return db.query("PRAGMA wal_checkpoint").get(0).substring(0, 1).equals("0") ? "done" : "busy";
    }

    @ParameterizedTest
    @ValueSource(strings = {"compatible", "extended"})
    void eachSeesTheOthersRowsSchemaAndSearchIndexes(String format) throws Exception {
        Connection application = db.connect("format=" + format);
        Sql.run(application, "CREATE TABLE t (id INTEGER PRIMARY KEY, body TEXT, v VECTOR(2))");
        tell(other, "open " + db.url("share=on"), "INSERT INTO t (body, v) VALUES ('red fox', [1, 1])");
        PreparedStatement all = application.prepareStatement("SELECT * FROM t WHERE id = 1");
        assertEquals(3, all.executeQuery().getMetaData().getColumnCount());
        tell(other, "CREATE INDEX f ON t USING fts (body)", "CREATE INDEX h ON t USING hnsw (v)");
        String nearest = "SELECT id FROM t ORDER BY vec_distance_l2(v, [9, 9]) LIMIT 1";
        assertEquals(1, Sql.number(application, nearest));
        Sql.run(application, "INSERT INTO t (body, v) VALUES ('red hen', [2, 2])", "PRAGMA wal_checkpoint");
        tell(other, "INSERT INTO t (body, v) VALUES ('grey hen', [8, 8])", "ALTER TABLE t ADD COLUMN n INTEGER");
        assertEquals(3, Sql.number(application, nearest));
        assertEquals(
                List.of("2", "3"), TestDatabase.query(application, "SELECT id FROM t WHERE fts_match(body, 'hen')"));
        assertEquals(4, all.executeQuery().getMetaData().getColumnCount());
    }

    @Test
    void aGuestMayPromoteAndVacuumTheFile() throws Exception {
        db.execute("CREATE TABLE t AS SELECT value AS n FROM generate_series(1, 5000)");
        tell(other, "open " + db.url("share=on"), "CREATE VIEW v AS SELECT sum(n) FROM t");
        db.execute("DELETE FROM t WHERE n > 10");
        tell(other, "VACUUM");
        assertEquals(List.of("55"), db.query("SELECT * FROM v"));
        assertEquals("ok", other.ask("PRAGMA integrity_check"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"compatible", "extended"})
    void aReaderThatTakesOverTheLocksDoesNotMistakeACommitBesideItForAnOutsiders(String format) throws Exception {
        Sql.run(
                db.connect("format=" + format),
                "CREATE TABLE t (n INTEGER)",
                "INSERT INTO t SELECT value FROM generate_series(1, 2000)");
        for (int round = 0; round < 20; round++) {
            db.closeConnections();
            tell(other, "open " + db.url());
            Connection writer = db.connect("share=on&synchronous=full");
            Connection reader = db.connect("share=on");
            Connection passing = db.connect("share=on");
            reader.setAutoCommit(false);
            reader.setTransactionIsolation(Connection.TRANSACTION_REPEATABLE_READ);
            long sum = Sql.number(reader, "SELECT sum(n) FROM t");
            AtomicBoolean done = new AtomicBoolean();
            Threads.all(2, lane -> {
                while (lane == 0 && !done.get()) {
                    Sql.run(writer, "UPDATE t SET n = n + 1 WHERE rowid = 2000");
                }
                try {
                    if (lane == 1) {
                        tell(other, "close");
                        for (int read = 0; read < 500; read++) {
                            assertEquals(1, Sql.number(passing, "SELECT n FROM t WHERE rowid = 1"));
                        }
                    }
                } finally {
                    done.set(true);
                }
            });
            assertEquals(sum, Sql.number(reader, "SELECT sum(n) FROM t"));
        }
    }

    @Test
    void aSecondApplicationIsToldOfTheOption() throws Exception {
        db.execute("CREATE TABLE t (n INTEGER)");
        assertTrue(other.ask("open " + db.url()).matches("08004 .* is in use .*share=on.*"));
        assertTrue(other.ask("open " + db.url("mode=ro")).matches("08004 .* is locked for writing .*share=on.*"));
        tell(other, "open " + db.url("share=on"));
        assertTrue(other.ask("open " + db.url()).startsWith("08004"));
    }

    @Test
    void aGuestThatCameFirstOutlastsApplicationsThatStopAndCrash() throws Exception {
        Connection guest = db.connect("share=on");
        Sql.run(guest, "CREATE TABLE t (n INTEGER)");
        tell(other, "open " + db.url("mode=ro"), "close", "open " + db.url(), "INSERT INTO t VALUES (1)", "close");
        try (OtherJvm crashing = new OtherJvm()) {
            tell(crashing, "open " + db.url(), "INSERT INTO t VALUES (2)", "BEGIN", "INSERT INTO t VALUES (3)");
            tell(crashing, "hold SELECT * FROM t");
        }
        Sql.run(guest, "INSERT INTO t VALUES (4)");
        assertEquals(0, Sql.number(guest, "PRAGMA wal_checkpoint"));
        tell(other, "open " + db.url());
        assertEquals("1;2;4", other.ask("SELECT n FROM t"));
    }

    @Test
    void theLastToLeaveRemovesTheSharedFileAndADamagedOneIsRebuilt() throws Exception {
        byte[] noise = new byte[5000];
        new Random(1).nextBytes(noise);
        Files.write(shm(), noise);
        db.execute("CREATE TABLE t (n INTEGER)");
        tell(other, "open " + db.url("share=on"));
        db.closeConnections();
        assertTrue(Files.exists(shm()));
        tell(other, "INSERT INTO t VALUES (1)", "close");
        assertFalse(Files.exists(shm()));
        assertEquals(32, Files.size(Fixtures.wal(db.path())));
    }

    @Test
    void aReadOnlyGuestChangesNothingEvenAsTheLastToLeave() throws Exception {
        try (OtherJvm application = new OtherJvm()) {
            tell(application, "open " + db.url(), "CREATE TABLE t AS SELECT 7");
            tell(other, "open " + db.url("share=on&mode=ro"));
        }
        byte[] file = Files.readAllBytes(db.path());
        byte[] wal = Files.readAllBytes(Fixtures.wal(db.path()));
        assertEquals("7", other.ask("SELECT * FROM t"));
        assertTrue(other.ask("DELETE FROM t").startsWith("25006"));
        tell(other, "close");
        assertArrayEquals(file, Files.readAllBytes(db.path()));
        assertArrayEquals(wal, Files.readAllBytes(Fixtures.wal(db.path())));
    }

    @Test
    void anOpenResultDelaysCheckpointsButNoWriterAndIsNamedInTheLog() throws Exception {
        db.execute("PRAGMA synchronous = normal", "CREATE TABLE t AS SELECT value AS n FROM generate_series(1, 9000)");
        tell(other, "open " + db.url("share=on&cache_size=4"));
        assertEquals("done", checkpoint());
        tell(other, "hold SELECT n FROM t WHERE n % 3000 = 0");
        List<String> logged = new ArrayList<>();
        Logger logger = Logger.getLogger("org.sqlrite");
        Handler handler = new Handler() {
            @Override
            public void publish(LogRecord record) {
                logged.add(record.getMessage());
            }

            @Override
            public void flush() {}

            @Override
            public void close() {}
        };
        logger.addHandler(handler);
        try {
            for (int i = 0; i < 150; i++) {
                db.execute("UPDATE t SET n = n + 1");
            }
        } finally {
            logger.removeHandler(handler);
        }
        assertTrue(logged.stream().anyMatch(line -> line.contains("because process " + other.id())), logged.toString());
        assertEquals("busy", checkpoint());
        assertEquals("3000;6000;9000", other.ask("release"));
        assertEquals("done", checkpoint());
        assertEquals("151", other.ask("SELECT min(n) FROM t"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"compatible", "extended"})
    void aScanPastTheCacheSeesOneSnapshotWhileAGuestCommitsAndCheckpoints(String format) throws Exception {
        Connection reader = db.connect("cache_size=8&synchronous=normal&format=" + format);
        TinyOperators.alwaysUseThreads(reader);
        Sql.run(
                reader,
                "CREATE TABLE t (id INTEGER PRIMARY KEY, n INTEGER, s TEXT)",
                "INSERT INTO t SELECT value, 0, printf('%900d', value) FROM generate_series(1, 1200)",
                "PRAGMA wal_checkpoint");
        tell(other, "open " + db.url("share=on&synchronous=normal&busy_timeout=0"));
        // Every tenth leaf or so changes, so that a scan takes some from the log and the rest from the file.
        String raise = "UPDATE t SET n = n + 1 WHERE id % 40 = 0";
        for (int commits = 0; commits < 8; ) {
            long seen = commits;
            try (Statement statement = reader.createStatement();
                    ResultSet rows = statement.executeQuery("SELECT id, n FROM t WHERE n >= 0")) {
                for (int id = 1; id <= 1200; id++) {
                    assertTrue(rows.next());
                    assertEquals(List.of(id, id % 40 == 0 ? seen : 0), List.of(rows.getInt(1), rows.getLong(2)));
                    if (id % 300 == 1) {
                        other.ask("PRAGMA wal_checkpoint");
                        tell(other, raise);
                        commits++;
                    }
                }
                assertFalse(rows.next());
            }
        }

        AtomicBoolean done = new AtomicBoolean();
        Threads.all(2, lane -> {
            try {
                for (int commit = 0; lane == 0 && commit < 10; commit++) {
                    tell(other, raise);
                    other.ask("PRAGMA wal_checkpoint");
                }
                while (lane == 1 && !done.get()) {
                    assertEquals(
                            List.of("30|0"),
                            TestDatabase.query(reader, "SELECT count(*), max(n) - min(n) FROM t WHERE n > 0"));
                }
            } finally {
                done.set(true);
            }
        });
        assertEquals("0", other.ask("PRAGMA wal_checkpoint").substring(0, 1));
        assertEquals(30 * (8 + 10), Sql.number(reader, "SELECT sum(n) FROM t"));
    }

    @Test
    void aWriterWaitsForAnotherProcessAndNamesIt() throws Exception {
        db.execute("CREATE TABLE t (n INTEGER)", "PRAGMA busy_timeout = 50");
        tell(other, "open " + db.url("share=on"), "BEGIN IMMEDIATE", "INSERT INTO t VALUES (1)");
        SQLException e = assertThrows(SQLException.class, () -> db.execute("INSERT INTO t VALUES (2)"));
        assertTrue(e.getMessage().contains("process " + other.id()), e.getMessage());
        assertEquals(List.of(), db.query("SELECT n FROM t"));
        tell(other, "COMMIT");
        db.execute("INSERT INTO t VALUES (2)");
        assertEquals("1;2", other.ask("SELECT n FROM t"));
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void anApplicationThatIsStoppedInATransactionLetsAGuestJoinAndRead() throws Exception {
        try (OtherJvm application = new OtherJvm()) {
            tell(application, "open " + db.url(), "CREATE TABLE t AS SELECT 7", "BEGIN", "DELETE FROM t");
            assertEquals(
                    0,
                    new ProcessBuilder("sh", "-c", "kill -STOP " + application.id())
                            .start()
                            .waitFor());
            assertEquals(7, Sql.number(db.connect("share=on"), "SELECT * FROM t"));
        }
    }

    @Test
    void aProgramThatDoesNotShareAndWroteWhileNobodyHeldTheLocksIsNoticed() throws Exception {
        db.execute("CREATE TABLE t AS SELECT 1 AS n");
        db.closeConnections();
        Path copy = Files.copy(db.path(), db.directory().resolve("copy"));
        tell(other, "open jdbc:sqlrite:" + copy, "INSERT INTO t VALUES (2)", "close");
        db.execute("SELECT 1");
        tell(other, "open " + db.url("share=on"));
        assertEquals("1", other.ask("SELECT n FROM t"));
        db.closeConnections();
        Files.write(db.path(), Files.readAllBytes(copy));
        Files.write(Fixtures.wal(db.path()), Files.readAllBytes(Fixtures.wal(copy)));
        Thread.sleep(2);
        assertEquals("1;2", other.ask("SELECT n FROM t"));
        tell(other, "INSERT INTO t VALUES (3)");
        assertEquals(List.of("6"), db.query("SELECT sum(n) FROM t"));
    }

    private Path backUpAndWriteMore() throws Exception {
        Path backup = db.directory().resolve("backup");
        db.execute("CREATE TABLE t AS SELECT 1 AS n", "VACUUM INTO '" + backup + "'", "INSERT INTO t VALUES (2)");
        return backup;
    }

    @Test
    void anOverwrittenFileIsNoticedAfterAnotherProcessHasWritten() throws Exception {
        Path backup = backUpAndWriteMore();
        tell(other, "open " + db.url("share=on"), "INSERT INTO t VALUES (3)", "close");
        assertEquals(List.of("6"), db.query("SELECT sum(n) FROM t"));
        Files.write(db.path(), Files.readAllBytes(backup));
        assertThrows(SQLException.class, () -> db.execute("INSERT INTO t VALUES (4)"));
        assertFalse(db.connection().isValid(1));
        assertEquals(1, Sql.number(db.connect(), "SELECT sum(n) FROM t"));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anApplicationStartsOnARestoredFileBesideAnIdleGuest(boolean overwritten) throws Exception {
        Path backup = backUpAndWriteMore();
        tell(other, "open " + db.url("share=on&mode=ro"));
        db.closeConnections();
        Thread.sleep(2);
        assertEquals("1;2", other.ask("SELECT n FROM t"));
        Files.delete(Fixtures.wal(db.path()));
        if (overwritten) {
            Files.write(db.path(), Files.readAllBytes(backup));
        } else {
            Files.move(backup, db.path(), StandardCopyOption.REPLACE_EXISTING);
        }
        db.execute("INSERT INTO t VALUES (5)");
        assertEquals(List.of("1", "5"), db.query("SELECT n FROM t"));
        String seen = other.ask("SELECT n FROM t");
        assertTrue(overwritten ? seen.equals("1;5") : seen.contains("a new connection opens what is there now"), seen);
    }

    @Test
    void deletingTheWalBesideAnIdleGuestLosesNothing() throws Exception {
        backUpAndWriteMore();
        tell(other, "open " + db.url("share=on&mode=ro"));
        assertEquals("1;2", other.ask("SELECT n FROM t"));
        Files.delete(Fixtures.wal(db.path()));
        Sql.run(db.connect(), "INSERT INTO t VALUES (3)");
        assertEquals("1;2;3", other.ask("SELECT n FROM t"));
    }

    @Test
    void aTailThatAGuestFoundIsKeptByWhoeverWritesFirst() throws Exception {
        db.execute("PRAGMA synchronous = normal", "CREATE TABLE t (n INTEGER)", "PRAGMA wal_checkpoint");
        db.execute("INSERT INTO t VALUES (1)", "INSERT INTO t VALUES (2)");
        byte[] file = Files.readAllBytes(db.path());
        byte[] wal = Files.readAllBytes(Fixtures.wal(db.path()));
        db.closeConnections();
        wal[100] ^= 1;
        Files.write(db.path(), file);
        Files.write(Fixtures.wal(db.path()), wal);
        tell(other, "open " + db.url("share=on&mode=ro"));
        String copy = db.connection().getWarnings().getMessage().replaceAll(".*copied to '(.*)'.*", "$1");
        db.execute("INSERT INTO t VALUES (3)");
        assertArrayEquals(wal, Files.readAllBytes(Path.of(copy)));
    }

    @Test
    void aSharedFileThatIsCutShortMakesConnectionsInvalidAndLosesNothing() throws Exception {
        backUpAndWriteMore();
        Files.write(shm(), new byte[0]);
        assertFalse(db.connection().isValid(1));
        assertEquals(3, Sql.number(db.connect(), "SELECT sum(n) FROM t"));
    }

    @Test
    void aReadOnlyApplicationThatIsMadeWritableLetsGuestsIn() throws Exception {
        db.execute("CREATE TABLE t AS SELECT value AS n FROM generate_series(1, 3)");
        db.closeConnections();
        Connection reader = db.connect("mode=ro");
        assertTrue(other.ask("open " + db.url("share=on")).matches("08004 .*share=on does not help.*mode=ro.*"));
        var before = reader.createStatement().executeQuery("SELECT n FROM t");
        db.execute("INSERT INTO t VALUES (4)");
        tell(other, "open " + db.url("share=on"), "DELETE FROM t");
        assertTrue(other.ask("PRAGMA wal_checkpoint").startsWith("1|"));
        assertEquals(List.of("1", "2", "3"), TestDatabase.rows(before));
        assertEquals(0, Sql.number(reader, "SELECT count(*) FROM t"));
        assertTrue(other.ask("PRAGMA wal_checkpoint").startsWith("0|"));
    }
}
