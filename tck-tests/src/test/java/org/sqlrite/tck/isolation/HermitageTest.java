package org.sqlrite.tck.isolation;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.sql.Connection;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sqlrite.tck.TestDatabase;

/** The anomalies that Martin Kleppmann's Hermitage looks for, at each level in each mode: the table in the docs. */
@Timeout(60)
class HermitageTest {
    private static final String READ_1 = "SELECT v FROM t WHERE id = 1";
    private static final String READ_2 = "SELECT v FROM t WHERE id = 2";
    private static final String THIRDS = "SELECT count(*) FROM t WHERE v % 3 = 0";

    @RegisterExtension
    final TestDatabase db = TestDatabase.memory();

    /** @param shows whether the anomaly has happened, given each step's answer and then the table's values */
    private record Scenario(List<String> steps, Predicate<List<String>> shows) {}

    private static String set(int actor, int id, int value) {
        return actor + "UPDATE t SET v = " + value + " WHERE id = " + id;
    }

    private static boolean allRan(List<String> answers) {
        return !answers.contains("40001") && !answers.contains("aborted");
    }

    private static String end(List<String> answers) {
        return answers.get(answers.size() - 1);
    }

    private static Map<String, Scenario> scenarios() {
        Map<String, Scenario> all = new LinkedHashMap<>();
        all.put(
                "G0",
                new Scenario(
                        List.of(set(0, 1, 11), set(1, 1, 12), set(0, 2, 21), "0COMMIT", set(1, 2, 22), "1COMMIT"),
                        got -> !List.of("11;21", "12;22").contains(end(got))));
        all.put(
                "G1a",
                new Scenario(
                        List.of(set(0, 1, 101), 1 + READ_1, "0ROLLBACK", 1 + READ_1, "1COMMIT"),
                        got -> got.contains("101")));
        all.put(
                "G1b",
                new Scenario(
                        List.of(set(0, 1, 101), 1 + READ_1, set(0, 1, 11), "0COMMIT", 1 + READ_1, "1COMMIT"),
                        got -> got.contains("101")));
        all.put(
                "G1c",
                new Scenario(
                        List.of(set(0, 1, 11), set(1, 2, 22), 0 + READ_2, 1 + READ_1, "0COMMIT", "1COMMIT"),
                        got -> got.get(2).equals("22") && got.get(3).equals("11")));
        all.put(
                "OTV",
                new Scenario(
                        List.of(
                                set(0, 1, 11),
                                set(0, 2, 19),
                                set(1, 1, 12),
                                "0COMMIT",
                                2 + READ_1,
                                set(1, 2, 18),
                                2 + READ_2,
                                "1COMMIT",
                                "2COMMIT"),
                        got -> !got.get(4).equals("11") || !got.get(6).equals("19")));
        all.put(
                "PMP",
                new Scenario(
                        List.of(0 + THIRDS, "1INSERT INTO t VALUES (3, 30)", "1COMMIT", 0 + THIRDS, "0COMMIT"),
                        got -> got.get(3).equals("1")));
        all.put(
                "P4",
                new Scenario(
                        List.of(0 + READ_1, 1 + READ_1, set(0, 1, 11), set(1, 1, 11), "0COMMIT", "1COMMIT"),
                        HermitageTest::allRan));
        all.put(
                "G-single",
                new Scenario(
                        List.of(0 + READ_1, set(1, 1, 12), set(1, 2, 18), "1COMMIT", 0 + READ_2, "0COMMIT"),
                        got -> got.get(4).equals("18")));
        all.put(
                "G2-item",
                new Scenario(
                        List.of(0 + READ_2, 1 + READ_1, set(0, 1, 11), set(1, 2, 21), "0COMMIT", "1COMMIT"),
                        HermitageTest::allRan));
        all.put(
                "G2",
                new Scenario(
                        List.of(
                                0 + THIRDS,
                                1 + THIRDS,
                                "0INSERT INTO t VALUES (3, 30)",
                                "1INSERT INTO t VALUES (4, 42)",
                                "0COMMIT",
                                "1COMMIT"),
                        HermitageTest::allRan));
        return all;
    }

    @ParameterizedTest
    @CsvSource({
        "writers=serial, READ_COMMITTED, PMP P4 G-single G2-item G2",
        "writers=serial, REPEATABLE_READ, ''",
        "writers=serial, SERIALIZABLE, ''",
        "writers=parallel, READ_COMMITTED, PMP P4 G-single G2-item G2",
        "writers=parallel, REPEATABLE_READ, G2-item G2",
        "writers=parallel, SERIALIZABLE, ''",
        "journal_mode=mvcc, READ_COMMITTED, G2-item G2",
        "journal_mode=mvcc, REPEATABLE_READ, ''",
        "journal_mode=mvcc, SERIALIZABLE, ''"
    })
    void onlyTheDocumentedAnomaliesHappen(String mode, String level, String expected) throws Exception {
        db.execute("PRAGMA " + mode, "CREATE TABLE t (id INTEGER PRIMARY KEY, v INTEGER)");
        List<String> found = new ArrayList<>();
        for (Map.Entry<String, Scenario> each : scenarios().entrySet()) {
            db.execute("DELETE FROM t", "INSERT INTO t VALUES (1, 10), (2, 20)");
            if (each.getValue()
                    .shows
                    .test(play(
                            each.getValue().steps,
                            Connection.class.getField("TRANSACTION_" + level).getInt(null)))) {
                found.add(each.getKey());
            }
        }
        assertEquals(expected, String.join(" ", found));
    }

    /** Takes the steps in order, but those of an actor that waits only once it goes on. One that has lost stops. */
    private List<String> play(List<String> steps, int level) throws Exception {
        List<Actor> actors = List.of(new Actor(db, level), new Actor(db, level), new Actor(db, level));
        List<String> answers = new ArrayList<>(steps.stream().map(step -> "").toList());
        while (answers.contains("") || answers.contains("waits")) {
            String[] state = {"", "", ""};
            for (int i = 0; i < steps.size(); i++) {
                int who = steps.get(i).charAt(0) - '0';
                String before = answers.get(i);
                if (before.equals("waits")) {
                    answers.set(i, actors.get(who).outcome());
                } else if (before.isEmpty() && !state[who].equals("waits")) {
                    answers.set(
                            i,
                            state[who].equals("40001")
                                    ? "aborted"
                                    : actors.get(who).run(steps.get(i).substring(1)));
                }
                state[who] = List.of("waits", "40001").contains(answers.get(i)) ? answers.get(i) : state[who];
                if (!before.equals(answers.get(i))) {
                    break;
                }
            }
        }
        actors.forEach(Actor::stop);
        answers.add(String.join(";", db.query("SELECT v FROM t")));
        return answers;
    }
}
