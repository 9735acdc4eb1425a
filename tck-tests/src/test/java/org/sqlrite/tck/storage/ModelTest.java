package org.sqlrite.tck.storage;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sqlrite.tck.Fixtures;
import org.sqlrite.tck.Sql;

/** Random writes, rollbacks, checkpoints, vacuums and reopens, compared throughout with a TreeMap. */
class ModelTest {
    private static final int KEYS = 600;
    private static final int GROUPS = 20;

    @TempDir
    Path folder;

    private Random random;
    private Connection connection;
    private TreeMap<Long, List<Object>> model = new TreeMap<>();
    private TreeMap<Long, List<Object>> committed = new TreeMap<>();

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void theDatabaseAgreesWithTheModel(int seed) throws Exception {
        exercise(seed, 2500);
    }

    @Tag("long")
    @ParameterizedTest
    @ValueSource(ints = {11, 12, 13, 14, 15, 16})
    void theDatabaseAgreesWithTheModelForLong(int seed) throws Exception {
        exercise(seed, 30_000);
    }

    private void exercise(int seed, int steps) throws Exception {
        random = new Random(seed);
        Path file = folder.resolve("model.sqlrite");
        boolean plain = seed % 3 != 0;
        String url = "jdbc:sqlrite:" + file + "?cache_size=40&synchronous=normal&format="
                + (plain ? "compatible" : "extended");
        connection = DriverManager.getConnection(url);
        try {
            Sql.run(
                    connection,
                    "CREATE TABLE t (id INTEGER PRIMARY KEY, g INTEGER, body TEXT)",
                    "CREATE INDEX t_g ON t (g)");
            for (int step = 1; step <= steps; step++) {
                if (random.nextInt(25) > 0) {
                    write();
                } else {
                    control(url);
                }
                if (step % 500 == 0) {
                    compareAll();
                    if (plain && step <= 2500) {
                        Fixtures.submitForFormatCheck(file, "model-" + seed + "-" + step);
                    }
                }
            }
        } finally {
            connection.close();
        }
        if (plain) {
            Fixtures.submitForFormatCheck(file, "model-" + seed);
        }
    }

    private void write() throws SQLException {
        long id = random.nextInt(KEYS) - 20;
        long group = random.nextInt(GROUPS);
        int length =
                random.nextInt(40) == 0 ? 1 + random.nextInt(100_000) : 1 + random.nextInt(1 << random.nextInt(12));
        String body = Character.toString('a' + random.nextInt(26)).repeat(length);
        switch (random.nextInt(10)) {
            case 0, 1, 2, 3, 4 -> {
                Sql.update(connection, "INSERT OR REPLACE INTO t VALUES (?, ?, ?)", id, group, body);
                model.put(id, List.of(id, group, body));
            }
            case 5, 6 -> {
                int changed = Sql.update(connection, "UPDATE t SET g = ?, body = ? WHERE id = ?", group, body, id);
                assertEquals(model.replace(id, List.of(id, group, body)) == null ? 0 : 1, changed);
            }
            case 7 -> {
                Map<Long, List<Object>> range = model.subMap(id, id + random.nextInt(8));
                long end = id
                        + 1
                        + range.keySet().stream()
                                .mapToLong(key -> key - id)
                                .max()
                                .orElse(-1);
                assertEquals(range.size(), Sql.update(connection, "DELETE FROM t WHERE id >= ? AND id < ?", id, end));
                range.clear();
            }
            case 8 ->
                assertThrows(
                        SQLException.class,
                        () -> Sql.update(connection, "INSERT INTO t VALUES (9000, 0, ?), (9000, 0, '')", body));
            default ->
                assertEquals(
                        model.values().stream()
                                .filter(row -> row.get(1).equals(group))
                                .toList(),
                        Sql.rows(connection, "SELECT * FROM t WHERE g = ? ORDER BY id", group));
        }
        if (connection.getAutoCommit()) {
            committed = new TreeMap<>(model);
        }
    }

    private void control(String url) throws SQLException {
        int choice = random.nextInt(6);
        if (choice == 0) {
            connection.close();
            connection = DriverManager.getConnection(url);
        } else if (connection.getAutoCommit()) {
            Sql.run(connection, choice == 1 ? "VACUUM" : choice == 2 ? "PRAGMA wal_checkpoint" : "BEGIN");
        } else if (choice > 2) {
            Sql.run(connection, "COMMIT");
            committed = model;
        } else {
            Sql.run(connection, "ROLLBACK");
        }
        model = new TreeMap<>(committed);
        compareAll();
    }

    private void compareAll() throws SQLException {
        assertTrue(
                List.copyOf(model.values()).equals(Sql.rows(connection, "SELECT * FROM t")),
                "the rows differ from the model");
        assertEquals("ok", Sql.text(connection, "PRAGMA integrity_check"));
    }
}
