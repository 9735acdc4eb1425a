package org.sqlrite.tck.storage;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sqlrite.tck.Fixtures;
import org.sqlrite.tck.Sql;

/** When a file changes its format version, and what it is refused for. */
class FormatTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '~', textBlock = """
            CREATE TABLE x (a BLOB); BLOB
            CREATE TABLE x (a DECIMAL(5, 2)); DECIMAL
            CREATE TABLE x (a); no type
            CREATE TABLE "a b" (a TEXT); needs quotes
            CREATE TABLE x (a TEXT PRIMARY KEY); primary key
            CREATE TABLE x (a INT, b INT, UNIQUE (a, b)); UNIQUE
            CREATE TABLE x (a REAL UNIQUE); UNIQUE
            CREATE TABLE x (a INT CHECK (a > 0)); CHECK
            CREATE TABLE x (a INT REFERENCES t); foreign key
            CREATE TABLE x (a TEXT COLLATE NOCASE); COLLATE
            CREATE TABLE x (a INT, b INT AS (a)); generated
            CREATE TABLE x (a TEXT DEFAULT CURRENT_DATE); default
            CREATE VIEW x AS SELECT 1; view
            CREATE INDEX x ON t (id, s); index
            CREATE INDEX x ON t (s) WHERE id > 0; partial
            ALTER TABLE t ADD d DATE; DATE
            PRAGMA user_version = 1; user_version
            INSERT INTO t (s) VALUES (printf('%5000d', 1)); too long
            """)
    void whatTheRustEngineCannotReadPromotesTheFileWithAWarningOrIsRefused(String sql, String cause) throws Exception {
        try (Connection connection = open("a", "?format=compatible");
                Statement statement = connection.createStatement()) {
            Sql.run(
                    connection,
                    "CREATE TABLE t (id INTEGER PRIMARY KEY, s TEXT UNIQUE)",
                    "INSERT INTO t VALUES (1, 'x')");
            assertTrue(assertThrows(SQLException.class, () -> statement.execute(sql))
                    .getMessage()
                    .contains(cause));
            Sql.run(connection, "PRAGMA format = auto", "BEGIN", sql, "ROLLBACK");
            assertEquals(4, Sql.number(connection, "PRAGMA format_version"));

            statement.execute(sql);
            assertTrue(
                    statement.getWarnings().getMessage().contains(cause),
                    statement.getWarnings().getMessage());
            assertEquals(1, Sql.number(connection, "SELECT id FROM t WHERE s = 'x'"));
            assertEquals(
                    0,
                    Sql.number(connection, "SELECT max(rootpage) FROM sqlrite_master WHERE name LIKE '%autoindex%'"));
            assertEquals("ok", Sql.text(connection, "PRAGMA integrity_check"));
        }
        assertEquals(101, version("a"));
    }

    @Test
    void freePagesPromoteToVersionSixAndAreUsedAgain() throws Exception {
        try (Connection connection = open("a", "")) {
            fill(connection, "t", 500);
            long pages = Sql.number(connection, "PRAGMA page_count");
            assertEquals(4, Sql.number(connection, "PRAGMA format_version"));
            Sql.run(connection, "DELETE FROM t WHERE id > 10");
            assertEquals(6, Sql.number(connection, "PRAGMA format_version"));
            assertTrue(Sql.number(connection, "PRAGMA freelist_count") > pages / 2);
            fill(connection, "u", 400);
            assertEquals(pages, Sql.number(connection, "PRAGMA page_count"));
        }
        Fixtures.submitForFormatCheck(folder.resolve("a"), "freelist");
    }

    @Test
    void vacuumShrinksTheFileAndKeepsItsVersion() throws Exception {
        try (Connection connection = open("a", "")) {
            fill(connection, "t", 500);
            Sql.run(connection, "DELETE FROM t WHERE id > 10", "VACUUM");
            assertEquals(3 * 4096, Files.size(folder.resolve("a")));
            assertEquals(501, Sql.number(connection, "INSERT INTO t DEFAULT VALUES RETURNING id"));
        }
        assertEquals(6, version("a"));
    }

    @Test
    void vacuumIntoWritesTheLowestVersionThatHoldsTheData() throws Exception {
        try (Connection connection = open("a", "")) {
            fill(connection, "t", 50);
            Sql.run(connection, "CREATE VIEW v AS SELECT 1", "alter table t add n int", "create index \"i\" on T (n)");
            Sql.update(connection, "VACUUM INTO ?", folder.resolve("extended").toString());
            Sql.run(connection, "DROP VIEW v");
            Sql.update(connection, "VACUUM INTO ?", folder.resolve("plain").toString());
            assertThrows(
                    SQLException.class,
                    () -> Sql.update(
                            connection, "VACUUM INTO ?", folder.resolve("plain").toString()));
        }
        assertEquals(List.of(101, 101, 4), List.of(version("a"), version("extended"), version("plain")));
        try (Connection copy = open("plain", "")) {
            assertEquals(50, Sql.number(copy, "SELECT count(*) FROM t WHERE n IS NULL"));
            assertEquals("ok", Sql.text(copy, "PRAGMA integrity_check"));
        }
        Fixtures.submitForFormatCheck(folder.resolve("plain"), "demoted");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            500 | 500  | DROP TABLE t                         | true
            500 | 0    | ALTER TABLE t DROP COLUMN s          | true
            500 | 5000 | DROP TABLE t                         | false
            101 | 0    | DROP TABLE t                         | false
            500 | 0    | DELETE FROM t                        | false
            500 | 0    | BEGIN; DROP TABLE t; COMMIT          | false
            500 | 0    | PRAGMA auto_vacuum = off; DROP TABLE t | false
            500 | 5000 | PRAGMA auto_vacuum = 0.05; DROP TABLE t | true
            """)
    void autoVacuumFollowsADropThatFreesAQuarterOfAtLeastSixteenPages(
            int dropped, int kept, String sql, boolean vacuums) throws Exception {
        try (Connection connection = open("a", "")) {
            fill(connection, "t", dropped);
            fill(connection, "kept", kept);
            Sql.run(connection, sql);
            assertEquals(vacuums, Sql.number(connection, "PRAGMA freelist_count") == 0);
            assertEquals("ok", Sql.text(connection, "PRAGMA integrity_check"));
        }
    }

    @Test
    void aCleanCloseRecordsTheLastRowidForTheRustEngine() throws Exception {
        try (Connection connection = open("a", "")) {
            fill(connection, "t", 7);
        }
        try (Connection connection = open("a", "")) {
            assertEquals(7, Sql.number(connection, "SELECT last_rowid FROM sqlrite_master"));
        }
    }

    @ParameterizedTest
    @CsvSource({"16, 3, version", "16, 7, version", "19, 32, page size", "0, 88, not a SQLRite"})
    void aFileThatCannotBeReadIsRefusedWithItsBytesUntouched(int offset, byte value, String cause) throws Exception {
        Path file = Fixtures.copy("no-sidecar", folder);
        byte[] bytes = Files.readAllBytes(file);
        bytes[offset] = value;
        assertRefused(Files.write(file, bytes), cause);
    }

    @Test
    void anSqliteFileIsCalledOne() throws Exception {
        Path file = folder.resolve("other.db");
        try (Connection sqlite = DriverManager.getConnection("jdbc:sqlite:" + file)) {
            Sql.run(sqlite, "CREATE TABLE t (a)");
        }
        assertRefused(file, "SQLite");
    }

    @Test
    void integrityCheckFindsALeakedPageAndAnIndexThatDiffersFromItsTable() throws Exception {
        try (Connection connection = open("a", "")) {
            Sql.run(connection, "CREATE TABLE t (s TEXT UNIQUE)", "INSERT INTO t VALUES ('needle')");
        }
        byte[] bytes = Files.readAllBytes(folder.resolve("a"));
        bytes[new String(bytes, StandardCharsets.ISO_8859_1).indexOf("needle")] = 'N';
        bytes[20]++;
        Files.write(folder.resolve("a"), Arrays.copyOf(bytes, bytes.length + 4096));
        try (Connection connection = open("a", "")) {
            String problems = Sql.rows(connection, "PRAGMA integrity_check").toString();
            assertTrue(
                    problems.contains("page 5 is never used") && problems.contains("row 1 is missing from index"),
                    problems);
            Sql.run(connection, "VACUUM", "REINDEX");
            assertEquals("ok", Sql.text(connection, "PRAGMA integrity_check"));
        }
    }

    private void assertRefused(Path file, String cause) throws IOException {
        byte[] before = Files.readAllBytes(file);
        String message = assertThrows(
                        SQLException.class, () -> open(file.getFileName().toString(), ""))
                .getMessage();
        assertTrue(message.contains(cause), message);
        assertArrayEquals(before, Files.readAllBytes(file));
        assertFalse(Files.exists(Fixtures.wal(file)));
    }

    private Connection open(String name, String options) throws SQLException {
        return DriverManager.getConnection("jdbc:sqlrite:" + folder.resolve(name) + options);
    }

    private static void fill(Connection connection, String table, int rows) throws SQLException {
        Sql.run(
                connection,
                "CREATE TABLE " + table + " (id INTEGER PRIMARY KEY, s TEXT)",
                "INSERT INTO " + table + " SELECT value, printf('%300d', value) FROM generate_series(1, " + rows + ")");
    }

    private int version(String name) throws IOException {
        return Files.readAllBytes(folder.resolve(name))[16];
    }
}
