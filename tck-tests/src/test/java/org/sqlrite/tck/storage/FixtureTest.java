package org.sqlrite.tck.storage;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.sqlrite.tck.Fixtures;
import org.sqlrite.tck.Sql;

/** Files that the Rust engine wrote: read without a change, and written so that it can still read them. */
class FixtureTest {
    private static final ObjectMapper JSON = new ObjectMapper();

    @TempDir
    Path folder;

    static List<String> fixtures() throws IOException {
        return Fixtures.names();
    }

    @ParameterizedTest
    @MethodSource("fixtures")
    void everyQueryGivesItsRecordedAnswerAndChangesNoFile(String name) throws Exception {
        Path file = Fixtures.copy(name, folder);
        Map<String, String> before = contents();
        for (String options : List.of("", "?mode=ro")) {
            try (Connection connection = open(file, options)) {
                assertRecordedAnswers(name, connection);
                assertEquals("ok", Sql.text(connection, "PRAGMA integrity_check"));
            }
            assertEquals(before, contents());
        }
    }

    @ParameterizedTest
    @MethodSource("fixtures")
    void theAnswersSurviveAVacuum(String name) throws Exception {
        Path file = Fixtures.copy(name, folder);
        try (Connection connection = open(file, "")) {
            Sql.run(connection, "VACUUM");
        }
        try (Connection connection = open(file, "")) {
            assertRecordedAnswers(name, connection);
            assertEquals("ok", Sql.text(connection, "PRAGMA integrity_check"));
        }
        Fixtures.submitForFormatCheck(file, "vacuumed-" + name);
    }

    @ParameterizedTest
    @MethodSource("fixtures")
    void rowsThatAreDeletedAndPutBackLeaveTheSameAnswersInThePlainFormat(String name) throws Exception {
        Path file = Fixtures.copy(name, folder);
        try (Connection connection = open(file, "?format=compatible")) {
            for (List<Object> table : Sql.rows(connection, "SELECT name FROM sqlite_master WHERE type = 'table'")) {
                String quoted = "\"" + table.get(0) + "\"";
                String chosen = table.get(0).equals("lax")
                        ? "c IS NOT NULL"
                        : "rowid % 3 <> 1 OR (SELECT count(*) FROM " + quoted + ") < 3";
                Sql.run(
                        connection,
                        "CREATE TEMP TABLE taken AS SELECT * FROM " + quoted + " WHERE " + chosen,
                        "DELETE FROM " + quoted + " WHERE " + chosen,
                        "INSERT INTO " + quoted + " SELECT * FROM taken",
                        "DROP TABLE taken");
            }
            Sql.run(
                    connection,
                    "CREATE TABLE added (id INTEGER PRIMARY KEY, s TEXT UNIQUE)",
                    "INSERT INTO added (s) VALUES ('x')");
            Fixtures.submitForFormatCheck(file, "open-" + name);
        }
        assertEquals(32, Files.size(Fixtures.wal(file)));
        Fixtures.submitForFormatCheck(file, "written-" + name);
        try (Connection connection = open(file, "")) {
            assertRecordedAnswers(name, connection);
            assertEquals("ok", Sql.text(connection, "PRAGMA integrity_check"));
        }
    }

    @Test
    void theFirstWriteRekeysATableAndDropsTheRustEnginesKeyIndex() throws Exception {
        Path file = Fixtures.copy("quirks", folder);
        try (Connection connection = open(file, "")) {
            Sql.run(connection, "INSERT INTO lax (c) VALUES ('next')", "UPDATE lax SET id = 2 WHERE id = 1");
            assertEquals(
                    "[[2, 2], [3, 3], [50, 50], [51, 51]]",
                    Sql.rows(connection, "SELECT rowid, id FROM lax").toString());
            assertEquals(0, Sql.number(connection, "SELECT count(*) FROM sqlrite_master WHERE type = 'index'"));
            Sql.run(connection, "ALTER TABLE \"my table\" ADD n INTEGER", "CREATE INDEX quoted ON \"my table\" (n)");
            assertTrue(Sql.number(connection, "PRAGMA format_version") < 100);
            // The Rust engine cannot load an index on a column whose name it stored with quotes.
            Sql.run(connection, "BEGIN", "CREATE INDEX unloadable ON \"my table\" (\"a b\")");
            assertEquals(101, Sql.number(connection, "PRAGMA format_version"));
            Sql.run(connection, "ROLLBACK");
        }
        Fixtures.submitForFormatCheck(file, "rekeyed");
    }

    @Test
    void aCompanionThatAReaderBuiltIsStoredByTheNextWrite() throws Exception {
        try (Connection connection = open(Fixtures.copy("indexes", folder), "")) {
            String companions = "SELECT count(*) FROM sqlrite_master WHERE type = 'index' AND last_rowid <> 0";
            assertEquals(752, Sql.number(connection, "SELECT id FROM orders WHERE code = 'c77'"));
            assertEquals(0, Sql.number(connection, companions));
            Sql.run(connection, "CREATE TABLE other (a INTEGER)", "INSERT INTO other VALUES (1)");
            assertEquals(2, Sql.number(connection, companions));
            assertEquals(1201, Sql.number(connection, "INSERT INTO orders (code) VALUES ('new') RETURNING id"));
        }
    }

    private static Connection open(Path file, String options) throws SQLException {
        return DriverManager.getConnection("jdbc:sqlrite:" + file + options);
    }

    private static void assertRecordedAnswers(String name, Connection connection) throws Exception {
        for (String line : Fixtures.answers(name)) {
            JsonNode recorded = JSON.readTree(line);
            String sql = recorded.get("sql").asText();
            JsonNode rows = JSON.readTree(JSON.writeValueAsString(Sql.rows(connection, sql)));
            assertTrue(recorded.get("rows").equals(FixtureTest::compare, rows), () -> sql + " gave " + rows);
        }
    }

    /** Vector elements are 32-bit, so their shortest decimal form is not the recorded one. */
    private static int compare(JsonNode a, JsonNode b) {
        return a.equals(b) || (a.isDouble() && b.isDouble() && a.floatValue() == b.floatValue()) ? 0 : 1;
    }

    private Map<String, String> contents() throws IOException {
        Map<String, String> contents = new TreeMap<>();
        try (Stream<Path> files = Files.list(folder)) {
            for (Path file : files.toList()) {
                contents.put(
                        file.getFileName().toString(),
                        Files.size(file) + ":" + Arrays.hashCode(Files.readAllBytes(file)));
            }
        }
        return contents;
    }
}
