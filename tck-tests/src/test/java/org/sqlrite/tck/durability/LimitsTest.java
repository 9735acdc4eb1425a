package org.sqlrite.tck.durability;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.sqlrite.tck.ChildJvm;
import org.sqlrite.tck.Sql;

/** Under -Xmx256m and the default stack, large statements work and hostile ones are refused by a stated limit. */
class LimitsTest {
    private static final String REFUSED = "refused";

    /** Statements, and the first value that the last gives, or that one of them is refused. */
    private record Case(String name, String expected, Supplier<List<String>> statements) {}

    @Test
    void theUsualLargeStatementsWorkAndDeepOnesAreRefused() throws Exception {
        String quick =
                "IN on an index|OR|VALUES|parentheses|JSON|a blob|deep expressions in deep views|row values that double";
        assertEquals("8 cases", ChildJvm.run("256m", LimitsTest.class, quick));
    }

    @Test
    @Tag("long")
    void eachIsAnsweredOrRefused() throws Exception {
        assertEquals(large().size() + hostile().size() + " cases", ChildJvm.run("256m", LimitsTest.class, ".*"));
    }

    private static Case of(String name, Object expected, Supplier<String> script) {
        return new Case(name, expected.toString(), () -> List.of(script.get().split(";;")));
    }

    /** The pattern once for each number from 1, which stands for its # and is one more than its @. */
    private static String list(int count, String pattern, String separator) {
        return IntStream.rangeClosed(1, count)
                .mapToObj(i -> pattern.replace("#", Integer.toString(i)).replace("@", Integer.toString(i - 1)))
                .collect(Collectors.joining(separator));
    }

    private static String nest(int depth, String before, String core, String after) {
        return before.repeat(depth) + core + after.repeat(depth);
    }

    private static String triggers(int depth, String value) {
        return list(depth + 1, "CREATE TABLE r@ (a INTEGER);;", "")
                + list(
                        depth,
                        "CREATE TRIGGER g# AFTER INSERT ON r@ BEGIN INSERT INTO r# VALUES (" + value + "); END;;",
                        "")
                + "INSERT INTO r0 VALUES (1);;SELECT a FROM r" + depth;
    }

    private static List<Case> large() {
        return List.of(
                of("IN on an index", 3, () -> "SELECT count(*) FROM t WHERE a IN (" + list(50_000, "#", ",") + ")"),
                of("IN on the rowid", 3, () -> "SELECT count(*) FROM t WHERE id IN (" + list(50_000, "#", ",") + ")"),
                of(
                        "two INs on one index",
                        3,
                        () -> "SELECT count(*) FROM t WHERE a IN (" + list(5000, "#", ",") + ") AND b IN ("
                                + list(5000, "#", ",") + ")"),
                of(
                        "IN of row values",
                        3,
                        () -> "SELECT count(*) FROM t WHERE (a, b) IN (" + list(10_000, "(#, #)", ",") + ")"),
                of("OR", 3, () -> "SELECT count(*) FROM t WHERE " + list(10_000, "a = #", " OR ")),
                of("OR of ANDs", 3, () -> "SELECT count(*) FROM t WHERE " + list(10_000, "(a = # AND b > @)", " OR ")),
                of("AND", 3, () -> "SELECT count(*) FROM t WHERE " + list(10_000, "a > -#", " AND ")),
                of(
                        "AND in a join",
                        3,
                        () -> "SELECT count(*) FROM t, t AS u WHERE " + list(10_000, "t.a + # = u.b + #", " AND ")),
                of(
                        "VALUES",
                        10_003,
                        () -> "INSERT INTO t (a, b) VALUES " + list(10_000, "(#, # + 1)", ",")
                                + ";;SELECT count(*) FROM t"),
                of("UNION ALL", 2000, () -> "SELECT count(*) FROM (" + list(2000, "SELECT #", " UNION ALL ") + ")"),
                of("CASE", 3, () -> "SELECT max(CASE a " + list(10_000, "WHEN # THEN #", " ") + " END) FROM t"),
                of(
                        "a join of 64",
                        3,
                        () -> "SELECT count(*) FROM t AS t0 " + list(63, "JOIN t AS t# ON t#.id = t@.a", " ")),
                of(
                        "2,000 columns",
                        1,
                        () -> "CREATE TABLE w (" + list(2000, "c# INTEGER DEFAULT #", ",")
                                + ");;INSERT INTO w DEFAULT VALUES;;SELECT * FROM w"),
                of("a deep expression", 491, () -> "SELECT a" + " + a".repeat(490) + " FROM t"),
                of("deep subqueries", 1, () -> "SELECT " + nest(90, "(SELECT ", "a", " FROM t)")),
                of(
                        "deep views",
                        31,
                        () -> "CREATE VIEW v0 AS SELECT 1 AS a;;"
                                + list(30, "CREATE VIEW v# AS SELECT a + 1 AS a FROM v@;;", "") + "SELECT * FROM v30"),
                of("deep triggers", 61, () -> triggers(60, "new.a + 1")),
                of(
                        "a long chain of CTEs",
                        41,
                        () -> "WITH c0 (a) AS (SELECT 1), " + list(40, "c# AS (SELECT a + 1 AS a FROM c@)", ",")
                                + " SELECT * FROM c40"),
                of(
                        "a column that doubles in each subquery",
                        1L << 40,
                        () -> nest(40, "SELECT a + a AS a FROM (", "SELECT a FROM t", ")")),
                of(
                        "a column that deepens in each subquery",
                        16_001,
                        () -> nest(40, "SELECT a" + " + 1".repeat(400) + " AS a FROM (", "SELECT a FROM t", ")")),
                of(
                        "a condition pushed through doubling groups",
                        1L << 40,
                        () -> nest(40, "SELECT a + a AS a FROM (", "SELECT a FROM t", ") WHERE a > 0 GROUP BY a")),
                of("nested BETWEEN", 1, () -> "SELECT 0 + " + nest(60, "(", "a", " BETWEEN 0 AND 5)") + " FROM t"),
                of(
                        "nested CASE operands",
                        1,
                        () -> "SELECT " + nest(60, "CASE ", "a", " WHEN 2 THEN 2 WHEN 1 THEN 1 END") + " FROM t"),
                of("nested nullif", 1, () -> "SELECT " + nest(60, "nullif(", "a", ", 0)") + " FROM t"),
                of(
                        "a cascade down a long list",
                        0,
                        () ->
                                "CREATE TABLE l (id INTEGER PRIMARY KEY, p INTEGER REFERENCES l ON DELETE CASCADE);;CREATE INDEX lp ON l (p);;"
                                        + "INSERT INTO l SELECT value, nullif(value - 1, 0) FROM generate_series(1, 20000);;DELETE FROM l WHERE id = 1;;SELECT count(*) FROM l"),
                of(
                        "a large value",
                        15_000_000,
                        () ->
                                "CREATE TABLE v (b BLOB);;INSERT INTO v VALUES (zeroblob(15000000));;SELECT length(b) FROM v"));
    }

    private static List<Case> hostile() {
        String deep = " + 1".repeat(450);
        return List.of(
                of("length", REFUSED, () -> "SELECT '" + "x".repeat(17 << 20) + "'"),
                of("tokens", REFUSED, () -> "SELECT 1 IN (" + "1,".repeat(600_000) + "1)"),
                of("parentheses", REFUSED, () -> "SELECT " + nest(50_000, "(", "1", ")")),
                of("a chain", REFUSED, () -> "SELECT 1" + " + 1".repeat(50_000)),
                of("prefixes", REFUSED, () -> "SELECT " + "NOT - ".repeat(50_000) + "1"),
                of("columns", REFUSED, () -> "SELECT " + list(2001, "#", ",")),
                of("columns that double", REFUSED, () -> nest(40, "SELECT *, * FROM (", "SELECT 1", ")")),
                of("parameters", REFUSED, () -> "SELECT ?250001"),
                of("a vector", REFUSED, () -> "CREATE TABLE v (v VECTOR(16385));;SELECT 1"),
                of("JSON", REFUSED, () -> "SELECT json('" + nest(50_000, "[", "", "]") + "')"),
                of("a blob", REFUSED, () -> "SELECT zeroblob(2000000000)"),
                of(
                        "text that doubles",
                        REFUSED,
                        () ->
                                "WITH RECURSIVE d (s) AS (SELECT 'x' UNION ALL SELECT s || s FROM d) SELECT max(length(s)) FROM d"),
                of(
                        "group_concat",
                        REFUSED,
                        () -> "SELECT length(group_concat(printf('%.9000c', 'x'))) FROM generate_series(1, 1000000)"),
                of("triggers", REFUSED, () -> triggers(70, "1")),
                of(
                        "views",
                        REFUSED,
                        () -> "CREATE VIEW v0 AS SELECT 1 AS a;;" + list(40, "CREATE VIEW v# AS SELECT a FROM v@;;", "")
                                + "SELECT * FROM v40"),
                of(
                        "a chain of CTEs",
                        REFUSED,
                        () -> "WITH c0 (a) AS (SELECT 1), " + list(5000, "c# AS (SELECT a FROM c@)", ",")
                                + " SELECT * FROM c5000"),
                of(
                        "deep expressions in deep subqueries",
                        REFUSED,
                        () -> "SELECT " + nest(90, "(SELECT ", "1", deep + ")")),
                of(
                        "deep expressions in deep views",
                        REFUSED,
                        () -> "CREATE VIEW v0 AS SELECT 1 AS a;;"
                                + list(30, "CREATE VIEW v# AS SELECT (SELECT a FROM v@)" + deep + " AS a;;", "")
                                + "SELECT * FROM v30"),
                of("deep expressions in deep triggers", 1, () -> triggers(60, "0 + coalesce(new.a, 1" + deep + ")")),
                of(
                        "deep generated columns",
                        9001,
                        () -> "CREATE TABLE g (c0 INTEGER, " + list(20, "c# AS (c@" + deep + ")", ",")
                                + ");;INSERT INTO g VALUES (1);;SELECT c20 FROM g"),
                of(
                        "set operators in deep subqueries",
                        REFUSED,
                        () -> nest(
                                60,
                                "SELECT * FROM (",
                                "SELECT 1",
                                ")" + " EXCEPT SELECT 2 UNION SELECT 3".repeat(100))),
                of(
                        "wide joins in deep subqueries",
                        REFUSED,
                        () -> nest(
                                90,
                                "SELECT DISTINCT 1 FROM (",
                                "SELECT 1",
                                ") " + list(63, "LEFT JOIN t AS t# ON t#.id = 1", " "))),
                of(
                        "views that double",
                        REFUSED,
                        () -> "CREATE VIEW v0 AS SELECT 1 AS a;;"
                                + list(30, "CREATE VIEW v# AS SELECT a FROM v@ UNION SELECT a FROM v@;;", "")
                                + "SELECT * FROM v30"),
                of(
                        "CTEs that double",
                        1,
                        () -> "WITH c0 (a) AS (SELECT 1), "
                                + list(40, "c# AS NOT MATERIALIZED (SELECT a FROM c@ UNION SELECT a FROM c@)", ",")
                                + " SELECT * FROM c40"),
                of(
                        "an alias that multiplies",
                        REFUSED,
                        () -> "SELECT a IN (" + list(5000, "b + #", ",") + ") AS x FROM t WHERE "
                                + list(5000, "x + #", " AND ")),
                of(
                        "aliases that double",
                        1,
                        () -> "SELECT " + nest(40, "(SELECT ", "a", " AS x FROM t WHERE x + x > 0)")),
                of(
                        "row values that double",
                        REFUSED,
                        () -> "SELECT " + nest(40, "((", "a", ", 1) < (2, 2))") + " FROM t"),
                of(
                        "triggers that double",
                        0,
                        () -> list(41, "CREATE TABLE r@ (a INTEGER);;", "")
                                + list(
                                        40,
                                        "CREATE TRIGGER g# AFTER DELETE ON r@ BEGIN DELETE FROM r#; DELETE FROM r#; END;;",
                                        "")
                                + "DELETE FROM r0;;SELECT count(*) FROM r40"),
                of(
                        "many windows",
                        REFUSED,
                        () -> "SELECT " + list(1900, "sum(a) OVER (ORDER BY a + #)", ",") + " FROM t"),
                of(
                        "many subqueries",
                        REFUSED,
                        () -> "SELECT 1 IN (" + list(30_000, "(SELECT b FROM t ORDER BY 1)", ",") + ")"),
                of(
                        "a wide table many times",
                        REFUSED,
                        () -> "CREATE TABLE w (" + list(2000, "c# INTEGER", ",") + ");;"
                                + list(20_000, "SELECT c1 FROM w", " UNION ALL ")),
                of(
                        "full joins that double",
                        REFUSED,
                        () -> "SELECT 1 FROM t AS t0 " + list(60, "FULL JOIN t AS t# ON t#.a = t@.a", " ")),
                of(
                        "aliases that deepen",
                        REFUSED,
                        () -> "SELECT 1 AS x0 WHERE " + list(40, "(SELECT x@" + deep + " AS x# WHERE ", "") + "1"
                                + ")".repeat(40)),
                of("many large values", "53200", () -> "SELECT " + list(40, "zeroblob(15000000 + #)", ",")));
    }

    /** Runs the cases whose names match, and prints each that goes otherwise. */
    public static void main(String[] arguments) throws SQLException {
        List<Case> chosen = Stream.concat(large().stream(), hostile().stream())
                .filter(test -> test.name.matches(arguments[0]))
                .toList();
        for (Case test : chosen) {
            String outcome = outcome(test);
            if (!outcome.equals(test.expected)) {
                System.out.println(test.name + ": " + outcome);
            }
        }
        System.out.println(chosen.size() + " cases");
    }

    private static String outcome(Case test) throws SQLException {
        try (Connection connection = DriverManager.getConnection("jdbc:sqlrite::memory:")) {
            Sql.run(
                    connection,
                    "CREATE TABLE t (id INTEGER PRIMARY KEY, a INTEGER, b INTEGER)",
                    "CREATE INDEX i ON t (a, b)",
                    "INSERT INTO t VALUES (1, 1, 1), (2, 2, 2), (3, 3, 3)");
            try {
                List<String> statements = test.statements.get();
                Sql.run(connection, statements.subList(0, statements.size() - 1).toArray(String[]::new));
                return Sql.text(connection, statements.get(statements.size() - 1));
            } catch (SQLException e) {
                assertEquals("ok", Sql.text(connection, "PRAGMA integrity_check"));
                return e.getMessage().contains("exceeds the limit of")
                        ? REFUSED
                        : e.getSQLState().equals("53200") ? "53200" : e + " from " + e.getCause();
            }
        }
    }
}
