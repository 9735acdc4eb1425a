package org.sqlrite.tck.search;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.sqlrite.tck.TestDatabase.execute;
import static org.sqlrite.tck.TestDatabase.query;

import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.text.Normalizer;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Full-text search in the world's scripts. */
class ScriptsTest {
    private static List<String> find(Connection db, String words) throws SQLException {
        return query(db, "SELECT rowid FROM t WHERE fts_match(body, '" + words + "') ORDER BY 1");
    }

    @Test
    void theUnicodeTokenizerNeedsNoSpacesAndNoVowelMarks() throws SQLException {
        try (Connection db = DriverManager.getConnection("jdbc:sqlrite::memory:")) {
            execute(
                    db,
                    "CREATE TABLE t (body TEXT)",
                    "CREATE INDEX i ON t USING fts (body) WITH (tokenizer = 'unicode')",
                    "INSERT INTO t VALUES ('ฉันรักแมวและภาษาไทย'), ('แม่ไปตลาดมวยไทย'), ('ຂ້ອຍຮັກພາສາລາວ'), ('ខ្ញុំស្រឡាញ់ភាសាខ្មែរ'), ('မြန်မာစာလေ့လာသည်'), ('كَتَبَ الوَلَدُ'), ('שָׁלוֹם עולם')");
            List<String> words = List.of("แมว", "ตลาด", "ພາສາ", "ភាសា", "မြန်မာ", "كتب", "שלום");
            for (int i = 0; i < words.size(); i++) {
                assertEquals(List.of(String.valueOf(i + 1)), find(db, words.get(i)), words.get(i));
            }
            assertEquals(List.of("1"), find(db, "ภาษาไทย"));
            assertEquals(List.of("7"), find(db, "עוֹלָם"));
            assertEquals(List.of("ok"), query(db, "PRAGMA integrity_check"));
        }
    }

    @Test
    void howAWordIsEncodedOrDrawnDoesNotMatter() throws SQLException {
        List<List<String>> spellings = List.of(
                List.of(Normalizer.normalize("한국어", Normalizer.Form.NFD), "한국어"),
                List.of("葛" + Character.toString(0xE0100) + "城", "葛城"),
                List.of("神" + Character.toString(0xFE00) + "社", "神社"),
                List.of("می" + Character.toString(0x200C) + "خواهم", "میخواهم"),
                List.of("data" + Character.toString(0xAD) + "base", "database"));
        for (List<String> pair : spellings) {
            try (Connection db = DriverManager.getConnection("jdbc:sqlrite::memory:")) {
                execute(
                        db,
                        "CREATE TABLE t (body TEXT)",
                        "CREATE INDEX i ON t USING fts (body) WITH (tokenizer = 'unicode')",
                        "INSERT INTO t VALUES ('" + pair.get(0) + "'), ('" + pair.get(1) + "'), ('data 城')");
                for (String word : pair) {
                    assertEquals(List.of("1", "2"), find(db, word), word);
                }
                assertEquals(List.of("ok"), query(db, "PRAGMA integrity_check"));
            }
        }
    }

    @Test
    void theDefaultTokenizerWarnsOfLettersThatItDrops() throws SQLException {
        try (Connection db = DriverManager.getConnection("jdbc:sqlrite::memory:");
                Statement statement = db.createStatement()) {
            execute(db, "CREATE TABLE t (body TEXT)", "INSERT INTO t VALUES ('München')");
            for (String sql : List.of(
                    "CREATE INDEX i ON t USING fts (body)",
                    "INSERT INTO t VALUES ('Москва')",
                    "SELECT * FROM t WHERE fts_match(body, 'Müller')")) {
                statement.execute(sql);
                assertTrue(String.valueOf(statement.getWarnings()).contains("tokenizer = 'unicode'"), sql);
            }
            statement.execute("UPDATE t SET body = 'plain — text'");
            assertNull(statement.getWarnings());
        }
    }

    /** Release 0.1.0 made the file, with the rows 'ฉันรักแมว cat' and 'كَتَبَ' under a unicode index. */
    @Test
    void anIndexOfTheFirstReleaseKeepsItsRulesUntilItIsBuiltAgain(@TempDir Path folder) throws Exception {
        try (InputStream old = ScriptsTest.class.getResourceAsStream("/outdated/0.1.0-unicode.sqlrite")) {
            Files.copy(old, folder.resolve("db"));
        }
        try (Connection db = DriverManager.getConnection("jdbc:sqlrite:" + folder.resolve("db"))) {
            execute(db, "INSERT INTO t SELECT body FROM t", "DELETE FROM t WHERE rowid = 2", "VACUUM");
            assertEquals(List.of("1", "3", "4"), find(db, "ฉันรักแมว كَتَبَ"));
            assertEquals(List.of("ok"), query(db, "PRAGMA integrity_check"));
            execute(db, "INSERT INTO t VALUES ('data' || char(173) || 'base')");
            assertEquals(List.of("5"), find(db, "base"));
            execute(db, "REINDEX");
            assertEquals(List.of("5"), find(db, "database"));
            assertEquals(List.of("1", "3", "4"), find(db, "แมว كتب"));
            assertEquals(List.of("ok"), query(db, "PRAGMA integrity_check"));
        }
    }
}
