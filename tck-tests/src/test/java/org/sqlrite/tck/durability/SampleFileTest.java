package org.sqlrite.tck.durability;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.sqlrite.tck.Fixtures;
import org.sqlrite.tck.Sql;
import org.sqlrite.tck.TestDatabase;

/**
 * Files that released versions wrote keep opening. Running {@link #main} with a folder writes a new set; the samples of
 * a release are never written again.
 */
class SampleFileTest {
    private static final Path SAMPLES = Path.of("src/test/resources/samples");
    private static final List<Integer> FORMATS = List.of(4, 5, 6, 101);

    @TempDir
    Path folder;

    static Stream<Path> samples() throws IOException {
        try (Stream<Path> files = Files.walk(SAMPLES)) {
            return files.filter(file -> file.toString().endsWith(".sqlrite")).sorted().toList().stream();
        }
    }

    @ParameterizedTest
    @MethodSource("samples")
    void isReadAndWritten(Path sample) throws Exception {
        int format = Integer.parseInt(sample.getFileName().toString().replaceAll("\\D", ""));
        Path file = Files.copy(sample, folder.resolve("copy"));
        Files.copy(Fixtures.wal(sample), Fixtures.wal(file));
        assertEquals(format, Files.readAllBytes(file)[16]);
        try (Connection connection = DriverManager.getConnection("jdbc:sqlrite:" + file)) {
            assertEquals("ok", Sql.text(connection, "PRAGMA integrity_check"));
            assertEquals(
                    List.of("7|note 7|1.75|5000"),
                    TestDatabase.query(
                            connection, "SELECT id, title, score, length(body) FROM note WHERE title = 'note 7'"));
            assertEquals("only in the WAL", Sql.text(connection, "SELECT * FROM late"));
            assertEquals(
                    9,
                    Sql.number(
                            connection,
                            "SELECT id FROM note WHERE v IS NOT NULL ORDER BY vec_distance_l2(v, [9.1, 1]) LIMIT 1"));
            if (format >= 5) {
                assertEquals(12, Sql.number(connection, "SELECT id FROM note WHERE fts_match(title, '12')"));
            }
            if (format >= 100) {
                Sql.run(connection, "DELETE FROM note WHERE id = 2");
                assertEquals(
                        List.of("Tea|12345678901234567890.25|CAFE|2024-02-29 12:00:00"),
                        TestDatabase.query(connection, "SELECT * FROM listing"));
            }
            Sql.run(connection, "UPDATE note SET title = title || '!'", "DELETE FROM note WHERE id > 20");
            assertEquals(format >= 100, Sql.number(connection, "PRAGMA format_version") == 101);
            assertEquals("ok", Sql.text(connection, "PRAGMA integrity_check"));
        }
    }

    public static void main(String[] arguments) throws Exception {
        for (int format : FORMATS) {
            Path file = Files.createTempFile("sample", ".sqlrite");
            Path sample = Files.createDirectories(Path.of(arguments[0])).resolve("format-" + format + ".sqlrite");
            try (Connection connection = DriverManager.getConnection("jdbc:sqlrite:" + file)) {
                fill(connection, format);
            }
            try (Connection connection = DriverManager.getConnection("jdbc:sqlrite:" + file + "?journal_mode=mvcc")) {
                Sql.run(connection, "BEGIN CONCURRENT", "INSERT INTO late VALUES ('only in the WAL')", "COMMIT");
                Files.write(sample, Files.readAllBytes(file));
                Files.write(Fixtures.wal(sample), Files.readAllBytes(Fixtures.wal(file)));
            }
            Files.delete(file);
            Files.delete(Fixtures.wal(file));
        }
    }

    private static void fill(Connection connection, int format) throws SQLException {
        Sql.run(
                connection,
                "CREATE TABLE note (id INTEGER PRIMARY KEY, title TEXT UNIQUE, score REAL, body TEXT, v VECTOR(2))",
                "CREATE TABLE late (a TEXT)",
                "CREATE INDEX note_v ON note USING hnsw (v)",
                "INSERT INTO note SELECT value, 'note ' || value, value / 4.0, iif(value = 7, printf('%.5000c', 'x'), ''), '[' || value || ', 1]' FROM generate_series(1, 40)");
        if (format >= 5) {
            Sql.run(connection, "CREATE INDEX note_title ON note USING fts (title)");
        }
        if (format >= 6) {
            Sql.run(
                    connection,
                    "CREATE TABLE gone AS SELECT body FROM note",
                    "PRAGMA auto_vacuum = off",
                    "DROP TABLE gone");
        }
        if (format >= 100) {
            Sql.run(
                    connection,
                    "CREATE TABLE item (name TEXT COLLATE NOCASE, price DECIMAL(30, 2), photo BLOB, at TIMESTAMP, note INTEGER REFERENCES note, PRIMARY KEY (name, price))",
                    "CREATE VIEW listing AS SELECT name, CAST(price AS TEXT), hex(photo), CAST(at AS TEXT) FROM item",
                    "CREATE TRIGGER tidy BEFORE DELETE ON note BEGIN DELETE FROM item WHERE note = old.id; END",
                    "INSERT INTO item VALUES ('Tea', '12345678901234567890.25', x'cafe', '2024-02-29 12:00:00', 1), ('Jam', 1, NULL, NULL, 2)");
        }
    }
}
