package org.sqlrite.tck.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.sql.Types;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.GregorianCalendar;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.sqlrite.tck.Sql;
import org.sqlrite.tck.TestDatabase;

/** A date or time that is bound beside a number, and a number beside a date or time, are milliseconds since 1970. */
class BoundMomentTest {
    private static final ZoneId ZONE = ZoneId.of("Europe/Berlin");
    private static final Instant MIDDLE = Instant.parse("2024-06-01T10:00:00.250Z");

    @RegisterExtension
    final TestDatabase db = TestDatabase.memory();

    private Connection connection;

    @BeforeEach
    void threeRowsADayApart() throws SQLException {
        connection = db.connect("time_zone=" + ZONE);
        Sql.run(
                connection,
                "CREATE TABLE t (ms INTEGER, r REAL, ts TIMESTAMP, tz TIMESTAMPTZ, d DATE, s TEXT, odd SMALLDATETIME)");
        for (int day = -1; day <= 1; day++) {
            Instant at = MIDDLE.plus(Duration.ofDays(day));
            long ms = at.toEpochMilli();
            Timestamp stamp = Timestamp.from(at);
            Sql.update(
                    connection,
                    "INSERT INTO t VALUES (?, ?, ?, ?, ?, ?, ?)",
                    ms,
                    ms,
                    at,
                    at,
                    LocalDate.ofInstant(at, ZONE),
                    stamp,
                    stamp);
        }
    }

    static Stream<Object> middle() {
        return Stream.of(
                Timestamp.from(MIDDLE),
                java.util.Date.from(MIDDLE),
                GregorianCalendar.from(MIDDLE.atZone(ZONE)),
                MIDDLE,
                MIDDLE.atOffset(ZoneOffset.ofHours(-7)),
                LocalDateTime.ofInstant(MIDDLE, ZONE),
                MIDDLE.toEpochMilli());
    }

    @ParameterizedTest
    @MethodSource("middle")
    void everyWayToCompareFindsTheSameRow(Object middle) throws SQLException {
        for (String index : List.of(
                "SELECT 1", "CREATE INDEX a ON t (ms)", "CREATE INDEX b ON t (ts)", "CREATE INDEX c ON t (tz)")) {
            Sql.run(connection, index);
            for (String value : List.of("ms", "r", "ts", "tz", "ms + 0", "coalesce(ms, 0)", "coalesce(ts, tz)")) {
                for (String test : List.of(
                        "@ < ?1",
                        "?1 < @",
                        "@ = ?1",
                        "@ IN (?1, NULL)",
                        "@ BETWEEN ?1 AND ?1",
                        "@ IN (SELECT ?1)",
                        "@ = coalesce(?1, NULL)")) {
                    String condition = test.replace("@", value);
                    assertEquals(
                            1, Sql.number(connection, "SELECT count(*) FROM t WHERE " + condition, middle), condition);
                }
            }
        }
        assertEquals(
                1,
                Sql.number(connection, "SELECT count(*) FROM (SELECT 1 FROM t GROUP BY d HAVING max(ms) > ?)", middle));
        assertEquals(
                1,
                Sql.number(
                        connection,
                        "WITH p AS (SELECT ? AS at ORDER BY 1) SELECT count(*) FROM t CROSS JOIN p WHERE ms < at",
                        middle));
        assertEquals(2, Sql.number(connection, "SELECT count(*) FROM t WHERE d < ?", middle));
    }

    @Test
    void theRepeatedHourKeepsItsInstant() throws SQLException {
        Instant second = Instant.parse("2024-10-27T01:30:00Z");
        Sql.update(connection, "UPDATE t SET ms = ?", second.toEpochMilli());
        assertEquals(3, Sql.number(connection, "SELECT count(*) FROM t WHERE ms = ?", Timestamp.from(second)));
    }

    @Test
    void textStaysText() throws SQLException {
        assertEquals(3, Sql.number(connection, "SELECT count(*) FROM t WHERE ms < ?", "2024-06-01 12:00:00"));
        assertEquals(
                1, Sql.number(connection, "SELECT count(*) FROM t WHERE s = ?1 AND odd = ?1", Timestamp.from(MIDDLE)));
        try (PreparedStatement count = connection.prepareStatement("SELECT count(*) FROM t WHERE ms < ?")) {
            count.setObject(1, MIDDLE, Types.VARCHAR);
            assertEquals(List.of("3"), TestDatabase.rows(count.executeQuery()));
            count.setObject(1, "2024-06-01 12:00:00", Types.TIMESTAMP);
            assertEquals(List.of("1"), TestDatabase.rows(count.executeQuery()));
        }
    }

    @Test
    void aBoundDateMovesByDaysAndABoundNumberMovesADate() throws SQLException {
        assertEquals(
                1, Sql.number(connection, "SELECT count(*) FROM t WHERE d > ? - 1", LocalDate.parse("2024-06-02")));
        assertEquals(
                java.sql.Date.valueOf("2024-06-04"),
                Sql.rows(connection, "SELECT max(d) + ? FROM t", 2).get(0).get(0));
        assertEquals(
                Timestamp.class,
                Sql.rows(connection, "SELECT max(d) + ? FROM t", 0.5)
                        .get(0)
                        .get(0)
                        .getClass());
        assertEquals("never", Sql.text(connection, "SELECT coalesce(max(d), ?) FROM t WHERE 0", "never"));
    }

    @Test
    void aLargeIntegerAmongRealsKeepsItsDigits() throws SQLException {
        assertEquals(
                List.of(List.of(Long.MAX_VALUE), List.of(2.0), List.of(0.5)),
                Sql.rows(connection, "VALUES (9223372036854775807), (2), (0.5)"));
    }
}
