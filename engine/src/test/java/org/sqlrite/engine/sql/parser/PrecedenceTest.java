package org.sqlrite.engine.sql.parser;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Generated expressions with no redundant parentheses must mean to SQLite what their trees mean. */
class PrecedenceTest {
    private static final String[] OPERANDS = {"a", "b", "c", "a", "b", "0", "1", "2", "-3", "1.5", "'1'", "'%'", "NULL"
    };
    private static final String[] PREFIXES = {"-", "+", "~", "NOT"};
    private static final String[] POSTFIXES = {
        "ISNULL", "NOTNULL", "NOT NULL", "IS NULL", "IN (1, 2)", "NOT IN (0, b)", "IN v", "COLLATE NOCASE"
    };
    private static final String[] INFIXES = ("||,*,/,%,+,-,&,|,<<,>>,<,<=,>,>=,=,==,<>,!=,IS,IS NOT,IS DISTINCT FROM,"
                    + "IS NOT DISTINCT FROM,AND,OR,LIKE,NOT LIKE,GLOB,->>")
            .split(",");

    private final Random random = new Random(20_240_229);

    @Test
    void treesEvaluateAsTheirText() throws Exception {
        compare(2_000);
    }

    @Test
    @Tag("long")
    void manyTreesEvaluateAsTheirText() throws Exception {
        compare(200_000);
    }

    private void compare(int cases) throws Exception {
        int evaluated = 0;
        try (SqliteRows sqlite = new SqliteRows()) {
            for (int i = 0; i < cases; i++) {
                String sql = "SELECT " + expression(1 + random.nextInt(6)) + " FROM t";
                String expected = sqlite.of(sql);
                String reprint = GrammarTest.outcome(sql);
                boolean refused = expected == null && sqlite.lastError().contains("syntax error");
                assertEquals(refused, reprint.startsWith("SYNTAX"), sql + "\n" + reprint);
                if (expected != null) {
                    assertEquals(expected, sqlite.of(reprint), sql + "\n" + reprint);
                    evaluated++;
                }
            }
        }
        assertTrue(evaluated > cases / 2, "evaluated only " + evaluated);
    }

    private String expression(int size) {
        if (size <= 0) {
            return pick(OPERANDS);
        }
        int split = random.nextInt(size);
        String left = expression(split);
        String right = expression(size - 1 - split);
        return switch (random.nextInt(16)) {
            case 0, 1, 2 -> pick(PREFIXES) + " " + left;
            case 3, 4 -> left + " " + pick(POSTFIXES);
            case 5 -> pick(OPERANDS) + (random.nextBoolean() ? " NOT" : "") + " BETWEEN " + left + " AND " + right;
            case 6 -> "CASE " + left + " WHEN 1 THEN " + right + " ELSE 2 END";
            case 7 -> left + " LIKE " + right + " ESCAPE 'x'";
            default -> left + " " + pick(INFIXES) + " " + right;
        };
    }

    private String pick(String[] choices) {
        return choices[random.nextInt(choices.length)];
    }
}
