package org.sqlrite.tck.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sqlrite.tck.Sql;

/** Statements that differ only in the literals of their WHERE share a plan, and nothing may show that. */
class LiteralStatementTest {
    private static final List<String> LITERALS = List.of(
            "1",
            "2",
            "'2'",
            "'b'",
            "'B'",
            "'it''s'",
            "0",
            "2.0",
            "'2024-01-02'",
            "1704153600000",
            "'true'",
            "'1.50'",
            "''");

    private Connection db;

    @BeforeEach
    void fill() throws SQLException {
        db = DriverManager.getConnection("jdbc:sqlrite::memory:?time_zone=UTC");
        Sql.run(
                db,
                "CREATE TABLE t (id INTEGER PRIMARY KEY, s TEXT COLLATE NOCASE, a, d DATE, m DECIMAL(5, 2), f BOOLEAN)",
                "INSERT INTO t VALUES (1, 'b', 2, '2024-01-02', 1.5, TRUE), (2, '2', '2', '2024-01-03', 2, FALSE),"
                        + " (3, 'it''s', NULL, NULL, NULL, NULL)");
    }

    @AfterEach
    void close() throws SQLException {
        db.close();
    }

    /** Parentheses around a literal keep it in the text. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "SELECT id FROM t WHERE id = #",
                "SELECT id, 1, 'x' FROM t WHERE s = # OR t.a = # ORDER BY 1 DESC LIMIT 2",
                "SELECT id FROM t WHERE d >= # AND m <> #;",
                "SELECT id FROM t WHERE f = # OR m < # + 1",
                "SELECT id FROM t WHERE s = # COLLATE BINARY",
                "SELECT id FROM t WHERE id BETWEEN 1 AND id = #AND id < 9",
                "SELECT id FROM t WHERE CASE WHEN id > 0 AND s = # AND 1 THEN 1 END",
                "SELECT id FROM t WHERE a = # UNION SELECT id > 1 AND id = 2 FROM t WHERE NOT s = #",
                "SELECT id > 1 AND id = 2 AND 1, count(*) FROM t WHERE id > # GROUP BY id > 1 AND id = 2 AND 1",
                "UPDATE t SET a = a WHERE id = # RETURNING id > 0 AND id = 2 AND 1"
            })
    void theAnswerAndItsLabelsAreThoseOfTheLiteral(String shape) throws SQLException {
        for (String literal : LITERALS) {
            String spaced = Character.isDigit(literal.charAt(0)) ? literal + " " : literal;
            assertEquals(answer(shape.replace("#", "(" + literal + ")")), answer(shape.replace("#", spaced)), literal);
        }
    }

    @Test
    void resultsThatShareAPlanStayApartAndHaveNoParameters() throws SQLException {
        List<ResultSet> open = new ArrayList<>();
        for (int id = 0; id < 3; id++) {
            PreparedStatement query = db.prepareStatement("SELECT id FROM t WHERE id > " + id);
            assertEquals(0, query.getParameterMetaData().getParameterCount());
            assertEquals("id", query.getMetaData().getColumnLabel(1));
            open.add(query.executeQuery());
        }
        for (int id = 0; id < 3; id++) {
            assertTrue(open.get(id).next());
            assertEquals(id + 1, open.get(id).getInt(1));
        }
    }

    @Test
    void aPartialIndexStillServesAndAnErrorKeepsItsPlace() throws SQLException {
        Sql.run(db, "CREATE INDEX some ON t (a) WHERE s = 'b'");
        for (int a = 0; a < 4; a++) {
            String query = "SELECT count(*) FROM t INDEXED BY some WHERE s = 'b' AND a = " + a;
            assertEquals(a == 2 ? 1 : 0, Sql.number(db, query));
            String wrong = "SELECT 1 FROM t WHERE id = 100" + a + " ORDER 1";
            String message =
                    assertThrows(SQLException.class, () -> answer(wrong)).getMessage();
            assertTrue(message.contains("column " + wrong.length()), message);
        }
    }

    private List<String> answer(String sql) throws SQLException {
        List<String> cells = new ArrayList<>();
        try (Statement statement = db.createStatement();
                ResultSet rows = statement.executeQuery(sql)) {
            while (rows.next()) {
                for (int i = 1; i <= rows.getMetaData().getColumnCount(); i++) {
                    cells.add(rows.getMetaData().getColumnLabel(i) + "=" + rows.getString(i));
                }
            }
        }
        return cells;
    }
}
