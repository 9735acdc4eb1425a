package org.sqlrite.tck.search;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class VectorSearchTest {
    private static final String NEAREST = "SELECT id FROM t ORDER BY v <-> ? LIMIT 10";

    private final Samples samples = new Samples(1, 12, 10);

    private Db table(int rows, String options) throws SQLException {
        Db db = Db.memory(
                "CREATE TABLE t (id INTEGER PRIMARY KEY, v VECTOR(12))",
                "CREATE INDEX i ON t USING hnsw (v) " + options);
        for (int id = 1; id <= rows; id++) {
            db.run("INSERT INTO t VALUES (?, ?)", id, samples.vector());
        }
        return db;
    }

    private static String exact(String sql) {
        return sql.replaceFirst("FROM t", "FROM t NOT INDEXED");
    }

    private static double recall(Db db, String sql, Samples samples, int queries) throws SQLException {
        int found = 0;
        for (int i = 0; i < queries; i++) {
            float[] query = samples.vector();
            found += (int) db.ids(sql, query).stream()
                    .filter(db.ids(exact(sql), query)::contains)
                    .count();
        }
        return found / (10.0 * queries);
    }

    @Test
    void distancesFollowTheirDefinitions() throws SQLException {
        try (Db db = Db.memory()) {
            assertEquals(
                    List.of(List.of(5.0, 5.0)),
                    db.rows("SELECT vec_distance_l2([0, 0], [3, -4]), [0, 0] <-> '[3, -4]'"));
            assertEquals(
                    List.of(List.of(1.0, 2.0)),
                    db.rows("SELECT vec_distance_cosine([1, 0], [0, 2]), [1, 1] <=> [-3, -3]"));
            assertEquals(
                    List.of(List.of(-11.0, 0.0)),
                    db.rows("SELECT vec_distance_dot([1, 2], [3, 4]), [1, 0] <#> [0, 1]"));
            assertNull(db.value("SELECT [1] <-> NULL"));
            db.assertRefused("zero vector", "SELECT [0, 0] <=> [1, 1]");
            db.assertRefused("2 and 3 dimensions", "SELECT [0, 0] <-> [1, 1, 1]");
            db.assertRefused("not a vector", "SELECT [0, 0] <-> 'north'");
        }
    }

    @Test
    void vectorsAreBoundAndReadInEveryForm() throws SQLException {
        try (Db db = Db.memory("CREATE TABLE t (v VECTOR(2))")) {
            Object array = db.connection.createArrayOf("REAL", new Float[] {0.5f, -2f});
            for (Object form : List.of(new float[] {0.5f, -2}, new double[] {0.5, -2}, array, "[0.5, -2]")) {
                db.run("INSERT INTO t VALUES (?)", form);
            }
            db.assertRefused("VECTOR(2)", "INSERT INTO t VALUES ([1, 2, 3])");
            assertEquals(List.of(4L), db.ids("SELECT count(*) FROM t WHERE v <-> [0.5, -2] = 0"));
            try (Statement statement = db.connection.createStatement();
                    ResultSet row = statement.executeQuery("SELECT v FROM t")) {
                assertTrue(row.next());
                assertArrayEquals(new float[] {0.5f, -2}, row.getObject(1, float[].class));
                assertArrayEquals(new double[] {0.5, -2}, row.getObject(1, double[].class));
                assertEquals(
                        2, java.lang.reflect.Array.getLength(row.getArray(1).getArray()));
                assertEquals("[0.5, -2.0]", row.getString(1));
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"euclidean, <->, <=>", "cosine, <=>, <#>", "ip, <#>, <->"})
    void anIndexServesItsOwnMetricThroughUpdatesAndDeletes(String metric, String operator, String other)
            throws SQLException {
        try (Db db = table(1200, "WITH (metric = '" + metric + "', ef_construction = 60)")) {
            String sql = NEAREST.replace("<->", operator);
            assertTrue(db.plan(sql, samples.vector()).contains("HNSW INDEX i"));
            assertFalse(db.plan(NEAREST.replace("<->", other), samples.vector()).contains("HNSW"));
            assertTrue(recall(db, sql, samples, 20) >= 0.95);
            db.run("DELETE FROM t WHERE id % 3 = 0");
            for (int id = 1; id < 1200; id += 6) {
                db.run("UPDATE t SET v = ? WHERE id = ?", samples.vector(), id);
            }
            db.run("UPDATE t SET id = -id WHERE id % 10 = 1");
            assertTrue(recall(db, sql, samples, 20) >= 0.95);
            db.assertSound();
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SELECT id FROM t WHERE id % 97 = 0 ORDER BY v <-> ?1 LIMIT 5",
                "SELECT id FROM t WHERE id % 97 = 0 ORDER BY v <-> ?1 LIMIT 500",
                "SELECT id, ?1 <-> v AS d FROM t ORDER BY d, id LIMIT 4 OFFSET 3",
                "SELECT id FROM t ORDER BY vec_distance_l2(v, ?1) LIMIT 5000",
                "SELECT id FROM t ORDER BY v <-> ?1 LIMIT 3 OFFSET 596",
                "SELECT id FROM t ORDER BY v <-> ?1 LIMIT 0",
                "SELECT id FROM t ORDER BY v <-> nullif(?1, ?1) LIMIT 3",
                "SELECT id FROM t WHERE ?1 IS NOT NULL ORDER BY v <-> (SELECT v FROM t AS o WHERE id = 7) LIMIT 3",
                "SELECT DISTINCT id / 100 * 0 + id FROM t ORDER BY v <-> ?1 LIMIT 7",
                "SELECT a.id FROM t JOIN t AS a ON a.id = t.id + 1 ORDER BY t.v <-> ?1 LIMIT 6",
                "SELECT (SELECT id FROM t WHERE id <> o.id ORDER BY v <-> o.v LIMIT 1) FROM t AS o WHERE id < 9 AND ?1 IS NOT NULL"
            })
    void theIndexGivesWhatAScanGives(String sql) throws SQLException {
        try (Db db = table(600, "WITH (ef_construction = 40, ef_search = 100)")) {
            db.run("UPDATE t SET v = NULL WHERE id IN (97, 300)");
            float[] query = samples.vector();
            assertTrue(sql.endsWith("LIMIT 0") || db.plan(sql, query).contains("HNSW"), db.plan(sql, query));
            assertEquals(db.rows(exact(sql), query), db.rows(sql, query));
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SELECT id FROM t ORDER BY v <-> ?",
                "SELECT id FROM t ORDER BY v <-> ? DESC LIMIT 3",
                "SELECT id FROM t ORDER BY v <-> ? NULLS FIRST LIMIT 3",
                "SELECT id FROM t ORDER BY v <-> ?, id DESC LIMIT 3",
                "SELECT min(v <-> ?) FROM t",
                "SELECT count(*) FROM t GROUP BY v <-> ?1 ORDER BY v <-> ?1 LIMIT 3",
                "SELECT count(*) OVER () FROM t ORDER BY v <-> ? LIMIT 3",
                "SELECT ? FROM t ORDER BY v <-> (SELECT v FROM t ORDER BY random() LIMIT 1) LIMIT 3"
            })
    void queriesThatNeedEveryRowOrAnotherOrderScan(String sql) throws SQLException {
        try (Db db = table(5, "")) {
            assertFalse(db.plan(sql, samples.vector()).contains("HNSW"));
        }
    }

    @Test
    void rowsWithNoVectorComeLast() throws SQLException {
        try (Db db = table(2, "")) {
            db.run("INSERT INTO t VALUES (0, NULL)");
            assertEquals(0L, db.ids(NEAREST, samples.vector()).get(2));
            assertEquals(0L, db.ids(exact(NEAREST), samples.vector()).get(2));
        }
    }

    @Test
    void manyEqualVectorsAreAllFound() throws SQLException {
        try (Db db = table(300, "")) {
            float[] same = samples.vector();
            db.run("INSERT INTO t (v) SELECT ? FROM generate_series(1, 120)", same);
            assertEquals(
                    LongStream.rangeClosed(301, 420).boxed().toList(),
                    db.ids("SELECT id FROM t ORDER BY v <-> ? LIMIT 120", same));
        }
    }

    @Test
    void anEmptiedIndexFillsAgain() throws SQLException {
        try (Db db = table(100, "")) {
            for (String delete : List.of("DELETE FROM t WHERE id > 0", "DELETE FROM t")) {
                db.run(delete);
                assertEquals(List.of(), db.ids(NEAREST, samples.vector()));
                db.run("INSERT INTO t VALUES (5, ?)", samples.vector());
                assertEquals(List.of(5L), db.ids(NEAREST, samples.vector()));
                db.assertSound();
            }
        }
    }

    @Test
    void aWiderSearchFindsMore() throws SQLException {
        try (Db db = table(1500, "WITH (m = 3, ef_construction = 8, ef_search = 1)")) {
            double narrow = recall(db, NEAREST, new Samples(1, 12, 10), 20);
            db.run("PRAGMA ef_search = 1000");
            assertTrue(recall(db, NEAREST, new Samples(1, 12, 10), 20) > narrow + 0.1);
            db.assertRefused("ef_search", "PRAGMA ef_search = -1");
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "INDEX i ON t USING hnsw (v) WITH (metric = 'manhattan') | unknown metric",
                "INDEX i ON t USING hnsw (v) WITH (m = 1)                | from 2 to 64",
                "INDEX i ON t USING hnsw (v) WITH (ef_search = 'many')   | takes an integer",
                "INDEX i ON t USING hnsw (v) WITH (lists = 5)            | unknown option lists",
                "INDEX i ON t USING hnsw (v) WITH (metric = 'cosine')    | zero vector",
                "INDEX i ON t USING hnsw (c)                             | one VECTOR(n) column",
                "INDEX i ON t USING hnsw (v, v)                          | one VECTOR(n) column",
                "INDEX i ON t USING hnsw (v) WHERE c > ''                | WHERE on an hnsw index",
                "UNIQUE INDEX i ON t USING fts (c)                       | UNIQUE on an fts index",
                "INDEX i ON t USING fts (lower(c))                       | one TEXT column",
                "INDEX i ON t USING fts (c) WITH (tokenizer = 'porter')  | unknown tokenizer"
            })
    void aBadDefinitionIsRefusedAndLeavesNothing(String definition, String message) throws SQLException {
        try (Db db = Db.memory("CREATE TABLE t (v VECTOR(2), c TEXT)", "INSERT INTO t VALUES ([0, 0], 'a')")) {
            db.assertRefused(message, "CREATE " + definition);
            assertEquals(List.of(1L), db.ids("SELECT count(*) FROM sqlrite_master"));
            db.assertSound();
        }
    }

    @Test
    @Tag("long")
    void recallHoldsAtScaleAfterDeletesAndReopening(@TempDir Path folder) throws SQLException {
        Samples large = new Samples(7, 384, 200);
        Path file = folder.resolve("large.sqlrite");
        try (Db db = new Db(file)) {
            db.run("CREATE TABLE t (id INTEGER PRIMARY KEY, v VECTOR(384))");
            db.run("BEGIN");
            for (int id = 1; id <= 100_000; id++) {
                db.run("INSERT INTO t VALUES (?, ?)", id, large.vector());
            }
            db.run("COMMIT");
            db.run("CREATE INDEX i ON t USING hnsw (v)");
            assertRecall("when built", recall(db, NEAREST, large, 100));
            db.run("DELETE FROM t WHERE id % 3 = 0");
        }
        try (Db db = new Db(file)) {
            assertRecall("after deletes", recall(db, NEAREST, large, 100));
            db.assertSound();
        }
    }

    private static void assertRecall(String when, double recall) {
        System.out.println("recall@10 " + when + ": " + recall);
        assertTrue(recall >= 0.95, when + ": " + recall);
    }
}
