package org.sqlrite.tck.sql;

import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;

/** Writes random expressions, with parentheses only by chance, so that precedence decides what they mean. */
final class ExpressionGenerator {
    private static final List<String> LITERALS = List.of(
            "0",
            "1",
            "2",
            "3",
            "7",
            "-1",
            "-5",
            "100",
            "NULL",
            "0.5",
            "2.25",
            "-1.5",
            "2.0",
            "''",
            "'a'",
            "'B'",
            "'ab'",
            "'3'",
            "'2.5'",
            "' 7'",
            "'1x'",
            "'a%'",
            "'_b'",
            "'a '",
            "x'61'",
            "9223372036854775807",
            "TRUE",
            "FALSE");
    private static final List<String> INFIX = List.of(
            "+",
            "-",
            "*",
            "/",
            "%",
            "||",
            "&",
            "|",
            "<<",
            ">>",
            "<",
            "<=",
            ">",
            ">=",
            "=",
            "==",
            "<>",
            "!=",
            "IS",
            "IS NOT",
            "AND",
            "OR",
            "AND",
            "OR",
            "=",
            "<",
            "IS DISTINCT FROM");
    private static final List<String> FUNCTIONS = List.of(
            "coalesce(@, @)",
            "ifnull(@, @)",
            "nullif(@, @)",
            "iif(@, @, @)",
            "length(@)",
            "lower(@)",
            "upper(@)",
            "typeof(@)",
            "max(@, @)",
            "min(@, @)",
            "sign(@)",
            "trim(@)",
            "instr(@, @)",
            "CAST(@ AS INTEGER)",
            "CAST(@ AS TEXT)",
            "CAST(@ AS REAL)",
            "CASE WHEN @ THEN @ ELSE @ END",
            "CASE @ WHEN @ THEN @ WHEN @ THEN @ END");
    private static final List<String> FORMS = List.of(
            "- @",
            "+ @",
            "~ @",
            "NOT @",
            "@ IS NULL",
            "@ NOT NULL",
            "@ ISNULL",
            "@ IS TRUE",
            "@ IS NOT FALSE",
            "@ BETWEEN (@) AND @",
            "@ NOT BETWEEN (@) AND @",
            "@ IN (@, @)",
            "@ NOT IN (@, @, @)",
            "@ IN (@)",
            "@ COLLATE NOCASE",
            "@ COLLATE RTRIM",
            "(@) || '' LIKE (@) || ''",
            "(@) || '' NOT GLOB 'a*'",
            "((@, @) < (@, @))",
            "((@, @) = (@, @))",
            "(@)",
            "(@)");

    private final Random random;

    ExpressionGenerator(Random random) {
        this.random = random;
    }

    <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    String literal() {
        return pick(LITERALS);
    }

    /** Any expression over the columns. */
    String expression(List<String> columns, int depth) {
        int kind = depth == 0 ? 0 : random.nextInt(10);
        if (kind < 2) {
            return columns.isEmpty() || random.nextInt(3) == 0 ? literal() : pick(columns);
        }
        String form = kind < 6 ? "@ " + pick(INFIX) + " @" : kind < 8 ? pick(FORMS) : pick(FUNCTIONS);
        return Pattern.compile("@").matcher(form).replaceAll(hole -> expression(columns, depth - 1));
    }

    /** A condition of the kind that an index or a hash table can serve. */
    String condition(List<String> columns, int depth) {
        String column = pick(columns);
        String other = random.nextBoolean() ? literal() : pick(columns);
        return switch (random.nextInt(depth == 0 ? 10 : 15)) {
            case 0, 1, 2 -> column + " = " + other;
            case 3, 4 -> column + " " + pick(List.of("<", "<=", ">", ">=", "IS", "<>")) + " " + other;
            case 5 -> column + " BETWEEN " + literal() + " AND " + other;
            case 6 -> column + " IN (" + literal() + ", " + other + ", " + literal() + ")";
            case 7 -> column + pick(List.of(" IS NULL", " IS NOT NULL"));
            case 8 ->
                column.endsWith("f")
                        ? column
                        : column + pick(List.of(" LIKE 'a%'", " LIKE 'Ab%'", " GLOB 'a*'", " LIKE '3%'"));
            case 9 ->
                other + " " + pick(List.of("=", ">=", "<")) + " " + column + pick(List.of("", "", " COLLATE NOCASE"));
            case 10, 11 -> condition(columns, depth - 1) + " AND " + condition(columns, depth - 1);
            case 12, 13 -> "(" + condition(columns, depth - 1) + " OR " + condition(columns, depth - 1) + ")";
            default -> "(" + expression(columns, 2) + ")";
        };
    }
}
