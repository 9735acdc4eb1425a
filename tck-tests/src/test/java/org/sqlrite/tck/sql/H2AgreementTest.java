package org.sqlrite.tck.sql;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.sqlrite.tck.Sql;

/** Generated statements must give the same rows, or fail in the same class of SQLState, in the standard dialect and in H2. */
class H2AgreementTest {
    private static final int STATEMENTS = Integer.getInteger("h2.statements", 3000);

    private static final String[] SCHEMA = {
        "CREATE TABLE t (id INT PRIMARY KEY, i INT, b BIGINT, s VARCHAR(6), d DATE, ts TIMESTAMP(3), e ENUM('low', 'mid', 'high'))",
        "CREATE TABLE u (k INT PRIMARY KEY, s VARCHAR(6), n SMALLINT, ts TIMESTAMP(1))",
        "CREATE INDEX by_text ON t (s)",
        """
        INSERT INTO t VALUES (1, 0, 5, 'Apple', '2024-02-29', '2024-02-29 23:59:59.9996', 'mid'),
            (2, 7, -9223372036854775807, 'émile', '2023-12-31', '2023-01-31 00:00:00', 'low'),
            (3, -3, 4000000000, 'a%b_c', '2000-01-01', '1999-12-31 12:30:45.5', 'high'),
            (4, 2147483647, 0, '', '2024-03-31', '2024-03-31 06:07:08.123', 'low'),
            (5, NULL, NULL, NULL, NULL, NULL, NULL), (6, 7, 1, 'apple', '2024-02-29', '2024-01-01 00:00:00.001', 'high')"""
    };

    /** Each capital in angle brackets is replaced by one of its forms. The first three forms of each end the recursion. */
    private static final Map<Character, List<String>> FORMS = Map.of(
            'I',
                    List.of(
                            "i",
                            "b",
                            "<N>",
                            "(<I> + <I>)",
                            "(<I> - <I>)",
                            "(<I> * <I>)",
                            "(<I> / <I>)",
                            "(-<I>)",
                            "mod(b, CAST(<I> AS BIGINT))",
                            "CAST(<I> AS SMALLINT)",
                            "CAST(<I> AS BIGINT)",
                            "datediff(<U>, <T>, <T>)",
                            "char_length(<S>)",
                            "CASE WHEN <P> THEN <I> ELSE <I> END",
                            "bitxor(b, CAST(<I> AS BIGINT))"),
            'N', List.of("0", "2", "13"),
            'S',
                    List.of(
                            "s",
                            "'É_x'",
                            "chr(65 + id)",
                            "upper(<S>)",
                            "lower(<S>)",
                            "(<S> || <S>)",
                            "CAST(<S> AS VARCHAR(2))",
                            "CAST(<I> AS VARCHAR)",
                            "regexp_replace(<S>, '([a-m])', '$1$1')",
                            "to_char(<T>, 'YYYY-MM-DD HH24:MI:SS.FF3 Q IW')",
                            "to_char(d, 'DD Dy FMMonth')",
                            "to_char(id * 123.456, '9,990.00')",
                            "formatdatetime(<T>, 'yyyy/MM/dd HH:mm')"),
            'T',
                    List.of(
                            "ts",
                            "CAST(d AS TIMESTAMP)",
                            "TIMESTAMP '2024-01-31 10:00:00'",
                            "dateadd(<U>, <N>, <T>)",
                            "date_trunc(<U>, <T>)",
                            "(<T> + INTERVAL '<N>' MONTH)",
                            "(<T> - INTERVAL '1 02:03:04.5' DAY TO SECOND)",
                            "CAST(<T> AS TIMESTAMP(0))",
                            "CAST(d - INTERVAL '<N>' DAY AS TIMESTAMP)"),
            'U', List.of("YEAR", "QUARTER", "MONTH", "DAY", "HOUR", "MINUTE", "SECOND", "MILLISECOND"),
            'C', List.of("=", "<>", "<", "<=", ">", ">="),
            'P',
                    List.of(
                            "s LIKE 'a%'",
                            "s LIKE '_\\%%'",
                            "s ILIKE 'É%'",
                            "i <C> <N>",
                            "s <C> <S>",
                            "ts <C> <T>",
                            "i <C> ALL (SELECT i FROM t WHERE id < <N>)",
                            "i <C> ANY (SELECT i FROM t WHERE id > <N>)",
                            "id <C> ALL (SELECT o.id FROM t o WHERE o.i = t.i)"),
            'Q',
                    List.of(
                            "SELECT <I> FROM t ORDER BY id",
                            "SELECT <S> FROM t ORDER BY id",
                            "SELECT <T> FROM t ORDER BY id",
                            "SELECT id FROM t WHERE <P> ORDER BY id",
                            "SELECT count(DISTINCT (i, <S>)) FROM t",
                            "SELECT listagg(<S>, '+') WITHIN GROUP (ORDER BY e, id DESC) FROM t",
                            "SELECT DISTINCT ON (d) id, <S> AS x FROM t ORDER BY d, x, id",
                            "SELECT i FROM t ORDER BY i DESC OFFSET <N> ROWS FETCH FIRST 2 ROWS WITH TIES",
                            "MERGE INTO u KEY (k) SELECT mod(id, 4), <S>, id, <T> FROM t ORDER BY id",
                            "MERGE INTO u USING (SELECT id + <N> AS id, <S> AS s FROM t) v ON k = v.id WHEN MATCHED AND n > <N> THEN DELETE"
                                    + " WHEN MATCHED THEN UPDATE SET n = n + 1 WHEN NOT MATCHED THEN INSERT (k, s, n) VALUES (v.id, v.s, 0)",
                            "SELECT * FROM u ORDER BY k"));

    private final Random random = new Random(17);

    @Test
    void generatedStatementsAgree() throws SQLException {
        try (Connection ours = DriverManager.getConnection("jdbc:sqlrite::memory:?dialect=standard");
                Connection h2 = DriverManager.getConnection("jdbc:h2:mem:")) {
            Sql.run(ours, SCHEMA);
            Sql.run(h2, SCHEMA);
            List<String> differences = new ArrayList<>();
            for (int i = 0; i < STATEMENTS && differences.size() < 8; i++) {
                String sql = expand('Q', 0);
                Object expected = outcome(h2, sql);
                Object given = outcome(ours, sql);
                if (!expected.equals(given)) {
                    differences.add(sql + "\n  H2:   " + expected + "\n  here: " + given);
                }
            }
            assertEquals("", String.join("\n", differences));
        }
    }

    private String expand(char kind, int depth) {
        List<String> forms = FORMS.get(kind);
        String form = forms.get(random.nextInt(depth > 2 ? 3 : forms.size()));
        return Pattern.compile("<([A-Z])>")
                .matcher(form)
                .replaceAll(
                        part -> Matcher.quoteReplacement(expand(part.group(1).charAt(0), depth + 1)));
    }

    private static Object outcome(Connection db, String sql) {
        try (Statement statement = db.createStatement()) {
            return statement.execute(sql) ? Sql.rows(statement.getResultSet()) : statement.getUpdateCount();
        } catch (SQLException e) {
            return "error " + e.getSQLState().substring(0, 2);
        }
    }
}
