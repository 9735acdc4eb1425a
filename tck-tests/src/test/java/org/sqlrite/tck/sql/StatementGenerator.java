package org.sqlrite.tck.sql;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/**
 * Writes a random schema and random statements on it. It avoids what SQL leaves open: which of two equal values a group
 * shows, the order of rows that tie, and the order in which a write meets its conflicts.
 */
final class StatementGenerator {
    private static final List<String> TABLES = List.of("t1", "t2", "t3");
    private static final List<String> COLUMNS = List.of("id", "a", "b", "c", "d", "e", "f");
    /** The columns in which equal values are the same value. */
    private static final List<String> EXACT = List.of("id", "a", "b", "c", "d");

    private static final List<String> INDEXES = List.of(
            "(a)",
            "(b)",
            "(c)",
            "(d)",
            "(e)",
            "(f)",
            "(a, b)",
            "(b DESC, d)",
            "(d COLLATE NOCASE)",
            "(d DESC, a DESC)",
            "(a + b)",
            "(b) WHERE a IS NOT NULL",
            "(a, c, d)",
            "(e, id)");
    private static final List<String> JOINS =
            List.of("JOIN", "JOIN", "LEFT JOIN", "LEFT JOIN", "RIGHT JOIN", "FULL JOIN", "CROSS JOIN");
    private static final List<String> BOUNDS = List.of(
            "UNBOUNDED PRECEDING",
            "2 PRECEDING",
            "1 PRECEDING",
            "CURRENT ROW",
            "1 FOLLOWING",
            "3 FOLLOWING",
            "UNBOUNDED FOLLOWING");

    private final Random random;
    private final ExpressionGenerator values;
    private final RewriteGenerator rewrites;
    private int aliases;
    private long nextId = 100;

    /** A statement, and whether the order of its rows is fully specified. */
    record Case(String sql, boolean ordered) {}

    private record From(String sql, List<String> aliases) {
        List<String> columns(List<String> names) {
            return aliases.stream()
                    .flatMap(alias -> names.stream().map(name -> alias + "." + name))
                    .toList();
        }
    }

    StatementGenerator(Random random) {
        this.random = random;
        this.values = new ExpressionGenerator(random);
        this.rewrites = new RewriteGenerator(random);
    }

    List<String> schema(boolean indexed) {
        List<String> statements = new ArrayList<>();
        for (String table : TABLES) {
            statements.add(
                    "CREATE TABLE " + table
                            + " (id INTEGER PRIMARY KEY, a INTEGER, b INTEGER, c REAL, d TEXT, e TEXT COLLATE NOCASE, f, u INTEGER UNIQUE)");
            for (int i = 0; indexed && i < 4; i++) {
                statements.add("CREATE INDEX " + table + "_" + i + " ON " + table + " " + values.pick(INDEXES));
            }
            for (int id = random.nextInt(14); id > 0; id--) {
                statements.add("INSERT INTO " + table + " VALUES " + row(id - 2, "NULL"));
            }
        }
        return statements;
    }

    static List<String> tables() {
        return TABLES;
    }

    private String row(long id, String unique) {
        List<String> integers = List.of("NULL", "0", "1", "1", "2", "3", "7", "-1", "-5");
        List<String> texts = List.of("NULL", "''", "'a'", "'A'", "'ab'", "'aB'", "'B'", "'3'", "'2.5'", "'a '", "'7'");
        return "(" + id + ", " + values.pick(integers) + ", " + values.pick(integers) + ", "
                + values.pick(List.of("NULL", "0.5", "2.25", "-1.5", "2.0", "3.0")) + ", " + values.pick(texts) + ", "
                + values.pick(texts) + ", " + values.pick(List.of("NULL", "1", "3", "2.25", "'3'", "'a'", "x'61'"))
                + ", " + unique + ")";
    }

    Case query() {
        aliases = 0;
        return switch (random.nextInt(11)) {
            case 8, 9, 10 -> rewrites.query();
            case 0 -> new Case("SELECT " + values.expression(List.of(), 4), true);
            case 1 ->
                new Case(
                        "SELECT " + values.expression(COLUMNS, 4) + " FROM " + values.pick(TABLES) + " ORDER BY id",
                        true);
            case 2 -> aggregate();
            case 3 -> window();
            case 4 -> compound();
            default -> select();
        };
    }

    private From from(int most) {
        List<String> names = new ArrayList<>();
        StringBuilder sql = new StringBuilder(source(names));
        for (int more = random.nextInt(most); more > 0; more--) {
            sql.append(' ').append(values.pick(JOINS)).append(' ').append(source(names));
            List<String> columns = new From("", names).columns(COLUMNS);
            String equality = names.get(names.size() - 1) + "." + values.pick(COLUMNS) + " = " + values.pick(columns);
            sql.append(" ON ").append(random.nextBoolean() ? equality : values.condition(columns, 1));
        }
        return new From(sql.toString(), names);
    }

    private String source(List<String> names) {
        String table = values.pick(TABLES);
        names.add("x" + aliases++);
        String source = switch (random.nextInt(14)) {
            case 0 -> "(SELECT * FROM " + table + " WHERE " + values.condition(COLUMNS, 1) + ")";
            case 1 -> "(SELECT id, a + 1 AS a, 1 AS b, c, d, e, f FROM " + table + ")";
            case 2 -> "(SELECT * FROM " + table + " ORDER BY id DESC LIMIT 4)";
            case 3 -> "(SELECT * FROM " + table + " UNION ALL SELECT * FROM " + values.pick(TABLES) + ")";
            case 4 ->
                "(SELECT min(id) AS id, a, count(*) AS b, sum(c) AS c, d, 'a' AS e, 3 AS f FROM " + table
                        + " GROUP BY a, d)";
            default -> table;
        };
        return source + " AS " + names.get(names.size() - 1);
    }

    private String where(List<String> columns) {
        return switch (random.nextInt(6)) {
            case 0 -> "";
            case 1 -> " WHERE " + subquery(columns);
            default -> " WHERE " + values.condition(columns, 2);
        };
    }

    private String subquery(List<String> outer) {
        From inner = from(2);
        List<String> visible = new ArrayList<>(inner.columns(COLUMNS));
        visible.addAll(random.nextBoolean() ? outer : List.of());
        String rest = " FROM " + inner.sql + " WHERE " + values.condition(visible, 1) + ")";
        String column = values.pick(inner.columns(COLUMNS));
        return switch (random.nextInt(5)) {
            case 0 -> values.pick(List.of("", "NOT ")) + "EXISTS (SELECT 1" + rest;
            case 1, 2 -> values.pick(outer) + values.pick(List.of("", " NOT")) + " IN (SELECT " + column + rest;
            case 3 ->
                "(" + values.pick(outer) + ", " + values.pick(outer) + ") IN (SELECT " + column + ", "
                        + values.pick(inner.columns(COLUMNS)) + rest;
            default -> values.pick(outer) + " >= (SELECT max(" + values.pick(inner.columns(EXACT)) + ")" + rest;
        };
    }

    private String direction() {
        return values.pick(List.of("", "", " DESC", " DESC", " NULLS LAST", " DESC NULLS FIRST"));
    }

    private Case select() {
        From from = from(3);
        List<String> columns = from.columns(COLUMNS);
        if (random.nextInt(3) == 0) {
            String first = values.pick(from.columns(EXACT));
            String second = values.pick(from.columns(EXACT));
            return new Case(
                    "SELECT " + values.pick(List.of("", "DISTINCT ")) + first + ", " + second + " FROM " + from.sql
                            + where(columns) + " ORDER BY 1" + direction() + ", 2" + direction()
                            + values.pick(List.of("", " LIMIT 3", " LIMIT 4 OFFSET 2")),
                    true);
        }
        String third = random.nextInt(4) == 0 ? subquery(columns) : values.expression(columns, 2);
        return new Case(
                "SELECT " + values.pick(columns) + ", " + values.pick(columns) + ", " + third + " FROM " + from.sql
                        + where(columns),
                false);
    }

    private String aggregateCall(From from) {
        String exact = values.pick(from.columns(EXACT));
        String call = values.pick(List.of("count(*)", "count(@)", "sum(@)", "total(@)", "avg(@)", "min(@)", "max(@)"))
                .replace("@", exact);
        return call
                + (random.nextInt(5) == 0 ? " FILTER (WHERE " + values.condition(from.columns(COLUMNS), 0) + ")" : "");
    }

    private Case aggregate() {
        From from = from(2);
        List<String> exact = from.columns(EXACT);
        String other = values.pick(List.of(
                "", ", " + aggregateCall(from), ", count(DISTINCT " + values.pick(from.columns(COLUMNS)) + ")"));
        String rest = aggregateCall(from) + other + " FROM " + from.sql + where(from.columns(COLUMNS));
        if (random.nextInt(3) == 0) {
            return new Case("SELECT " + rest, true);
        }
        String keys =
                values.pick(exact) + ", " + values.pick(List.of(values.pick(exact), values.pick(exact) + " IS NULL"));
        String having = random.nextInt(3) == 0 ? " HAVING " + aggregateCall(from) + " > 1" : "";
        return new Case(
                "SELECT " + keys + ", " + rest + " GROUP BY " + keys + having + " ORDER BY 1" + direction() + ", 2"
                        + direction(),
                true);
    }

    private Case window() {
        From from = new From(values.pick(TABLES) + " AS w", List.of("w"));
        return new Case(
                "SELECT id, " + windowCall(from) + ", " + windowCall(from) + " FROM " + from.sql
                        + where(from.columns(COLUMNS)) + " ORDER BY id",
                true);
    }

    private String windowCall(From from) {
        String unit = values.pick(List.of("ROWS", "RANGE", "GROUPS"));
        String column = values.pick(EXACT);
        boolean positional = random.nextInt(3) == 0;
        String call = positional
                ? values.pick(List.of(
                        "row_number()",
                        "ntile(3)",
                        "lag(@)",
                        "lead(@, 2, -9)",
                        "first_value(@)",
                        "last_value(@)",
                        "nth_value(@, 2)"))
                : values.pick(
                        List.of("rank()", "dense_rank()", "percent_rank()", "cume_dist()", "", "", "", "", "", ""));
        boolean total = positional || unit.equals("ROWS");
        String order = total && unit.equals("RANGE")
                ? "id" + direction()
                : values.pick(EXACT) + direction() + (total ? ", id" : "");
        int start = random.nextInt(BOUNDS.size() - 1);
        int end = Math.max(1, start + random.nextInt(BOUNDS.size() - start));
        String frame = " " + unit + " BETWEEN " + BOUNDS.get(start) + " AND " + BOUNDS.get(end)
                + values.pick(List.of("", "", "", " EXCLUDE CURRENT ROW", " EXCLUDE GROUP", " EXCLUDE TIES"));
        String partition = random.nextBoolean() ? "PARTITION BY " + values.pick(COLUMNS) + " " : "";
        // A sliding sum that once held a real stays one in SQLite, so text, which counts as a real, is not summed.
        String function =
                call.isEmpty() ? aggregateCall(from).replace("sum(w.d)", "sum(w.a)") : call.replace("@", column);
        return function + " OVER (" + partition + "ORDER BY " + order + (random.nextInt(4) == 0 ? "" : frame) + ")";
    }

    private Case compound() {
        String columns = values.pick(List.of("a", "b, d", "a, c"));
        StringBuilder sql = new StringBuilder();
        for (int arms = 2 + random.nextInt(3); arms > 0; arms--) {
            sql.append("SELECT ")
                    .append(columns)
                    .append(" FROM ")
                    .append(values.pick(TABLES))
                    .append(where(COLUMNS));
            sql.append(arms > 1 ? values.pick(List.of(" UNION ", " UNION ALL ", " INTERSECT ", " EXCEPT ")) : "");
        }
        return random.nextBoolean()
                ? new Case(sql.toString(), false)
                : new Case(
                        "WITH w AS (" + sql + ") SELECT * FROM w"
                                + values.pick(List.of("", ", w AS v", " WHERE " + columns.charAt(0) + " = 1")),
                        false);
    }

    /** A write. Ids are always given, since this engine does not reuse them. */
    /** A statement with one mistake in it, or one that may fail for the rows that there are. */
    Case mistake() {
        String table = values.pick(TABLES);
        List<String> mistakes = List.of(
                "SELECT a FROM " + table + "x",
                "SELECT nothing_here FROM " + table,
                "SELECT a FROM " + table + " WHERE",
                "SELECT nothing_here(a) FROM " + table,
                "SELECT abs(a, b) FROM " + table,
                "SELECT a FROM " + table + " WHERE sum(a) > 0",
                "SELECT a FROM " + table + " AS x, " + table + " AS y",
                "SELECT a FROM " + table + " UNION SELECT a, b FROM " + table,
                "SELECT abs(-9223372036854775807 - id / id) FROM " + table,
                "SELECT json('{' || id) FROM " + table,
                "SELECT a FROM " + table + " LIMIT 'x'",
                "CREATE TABLE " + table + " (a)",
                "INSERT INTO " + table + " (id) SELECT id FROM " + table);
        return new Case(values.pick(mistakes), false);
    }

    Case write() {
        aliases = 0;
        String table = values.pick(TABLES);
        List<String> columns =
                COLUMNS.stream().map(column -> table + "." + column).toList();
        String conflict = values.pick(List.of("", " OR IGNORE", " OR REPLACE", " OR FAIL"));
        String rows = row(random.nextInt(16), "" + random.nextInt(9)) + ", " + row(random.nextInt(16), "NULL");
        String set = values.pick(List.of(
                "a = b",
                "a = a + 1, d = e",
                "b = " + random.nextInt(4),
                "c = a / 2.0, f = d",
                "e = d || 'a', a = NULL",
                "(a, b) = (b, a)"));
        nextId += 100;
        String sql = switch (random.nextInt(8)) {
            case 0, 1 -> "INSERT" + conflict + " INTO " + table + " VALUES " + rows;
            case 2 ->
                "INSERT INTO " + table + " VALUES " + rows
                        + " ON CONFLICT (id) DO UPDATE SET b = excluded.a, d = d || 'x' WHERE a > 0"
                        + " ON CONFLICT DO NOTHING";
            case 3 ->
                "INSERT INTO " + table + " SELECT " + nextId
                        + " + row_number() OVER (ORDER BY id), a, b, c, d, e, f, NULL FROM " + values.pick(TABLES)
                        + " ORDER BY id LIMIT 2";
            case 4 ->
                "UPDATE" + conflict + " " + table + " SET id = " + random.nextInt(16) + ", u = " + random.nextInt(9)
                        + " WHERE id = " + random.nextInt(16);
            case 5 -> "UPDATE " + table + " SET " + set + " WHERE " + values.condition(columns, 2);
            case 6 ->
                "UPDATE " + table + " SET a = o.b FROM " + values.pick(TABLES) + " AS o WHERE o.id = " + table + ".a";
            default -> "DELETE FROM " + table + " WHERE id % 2 = " + random.nextInt(2) + " AND " + subquery(columns);
        };
        return new Case(sql + (sql.contains(" OR FAIL") ? "" : " RETURNING id, a, d"), false);
    }
}
