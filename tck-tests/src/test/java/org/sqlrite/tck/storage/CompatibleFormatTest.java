package org.sqlrite.tck.storage;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sqlrite.jdbc.SqlriteConnection;
import org.sqlrite.tck.Sql;
import org.sqlrite.tck.TestDatabase;

/** What formats 4 to 6 could hold, but the Rust engine could not open, never gets into them. */
class CompatibleFormatTest {
    @RegisterExtension
    final TestDatabase db = TestDatabase.file();

    @BeforeEach
    void createTable() throws SQLException {
        db.execute(
                "PRAGMA format = compatible",
                "CREATE TABLE t (id INTEGER PRIMARY KEY, s TEXT, trim TEXT, j JSON DEFAULT '[1]')",
                "CREATE INDEX i ON t (s)",
                "INSERT INTO t (id, trim) VALUES (1, 'needle')");
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '~', textBlock = """
            INSERT INTO t (s) VALUES ('a' || x'ff'); UTF-8 in t.s
            UPDATE t SET trim = '' || x'c3'; UTF-8 in t.trim
            UPDATE t SET s = '' || x'c080'; UTF-8
            UPDATE t SET s = '' || x'eda080'; UTF-8
            UPDATE t SET s = '' || x'f4908080'; UTF-8
            CREATE INDEX x ON t (trim); column named trim
            CREATE INDEX x ON t USING fts (trim); column named trim
            CREATE INDEX concurrently ON t (id); index named concurrently
            CREATE INDEX x ON t USING fts (s COLLATE NOCASE); COLLATE
            CREATE TABLE x (LocalTime TEXT UNIQUE); column named LocalTime
            CREATE TABLE x (interval INTEGER PRIMARY KEY); column named interval
            ALTER TABLE t RENAME s TO localtimestamp; column named localtimestamp
            ALTER TABLE t RENAME id TO interval; column named interval
            ALTER TABLE t ADD UNIQUE (trim); column named trim
            CREATE TABLE x (j JSON DEFAULT '{a: 1}'); strict JSON
            CREATE TABLE x (j JSON DEFAULT '[1,]'); strict JSON
            CREATE TABLE x (j JSON DEFAULT '1e999'); strict JSON
            CREATE TABLE x (j JSON DEFAULT '"\\ud800"'); strict JSON
            CREATE TABLE x (j JSON DEFAULT x'41'); strict JSON
            ALTER TABLE t ALTER j SET DEFAULT ''; strict JSON
            """)
    void itIsRefusedOrPromotesTheFileAndKeepsACopyExtended(String sql, String cause) throws Exception {
        assertRefused(() -> db.execute(sql), cause);
        assertEquals(List.of("4|null"), db.query("PRAGMA format_version"));
        db.execute("PRAGMA format = auto");
        assertWarns(sql, cause);
        assertEquals(101, Sql.number(db.connection(), "PRAGMA format_version"));
        db.execute("VACUUM INTO '" + copy() + "'");
        assertEquals(101, Files.readAllBytes(copy())[16]);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "UPDATE t SET s = 'é東' || x'f09f9880' || x'efbfbd'",
                "CREATE TABLE x (j JSON DEFAULT ' {\"a\": [1.5e3, null, \"\\ud83d\\ude00\\n\"], \"b\": {}} ')",
                "CREATE TABLE x (j JSON DEFAULT NULL, k JSON DEFAULT 5)",
                "CREATE TABLE interval (localtime TEXT, concurrently TEXT UNIQUE)"
            })
    void itsHarmlessNeighbourIsAllowed(String sql) throws Exception {
        db.execute(sql, "VACUUM INTO '" + copy() + "'");
        assertEquals(4, Files.readAllBytes(copy())[16]);
    }

    @Test
    void aJsonDefaultMayBe127LevelsDeep() throws Exception {
        db.execute("CREATE TABLE x (j JSON DEFAULT '" + "[".repeat(127) + "]".repeat(127) + "')");
        assertRefused(
                () -> db.execute("CREATE TABLE y (j JSON DEFAULT '" + "[".repeat(128) + "]".repeat(128) + "')"),
                "strict JSON");
    }

    @Test
    void aConcurrentTransactionWithInvalidTextDoesNotCommit() throws Exception {
        db.execute("PRAGMA journal_mode = mvcc");
        assertRefused(() -> db.execute("BEGIN CONCURRENT", "UPDATE t SET s = '' || x'ff'", "COMMIT"), "UTF-8");
        assertEquals(List.of("null"), db.query("SELECT s FROM t"));
    }

    @Test
    void aNewNameIsStoredWithoutItsQuotes() throws Exception {
        db.execute("ALTER TABLE t RENAME TO \"u\"", "ALTER TABLE u RENAME s TO [z]");
        assertEquals(List.of("CREATE INDEX i ON u (z);"), db.query("SELECT sql FROM sqlrite_master WHERE name = 'i'"));
    }

    @Test
    void autoincrementIsStoredLastAndVacuumPutsItThere() throws Exception {
        String stored = "CREATE TABLE x (id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT);";
        String text = "SELECT sql FROM sqlrite_master WHERE name = 'x'";
        db.execute("CREATE TABLE x (id INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL)");
        assertEquals(List.of(stored), db.query(text));
        edit("NOT NULL PRIMARY KEY AUTOINCREMENT", "PRIMARY KEY AUTOINCREMENT NOT NULL");
        db.execute("VACUUM");
        assertEquals(List.of(stored), db.query(text));
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            needle; needlÿ; UTF-8
            [1]; [1,; strict JSON
            """)
    void whatAnOlderReleaseLetInIsNotWrittenOutAgainInAPlainFormat(String from, String to, String cause)
            throws Exception {
        edit(from, to);
        db.execute("PRAGMA format = compatible");
        assertRefused(() -> db.execute("VACUUM"), cause);
        assertRefused(() -> db.execute("VACUUM INTO '" + copy() + "'"), cause);
        assertRefused(() -> db.connection().unwrap(SqlriteConnection.class).backup(copy()), cause);
        assertFalse(Files.exists(copy()));
        db.execute("PRAGMA format = auto");
        assertWarns("VACUUM INTO '" + copy() + "'", cause);
        assertWarns("VACUUM", cause);
        assertEquals(101, Files.readAllBytes(copy())[16]);
        assertEquals(101, Sql.number(db.connection(), "PRAGMA format_version"));
    }

    private Path copy() {
        return db.directory().resolve("copy");
    }

    private void edit(String from, String to) throws IOException, SQLException {
        db.closeConnections();
        String bytes = Files.readString(db.path(), StandardCharsets.ISO_8859_1);
        assertTrue(bytes.contains(from));
        Files.writeString(db.path(), bytes.replace(from, to), StandardCharsets.ISO_8859_1);
    }

    private void assertWarns(String sql, String cause) throws SQLException {
        try (Statement statement = db.connection().createStatement()) {
            statement.execute(sql);
            String warning = statement.getWarnings().getMessage();
            assertTrue(warning.contains(cause), warning);
        }
    }

    private static void assertRefused(Executable action, String cause) {
        String message = assertThrows(SQLException.class, action).getMessage();
        assertTrue(message.contains("format=compatible refuses") && message.contains(cause), message);
    }
}
