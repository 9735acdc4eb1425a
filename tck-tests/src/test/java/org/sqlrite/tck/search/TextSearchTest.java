package org.sqlrite.tck.search;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.sql.SQLException;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TextSearchTest {
    private static final String RANKED =
            "SELECT id, bm25_score(c, ?1, ?2) FROM t WHERE fts_match(c, ?1, ?2) ORDER BY bm25_score(c, ?1, ?2) DESC LIMIT ?3";

    private static Db table(String options, String... texts) throws SQLException {
        Db db = Db.memory(
                "CREATE TABLE t (id INTEGER PRIMARY KEY, c TEXT)", "CREATE INDEX i ON t USING fts (c) " + options);
        for (String text : texts) {
            db.run("INSERT INTO t (c) VALUES (?)", text);
        }
        return db;
    }

    private static List<Long> matches(Db db, String query, String mode) throws SQLException {
        List<Long> found = db.ids("SELECT id FROM t WHERE fts_match(c, ?, ?)", query, mode);
        assertEquals(db.ids("SELECT id FROM t NOT INDEXED WHERE fts_match(c, ?, ?)", query, mode), found);
        return found;
    }

    private static List<String> words(String text) {
        return Pattern.compile("[A-Za-z0-9]+")
                .matcher(text)
                .results()
                .map(word -> word.group().toLowerCase(Locale.ROOT))
                .toList();
    }

    /** BM25 by the book, for the rows that match. */
    private static Map<Long, Double> reference(Map<Long, List<String>> documents, String query, String mode) {
        double average =
                documents.values().stream().mapToInt(List::size).average().orElse(0);
        Map<Long, Double> scores = new TreeMap<>();
        Set<Long> complete = new HashSet<>(documents.keySet());
        for (String term : words(query)) {
            Predicate<String> hit = word -> mode.contains("prefix") ? word.startsWith(term) : word.equals(term);
            long n = documents.values().stream()
                    .filter(words -> words.stream().anyMatch(hit))
                    .count();
            double idf = Math.log(1 + (documents.size() - n + 0.5) / (n + 0.5));
            documents.forEach((id, words) -> {
                long tf = words.stream().filter(hit).count();
                if (tf == 0) {
                    complete.remove(id);
                } else {
                    scores.merge(id, idf * tf * 2.5 / (tf + 1.5 * (0.25 + 0.75 * words.size() / average)), Double::sum);
                }
            });
        }
        scores.keySet().removeIf(id -> mode.contains("all") && !complete.contains(id));
        return scores;
    }

    @ParameterizedTest
    @ValueSource(strings = {"any", "all", "prefix", "all prefix"})
    void scoresAndRanksEqualAPlainComputationThroughRandomEdits(String mode) throws SQLException {
        Samples samples = new Samples(mode.hashCode(), 1, 1);
        Map<Long, List<String>> documents = new TreeMap<>();
        try (Db db = table("")) {
            for (int round = 0; round < 25; round++) {
                for (int edit = 0; edit < 80; edit++) {
                    long id = samples.random.nextInt(1000) - 300;
                    id = id == 0 ? Long.MAX_VALUE : id == 1 ? Long.MIN_VALUE : id;
                    String text = samples.random.nextInt(20) == 0 ? null : samples.text(25);
                    documents.remove(id);
                    if (samples.random.nextInt(5) == 0) {
                        db.run("DELETE FROM t WHERE id = ?", id);
                    } else {
                        db.run("INSERT INTO t VALUES (?1, ?2) ON CONFLICT (id) DO UPDATE SET c = ?2", id, text);
                        documents.compute(id, (key, old) -> text == null ? null : words(text));
                    }
                }
                for (int limit : new int[] {1, 10, 2000}) {
                    String query = samples.text(mode.contains("all") ? 3 : 14);
                    Map<Long, Double> expected = reference(documents, query, mode);
                    List<List<Object>> ranked = db.rows(RANKED, query, mode, limit);
                    assertEquals(List.copyOf(expected.keySet()), matches(db, query, mode));
                    assertEquals(db.rows(RANKED.replace("FROM t", "FROM t NOT INDEXED"), query, mode, limit), ranked);
                    assertEquals(Math.min(limit, expected.size()), ranked.size());
                    ranked.forEach(row ->
                            assertEquals(expected.get(((Number) row.get(0)).longValue()), (Double) row.get(1), 1e-9));
                }
            }
            assertTrue(db.plan(RANKED, "w1", mode, 3).contains("BEST FIRST"));
            db.assertSound();
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SELECT id FROM t WHERE fts_match(c, ?1) AND id % 41 = 0 ORDER BY bm25_score(c, ?1) DESC LIMIT 4",
                "SELECT id, bm25_score(c, ?1) AS s FROM t WHERE fts_match(c, ?1, 'all') ORDER BY s DESC, id LIMIT 3 OFFSET 2",
                "SELECT id FROM t ORDER BY bm25_score(c, ?1) DESC LIMIT 900",
                "SELECT id FROM t ORDER BY bm25_score(c, ?1, 'all') DESC LIMIT 900",
                "SELECT id FROM t WHERE fts_match(c, ?1) ORDER BY bm25_score(c, 'w9') DESC LIMIT 30",
                "SELECT id FROM t WHERE fts_match(c, ?1) ORDER BY bm25_score(c, ?1) LIMIT 5",
                "SELECT o.id FROM t JOIN t AS o ON o.id = t.id + 1 WHERE fts_match(t.c, ?1) ORDER BY bm25_score(t.c, ?1) DESC LIMIT 9",
                "SELECT q.value, count(c) FROM json_each(json_array(?1, 'w7', 'no')) AS q LEFT JOIN (SELECT * FROM t) ON fts_match(c, q.value) GROUP BY 1"
            })
    void theIndexGivesWhatAScanGives(String sql) throws SQLException {
        Samples samples = new Samples(3, 1, 1);
        try (Db db = table(
                "",
                IntStream.range(0, 800)
                        .mapToObj(i -> i % 50 == 0 ? null : samples.text(9))
                        .toArray(String[]::new))) {
            assertTrue(db.plan(sql, "").contains("FTS INDEX i"), db.plan(sql, ""));
            List<List<Object>> expected = db.rows(sql.replaceFirst("FROM t", "FROM t NOT INDEXED"), "w1 w2");
            assertFalse(expected.isEmpty());
            assertEquals(expected, db.rows(sql, "w1 w2"));
        }
    }

    @Test
    void aQueryIsPlainTextAndNeverAnError() throws SQLException {
        try (Db db = table("", "Cats AND dogs", "café 42", "", null, "x".repeat(9000))) {
            assertEquals(List.of(1L), matches(db, "\"cats* (NEAR -", "any"));
            assertEquals(List.of(1L, 2L), matches(db, "and CAF", "any"));
            assertEquals(List.of(5L), matches(db, "X".repeat(9000), "any"));
            assertEquals(List.of(), matches(db, " ?! ", "all"));
            assertEquals(List.of(), matches(db, null, "any"));
            assertEquals(
                    List.of(List.of(false, 0.0)),
                    db.rows("SELECT fts_match(c, 'a'), bm25_score(c, 'a') FROM t WHERE id = 4"));
        }
    }

    @Test
    void theUnicodeTokenizerFoldsCaseAndAccentsAndSplitsCjk() throws SQLException {
        try (Db db = table(
                "WITH (tokenizer = 'unicode')",
                "Crème BRÛLÉE, Straße",
                "東京都に住む",
                "京都のＳＱＬ",
                "ΟΔΌΣ Łódź",
                "cre\u0300me")) {
            assertEquals(List.of(1L), matches(db, "brulee STRASSE", "all"));
            assertEquals(List.of(1L, 5L), matches(db, "creme", "any"));
            assertEquals(List.of(2L), matches(db, "東京", "any"));
            assertEquals(List.of(2L, 3L), matches(db, "都", "any"));
            assertEquals(List.of(3L), matches(db, "京都 sql", "all"));
            assertEquals(List.of(4L), matches(db, "οδος lodz", "all"));
            assertEquals("<b>東京都</b>に住む", db.value("SELECT fts_snippet(c, '東京都') FROM t WHERE id = 2"));
            db.run("DELETE FROM t WHERE id < 4");
            db.assertSound();
        }
    }

    @Test
    void aSnippetShowsTheDensestMatches() throws SQLException {
        try (Db db = table("", "Red one two three four five, the red Foxes ran; six seven eight.")) {
            assertEquals(
                    "...the [red] [Foxes] ran...",
                    db.value("SELECT fts_snippet(c, 'red fox', 'prefix', '[', ']', 4) FROM t"));
            assertEquals("Red one...", db.value("SELECT fts_snippet(c, 'absent', 'any', '[', ']', 2) FROM t"));
            assertEquals(
                    "Red one two three four five, the red Foxes ran; six seven <b>eight</b>.",
                    db.value("SELECT fts_snippet(c, 'eight') FROM t"));
        }
    }

    @Test
    void aPrefixMayMatchMoreRowsThanAreMergedAtOnce() throws SQLException {
        try (Db db = Db.memory(
                "CREATE TABLE t (id INTEGER PRIMARY KEY, c TEXT)",
                "INSERT INTO t SELECT value, 'a' || (value % 7) || ' a' || (value % 40000 = 0) FROM generate_series(1, 40001)",
                "UPDATE t SET c = 'a a a' WHERE id = 39000",
                "CREATE INDEX i ON t USING fts (c)")) {
            assertEquals(List.of(40_001L), db.ids("SELECT count(*) FROM t WHERE fts_match(c, 'a', 'prefix')"));
            assertEquals(List.of(39_000L, 1L), db.ids(RANKED, "a", "prefix", 2));
        }
    }

    @Test
    void misuseIsExplained() throws SQLException {
        try (Db db = table("", "a")) {
            db.assertRefused("unknown full-text mode 'near'", "SELECT fts_match(c, 'a', 'near') FROM t");
            db.assertRefused("must be a column", "SELECT fts_match('a', 'a')");
            db.assertRefused("wrong number of arguments", "SELECT bm25_score(c) FROM t");
            db.assertRefused("prohibited", "CREATE INDEX j ON t (bm25_score(c, 'a'))");
            db.run("DROP INDEX i");
            db.assertRefused("needs a full-text index", "SELECT fts_match(c, 'a') FROM t");
        }
    }
}
