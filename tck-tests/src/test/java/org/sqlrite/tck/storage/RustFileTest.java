package org.sqlrite.tck.storage;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sqlrite.tck.Fixtures;
import org.sqlrite.tck.Sql;
import org.sqlrite.tck.TestDatabase;

/** Odd files that the Rust engine wrote. */
class RustFileTest {
    private static final String CATALOG = "SELECT name, sql FROM sqlrite_master";

    @RegisterExtension
    final TestDatabase db = TestDatabase.file();

    @ParameterizedTest
    @ValueSource(strings = {"SELECT 1", "INSERT INTO t VALUES (9, 9)", "CREATE VIEW v AS SELECT 1", "VACUUM"})
    void duplicatesInAUniqueIndexAreFoundAndReportedUntilTheyAreRepaired(String first) throws Exception {
        load("unique-with-duplicates");
        db.execute(first);
        assertEquals(List.of("1", "2"), db.query("SELECT id FROM t WHERE a = 2"));
        assertEquals(List.of("2", "1"), db.query("SELECT id FROM t WHERE a = 2 ORDER BY -id"));
        assertEquals(List.of("2"), db.query("SELECT max(id) FROM t WHERE a = 2"));
        assertEquals(List.of("2"), db.query("SELECT count(*) FROM t WHERE a IN (2, 3)"));
        assertEquals(List.of("4"), db.query("SELECT count(*) FROM t x JOIN t y ON x.a = y.a WHERE x.id < 3"));
        assertEquals(List.of("row 2 is not unique in index i"), db.query("PRAGMA integrity_check"));
        assertThrows(SQLException.class, () -> db.execute("INSERT INTO t VALUES (3, 2)"));
        db.execute("UPDATE t SET a = 3 WHERE id = 2");
    }

    @ParameterizedTest
    @ValueSource(strings = {"DELETE FROM t WHERE a = 2", "UPDATE t SET a = id + 5 WHERE a = 2"})
    void aWriteThroughAUniqueIndexReachesEveryDuplicate(String sql) throws Exception {
        load("unique-with-duplicates");
        assertEquals(2, Sql.update(db.connection(), sql));
    }

    @Test
    void anIndexedValueThatFillsItsPageIsNoErrorAndNeedsNoPromotion() throws Exception {
        load("long-key");
        assertEquals(List.of("ok"), db.query("PRAGMA integrity_check"));
        db.execute("PRAGMA format = compatible", "UPDATE t SET s = s", "VACUUM", "REINDEX");
        assertEquals(List.of("4070"), db.query("SELECT length(s) FROM t WHERE s > ''"));
    }

    @Test
    void aTableThatCannotBeUsedIsKeptUntilItIsDropped() throws Exception {
        load("odd-tables");
        List<String> catalog = db.query(CATALOG + " WHERE name IN ('u', 'v')");
        for (String sql : List.of(
                "SELECT * FROM u",
                "INSERT INTO v DEFAULT VALUES",
                "ALTER TABLE u ADD a TEXT",
                "CREATE TABLE u (a INT)")) {
            assertRefused(sql, "cannot be used");
        }
        Path copy = db.directory().resolve("copy");
        db.execute("INSERT INTO ok VALUES (1)", "INSERT INTO t VALUES (1)", "VACUUM", "VACUUM INTO '" + copy + "'");
        db.execute("CREATE VIEW promotes AS SELECT 1", "VACUUM");
        db.closeConnections();
        assertEquals(catalog, db.query(CATALOG + " WHERE name IN ('u', 'v')"));
        assertEquals(List.of("ok"), db.query("PRAGMA integrity_check"));
        try (Connection copied = DriverManager.getConnection("jdbc:sqlrite:" + copy)) {
            assertEquals(catalog, TestDatabase.query(copied, CATALOG + " WHERE name IN ('u', 'v')"));
            assertEquals("ok", Sql.text(copied, "PRAGMA integrity_check"));
        }
        db.execute("DROP TABLE u", "DROP TABLE v", "CREATE TABLE u (a INT)");
    }

    @Test
    void anIndexThatCannotBeReadStopsOnlyItsTableUntilItIsDropped() throws Exception {
        load("spellings");
        String bytes = Files.readString(db.path(), StandardCharsets.ISO_8859_1);
        Files.writeString(
                db.path(), bytes.replace("ON order (select)", "ON order (se ect)"), StandardCharsets.ISO_8859_1);
        assertRefused("INSERT INTO \"order\" (d) VALUES (5)", "its index my index");
        assertTrue(db.query("PRAGMA integrity_check").get(0).contains("my index"));
        db.execute("INSERT INTO tags VALUES ('x')", "VACUUM", "DROP INDEX \"my index\"");
        assertEquals(List.of("4|s"), db.query("SELECT * FROM \"order\""));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SELECT 1",
                "VACUUM",
                "CREATE VIEW v AS SELECT 1",
                "ALTER TABLE t ADD d DATE; ALTER TABLE t DROP d"
            })
    void namesThatDifferOnlyByQuotesOrAQualifierAreAllReachable(String first) throws Exception {
        load("spellings");
        db.execute(first);
        db.closeConnections();
        assertEquals(List.of("1|x|-1.5"), db.query("SELECT a, \"\"\"a\"\"\", \"b c\" FROM t"));
        assertEquals(List.of("2"), db.query("SELECT b FROM \"\"\"t\"\"\" INDEXED BY i WHERE b = 2"));
        assertEquals(List.of("3"), db.query("SELECT c FROM \"main.t\""));
        assertEquals(List.of("4"), db.query("SELECT d FROM \"order\" INDEXED BY \"my index\" WHERE \"select\" = 's'"));
    }

    @Test
    void everyNameKeepsItsStoredSpellingThroughAlterAndCreateIndex() throws Exception {
        load("spellings");
        db.execute(
                "PRAGMA format = compatible",
                "ALTER TABLE t ADD n INTEGER",
                "ALTER TABLE \"\"\"t\"\"\" RENAME b TO \"b2\"",
                "ALTER TABLE \"main.t\" ADD u TEXT UNIQUE",
                "ALTER TABLE \"order\" RENAME d TO e",
                "CREATE INDEX \"o\" ON \"order\" (\"E\")",
                "ALTER TABLE k ADD n INTEGER",
                "CREATE INDEX ks ON k (s)",
                "ALTER TABLE tags ADD n INTEGER",
                "ALTER TABLE tags RENAME TO [labels]");
        assertEquals("""
                "my index"|CREATE INDEX "my index" ON order (select);
                "t"|CREATE TABLE "t" (b2 INTEGER);
                `k`|CREATE TABLE `k` (s TEXT DEFAULT 'x, y);', j JSON UNIQUE, n INTEGER);
                i|CREATE INDEX i ON "t" (b2);
                ks|CREATE INDEX ks ON `k` (s);
                labels|CREATE TABLE labels (name TEXT PRIMARY KEY, n INTEGER);
                main.t|CREATE TABLE main.t (c INTEGER PRIMARY KEY, u TEXT UNIQUE);
                o|CREATE INDEX o ON order (e);
                order|CREATE TABLE order (e INTEGER, select TEXT);
                sqlrite_autoindex_labels_name|CREATE UNIQUE INDEX sqlrite_autoindex_labels_name ON labels (name);
                sqlrite_autoindex_main.t_u|CREATE UNIQUE INDEX sqlrite_autoindex_main.t_u ON main.t (u);
                t|CREATE TABLE t (a INTEGER, "a" TEXT, [b c] REAL DEFAULT -1.5, n INTEGER);
                """.lines().toList(), db.query(CATALOG + " ORDER BY name"));
        assertRefused("CREATE INDEX x ON t (\"\"\"a\"\"\")", "an index on a column named \"a\"");
        assertRefused("ALTER TABLE k ADD u TEXT UNIQUE", "whose name has quotes");
        assertRefused("ALTER TABLE k ADD UNIQUE (s, n)", "not on one INTEGER or TEXT column");
    }

    @Test
    void aBareNameThatNeedsQuotesHereStaysBare() throws Exception {
        load("odd-names");
        db.execute("PRAGMA format = compatible", "ALTER TABLE größe ADD u TEXT UNIQUE", "CREATE INDEX i ON größe (a)");
        assertEquals(
                List.of(
                        "größe|CREATE TABLE größe (id INTEGER PRIMARY KEY, a INTEGER, u TEXT UNIQUE);",
                        "i|CREATE INDEX i ON größe (a);",
                        "sqlrite_autoindex_größe_u|CREATE UNIQUE INDEX sqlrite_autoindex_größe_u ON größe (u);"),
                db.query(CATALOG + " WHERE sql LIKE '%größe%' ORDER BY name"));
    }

    @Test
    void aFreelistThatStartsPastTheEndIsLeftAloneByReadingAndMendedByWriting() throws Exception {
        load("freelist-past-end");
        byte[] before = Files.readAllBytes(db.path());
        assertEquals(List.of("1"), db.query("SELECT count(*) FROM t"));
        assertEquals(List.of("ok"), db.query("PRAGMA integrity_check"));
        db.closeConnections();
        assertArrayEquals(before, Files.readAllBytes(db.path()));
        db.execute("INSERT INTO t (s) VALUES ('x')");
        db.closeConnections();
        Fixtures.submitForFormatCheck(db.path(), "mended");
    }

    private void load(String fixture) throws IOException {
        Files.move(Fixtures.copy(fixture, db.directory()), db.path());
    }

    private void assertRefused(String sql, String cause) {
        String message = assertThrows(SQLException.class, () -> db.execute(sql)).getMessage();
        assertTrue(message.contains(cause), message);
    }
}
