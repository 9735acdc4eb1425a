package org.sqlrite.tck.search;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Both kinds of index on one table, which must always show exactly the rows that the connection sees. */
class SearchTransactionTest {
    private final Samples samples = new Samples(5, 6, 4);
    private Path file;

    @BeforeEach
    void create(@TempDir Path folder) throws SQLException {
        file = folder.resolve("search.sqlrite");
        try (Db db = open()) {
            db.run("CREATE TABLE t (id INTEGER PRIMARY KEY, v VECTOR(6), c TEXT)");
            db.run("CREATE INDEX near ON t USING hnsw (v) WITH (metric = 'cosine')");
            db.run("CREATE INDEX words ON t USING fts (c)");
            edit(db, 0, 150);
        }
    }

    private Db open() throws SQLException {
        return new Db(file + "?journal_mode=mvcc&synchronous=normal&ef_search=300");
    }

    /** Changes rows among the hundred that start at {@code base}. */
    private void edit(Db db, int base, int edits) throws SQLException {
        for (int i = 0; i < edits; i++) {
            int id = base + samples.random.nextInt(100);
            switch (samples.random.nextInt(4)) {
                case 0 -> db.run("DELETE FROM t WHERE id = ?", id);
                case 1 -> db.run("UPDATE t SET v = ?, c = ? WHERE id = ?", samples.vector(), samples.text(8), id);
                default -> db.run("REPLACE INTO t (id, v, c) VALUES (?, ?, ?)", id, samples.vector(), samples.text(8));
            }
        }
    }

    private void assertSearchesSeeTheRows(Db db) throws SQLException {
        String nearest = "SELECT id FROM t %s ORDER BY v <=> ? LIMIT 8";
        String best = "SELECT id FROM t %s WHERE fts_match(c, ?1) ORDER BY bm25_score(c, ?1) DESC LIMIT 8";
        float[] vector = samples.vector();
        String words = "w1 " + samples.text(3);
        assertEquals(db.ids(nearest.formatted("NOT INDEXED"), vector), db.ids(nearest.formatted(""), vector));
        assertEquals(db.ids(best.formatted("NOT INDEXED"), words), db.ids(best.formatted(""), words));
    }

    @Test
    void snapshotsRollbacksSavepointsAndForksEachSeeTheirOwnRows() throws SQLException {
        try (Db old = open();
                Db first = open();
                Db second = open()) {
            old.run("BEGIN CONCURRENT");
            List<List<Object>> before = old.rows("SELECT id, bm25_score(c, 'w1') FROM t");
            for (int round = 0; round < 16; round++) {
                first.run(round % 2 == 0 ? "BEGIN CONCURRENT" : "BEGIN IMMEDIATE");
                second.run("BEGIN CONCURRENT");
                edit(first, 0, 6);
                edit(second, 100, 6);
                first.run("SAVEPOINT s");
                edit(first, 0, 6);
                assertSearchesSeeTheRows(first);
                first.run("ROLLBACK TO s");
                second.assertRefused(
                        "zero vector",
                        "INSERT INTO t VALUES (900, ?, 'w1'), (901, [0,0,0,0,0,0], 'w1')",
                        samples.vector());
                for (Db db : List.of(old, first, second)) {
                    assertSearchesSeeTheRows(db);
                }
                first.run(round % 3 == 0 ? "ROLLBACK" : "COMMIT");
                second.run(round % 5 == 0 ? "ROLLBACK" : "COMMIT");
                if (round % 6 == 5) {
                    first.run("VACUUM");
                }
                assertSearchesSeeTheRows(first);
                first.assertSound();
            }
            assertEquals(before, old.rows("SELECT id, bm25_score(c, 'w1') FROM t"));
        }
    }

    @Test
    void readersOnOtherThreadsSearchWhileAWriterCommits() throws Exception {
        ExecutorService threads = Executors.newFixedThreadPool(2);
        AtomicBoolean writing = new AtomicBoolean(true);
        Callable<Void> reader = () -> {
            try (Db db = open()) {
                String sql = "SELECT id FROM t %s ORDER BY v <=> [1, 2, 3, -1, 0, 1] LIMIT 5";
                do {
                    db.run("BEGIN CONCURRENT");
                    assertEquals(db.ids(sql.formatted("NOT INDEXED")), db.ids(sql.formatted("")));
                    db.run("ROLLBACK");
                } while (writing.get());
            }
            return null;
        };
        try (Db db = open()) {
            List<Future<Void>> readers = List.of(threads.submit(reader), threads.submit(reader));
            edit(db, 0, 400);
            writing.set(false);
            for (Future<Void> each : readers) {
                each.get();
            }
        } finally {
            writing.set(false);
            threads.shutdown();
        }
    }

    @Test
    void aCrashAtAnyLengthOfTheWalLeavesSoundIndexes() throws Exception {
        byte[] main;
        byte[] wal;
        try (Db db = new Db(file + "?wal_autocheckpoint=0")) {
            edit(db, 0, 30);
            main = Files.readAllBytes(file);
            wal = Files.readAllBytes(Path.of(file + "-wal"));
        }
        for (int cut = 1; cut <= 8; cut++) {
            Path copy = cut == 8 ? Db.checkedFile("crashed") : file.resolveSibling("crash" + cut);
            Files.write(copy, main);
            Files.write(Path.of(copy + "-wal"), Arrays.copyOf(wal, wal.length / 8 * cut));
            try (Db db = new Db(copy + "?mode=ro")) {
                db.assertSound();
                assertSearchesSeeTheRows(db);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "REINDEX",
                "ALTER TABLE t ADD COLUMN n INTEGER DEFAULT 3",
                "ALTER TABLE t ADD COLUMN n BLOB",
                "ALTER TABLE t RENAME COLUMN c TO d; ALTER TABLE t RENAME COLUMN d TO c",
                "ALTER TABLE t ADD COLUMN n TEXT; ALTER TABLE t DROP COLUMN n",
                "CREATE VIEW w AS SELECT 1; DROP VIEW w; VACUUM",
                "CREATE TRIGGER g AFTER INSERT ON t WHEN new.id < 100 BEGIN REPLACE INTO t VALUES (new.id + 100, NULL, new.c); END",
                "DELETE FROM t"
            })
    void indexesOutliveOtherChanges(String script) throws SQLException {
        try (Db db = open()) {
            for (String sql : script.split("; (?!END)")) {
                db.run(sql);
            }
            edit(db, 0, 30);
            assertSearchesSeeTheRows(db);
            db.assertSound();
        }
    }

    @Test
    void bothRankingsCombineInOneQuery() throws SQLException {
        try (Db db = open()) {
            db.run(
                    "INSERT INTO t VALUES (500, [1, 1, 1, 1, 1, 1], 'needle'), (501, [-1, -1, -1, -1, -1, -1], 'needle'),"
                            + " (502, [1, 1, 1, 1, 1, 0.9], 'hay')");
            assertEquals(
                    List.of(500L, 502L, 501L),
                    db.ids(
                            "SELECT id FROM t WHERE id >= 500 ORDER BY 0.1 * bm25_score(c, 'needle') - (v <=> [1, 1, 1, 1, 1, 1]) DESC"));
            assertEquals(
                    List.of(501L),
                    db.ids("SELECT id FROM t WHERE fts_match(c, 'needle') ORDER BY v <=> [-1, 0, 0, 0, 0, 0] LIMIT 1"));
        }
    }
}
