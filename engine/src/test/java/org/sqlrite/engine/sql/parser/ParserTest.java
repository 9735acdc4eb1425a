package org.sqlrite.engine.sql.parser;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.error.Limits;
import org.sqlrite.engine.sql.Identifiers;
import org.sqlrite.engine.sql.ast.Expr;
import org.sqlrite.engine.sql.ast.Name;
import org.sqlrite.engine.sql.ast.Parsed;
import org.sqlrite.engine.sql.ast.Query;
import org.sqlrite.engine.sql.ast.Span;

class ParserTest {
    private static Query.Body body(String sql) {
        return ((Query) Parser.parse(sql).statement()).body();
    }

    private static void assertTooBig(String sql) {
        assertEquals(
                ErrorKind.TOO_BIG,
                assertThrows(EngineException.class, () -> Parser.parse(sql)).kind());
    }

    private static List<String> split(String script) {
        List<String> statements = new ArrayList<>();
        for (Span span = Script.next(script, 0); span != null; span = Script.next(script, span.end())) {
            statements.add(span.in(script));
        }
        return statements;
    }

    @Test
    void scriptsSplitOnlyAtRealEnds() {
        String trigger = "CREATE TEMP TRIGGER g DELETE ON t BEGIN SELECT CASE 1 WHEN 1 THEN 2 END; SELECT 2; END";
        assertEquals(
                List.of("SELECT ';', [;], \";\"", trigger, "BEGIN", "END", "SELECT 'open;"),
                split("\uFEFF;; SELECT ';', [;], \";\" /* ; */; -- ;\n" + trigger + "; BEGIN; END; SELECT 'open;"));
        assertEquals(List.of(), split(" ; -- nothing"));
    }

    @Test
    void errorsCountLinesInTheWholeScript() {
        String script = "SELECT 1;\nSELECT 2,\n   FROM t";
        EngineException error = assertThrows(EngineException.class, () -> Parser.parse(script, Script.next(script, 8)));
        assertEquals("syntax error at line 3, column 4, near \"FROM\": expected an expression", error.getMessage());
    }

    @Test
    void offsetsAndColumnTextReferToTheStatement() {
        Parsed parsed = Parser.parse("/* lead */ SELECT \"a b\", 1 +  ?7 ; ");
        List<Query.Item> items = ((Query.Select) ((Query) parsed.statement()).body()).items();
        assertEquals("SELECT \"a b\", 1 +  ?7", parsed.sql());
        assertEquals(7, parsed.parameters());
        assertEquals(new Expr.Column(null, null, new Name("a b", '"', 7, 12)), ((Query.Output) items.get(0)).expr());
        assertEquals("1 +  ?7", ((Query.Output) items.get(1)).text());
    }

    @Test
    void longFlatListsParse() {
        assertEquals(
                50_000,
                ((Expr.InList) Parser.expression("a IN (" + "1,".repeat(49_999) + "?)"))
                        .items()
                        .size());
        assertEquals(
                10_000,
                ((Expr.Or) Parser.expression("a = 1 OR ".repeat(9_999) + "b"))
                        .operands()
                        .size());
        assertEquals(
                10_000,
                ((Query.Values) body("VALUES " + "(1,'a'),".repeat(9_999) + "(2,?)"))
                        .rows()
                        .size());
        assertEquals(
                500,
                ((Query.Compound) body("SELECT 1 UNION ALL ".repeat(499) + "SELECT 2"))
                        .arms()
                        .size());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "(@)",
                "abs(@)",
                "(SELECT @)",
                "CASE WHEN @ THEN 1 END",
                "1 IN (@)",
                "(SELECT 1 FROM t JOIN u ON @)"
            })
    void nestingStopsAtItsLimit(String level) {
        String expression = "1";
        for (int i = 0; i < Limits.NESTING; i++) {
            expression = level.replace("@", expression);
        }
        assertInstanceOf(Query.Select.class, body("SELECT " + expression));
        assertTooBig("SELECT " + level.replace("@", expression));
    }

    @Test
    void depthStopsAtItsLimit() {
        String deepest = "a" + " + a".repeat(Limits.EXPRESSION_DEPTH - 1);
        assertInstanceOf(Expr.Binary.class, Parser.expression("((" + deepest + "))"));
        for (String wrapper : List.of("@ + 1", "abs(@)", "(SELECT @)", "1 IN (@)", "(@)::int", "@ OR 1")) {
            assertTooBig("SELECT " + wrapper.replace("@", deepest));
        }
        assertTooBig("SELECT " + "NOT ".repeat(5_000) + "1");
        assertTooBig("SELECT " + "1 BETWEEN ".repeat(2_000) + "1");
    }

    @Test
    void sizesPastTheLimitsAreRefused() {
        assertTooBig("SELECT ?" + (Limits.PARAMETERS + 1));
        assertTooBig("SELECT 1" + ",1".repeat(Limits.COLUMNS));
        assertTooBig("SELECT 1 FROM t" + ",t".repeat(Limits.JOINED_TABLES));
        assertTooBig("SELECT 1 IN (1" + ",1".repeat(Limits.SQL_TOKENS / 2) + ")");
        assertTooBig("SELECT '" + "x".repeat(Limits.SQL_LENGTH) + "'");
        assertTooBig("SELECT [1" + ",1".repeat(Limits.VECTOR_DIMENSION) + "]");
    }

    @Test
    void keywordsAreNamesWhereSqliteAllowsThem() throws Exception {
        try (SqliteRows sqlite = new SqliteRows()) {
            for (String word : Identifiers.keywords()) {
                String sql = "WITH q(@) AS (SELECT 1 AS @) SELECT q.@ FROM q, q AS @".replace("@", word);
                assertEquals(sqlite.of(sql) == null, GrammarTest.outcome(sql).startsWith("SYNTAX"), word);
                Expr.Column column = (Expr.Column) Parser.expression(Identifiers.quote(word));
                assertEquals(word, column.name().text());
            }
        }
    }

    @Test
    void namesIgnoreOnlyAsciiCase() {
        assertEquals("Äb_1", Identifiers.fold("ÄB_1"));
        assertTrue(Identifiers.same("Key", "kEY"));
        assertFalse(Identifiers.same("ä", "Ä"));
        assertFalse(Identifiers.same("[", "{"));
        assertEquals("key", Identifiers.quote("key"));
        assertEquals("\"1\"\"\"", Identifiers.quote("1\""));
    }

    @Test
    void damagedStatementsFailOnlyWithEngineErrors() {
        String[] words =
                ("WITH x ( a ) AS ( SELECT DISTINCT a b , CASE WHEN 1 THEN - 2 ELSE ? END FROM t LEFT JOIN u USING ( a ) "
                                + ", v ON a NOT BETWEEN 1 AND { fn ucase ( b ) } WHERE a LIKE 'x' { escape 'y' } OR a IN ( 1 , 2 ) "
                                + "GROUP BY a , b HAVING sum ( a ) OVER ( ORDER BY b ) UNION VALUES ( 1 ) ) SELECT * FROM x LIMIT 1")
                        .split(" ");
        Random random = new Random(7);
        int refused = 0;
        for (int i = 0; i < 5_000; i++) {
            List<String> damaged = new ArrayList<>(List.of(words));
            for (int edits = 1 + random.nextInt(2); edits > 0; edits--) {
                damaged.set(
                        random.nextInt(words.length), random.nextBoolean() ? "" : words[random.nextInt(words.length)]);
            }
            refused += GrammarTest.outcome(String.join(" ", damaged)).startsWith("SYNTAX") ? 1 : 0;
        }
        assertTrue(refused > 2_500 && refused < 5_000, "refused " + refused);
    }
}
