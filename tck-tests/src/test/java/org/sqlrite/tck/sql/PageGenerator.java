package org.sqlrite.tck.sql;

import java.util.List;
import java.util.Random;
import java.util.function.Supplier;

/** Writes queries for a few rows of an order, or for its ends, over the tables of {@link StatementGenerator}. */
final class PageGenerator {
    private static final List<String> COLUMNS = List.of("id", "a", "a", "b", "b", "c", "d", "e", "f", "u");
    /** The columns in which equal values are the same value. */
    private static final List<String> EXACT = List.of("id", "a", "b", "c", "d");

    private static final List<String> BOUNDS = List.of(" > ", " >= ", " < ", " <= ");

    private final Random random;
    private final ExpressionGenerator values;
    /** Gives a condition on the table {@code x}. */
    private final Supplier<String> conditions;

    PageGenerator(Random random, Supplier<String> conditions) {
        this.random = random;
        this.values = new ExpressionGenerator(random);
        this.conditions = conditions;
    }

    StatementGenerator.Case query() {
        String sql = switch (random.nextInt(10)) {
            case 0, 1 -> page();
            case 2, 3 -> nextPage();
            case 4 -> pageOfSearch();
            case 5 -> pageOfSubquery();
            case 6 -> pageOfRanks();
            case 7 -> pageOfGroups();
            case 8 -> extreme();
            default -> count();
        };
        return new StatementGenerator.Case(sql, true);
    }

    private String page() {
        String second = random.nextBoolean() ? column() + direction() + ", " : "";
        String shown = values.pick(List.of(
                "x.f, x.d", column(), "(SELECT count(*) FROM " + table() + " AS s WHERE s.a = " + column() + ")"));
        return "SELECT x.id, " + shown + from() + where() + " ORDER BY " + column() + direction() + ", " + second
                + "x.id" + direction() + slice();
    }

    /** The rows after one that a program has seen, though its two mentions of that row's key may differ. */
    private String nextPage() {
        String key = column();
        String second = values.pick(List.of("x.id", "x.b", "x.a", "x.d"));
        String after = values.pick(BOUNDS);
        String seen = value();
        String condition = switch (random.nextInt(4)) {
            case 0 -> "(" + key + ", " + second + ")" + after + "(" + seen + ", " + value() + ")";
            case 1 -> "(" + key + ", " + second + ", x.id)" + after + "(" + seen + ", " + value() + ", 4)";
            default ->
                key + after + seen + " OR (" + key + " = " + (random.nextBoolean() ? seen : value()) + " AND " + second
                        + values.pick(BOUNDS) + value() + ")";
        };
        String direction = direction();
        return "SELECT x.id" + from() + " WHERE " + condition + " ORDER BY " + key + direction + ", " + second
                + (random.nextBoolean() ? direction : direction()) + ", x.id" + direction + slice();
    }

    private String pageOfSearch() {
        String direction = direction();
        return "SELECT x.id" + from() + " WHERE " + search() + " ORDER BY "
                + (random.nextBoolean() ? column() + direction + ", " : "") + "x.id" + direction + slice();
    }

    private String pageOfSubquery() {
        String key = "x." + values.pick(EXACT);
        String rows = "SELECT 2 * x.id AS n, " + key + " AS k, x.b" + from() + where();
        rows += random.nextBoolean()
                ? " UNION ALL SELECT 2 * x.id + 1, " + key + ", x.b" + from() + where()
                : values.pick(List.of(" ORDER BY x.d", " GROUP BY x.id"));
        return "SELECT n, k FROM (" + rows + ")" + values.pick(List.of("", " WHERE b >= 1", " WHERE k <> " + value()))
                + " ORDER BY k" + direction() + ", n" + slice();
    }

    private String pageOfRanks() {
        String order = column() + direction();
        String window = values.pick(List.of(
                "rank() OVER (ORDER BY " + order + ")",
                "dense_rank() OVER (PARTITION BY " + column() + " ORDER BY " + order + ")",
                "row_number() OVER (ORDER BY " + order + ", x.id)"));
        return "SELECT x.id, " + window + from() + where() + " ORDER BY " + order + ", x.id" + slice();
    }

    private String pageOfGroups() {
        String key = "x." + values.pick(EXACT);
        return "SELECT " + key + ", count(*)" + from() + " GROUP BY 1 HAVING " + key + values.pick(BOUNDS) + value()
                + values.pick(List.of("", " AND count(*) > 1", " OR count(*) > 1")) + " ORDER BY 1" + direction()
                + slice();
    }

    private String extreme() {
        String joined = random.nextBoolean()
                ? ""
                : values.pick(List.of(" JOIN ", " LEFT JOIN ")) + table() + " AS z ON z.a = " + column();
        String owner = joined.isEmpty() || random.nextBoolean() ? "x." : "z.";
        return "SELECT " + values.pick(List.of("min(", "max(")) + owner + values.pick(EXACT) + ")" + from() + joined
                + (random.nextBoolean() ? where() : " WHERE " + search());
    }

    private String count() {
        return random.nextBoolean()
                ? "SELECT count(" + values.pick(List.of("*", "x.id", "x.a")) + ")" + from() + where()
                : "SELECT count(*) FROM (SELECT x.b" + from() + where() + " ORDER BY " + column()
                        + (random.nextBoolean() ? "" : slice()) + ")";
    }

    private String search() {
        String key = column() + (random.nextBoolean() ? " = " + value() : " IN (1, " + value() + ", 2, 'a')");
        return values.pick(List.of("", "", "1 = 0 OR "))
                + key
                + (random.nextBoolean() ? "" : " AND x.id" + values.pick(BOUNDS) + value());
    }

    /** The table {@code x}, perhaps with a join that neither adds a row to it nor takes one away. */
    private String from() {
        String on = values.pick(List.of("y.id = x.a", "y.u = x.b", "y.id = x.f AND y.a = 1"));
        return " FROM " + table() + " AS x"
                + (random.nextInt(4) == 0 ? " LEFT JOIN " + table() + " AS y ON " + on : "");
    }

    private String where() {
        return random.nextBoolean() ? "" : " WHERE " + conditions.get();
    }

    private String table() {
        return values.pick(StatementGenerator.tables());
    }

    private String column() {
        return "x." + values.pick(COLUMNS);
    }

    private String value() {
        return random.nextBoolean() ? values.literal() : values.pick(List.of("0", "1", "2", "7", "'a'"));
    }

    private String direction() {
        return values.pick(List.of("", "", " DESC", " DESC", " NULLS LAST", " DESC NULLS FIRST"));
    }

    private String slice() {
        return " LIMIT " + random.nextInt(6) + values.pick(List.of("", " OFFSET 1", " OFFSET 4"));
    }
}
