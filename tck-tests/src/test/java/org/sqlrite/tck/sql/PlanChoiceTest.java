package org.sqlrite.tck.sql;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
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

    /** One customer has a quarter of the orders, and nearly all have one state and one tenant. */
    @Test
    void aCommonValueKeepsNoQueryFromTheIndexForARareOne() throws SQLException {
        try (Connection db = DriverManager.getConnection("jdbc:sqlrite::memory:")) {
            Sql.run(
                    db,
                    "CREATE TABLE c (id INTEGER PRIMARY KEY, name TEXT)",
                    "CREATE TABLE o (id INTEGER PRIMARY KEY, c INTEGER, state TEXT, tenant INTEGER, at INTEGER, total REAL)",
                    "CREATE TABLE line (id INTEGER PRIMARY KEY, o INTEGER, units INTEGER)",
                    "INSERT INTO c SELECT value, 'n' || value FROM generate_series(1, 2000)",
                    """
                    INSERT INTO o SELECT value, iif(value % 4, 1 + value * 7919 % 2000, 1), iif(value > 11990, 'new', 'done'),
                        iif(value % 3000, 1, value), value * 10, value * 31 % 1000 FROM generate_series(1, 12000)""",
                    "INSERT INTO line SELECT value, (value + 1) / 2, value % 5 FROM generate_series(1, 24000)",
                    "CREATE INDEX o_c ON o (c)",
                    "CREATE INDEX o_state ON o (state)",
                    "CREATE INDEX o_at ON o (at)",
                    "CREATE INDEX o_tenant ON o (tenant, at)",
                    "CREATE INDEX line_o ON line (o)");
            assertSearches(db, "SELECT * FROM o WHERE c = ? ORDER BY at DESC LIMIT 10", "o_c");
            assertSearches(db, "SELECT * FROM o WHERE state = ? ORDER BY at LIMIT 1", "o_state");
            assertSearches(db, "SELECT * FROM o WHERE state = ? AND c = ?", "o_c");
            assertSearches(db, "SELECT * FROM o WHERE tenant = ? AND at > ? ORDER BY at LIMIT 20", "o_tenant");
            assertSearches(db, "SELECT * FROM o JOIN line ON line.o = o.id WHERE tenant = ?", "o_tenant", "line_o");
            assertSearches(
                    db,
                    "SELECT id FROM o WHERE at > ? AND EXISTS (SELECT 1 FROM line WHERE line.o = o.id AND units = 1)",
                    "o_at",
                    "line_o");
            assertSearches(
                    db,
                    "SELECT c.id, count(o.id) FROM c LEFT JOIN o ON o.c = c.id WHERE c.id > ? GROUP BY c.id",
                    "o_c");
            assertSearches(
                    db,
                    "SELECT (SELECT id FROM o WHERE o.c = c.id AND state = ? ORDER BY at LIMIT 1) FROM c WHERE id < 100",
                    "o_c");

            String few = explain(db, "SELECT * FROM o WHERE state IN (?, ?) ORDER BY at LIMIT 1");
            assertTrue(few.contains("INDEX o_state ("), few);
            String wide = explain(db, "SELECT * FROM o WHERE at > ? ORDER BY id DESC LIMIT 10");
            assertFalse(wide.contains("SORT"), wide);
            String listed = explain(db, "SELECT id FROM o WHERE total IN (SELECT value FROM json_each(?)) LIMIT 5");
            assertFalse(listed.contains("correlated"), listed);
            String next = explain(db, "SELECT (SELECT id FROM o p WHERE p.total > o.total) FROM o WHERE id < 500");
            assertFalse(next.contains("MATERIALIZE"), next);
        }
    }

    private static void assertSearches(Connection db, String query, String... indexes) throws SQLException {
        String plan = explain(db, query);
        assertFalse(plan.contains("SCAN") || plan.contains("HASH"), plan);
        for (String index : indexes) {
            assertTrue(plan.contains("INDEX " + index + " ("), plan);
        }
    }

    private static String explain(Connection db, String query) throws SQLException {
        try (PreparedStatement statement = db.prepareStatement("EXPLAIN " + query)) {
            for (int i = statement.getParameterMetaData().getParameterCount(); i > 0; i--) {
                statement.setNull(i, Types.NULL);
            }
            StringBuilder plan = new StringBuilder();
            ResultSet lines = statement.executeQuery();
            while (lines.next()) {
                plan.append(lines.getString(lines.getMetaData().getColumnCount()))
                        .append('\n');
            }
            return plan.toString();
        }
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
