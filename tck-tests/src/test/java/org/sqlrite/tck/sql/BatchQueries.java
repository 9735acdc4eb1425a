package org.sqlrite.tck.sql;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** Makes tables with rows of every shape, and queries over them that batches have loops for or must fall back on. */
final class BatchQueries {
    private static final List<String> NUMBERS = List.of("id", "k", "big", "d", "loose", "r", "flag", "x", "late");
    private static final List<String> TEXTS = List.of("s", "folded", "day", "x");
    private static final List<String> NUMBER_LITERALS = List.of(
            "0",
            "1",
            "7",
            "-3",
            "40",
            "2.5",
            "0.07",
            "12.50",
            "1e20",
            "-0.0",
            "NULL",
            "'7'",
            "?1",
            "9223372036854775807",
            "-9223372036854775808",
            "CAST(3.25 AS DECIMAL(9, 3))",
            "0.12345678901234567890123",
            "(SELECT max(k) / 2 FROM u)");
    private static final List<String> TEXT_LITERALS =
            List.of("''", "'w3'", "'W3'", "'w3 and more'", "'2024-02-03'", "'2024-02'", "NULL", "?2", "x'7733'", "3");
    private static final List<String> COMPARISONS = List.of("<", "<=", "=", "<>", ">=", ">", "IS");

    private final Random random;
    private List<String> aliases = List.of();

    BatchQueries(Random random) {
        this.random = random;
    }

    /** The tables t and u. Some rows overflow their pages, some are older than a column, and some are out of order in their pages. */
    static List<String> schema(int rows) {
        List<String> statements = new ArrayList<>();
        for (String table : List.of("t", "u")) {
            statements.add("CREATE TABLE " + table + """
                     (id BIGINT PRIMARY KEY, k INTEGER, s TEXT, d DECIMAL(12, 2), big BIGINT, day DATE, r REAL,
                      folded TEXT COLLATE NOCASE, loose DECIMAL, flag BOOLEAN, x)""");
            statements.add("WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < "
                    + (table.equals("t") ? rows : rows / 5) + ") INSERT INTO " + table + " " + """
                     SELECT iif(i % 9 = 0, -i, iif(i % 50 = 1, i << 33, i)), nullif(i * 7 % 60 - 5, 4),
                      iif(i % 11 = 0, NULL, 'w' || (i % 7) || substr(printf('%.3000c', 'z'), 1, iif(i % 97 = 0, 3000, iif(i % 31 = 0, 200, i % 3 * 7)))),
                      iif(i % 17 = 0, NULL, (i * 37 % 2000 - 300) / 100.0), iif(i % 13 = 0, NULL, (i % 7 - 3) << iif(i > 300, i % 62, 4)),
                      date('2024-01-01', '+' || (i % 90) || ' days'), iif(i % 19 = 0, NULL, (i % 41 - 9) / 10.0),
                      iif(i % 2, 'W', 'w') || (i % 5), iif(i % 101 = 0, '123456789012345678901234.5', iif(i > 200, i % 40 / 8.0, i % 9)),
                      nullif(i % 3, 2), CASE WHEN i < 150 OR i % 5 = 0 THEN i % 30 WHEN i % 5 = 1 THEN 'w3' WHEN i % 5 = 2 THEN i % 8 / 2.0
                      WHEN i % 5 = 3 THEN x'7733' END FROM n""");
            statements.add("ALTER TABLE " + table + " ADD late INTEGER");
            statements.add("UPDATE " + table + " SET late = id % 9 WHERE id % 200 > 120");
        }
        statements.addAll(List.of(
                "CREATE INDEX u_k ON u (k, s DESC)",
                "CREATE INDEX t_day ON t (day)",
                "DELETE FROM t WHERE id % 23 = 0"));
        return statements;
    }

    /** A query that may use a number as {@code ?1} and a text as {@code ?2}, and has both. */
    String query() {
        aliases = List.of("a");
        StringBuilder from =
                new StringBuilder(pick(List.of(" FROM t a", " FROM t a", " FROM u a", " FROM t a INDEXED BY t_day")));
        for (int joins = random.nextInt(5) - 2; joins > 0; joins--) {
            String alias = aliases.size() == 1 ? "b" : "c";
            String column = pick(List.of("id", "id", "k", "k", "late", "big", "s", "folded", "d", "x"));
            String key = alias + "." + column + pick(List.of(" = ", " = ", " IS "))
                    + (TEXTS.contains(column) ? column(TEXTS) : number(random.nextInt(2)));
            aliases = Stream.concat(aliases.stream(), Stream.of(alias)).toList();
            from.append(pick(List.of(" JOIN", " CROSS JOIN", " LEFT JOIN", " LEFT JOIN", " FULL JOIN")))
                    .append(" u " + alias + " ON " + key + " AND " + alias + ".id % " + (2 + 5 * aliases.size())
                            + " < 3")
                    .append(random.nextBoolean() ? "" : " AND " + condition(1));
        }
        for (int i = 0, count = random.nextInt(4); i < count; i++) {
            from.append(i == 0 ? " WHERE " : " AND ").append(condition(2));
        }
        String head = "SELECT ?1, ?2, ";
        String key = random.nextBoolean()
                ? column(random.nextBoolean() ? TEXTS : NUMBERS)
                : number(1) + ", " + column(TEXTS);
        return switch (random.nextInt(9)) {
            case 6 ->
                head + "a.day, a.id % 2, " + aggregate() + from + " GROUP BY " + pick(List.of("a.id", "a.day"))
                        + " LIMIT 300";
            case 7 ->
                head + number(2) + ", " + column(TEXTS) + from + " ORDER BY " + column(NUMBERS) + " DESC, 4 LIMIT 50";
            case 0 ->
                head + number(2) + ", " + column(TEXTS) + ", " + column(NUMBERS) + from + " LIMIT "
                        + pick(List.of(1, 30, 400));
            case 1 ->
                head + column(NUMBERS) + ", row_number() OVER (ORDER BY " + column(TEXTS) + ")" + from + " LIMIT 200";
            case 2, 3 -> head + aggregate() + ", " + aggregate() + ", " + column(NUMBERS) + from;
            default -> head + key + ", " + aggregate() + ", " + aggregate() + ", a.id" + from + " GROUP BY " + key;
        };
    }

    private String aggregate() {
        return switch (random.nextInt(8)) {
            case 0 -> "count(*)";
            case 1 -> pick(List.of("min(", "max(", "count(", "count(DISTINCT ")) + column(TEXTS) + ")";
            case 2 -> "sum(" + number(1) + ") FILTER (WHERE " + condition(0) + ")";
            default -> pick(List.of("sum", "sum", "avg", "total", "count", "max", "stddev")) + "(" + number(2) + ")";
        };
    }

    private String condition(int depth) {
        return switch (random.nextInt(depth == 0 ? 9 : 14)) {
            case 0, 1 -> number(depth) + " " + pick(COMPARISONS) + " " + pick(NUMBER_LITERALS);
            case 2 -> number(depth) + " " + pick(COMPARISONS) + " " + number(depth);
            case 3, 4 ->
                column(TEXTS) + " " + pick(COMPARISONS) + " "
                        + (random.nextInt(4) == 0 ? column(TEXTS) : pick(TEXT_LITERALS));
            case 5 ->
                column(TEXTS)
                        + pick(List.of(" LIKE", " NOT LIKE"))
                        + pick(List.of(" 'w_z%'", " '%3%Z'", " '%-02-%'", " ?2", " 'W1%'"));
            case 6 -> column(NUMBERS) + pick(List.of(" IS NULL", " IS NOT NULL", " IS NOT NULL", " BETWEEN 2 AND 300"));
            case 7 -> column(NUMBERS) + pick(List.of(" IN (", " NOT IN (")) + "1, 2, " + pick(NUMBER_LITERALS) + ")";
            case 8 -> column(NUMBERS) + pick(List.of(" IN", " NOT IN")) + " (SELECT k FROM u WHERE k > 20)";
            case 9 ->
                pick(List.of("", "NOT ")) + "EXISTS (SELECT 1 FROM u e WHERE e." + pick(List.of("k", "id", "late"))
                        + " = " + column(NUMBERS) + pick(List.of("", " AND e.r > a.r", " AND e.day < '2024-01-20'"))
                        + ")";
            case 10 -> "NOT (" + condition(depth - 1) + ")";
            case 11 -> "(" + condition(depth - 1) + " AND " + condition(depth - 1) + ")";
            default -> "(" + condition(depth - 1) + " OR " + condition(depth - 1) + ")";
        };
    }

    private String number(int depth) {
        return switch (depth == 0 ? 0 : random.nextInt(12)) {
            case 0, 1, 2, 3 -> column(NUMBERS);
            case 4, 5 -> "(" + number(depth - 1) + operator() + number(depth - 1) + ")";
            case 6, 7 -> "(" + number(depth - 1) + operator() + pick(NUMBER_LITERALS) + ")";
            case 8 -> "(" + pick(NUMBER_LITERALS) + operator() + number(depth - 1) + ")";
            case 9 ->
                "CASE WHEN " + condition(0) + " THEN " + number(depth - 1) + " ELSE " + pick(NUMBER_LITERALS) + " END";
            case 10 -> "abs(" + number(depth - 1) + ")";
            // An error in one row, which a query may or may not reach.
            default -> "iif(a.id = 333, abs(-9223372036854775807 - a.id / 333), " + number(depth - 1) + ")";
        };
    }

    private String operator() {
        return pick(List.of(" + ", " - ", " * ", " * ", " / ", " % "));
    }

    private String column(List<String> names) {
        return pick(aliases) + "." + pick(names);
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
