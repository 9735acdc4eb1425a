package org.sqlrite.tck.isolation;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sqlrite.tck.Sql;
import org.sqlrite.tck.TestDatabase;
import org.sqlrite.tck.Threads;
import org.sqlrite.tck.isolation.History.Step;

/** Seeded transactions from several threads, checked as a {@link History}. {@code -Dappend.each} makes it longer. */
@Timeout(300)
class ListAppendTest {
    private static final int THREADS = 6;
    private static final int EACH = Integer.getInteger("append.each", 80);
    private static final int TABLES = 3;
    /** The lists in use move on, so that they stay short and new keys are raced for. */
    private static final int KEYS_IN_USE = 6;

    @RegisterExtension
    final TestDatabase db = TestDatabase.file();

    private final AtomicInteger numbers = new AtomicInteger();

    @ParameterizedTest
    @CsvSource({
        "writers=serial, READ_COMMITTED, G-single G2",
        "writers=serial, REPEATABLE_READ, ''",
        "writers=serial, SERIALIZABLE, ''",
        "writers=parallel, READ_COMMITTED, G-single G2",
        "writers=parallel, REPEATABLE_READ, G2",
        "writers=parallel, SERIALIZABLE, ''",
        "journal_mode=mvcc, READ_COMMITTED, G2",
        "journal_mode=mvcc, REPEATABLE_READ, ''",
        "journal_mode=mvcc, SERIALIZABLE, ''"
    })
    void noAnomalyIsFoundThatTheLevelForbids(String mode, String level, String allowed) throws Exception {
        db.execute("PRAGMA " + mode);
        for (int table = 0; table < TABLES; table++) {
            db.execute("CREATE TABLE t" + table + " (k TEXT PRIMARY KEY, list TEXT)");
        }
        List<List<Step>> committed = Collections.synchronizedList(new ArrayList<>());
        Threads.all(THREADS, thread -> {
            Connection connection = db.connect("busy_timeout=60000&synchronous=" + (thread == 0 ? "full" : "normal"));
            connection.setTransactionIsolation(
                    Connection.class.getField("TRANSACTION_" + level).getInt(null));
            connection.setAutoCommit(false);
            Random random = new Random(thread);
            for (int i = 0; i < EACH; i++) {
                try {
                    transact(connection, random, committed);
                } catch (SQLException e) {
                    assertEquals("40001", e.getSQLState(), e.getMessage());
                    assertTrue(!level.equals("READ_COMMITTED") || !mode.endsWith("serial"), e.getMessage());
                }
            }
        });
        Map<Integer, List<Integer>> lists = new HashMap<>();
        for (int key = 0; key < numbers.get() / 20 + KEYS_IN_USE; key++) {
            lists.put(key, read(db.connection(), key));
        }
        Set<String> found = History.anomalies(committed, lists);
        assertTrue(List.of(allowed.split(" ")).containsAll(found), found.toString());
        assertTrue(committed.size() > EACH, "too few commits: " + committed.size());
    }

    private void transact(Connection connection, Random random, List<List<Step>> committed) throws SQLException {
        List<Step> steps = new ArrayList<>();
        for (int left = 1 + random.nextInt(5); left > 0; left--) {
            int key = numbers.get() / 20 + random.nextInt(KEYS_IN_USE);
            int choice = random.nextInt(9);
            if (choice < 4) {
                steps.add(new Step(key, 0, read(connection, key)));
            } else if (choice < 8) {
                steps.add(append(connection, key));
            } else {
                Savepoint savepoint = connection.setSavepoint();
                append(connection, key);
                connection.rollback(savepoint);
            }
            LockSupport.parkNanos(random.nextInt(100_000));
        }
        if (random.nextInt(10) == 0) {
            connection.rollback();
        } else {
            connection.commit();
            committed.add(steps);
        }
    }

    private Step append(Connection connection, int key) throws SQLException {
        int number = numbers.incrementAndGet();
        Sql.update(
                connection,
                "INSERT INTO t" + key % TABLES
                        + " VALUES (?, ?) ON CONFLICT (k) DO UPDATE SET list = list || ' ' || excluded.list",
                "" + key,
                "" + number);
        return new Step(key, number, null);
    }

    private static List<Integer> read(Connection connection, int key) throws SQLException {
        return Sql.rows(connection, "SELECT list FROM t" + key % TABLES + " WHERE k = ?", "" + key).stream()
                .flatMap(row -> Arrays.stream(row.get(0).toString().split(" ")))
                .map(Integer::valueOf)
                .toList();
    }

    @Test
    void theCheckerFindsEachAnomalyInAHistoryThatHasIt() {
        Step append1 = new Step(0, 1, null);
        Step append2 = new Step(1, 2, null);
        Map<Integer, List<Integer>> lists = Map.of(0, List.of(1), 1, List.of(2));
        Step empty0 = new Step(0, 0, List.of());
        Step empty1 = new Step(1, 0, List.of());
        Step full0 = new Step(0, 0, List.of(1));
        Step full1 = new Step(1, 0, List.of(2));
        assertEquals(Set.of(), History.anomalies(List.of(List.of(append1, empty1), List.of(full0, append2)), lists));
        assertEquals(
                Set.of("G2"), History.anomalies(List.of(List.of(empty1, append1), List.of(empty0, append2)), lists));
        assertEquals(
                Set.of("G1c"), History.anomalies(List.of(List.of(full1, append1), List.of(full0, append2)), lists));
        assertEquals(
                Set.of("G-single", "G2"),
                History.anomalies(List.of(List.of(append1, append2), List.of(empty0, full1)), lists));
        assertEquals(Set.of("G1a"), History.anomalies(List.of(List.of(append1)), lists));
        assertEquals(
                Set.of("lost-write"),
                History.anomalies(List.of(List.of(append1, append2, new Step(0, 3, null))), lists));
        assertEquals(
                Set.of("G-single", "G1b", "G2"),
                History.anomalies(
                        List.of(List.of(append1, new Step(0, 2, null)), List.of(full0)), Map.of(0, List.of(1, 2))));
    }
}
