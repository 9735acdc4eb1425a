package org.sqlrite.tck.mixing;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Makes one question in several forms, which must all get the same answer. */
final class Questions {
    /** The view that some forms read. It is made from {@code view} before they are asked. */
    static final String VIEW = "asked";

    /** The forms of a question. The first reads its tables row by row. */
    record Question(String view, List<String> forms) {}

    private final Vocabulary words;
    private final Steps steps;
    private final Map<String, List<Vocabulary.Column>> tables;

    Questions(Vocabulary words, Steps steps, Map<String, List<Vocabulary.Column>> tables) {
        this.words = words;
        this.steps = steps;
        this.tables = tables;
    }

    Question next() {
        String table = steps.anyTable();
        List<Vocabulary.Column> columns = tables.get(table);
        Vocabulary.Column column = words.pick(columns);
        List<Steps.Indexed> indexed = steps.indexed().stream()
                .filter(each -> each.table().equals(table))
                .toList();
        if (!indexed.isEmpty() && words.oneIn(2)) {
            Steps.Indexed index = words.pick(indexed);
            return filter(table, index.key(), words.test(index.kind()), index.where());
        }
        return switch (words.below(6)) {
            case 0 -> extreme(table, column);
            case 1, 2 -> join(table, column);
            case 3 ->
                column.kind() == Vocabulary.Kind.TEXT
                        ? filter(
                                table,
                                "1",
                                " = 1",
                                "fts_match(" + column.name() + ", " + words.pick("'a'", "'c'") + ")")
                        : filter(
                                table,
                                column.name(),
                                words.test(column.kind()),
                                "(" + words.condition(columns) + " OR " + words.condition(columns) + ")");
            default -> filter(table, words.expression(column, columns), words.test(column.kind()), "TRUE");
        };
    }

    private Question filter(String table, String value, String test, String where) {
        String key = tables.get(table).get(0).name();
        String inner = "SELECT " + key + " AS id, " + value + " AS e FROM " + table + " WHERE " + where;
        String direct =
                "SELECT " + key + ", " + value + " FROM " + table + "%s WHERE (" + value + ")" + test + " AND " + where;
        return new Question(
                inner,
                List.of(
                        direct.replaceFirst("%s", " NOT INDEXED"),
                        direct.replaceFirst("%s", ""),
                        "SELECT * FROM (" + inner + ") WHERE e" + test,
                        "SELECT * FROM (" + inner + " LIMIT 1000) WHERE e" + test,
                        "SELECT * FROM " + VIEW + " WHERE e" + test));
    }

    /** SQLite's own types lose their affinity in an aggregate, so only the others are also compared as a column. */
    private Question extreme(String table, Vocabulary.Column column) {
        String value = words.pick("min(", "max(") + column.name() + ")";
        String test = words.pick(" = ", " < ", " >= ") + words.probe(column.kind());
        // Of two equal values either may be the extreme, and then only a comparison under their collation is settled.
        boolean loose = column.kind() == Vocabulary.Kind.TEXT
                || column.kind() == Vocabulary.Kind.ANY
                || column.kind() == Vocabulary.Kind.STRING;
        test = loose ? " IS NULL" : test;
        String inner = "SELECT " + value + " AS e FROM " + table;
        List<String> forms = new ArrayList<>(List.of(
                "SELECT " + value + test + " FROM " + table + " NOT INDEXED",
                "SELECT " + value + test + " FROM " + table,
                "SELECT (" + inner + ")" + test,
                "SELECT (SELECT " + value + " OVER () FROM " + table + ")" + test,
                "SELECT e" + test + " FROM " + VIEW));
        if (column.kind().isOwn()) {
            String order = value.startsWith("max") ? " DESC" : " NULLS LAST";
            forms.add(
                    1,
                    "SELECT (SELECT " + column.name() + test + " FROM " + table + " ORDER BY " + column.name() + order
                            + ")");
        }
        return new Question(inner, forms);
    }

    private Question join(String table, Vocabulary.Column column) {
        String other = steps.anyTable();
        String left = column.name();
        String right = words.pick(tables.get(other)).name();
        String on = " ON a." + left + words.pick(" = ", " = ", " < ", " IS ") + "b." + right;
        String select = "SELECT a." + left + ", b." + right + " FROM " + table + " a";
        String join = words.pick(" JOIN ", " LEFT JOIN ", " FULL JOIN ");
        String inner = "SELECT " + right + " FROM " + other;
        return new Question(
                inner,
                List.of(
                        select + " NOT INDEXED" + join + other + " b NOT INDEXED" + on,
                        select + join + other + " b" + on,
                        select + join + "(" + inner + " LIMIT 1000) b" + on,
                        select + join + VIEW + " b" + on));
    }
}
