package org.sqlrite.tck.storage;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.Properties;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sqlrite.tck.Fixtures;
import org.sqlrite.tck.OtherJvm;
import org.sqlrite.tck.Sql;
import org.sqlrite.tck.TestDatabase;

/** What people and programs do to the files of a database that is open. */
@DisabledOnOs(OS.WINDOWS)
class MishapTest {
    @RegisterExtension
    final TestDatabase db = TestDatabase.file();

    private Path beside(String name) {
        return db.directory().resolve(name);
    }

    private List<String> names() throws IOException {
        try (Stream<Path> files = Files.list(db.directory())) {
            return files.map(file -> file.getFileName().toString().replaceAll("-[0-9a-f]+$", ""))
                    .sorted()
                    .toList();
        }
    }

    private Connection filled(String format) throws SQLException {
        Connection connection = db.connect("synchronous=normal&format=" + format);
        Sql.run(connection, "CREATE TABLE t (a TEXT)", "INSERT INTO t VALUES ('backed up')");
        Sql.run(connection, "VACUUM INTO '" + beside("backup") + "'", "INSERT INTO t VALUES ('later')");
        return connection;
    }

    private static void assertRefusesCommits(Connection connection) throws SQLException {
        SQLException e = assertThrows(SQLException.class, () -> Sql.run(connection, "INSERT INTO t VALUES ('lost')"));
        assertTrue(e.getMessage().contains("a new connection opens what is there now"), e.getMessage());
        assertFalse(connection.isValid(1));
    }

    @ParameterizedTest
    @CsvSource({"auto, rename", "auto, overwrite", "extended, rename", "extended, overwrite"})
    void aFileThatIsReplacedTakesNoCommitAndANewConnectionOpensTheNewOne(String format, String how) throws Exception {
        Connection old = filled(format);
        if (how.equals("rename")) {
            Files.move(beside("backup"), db.path(), StandardCopyOption.REPLACE_EXISTING);
        } else {
            Files.write(db.path(), Files.readAllBytes(beside("backup")));
        }
        assertRefusesCommits(old);
        db.execute("INSERT INTO t VALUES ('new')");
        old.close();
        assertEquals(List.of("backed up", "new"), db.query("SELECT a FROM t"));
        assertTrue(names().contains("test.sqlrite-wal.orphan"), names().toString());
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "extended"})
    void aNewConnectionCreatesADeletedFileAgain(String format) throws Exception {
        Connection old = filled(format);
        Files.delete(db.path());
        db.execute("CREATE TABLE u (a TEXT)");
        assertEquals(List.of("u"), db.query("SELECT name FROM sqlite_master"));
        SQLException e = assertThrows(SQLException.class, () -> Sql.run(old, "INSERT INTO t VALUES ('lost')"));
        assertTrue(e.getMessage().contains("deleted, moved or replaced"), e.getMessage());
    }

    @Test
    void aFileThatIsMovedAwayGetsAllOfItsCommits() throws Exception {
        Connection old = filled("extended");
        Files.move(db.path(), beside("moved"));
        try (Connection moved = DriverManager.getConnection("jdbc:sqlrite:" + beside("moved"))) {
            assertEquals(2, Sql.number(moved, "SELECT count(*) FROM t"));
        }
        assertFalse(old.isValid(1));
    }

    @Test
    void deletingTheWalOfAnOpenDatabaseLosesNothing() throws Exception {
        Connection old = filled("extended");
        Files.delete(Fixtures.wal(db.path()));
        assertRefusesCommits(old);
        assertEquals(List.of("backed up", "later"), db.query("SELECT a FROM t"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"java", "native"})
    void copyingEveryFileLetsNoSecondApplicationInAndTheCopyOpens(String lock) throws Exception {
        Connection application = db.connect("lock=" + lock);
        Sql.run(application, "CREATE TABLE t (a TEXT)");
        for (String suffix : List.of("", "-wal", "-shm")) {
            Files.copy(Path.of(db.path() + suffix), beside("copy" + suffix));
        }
        try (OtherJvm other = new OtherJvm()) {
            assertTrue(other.ask("open " + db.url("lock=" + lock)).startsWith("08004"));
            assertEquals("ok", other.ask("open " + db.url("share=on&lock=" + lock)));
            assertEquals("ok", other.ask("INSERT INTO t VALUES ('guest')"));
            Sql.run(application, "INSERT INTO t VALUES ('application')");
            assertEquals("guest;application", other.ask("SELECT a FROM t"));
            assertEquals("ok", other.ask("open jdbc:sqlrite:" + beside("copy")));
            assertEquals("0", other.ask("SELECT count(*) FROM t"));
        }
    }

    @Test
    void restoringSystemPropertiesRevivesNoClaim() throws SQLException {
        Properties original = System.getProperties();
        Properties saved = new Properties();
        db.execute("CREATE TABLE t (a TEXT)");
        saved.putAll(original);
        db.closeConnections();
        System.setProperties(saved);
        try {
            assertEquals(List.of(), db.query("SELECT a FROM t"));
        } finally {
            System.setProperties(original);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"rw-------", "rw-rw----"})
    void everyFileWithItsDataIsAsReadableAsTheDatabase(String permissions) throws Exception {
        Files.setPosixFilePermissions(Files.createFile(db.path()), PosixFilePermissions.fromString(permissions));
        filled("auto");
        for (String name : names()) {
            assertEquals(permissions, PosixFilePermissions.toString(Files.getPosixFilePermissions(beside(name))), name);
        }
        db.closeConnections();
        Files.setPosixFilePermissions(db.path(), PosixFilePermissions.fromString("rw-------"));
        db.execute("DELETE FROM t");
        assertEquals(Files.getPosixFilePermissions(db.path()), Files.getPosixFilePermissions(Fixtures.wal(db.path())));
    }

    @Test
    void aWriteProtectedFileOpensReadOnly() throws Exception {
        filled("auto").close();
        Files.setPosixFilePermissions(db.path(), PosixFilePermissions.fromString("r--r--r--"));
        assumeFalse(Files.isWritable(db.path()), "no file is protected from root");
        assertTrue(db.connection().isReadOnly());
        assertEquals(2, db.query("SELECT a FROM t").size());
        assertEquals(
                "25006",
                assertThrows(SQLException.class, () -> db.execute("DELETE FROM t"))
                        .getSQLState());
    }

    @Test
    void aDamagedPageIsAnErrorAndRecoveryFlagsIt() throws Exception {
        filled("extended").close();
        byte[] bytes = Files.readAllBytes(db.path());
        int at = new String(bytes, StandardCharsets.ISO_8859_1).indexOf("later");
        bytes[at] ^= 1;
        Path damaged = Files.write(beside("damaged"), bytes);
        try (Connection connection = DriverManager.getConnection("jdbc:sqlrite:" + damaged)) {
            SQLException e = assertThrows(SQLException.class, () -> Sql.rows(connection, "SELECT a FROM t"));
            assertEquals("XX001", e.getSQLState());
            assertTrue(e.getMessage().contains("page " + at / 4096), e.getMessage());
            assertEquals("page " + at / 4096 + " fails its checksum", Sql.text(connection, "PRAGMA integrity_check"));
        }
        try (Connection connection = DriverManager.getConnection("jdbc:sqlrite::memory:")) {
            assertEquals(
                    List.of(
                            "page " + at / 4096 + ", of t, fails its checksum, so what is taken from it may be wrong",
                            "t: 2 rows recovered"),
                    TestDatabase.query(connection, "PRAGMA recover('" + damaged + "')"));
        }
    }

    @Test
    void aOneRowInsertLogsAFewHundredBytes() throws Exception {
        Connection connection = db.connect("format=extended&wal_autocheckpoint=0&synchronous=normal");
        Sql.run(connection, "CREATE TABLE t (id INTEGER PRIMARY KEY, name TEXT UNIQUE, n INTEGER)");
        long start = Files.size(Fixtures.wal(db.path()));
        for (int i = 0; i < 2000; i++) {
            Sql.update(connection, "INSERT INTO t (name, n) VALUES (?, ?)", "customer " + (10_000 + i), i);
            assertTrue(i > 20 || Files.size(Fixtures.wal(db.path())) - start <= 160L * (i + 1));
        }
        assertTrue(Files.size(Fixtures.wal(db.path())) - start <= 256L * 2000);
    }
}
