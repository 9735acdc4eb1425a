package org.sqlrite.engine.sql.parser;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sqlrite.engine.sql.ast.Change;
import org.sqlrite.engine.sql.ast.Expr;
import org.sqlrite.engine.sql.ast.Query;
import org.sqlrite.engine.value.Value;

class LiteralInsertTest {
    @Test
    void theValuesAreThoseThatTheParserReads() {
        Random random = new Random(1);
        for (int i = 0; i < 2000; i++) {
            String sql = "insert OR IGNORE into \"a'b\"(x, y) values( 'it''s' , null,-" + random.nextInt(1000) + ", "
                    + random.nextInt(100_000) + "." + random.nextInt(1_000_000_000) + ",'', -.5, 7.);";
            Template insert = LiteralInsert.match(sql);
            assertEquals("insert OR IGNORE into \"a'b\"(x, y) values(?,?,?,?,?,?,?)", insert.sql());
            Query.Values parsed = (Query.Values)
                    ((Change.Insert) Parser.parse(sql).statement()).source().body();
            assertEquals(
                    parsed.rows().get(0).stream()
                            .map(literal -> ((Expr.Literal) literal).value())
                            .toList(),
                    Arrays.stream(insert.values()).map(Value::toObject).toList());
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "INSERT INTO t VALUES (1), (2)",
                "INSERT INTO t VALUES (1) RETURNING *",
                "INSERT INTO t VALUES (1); DELETE FROM t WHERE (1)",
                "INSERT INTO t VALUES (1 + 2)",
                "INSERT INTO t VALUES (1e5)",
                "INSERT INTO t VALUES (0x10)",
                "INSERT INTO t VALUES (1234567890123456)",
                "INSERT INTO t VALUES (nullif(1, 2))",
                "INSERT INTO t VALUES (?)",
                "INSERT INTO t VALUES ()",
                "INSERT INTO t VALUES ('open)",
                "INSERT INTO t -- VALUES (1)",
                "INSERT INTO t SELECT ? UNION VALUES (1)",
                "INSERT INTO t DEFAULT VALUES"
            })
    void anythingElseIsLeftToTheParser(String sql) {
        assertNull(LiteralInsert.match(sql));
    }
}
