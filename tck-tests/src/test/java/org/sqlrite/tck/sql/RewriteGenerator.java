package org.sqlrite.tck.sql;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Writes queries of the shapes that the planner rewrites, over the tables of {@link StatementGenerator}. */
final class RewriteGenerator {
    private static final List<String> COLUMNS = List.of("id", "a", "b", "c", "d", "e", "f", "u");
    /** The columns in which equal values are the same value. */
    private static final List<String> EXACT = List.of("id", "a", "b", "c", "d");
    /** Columns of one type, between which equality is transitive, and a mixture, where it may not be. */
    private static final List<List<String>> KINDS = List.of(
            List.of("id", "a", "b"), List.of("id", "a", "b", "u"), List.of("a", "b"), List.of("d", "e"), COLUMNS);

    private final Random random;
    private final ExpressionGenerator values;
    private final PageGenerator pages;
    private int aliases;

    RewriteGenerator(Random random) {
        this.random = random;
        this.values = new ExpressionGenerator(random);
        this.pages = new PageGenerator(random, () -> local("x"));
    }

    StatementGenerator.Case query() {
        aliases = 0;
        return switch (random.nextInt(12)) {
            case 0, 3, 4 -> pages.query();
            case 1 -> totalsOfChildren();
            case 2 -> new StatementGenerator.Case(loneTable(), false);
            default -> new StatementGenerator.Case(join(), false);
        };
    }

    /** A query of one table with no ORDER BY. */
    String loneTable() {
        String where = random.nextInt(4) == 0 ? manyKeys("x") : local("x");
        for (int more = random.nextInt(3); more > 0; more--) {
            where += " AND " + (random.nextBoolean() ? local("x") : match(List.of("x"), 1));
        }
        return "SELECT x.id FROM " + table() + " AS x WHERE " + where;
    }

    private String table() {
        return values.pick(StatementGenerator.tables());
    }

    private String local(String alias) {
        return random.nextInt(3) == 0
                ? alias + "." + values.pick(List.of("a", "b", "id"))
                        + values.pick(List.of(" = 1", " < 3", " >= 1", " IN (1, 2, 7)"))
                : values.condition(
                        COLUMNS.stream().map(column -> alias + "." + column).toList(), 0);
    }

    private String equality(String left, String right, List<String> kind) {
        return left + "." + values.pick(kind) + (random.nextInt(12) == 0 ? " IS " : " = ") + right + "."
                + values.pick(kind) + (random.nextInt(12) == 0 ? " COLLATE NOCASE" : "");
    }

    private String join() {
        List<String> names = new ArrayList<>();
        List<String> where = new ArrayList<>();
        List<String> kind = values.pick(KINDS);
        String with = random.nextInt(6) == 0
                ? "WITH w AS (SELECT * FROM " + table() + " AS y WHERE " + local("y") + ") "
                : "";
        StringBuilder from = new StringBuilder();
        for (int tables = 1 + random.nextInt(4); tables > 0; tables--) {
            String name = "x" + aliases++;
            String source = (!with.isEmpty() && random.nextInt(3) == 0 ? "w" : source()) + " AS " + name;
            String on = names.isEmpty() ? "" : link(name, values.pick(names), kind);
            int how = names.isEmpty() ? -1 : random.nextInt(5);
            from.append(
                    how < 0
                            ? source
                            : how < 3 ? ", " + source : (how == 3 ? " JOIN " : " LEFT JOIN ") + source + " ON " + on);
            if (how >= 0 && how < 3) {
                where.add(on);
            }
            names.add(name);
        }
        for (int more = random.nextInt(3); more > 0; more--) {
            where.add(random.nextBoolean() ? local(values.pick(names)) : match(names, 1));
        }
        Collections.shuffle(where, random);
        String last = random.nextInt(4) == 0 ? total(names) : values.pick(names) + "." + values.pick(COLUMNS);
        return with + "SELECT " + names.stream().map(name -> name + ".id").collect(Collectors.joining(", ")) + ", "
                + last + " FROM " + from + (where.isEmpty() ? "" : " WHERE " + String.join(" AND ", where));
    }

    private String source() {
        return switch (random.nextInt(12)) {
            case 0 ->
                "(SELECT min(id) AS id, a, count(*) AS b, sum(c) AS c, d, 'a' AS e, 3 AS f, max(u) AS u FROM " + table()
                        + " GROUP BY a, d)";
            case 2 -> "(SELECT * FROM " + table() + " UNION ALL SELECT * FROM " + table() + " WHERE a > 0)";
            case 3 ->
                "(SELECT id, a, rank() OVER (PARTITION BY a ORDER BY id) AS b, c, d, e, f, u FROM " + table() + ")";
            case 1 -> "(SELECT id, a, b, c, upper(d) AS d, e, abs(b) AS f, u FROM " + table() + ")";
            default -> table();
        };
    }

    /** A join condition: an equality, two of them, or an OR whose arms have something in common. */
    private String link(String name, String earlier, List<String> kind) {
        String equal = equality(name, earlier, kind);
        return switch (random.nextInt(7)) {
            case 0 -> equal + " AND " + equality(name, earlier, values.pick(KINDS));
            case 1 ->
                "((" + equal + " AND " + local(name) + " AND " + local(earlier) + ") OR (" + local(earlier) + " AND "
                        + equal + values.pick(List.of("", " AND " + local(name))) + "))";
            case 2 ->
                equal + " AND ((" + local(name) + " AND " + local(earlier) + ") OR (" + local(name) + " AND "
                        + local(earlier) + "))";
            default -> equal;
        };
    }

    /** An IN, an EXISTS or a comparison with a subquery. */
    private String match(List<String> outer, int depth) {
        String name = "s" + aliases++;
        String around = values.pick(outer);
        List<String> kind = values.pick(KINDS);
        String from = " FROM " + table() + " AS " + name;
        String filter = depth > 0 && random.nextInt(4) == 0 ? match(List.of(name, around), depth - 1) : local(name);
        if (random.nextInt(5) == 0) {
            from += values.pick(List.of(" JOIN ", " LEFT JOIN ")) + table() + " AS j ON " + equality("j", name, kind);
            name = values.pick(List.of(name, "j"));
        }
        String not = values.pick(List.of("", "", "NOT "));
        String correlation = equality(name, around, kind);
        String key = around + "." + values.pick(kind);
        String member = name + "." + values.pick(kind);
        return switch (random.nextInt(8)) {
            case 0, 1 -> not + "EXISTS (SELECT *" + from + " WHERE " + correlation + " AND " + filter + ")";
            case 2 ->
                not + "EXISTS (SELECT 1" + from + " WHERE " + correlation + " AND "
                        + equality(values.pick(outer), name, kind) + ")";
            case 3, 4 -> key + " " + not + "IN (SELECT " + member + from + " WHERE " + filter + ")";
            case 5 -> key + " " + not + "IN (SELECT " + member + from + " WHERE " + correlation + ")";
            case 6 ->
                "(" + key + ", " + around + ".b) " + not + "IN (SELECT " + member + ", " + name + ".a" + from
                        + " WHERE " + filter + ")";
            default -> around + ".b <= " + total(outer);
        };
    }

    /** A subquery that tells apart outer values which compare as equal. */
    private String total(List<String> outer) {
        String name = "s" + aliases++;
        String around = values.pick(outer);
        String value = values.pick(List.of(
                "count(*)", "max(@.a)", "count(*) || " + around + ".e", "typeof(" + around + ".f) || sum(@.b)"));
        return "(SELECT " + value.replace("@", name) + " FROM " + table() + " AS " + name + " WHERE "
                + equality(name, around, values.pick(KINDS)) + ")";
    }

    private String manyKeys(String alias) {
        String first = alias + "." + values.pick(COLUMNS);
        String second = alias + "." + values.pick(COLUMNS);
        if (random.nextBoolean()) {
            return "(" + first + ", " + second + ") IN (VALUES (1, 1), (" + values.literal() + ", " + values.literal()
                    + "), (2, 'a'))";
        }
        boolean pairs = random.nextBoolean();
        return IntStream.range(0, 70)
                .mapToObj(i -> first + " = " + (i % 20 == 0 ? values.literal() : String.valueOf(i * 2 - 9))
                        + (pairs ? " AND " + second + " >= " + i % 3 : ""))
                .collect(Collectors.joining(" OR ", "(", ")"));
    }

    private StatementGenerator.Case totalsOfChildren() {
        String call = values.pick(List.of(
                        "count(*)",
                        "count(@)",
                        "count(DISTINCT @)",
                        "min(@)",
                        "max(@)",
                        "sum(y.c)",
                        "avg(y.b)",
                        "sum(y.a)"))
                .replace("@", "y." + values.pick(EXACT));
        String on = equality("y", "x", values.pick(KINDS))
                + values.pick(List.of("", "", " AND " + local("y"), " AND " + local("x")));
        return new StatementGenerator.Case(
                "SELECT x.id, x.d, " + call + ", count(y.id) FROM " + table() + " AS x"
                        + values.pick(List.of(" JOIN ", " LEFT JOIN "))
                        + table() + " AS y ON " + on
                        + (random.nextInt(3) == 0 ? " WHERE " + local(values.pick(List.of("x", "y"))) : "")
                        + " GROUP BY " + values.pick(List.of("x.id", "x.id, x.d", "x.d, x.id"))
                        + values.pick(List.of("", " HAVING count(*) = 1")) + " ORDER BY "
                        + values.pick(List.of("1", "4 DESC, 1", "2, 1 LIMIT 3")),
                true);
    }
}
