package org.sqlrite.tck.search;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Search indexes in formats 4 to 6, starting from files that the Rust engine wrote. */
class SearchFileTest {
    private static final String ZEBRAS =
            "SELECT id FROM docs WHERE fts_match(body, 'zebra walnut') ORDER BY bm25_score(body, 'zebra walnut') DESC LIMIT 5";
    private static final String POSTINGS_ROOT = "SELECT rootpage FROM sqlrite_master WHERE name = 'docs_fts'";

    private final Samples samples = new Samples(9, 16, 5);

    private static Path fixture(String name, Path file) throws IOException {
        try (InputStream bytes = SearchFileTest.class.getResourceAsStream("/fixtures/" + name + ".sqlrite")) {
            Files.copy(bytes, file);
        }
        return file;
    }

    private static int version(Path file) throws IOException {
        return Files.readAllBytes(file)[16];
    }

    @Test
    void searchingDoesNotChangeTheFile(@TempDir Path folder) throws Exception {
        Path text = fixture("fts-v5", folder.resolve("text"));
        Path vectors = fixture("hnsw", folder.resolve("vectors"));
        byte[] textBefore = Files.readAllBytes(text);
        byte[] vectorsBefore = Files.readAllBytes(vectors);
        try (Db docs = new Db(text);
                Db items = new Db(vectors)) {
            assertEquals(List.of(140L, 174L, 1L, 95L, 84L), docs.ids(ZEBRAS));
            String nearest = "SELECT id FROM items ORDER BY v <=> (SELECT v FROM items WHERE id = 77) LIMIT 1";
            assertTrue(items.plan(nearest).contains("items_cos"));
            assertEquals(List.of(77L), items.ids(nearest));
            docs.assertSound();
            items.assertSound();
        }
        assertArrayEquals(textBefore, Files.readAllBytes(text));
        assertArrayEquals(vectorsBefore, Files.readAllBytes(vectors));
    }

    @Test
    void aGraphFromTheRustEngineIsEditedInPlace() throws Exception {
        Path file = fixture("hnsw", Db.checkedFile("hnsw"));
        try (Db db = new Db(file)) {
            db.run("DELETE FROM items WHERE id % 3 = 0");
            for (int id = 1; id < 400; id += 5) {
                db.run("UPDATE items SET v = ? WHERE id = ?", samples.vector(), id);
                db.run("INSERT INTO items (v) VALUES (?)", id % 2 == 0 ? null : samples.vector());
            }
        }
        try (Db db = new Db(file)) {
            db.assertSound();
            float[] query = samples.vector();
            assertEquals(
                    db.ids("SELECT id FROM items NOT INDEXED ORDER BY v <-> ? LIMIT 5", query),
                    db.ids("SELECT id FROM items ORDER BY v <-> ? LIMIT 5", query));
        }
        assertTrue(version(file) <= 6);
    }

    @Test
    void postingCellsGoWithAWriteAndReturnAtVacuumAndClose() throws Exception {
        Path file = fixture("fts-v5", Db.checkedFile("fts"));
        try (Db db = new Db(file)) {
            db.run("DELETE FROM docs WHERE id = 140");
            assertEquals(List.of(0L), db.ids(POSTINGS_ROOT));
            db.run("VACUUM");
            assertNotEquals(List.of(0L), db.ids(POSTINGS_ROOT));
            db.assertSound();
            db.run("UPDATE docs SET body = 'plain' WHERE id = 174");
            db.run("INSERT INTO docs VALUES (300, 'Zebra walnut zebra walnut'), (301, ''), (302, NULL)");
            assertEquals(List.of(0L), db.ids(POSTINGS_ROOT));
        }
        try (Db db = new Db(file)) {
            assertNotEquals(List.of(0L), db.ids(POSTINGS_ROOT));
            assertEquals(List.of(300L, 1L, 95L, 84L), db.ids(ZEBRAS).subList(0, 4));
            db.assertSound();
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 50, 3000})
    void aNewIndexNeedsOnlyVersion5AndHasNoCap(int rows) throws Exception {
        Path file = Db.checkedFile("new-" + rows);
        try (Db db = new Db(file + "?format=compatible")) {
            db.run("CREATE TABLE docs (id INTEGER PRIMARY KEY, body TEXT)");
            db.run("CREATE INDEX docs_fts ON docs USING fts (body)");
            db.run("INSERT INTO docs SELECT value, 'common n' || value FROM generate_series(1, ?)", rows);
            db.assertRefused("extended", "CREATE INDEX u ON docs USING fts (body) WITH (tokenizer = 'unicode')");
        }
        assertTrue(version(file) == 5 || version(file) == 6);
        try (Db db = new Db(file)) {
            assertEquals(rows == 3000, db.ids(POSTINGS_ROOT).get(0) == 0);
            assertEquals(
                    rows,
                    db.ids("SELECT id FROM docs WHERE fts_match(body, 'common')")
                            .size());
            db.assertSound();
        }
    }

    @Test
    void theIntegrityCheckFindsAnIndexThatDiffersFromItsRows(@TempDir Path folder) throws Exception {
        Path file = folder.resolve("damaged");
        try (Db db = new Db(file)) {
            db.run("CREATE TABLE t (c TEXT, v VECTOR(1))");
            db.run("INSERT INTO t VALUES ('MARKER', [1]), ('other', [2])");
            db.run("CREATE INDEX words ON t USING fts (c)");
            db.run("CREATE INDEX near ON t USING hnsw (v)");
        }
        byte[] bytes = Files.readAllBytes(file);
        int text = new String(bytes, StandardCharsets.ISO_8859_1).indexOf("MARKER");
        bytes[text] = 'D';
        // Before the text are its length, its tag and the bitmap of NULLs.
        bytes[text - 3] = 0b10;
        Files.write(file, bytes);
        try (Db db = new Db(file)) {
            String problems = db.rows("PRAGMA integrity_check").toString();
            assertTrue(problems.contains("index words: the term 'darker' of row 1 is missing"), problems);
            assertTrue(problems.contains("index words: its posting cells differ"), problems);
            assertTrue(problems.contains("index near: node 1 matches no row"), problems);
        }
    }
}
