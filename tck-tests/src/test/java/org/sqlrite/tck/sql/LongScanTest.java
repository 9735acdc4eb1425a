package org.sqlrite.tck.sql;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.sqlrite.tck.Sql;

/** Scans of many pages are decoded a page at a time, which the small tables of other tests never reach. */
class LongScanTest {
    private static final List<String> COLUMNS = List.of("a", "s", "b", "r", "x", "c", "late");
    private static final List<String> BOUNDS = List.of(
            "0",
            "5",
            "-3",
            "70",
            "20000",
            "2.5",
            "'7'",
            "NULL",
            "9223372036854775807",
            "-9223372036854775808",
            "1 << 40");

    @Test
    void filtersOverRowsOfEveryShapeGiveSqlitesAnswers() throws SQLException {
        Random random = new Random(1);
        ExpressionGenerator choices = new ExpressionGenerator(random);
        try (Connection ours = DriverManager.getConnection("jdbc:sqlrite::memory:");
                Connection sqlite = DriverManager.getConnection("jdbc:sqlite::memory:")) {
            for (Connection each : List.of(ours, sqlite)) {
                Sql.run(each, """
                        CREATE TABLE t (id INTEGER PRIMARY KEY, a INTEGER, s TEXT, b INTEGER, r REAL, x, c INTEGER)""", """
                        WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 4000)
                        INSERT INTO t SELECT i, nullif(i * 7 % 100 - 10, 4),
                            iif(i % 11 = 0, NULL, printf('%.*c', iif(i % 900 = 0, 2000, iif(i % 50 = 0, 200, i % 5)), 'z')),
                            iif(i % 13 = 0, NULL, (i % 7 - 3) << (i % 61)), i / 4.0, iif(i % 3, i, x'0102'), i * i % 30000 FROM n""", "ALTER TABLE t ADD late INTEGER", "UPDATE t SET late = id % 9 WHERE id > 1500");
            }
            for (int i = 0; i < 300; i++) {
                String where = Stream.generate(() -> choices.pick(List.of("a", "b", "c", "late", "id", "r")) + " "
                                + choices.pick(List.of("<", "<=", "=", ">", ">=", "<>")) + " " + choices.pick(BOUNDS))
                        .limit(1 + random.nextInt(3))
                        .collect(Collectors.joining(" AND "));
                String sql = "SELECT count(*) || '/' || total(id * length(quote(" + choices.pick(COLUMNS)
                        + "))) || '/' || quote(max(" + choices.pick(COLUMNS) + ")) FROM t WHERE " + where;
                assertEquals(Sql.text(sqlite, sql), Sql.text(ours, sql), sql);
            }
        }
    }
}
