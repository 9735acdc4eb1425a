package org.sqlrite.tck.sql;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.sqlrite.tck.MisleadingStatistics;
import org.sqlrite.tck.Sql;

/** What must hold whichever plan the estimates lead to. {@link DifferentialTest} compares the answers themselves. */
class PlanChoiceTest {
    private static final int DATABASES = 10;
    private static final int QUERIES = 50;

    @Test
    void theRowsOfOneTableComeInAnOrderThatNoEstimateChanges() throws SQLException {
        int withSeveralRows = 0;
        for (int seed = 0; seed < DATABASES; seed++) {
            RewriteGenerator generator = new RewriteGenerator(new Random(seed));
            try (Connection plain = open(seed, false);
                    Connection misled = open(seed, true)) {
                for (int i = 0; i < QUERIES; i++) {
                    String sql = generator.loneTable();
                    List<String> rows = lastColumn(plain, sql);
                    assertEquals(rows, lastColumn(misled, sql), "seed " + seed + ": " + sql);
                    withSeveralRows += rows.size() > 1 ? 1 : 0;
                }
            }
        }
        assertTrue(withSeveralRows > DATABASES * QUERIES / 10, "too few answers had an order: " + withSeveralRows);
    }

    @Test
    void theGeneratedQueriesReachEveryKindOfPlan() throws SQLException {
        Map<String, String> unseen = new TreeMap<>(Map.of(
                "a semi-join", "SEMI JOIN",
                "an anti-join", "ANTI JOIN",
                "an EXISTS as a set", "NOT .* IN SUBQUERY \\d+ IS TRUE",
                "a remembered subquery", "ONCE FOR EACH",
                "a join inside a subquery", "APPEND\n *(FILTER.*\n *)?SEARCH .* = x\\d",
                "sorted ties", "SORT TIES",
                "a page fetched late", "\\(rowid = rowid\\)",
                "a hashed part of a join", "HASH LOOKUP.*\n *(FILTER.*\n *)?JOIN",
                "children grouped first", "SUBQUERY y\n.*GROUP"));
        for (int seed = 0; seed < 3 * DATABASES && !unseen.isEmpty(); seed++) {
            RewriteGenerator generator = new RewriteGenerator(new Random(seed));
            try (Connection misled = open(seed, true)) {
                for (int i = 0; i < QUERIES; i++) {
                    String plan = String.join(
                            "\n",
                            lastColumn(misled, "EXPLAIN " + generator.query().sql()));
                    unseen.values()
                            .removeIf(shape ->
                                    Pattern.compile(shape).matcher(plan).find());
                }
            }
        }
        assertEquals(Set.of(), unseen.keySet());
    }

    private static Connection open(int seed, boolean misled) throws SQLException {
        Connection connection = DriverManager.getConnection("jdbc:sqlrite::memory:");
        if (misled) {
            MisleadingStatistics.install(connection, seed);
        }
        for (String sql : new StatementGenerator(new Random(seed)).schema(true)) {
            Sql.run(connection, sql);
        }
        return connection;
    }

    private static List<String> lastColumn(Connection connection, String sql) throws SQLException {
        List<String> values = new ArrayList<>();
        try (Statement statement = connection.createStatement();
                ResultSet result = statement.executeQuery(sql)) {
            while (result.next()) {
                values.add(result.getString(result.getMetaData().getColumnCount()));
            }
        }
        return values;
    }
}
