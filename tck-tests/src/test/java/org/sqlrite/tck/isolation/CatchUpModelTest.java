package org.sqlrite.tck.isolation;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sqlrite.tck.Sql;
import org.sqlrite.tck.TestDatabase;

/**
 * Three connections write their own rows of one table, in small and large steps with savepoints and DDL. Each must always
 * see the newest commit with its own changes over it, whichever way it catches up.
 */
class CatchUpModelTest {
    @RegisterExtension
    final TestDatabase db = TestDatabase.file();

    private final Map<Integer, Integer> committed = new TreeMap<>();

    private static final class Writer {
        Connection connection;
        /** A deleted row is -1. */
        Map<Integer, Integer> changes = new HashMap<>();

        final Deque<Map<Integer, Integer>> savepoints = new ArrayDeque<>();
    }

    @ParameterizedTest
    @CsvSource({
        "writers=serial&format=compatible, 1",
        "writers=parallel&format=extended&cache_size=8, 2",
        "writers=parallel, 3"
    })
    void eachSeesTheNewestCommitAndItsOwnChanges(String options, int seed) throws SQLException {
        Random random = new Random(seed + 10 * Integer.getInteger("model.seed", 0));
        List<Writer> writers = new ArrayList<>();
        for (int i = 0; i < 3; i++) {
            writers.add(new Writer());
            writers.get(i).connection =
                    db.connect(options + "&synchronous=normal&busy_timeout=0&wal_autocheckpoint=20");
            writers.get(i).connection.setAutoCommit(false);
        }
        db.execute("CREATE TABLE t (id INTEGER PRIMARY KEY, v INTEGER, k TEXT UNIQUE)", "CREATE INDEX by_v ON t (v)");
        for (int step = 1; step <= 700; step++) {
            int who = random.nextInt(random.nextBoolean() ? 3 : 2);
            Writer writer = writers.get(who);
            step(writer, who, step, random);
            Map<Integer, Integer> expected = merged(writer.changes);
            assertEquals(
                    rowsOf(expected),
                    TestDatabase.query(writer.connection, "SELECT id, v FROM t ORDER BY id"),
                    "step " + step);
            if (step % 20 == 0) {
                assertEquals("ok", Sql.text(writer.connection, "PRAGMA integrity_check"), "step " + step);
            }
        }
        db.closeConnections();
        assertEquals(rowsOf(committed), db.query("SELECT id, v FROM t ORDER BY id"));
        assertTrue(committed.size() > 100);
    }

    private static List<String> rowsOf(Map<Integer, Integer> rows) {
        return rows.entrySet().stream()
                .map(row -> row.getKey() + "|" + row.getValue())
                .toList();
    }

    private Map<Integer, Integer> merged(Map<Integer, Integer> changes) {
        Map<Integer, Integer> rows = new TreeMap<>(committed);
        rows.putAll(changes);
        rows.values().removeIf(value -> value < 0);
        return rows;
    }

    private void step(Writer writer, int who, int step, Random random) throws SQLException {
        int first = 3 * random.nextInt(200) + who;
        int last = first + 3 * (random.nextInt(4) == 0 ? random.nextInt(80) : 0);
        int choice = random.nextInt(20 + 10 * who);
        if (choice < 2) {
            Sql.run(writer.connection, "COMMIT");
            Map<Integer, Integer> after = merged(writer.changes);
            committed.clear();
            committed.putAll(after);
        } else if (choice == 2) {
            Sql.run(writer.connection, "ROLLBACK");
        } else if (choice < 5) {
            Sql.run(writer.connection, "SAVEPOINT s");
            writer.savepoints.push(new HashMap<>(writer.changes));
        } else if (choice == 5 && !writer.savepoints.isEmpty()) {
            Sql.run(writer.connection, "ROLLBACK TO s");
            writer.changes = new HashMap<>(writer.savepoints.peek());
        } else if (choice == 6 && !writer.savepoints.isEmpty()) {
            Sql.run(writer.connection, "RELEASE s");
            writer.savepoints.pop();
        } else if (choice == 7) {
            define(writer, step, random);
        } else {
            boolean deletes = choice % 3 == 0;
            String series = "generate_series(" + first + ", " + last + ", 3)";
            Sql.run(
                    writer.connection,
                    deletes
                            ? "DELETE FROM t WHERE id IN (SELECT value FROM " + series + ")"
                            : "REPLACE INTO t SELECT value, " + step + ", printf('%." + (1 + random.nextInt(300))
                                    + "c', 'x') || value FROM " + series);
            for (int id = first; id <= last; id += 3) {
                writer.changes.put(id, deletes ? -1 : step);
            }
        }
        if (choice < 3) {
            writer.changes.clear();
            writer.savepoints.clear();
        }
    }

    private void define(Writer writer, int step, Random random) {
        try {
            if (random.nextInt(3) == 0) {
                db.execute("PRAGMA busy_timeout = 0", "VACUUM");
            } else {
                Sql.run(writer.connection, "CREATE TABLE u" + step + " AS SELECT k FROM t LIMIT 30");
            }
        } catch (SQLException anotherHasTheSchema) {
            assertEquals("40XL1", anotherHasTheSchema.getSQLState());
        }
    }
}
