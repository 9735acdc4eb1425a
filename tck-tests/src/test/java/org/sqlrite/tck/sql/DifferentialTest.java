package org.sqlrite.tck.sql;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.sqlrite.tck.MisleadingStatistics;
import org.sqlrite.tck.Sql;
import org.sqlrite.tck.TinyOperators;

/** Runs generated statements here and on SQLite, and requires the same rows of the same types, or the same kind of error. */
class DifferentialTest {
    private static final int CASES_PER_DATABASE = 250;

    private final List<String> differences = Collections.synchronizedList(new ArrayList<>());
    private final AtomicLong answered = new AtomicLong();
    private final Set<String> errorKinds = new TreeSet<>();
    private boolean spilling;
    private boolean batching;
    private boolean misled;

    @Test
    void generatedStatementsGiveSqlitesAnswers() {
        compare(0, Integer.getInteger("differential.databases", 60));
    }

    @Test
    void theAnswersAreTheSameWhenEverySortAndHashTableSpills() {
        spilling = true;
        compare(1_000_000, 12);
    }

    @Test
    void theAnswersAreTheSameInBatchesOnSeveralThreads() {
        batching = true;
        compare(2_000_000, Integer.getInteger("differential.batched", 6));
    }

    @Test
    void andWhenTheHashTablesOfBatchesSpill() {
        spilling = true;
        batching = true;
        compare(3_000_000, 4);
    }

    @Test
    void theAnswersAreTheSameWhateverThePlannerBelievesOfTheTables() {
        misled = true;
        compare(4_000_000, Integer.getInteger("differential.misled", 6));
    }

    @Test
    void andWhenThosePlansRunInBatches() {
        misled = true;
        batching = true;
        compare(5_000_000, Integer.getInteger("differential.misled", 6) / 2);
    }

    @Test
    @Tag("long")
    void aMillionGeneratedStatementsGiveSqlitesAnswers() {
        compare(0, 1_000_000 / CASES_PER_DATABASE);
    }

    private void compare(int firstSeed, int databases) {
        IntStream.range(firstSeed, firstSeed + databases).forEach(this::compareOneDatabase);
        differences.sort(Comparator.comparingInt(String::length));
        assertEquals(
                "",
                String.join("\n", differences.subList(0, Math.min(12, differences.size()))),
                differences.size() + " differences");
        assertTrue(
                answered.get() > 0.9 * databases * CASES_PER_DATABASE,
                "too many statements are errors on both: " + answered);
        assertTrue(errorKinds.size() >= 6, "too few kinds of error were compared: " + errorKinds);
    }

    private void compareOneDatabase(int seed) {
        StatementGenerator generator = new StatementGenerator(new Random(seed));
        try (Connection ours = DriverManager.getConnection("jdbc:sqlrite::memory:");
                Connection sqlite = DriverManager.getConnection("jdbc:sqlite::memory:")) {
            if (spilling) {
                TinyOperators.spill(ours);
            }
            if (batching) {
                TinyOperators.batch(ours, seed);
            }
            if (misled) {
                MisleadingStatistics.install(ours, seed);
            }
            for (String sql : generator.schema(seed % 3 != 0)) {
                Sql.run(ours, sql);
                // SQLite answers without indexes, so that a fault in its own planner is not taken for the truth.
                if (!sql.startsWith("CREATE INDEX")) {
                    Sql.run(sqlite, sql);
                }
            }
            for (int i = 0; i < CASES_PER_DATABASE; i++) {
                boolean write = i % 8 == 7;
                boolean same = compareCase(
                        seed,
                        write ? generator.write() : i % 40 == 0 ? generator.mistake() : generator.query(),
                        ours,
                        sqlite);
                for (String table : write ? StatementGenerator.tables() : List.<String>of()) {
                    same &= answer(ours, "SELECT * FROM " + table, false)
                            .equals(answer(sqlite, "SELECT * FROM " + table, false));
                }
                if (write && !same) {
                    differences.add("seed " + seed + ": the tables differ after case " + i);
                    return;
                }
            }
            assertEquals("ok", Sql.text(ours, "PRAGMA integrity_check"), "seed " + seed);
        } catch (SQLException error) {
            throw new AssertionError("seed " + seed, error);
        }
    }

    private boolean compareCase(int seed, StatementGenerator.Case each, Connection ours, Connection sqlite) {
        List<String> expected = answer(sqlite, each.sql(), each.ordered());
        List<String> actual = answer(ours, each.sql(), each.ordered());
        if (isError(expected)) {
            errorKinds.add(expected.get(0));
        } else {
            answered.incrementAndGet();
        }
        if (!expected.equals(actual)) {
            differences.add("seed " + seed + ": " + each.sql() + "\n  SQLite: " + expected + "\n  ours:   " + actual);
        }
        return expected.equals(actual);
    }

    private static boolean isError(List<String> answer) {
        return answer.size() == 1 && answer.get(0).startsWith("error");
    }

    private static List<String> answer(Connection connection, String sql, boolean ordered) {
        try (Statement statement = connection.createStatement()) {
            if (!statement.execute(sql)) {
                return List.of("changed " + statement.getUpdateCount());
            }
            List<String> rows = new ArrayList<>();
            for (ResultSet result = statement.getResultSet(); result.next(); ) {
                StringJoiner row = new StringJoiner("|");
                for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
                    row.add(typed(result, i));
                }
                rows.add(row.toString());
            }
            return ordered ? rows : rows.stream().sorted().toList();
        } catch (SQLException error) {
            return List.of("error " + ErrorKinds.state(error));
        }
    }

    /** A value with its storage class. A number's text tells an integer from a real, where its Java class follows its column. */
    private static String typed(ResultSet result, int column) throws SQLException {
        Object value = result.getObject(column);
        if (value instanceof byte[] blob) {
            return "x" + HexFormat.of().formatHex(blob);
        }
        return value instanceof String text ? "'" + text + "'" : String.valueOf(result.getString(column));
    }
}
