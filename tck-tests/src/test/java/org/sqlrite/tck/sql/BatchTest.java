package org.sqlrite.tck.sql;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.logging.StreamHandler;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sqlrite.tck.Sql;
import org.sqlrite.tck.TinyOperators;

/** Batches and threads must give what the row operators give: the same values in the same order, or the same error. */
class BatchTest {
    private static final int ROWS = 600;
    private static final int QUERIES = Integer.getInteger("batch.queries", 40);

    /** Held, since a logger that is collected loses its level. */
    private final Logger logger = Logger.getLogger("org.sqlrite");

    private final List<Throwable> failures = Collections.synchronizedList(new ArrayList<>());
    private final Handler handler = new StreamHandler() {
        @Override
        public synchronized void publish(LogRecord entry) {
            failures.add(entry.getThrown());
        }
    };

    @TempDir
    Path folder;

    @BeforeEach
    void listen() {
        logger.setLevel(Level.FINE);
        logger.addHandler(handler);
    }

    /** A fault in a batch would show in no answer, since the rows take over. */
    @AfterEach
    void batchesFailedOnlyForTheStatementsOwnReasons() {
        logger.removeHandler(handler);
        logger.setLevel(null);
        for (Throwable failure : failures) {
            String message = String.valueOf(failure.getMessage());
            if (!message.matches(
                    "(?s).*(integer overflow|does not fit|division by zero|cannot compute|is not a DECIMAL|a batch would hold).*")) {
                throw new AssertionError("a batch failed", failure);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4, 7})
    void generatedQueriesAgree(int seed) throws SQLException {
        String url = "jdbc:sqlrite::memory:" + (seed == 7 ? "?dialect=standard" : "");
        try (Connection rows = DriverManager.getConnection(url);
                Connection batches = DriverManager.getConnection(url)) {
            TinyOperators.neverBatch(rows);
            TinyOperators.batch(batches, seed);
            if (seed == 2) {
                TinyOperators.spill(batches);
                TinyOperators.spill(rows);
            }
            for (String sql : BatchQueries.schema(seed == 2 ? ROWS / 3 : ROWS)) {
                Sql.run(rows, sql);
                Sql.run(batches, sql);
            }
            compare(rows, batches, seed);
        }
    }

    @Test
    void andOverChangesThatAreNotCommitted() throws SQLException {
        try (Connection rows = DriverManager.getConnection("jdbc:sqlrite::memory:");
                Connection batches = DriverManager.getConnection("jdbc:sqlrite::memory:")) {
            TinyOperators.neverBatch(rows);
            TinyOperators.batch(batches, 8);
            for (Connection each : List.of(rows, batches)) {
                Sql.run(each, BatchQueries.schema(ROWS).toArray(String[]::new));
                Sql.run(
                        each,
                        "BEGIN",
                        "DELETE FROM t WHERE k % 4 = 1",
                        "UPDATE u SET k = k + 1, s = s || 'z' WHERE d > 3");
                Sql.run(
                        each,
                        "INSERT INTO t SELECT t.id + 10000, u.k, u.s, t.d, t.big, t.day, u.r, u.folded, t.loose, t.flag, t.x, u.late FROM t JOIN u ON u.id = t.k");
            }
            compare(rows, batches, 8);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "extended"})
    void andOverATableThatOutgrowsTheCache(String format) throws SQLException {
        String url =
                "jdbc:sqlrite:" + folder.resolve("large.sqlrite") + "?cache_size=8&synchronous=normal&format=" + format;
        List<String> queries = List.of(
                "SELECT k, count(*), sum(length(s)), total(id * 0.1) FROM t NOT INDEXED WHERE id > 5 GROUP BY k",
                "SELECT max(s), sum(id) FROM t INDEXED BY t_k WHERE k = 3",
                "SELECT count(b.s), sum(length(b.s)) FROM t a LEFT JOIN t b NOT INDEXED ON b.id = a.id * 7919 % 25000 WHERE a.id < 3000");
        try (Connection db = DriverManager.getConnection(url)) {
            Sql.run(db, "CREATE TABLE t (id INTEGER PRIMARY KEY, k INTEGER, s TEXT)", "CREATE INDEX t_k ON t (k)");
            Sql.run(
                    db,
                    "INSERT INTO t SELECT value, value % 10, printf('%.*c', value % 200, 'z') FROM generate_series(1, 20000)");
            Sql.run(db, "PRAGMA wal_checkpoint", "UPDATE t SET s = 'in the log' WHERE id % 1500 = 0");
            for (String sql : queries) {
                TinyOperators.neverBatch(db);
                List<List<Object>> expected = Sql.rows(db, sql);
                TinyOperators.batch(db, 4);
                // Another text, so that it is compiled again.
                assertEquals(expected, Sql.rows(db, sql + " "), sql);
            }

            try (Statement statement = db.createStatement();
                    ResultSet open = statement.executeQuery("SELECT s FROM t WHERE s <> 'changed'");
                    Connection writer = DriverManager.getConnection(url)) {
                assertTrue(open.next());
                Sql.run(writer, "UPDATE t SET s = 'changed'", "PRAGMA wal_checkpoint");
                assertEquals(20000 - 1, Sql.rows(open).size());
            }
        }
    }

    @Test
    void aWideTableAndAHugeRowAreReadWhole() throws SQLException {
        try (Connection db = DriverManager.getConnection("jdbc:sqlrite::memory:")) {
            TinyOperators.batch(db, 3);
            String columns = IntStream.range(0, 140).mapToObj(i -> "c" + i).collect(Collectors.joining(", "));
            Sql.run(db, "CREATE TABLE t (" + columns + ")");
            Sql.run(
                    db,
                    "INSERT INTO t (c0, c55, c57, c139) SELECT value, nullif(value % 2, 0), nullif(value % 3, 0), value FROM generate_series(1, 300)");
            Sql.run(db, "ALTER TABLE t ADD last", "UPDATE t SET last = 2 WHERE c0 > 290");
            String sql = "SELECT count(c55), count(c56), sum(c57), sum(c139), sum(last), count(c1) FROM t WHERE c0 > 0";
            assertEquals(List.of(List.of(150L, 0L, 300L, 45150L, 20L, 0L)), Sql.rows(db, sql));
            assertEquals(List.of(), failures);

            Sql.run(db, "UPDATE t SET c1 = zeroblob(2000000) WHERE c0 = 200");
            assertEquals(List.of(List.of(150L, 0L, 300L, 45150L, 20L, 1L)), Sql.rows(db, sql));
            assertFalse(failures.isEmpty(), "the huge row was taken into a batch");
        }
    }

    @Test
    void aSubqueryThatIsBothAJoinAndAValueGivesEachItsOwnRows() throws SQLException {
        String sql = """
                SELECT id, EXISTS (SELECT 1 FROM u e WHERE e.k = a.k AND e.s || e.id LIKE '%1') AS found
                FROM t a WHERE found + a.id % 2 > 0 AND found AND ?1 AND ?2 IS NOT NULL""";
        try (Connection db = DriverManager.getConnection("jdbc:sqlrite::memory:")) {
            Sql.run(db, BatchQueries.schema(ROWS).toArray(String[]::new));
            TinyOperators.neverBatch(db);
            List<String> expected = answer(db, sql, 0);
            TinyOperators.batch(db, 8);
            assertEquals(expected, answer(db, sql + " ", 0));
            assertTrue(expected.size() > 20, expected.toString());
        }
    }

    private static void compare(Connection rows, Connection batches, int seed) throws SQLException {
        BatchQueries queries = new BatchQueries(new Random(seed));
        int answered = 0;
        for (int i = 0; i < QUERIES; i++) {
            String sql = queries.query();
            // The second run finds what the first has left in the compiled statement.
            for (int run = 0; run < 2; run++) {
                List<String> expected = answer(rows, sql, run);
                assertEquals(expected, answer(batches, sql, run), sql);
                answered += expected.isEmpty() || expected.get(0).startsWith("error") ? 0 : 1;
            }
        }
        assertTrue(answered > QUERIES / 2, "too few queries had rows: " + answered);
    }

    /** The rows that came, and then the error if there was one. */
    private static List<String> answer(Connection connection, String sql, int run) {
        List<String> answer = new ArrayList<>();
        try (PreparedStatement query = connection.prepareStatement(sql)) {
            query.setObject(1, run == 0 ? (Object) 12 : (Object) new BigDecimal("3.5"));
            query.setString(2, "w" + run);
            try (ResultSet result = query.executeQuery()) {
                int width = result.getMetaData().getColumnCount();
                while (result.next()) {
                    StringJoiner row = new StringJoiner("|");
                    for (int i = 1; i <= width; i++) {
                        row.add(result.getString(i));
                    }
                    answer.add(row.toString());
                }
            }
        } catch (SQLException error) {
            answer.add("error " + error.getMessage());
        }
        return answer;
    }
}
