package org.sqlrite.tck.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.sql.Connection;
import java.sql.Date;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.TimeZone;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sqlrite.tck.TestDatabase;

@ParameterizedClass
@ValueSource(strings = {"UTC", "Asia/Kathmandu", "America/New_York", "Pacific/Chatham"})
class DateAndTimeTest extends JdbcFixture {
    private final TimeZone original = TimeZone.getDefault();

    @Parameter
    String zone;

    @BeforeEach
    void enterZone() throws SQLException {
        TimeZone.setDefault(TimeZone.getTimeZone(zone));
        db.closeConnections();
        connect();
        db.execute(
                "CREATE TABLE t (local TIMESTAMP DEFAULT CURRENT_TIMESTAMP, zoned TIMESTAMPTZ DEFAULT CURRENT_TIMESTAMP)");
    }

    @AfterEach
    void leaveZone() {
        TimeZone.setDefault(original);
    }

    private static ResultSet store(Connection target, Object value) throws SQLException {
        TestDatabase.execute(target, "DELETE FROM t");
        PreparedStatement insert = target.prepareStatement("INSERT INTO t VALUES (?, ?) RETURNING *");
        insert.setObject(1, value);
        insert.setObject(2, value);
        return onFirstRow(insert.executeQuery());
    }

    @Test
    void aDefaultedTimestampIsTheCurrentInstant() throws SQLException {
        ResultSet result = row("INSERT INTO t DEFAULT VALUES RETURNING *");
        for (int column = 1; column <= 2; column++) {
            assertEquals(
                    0,
                    Duration.between(result.getTimestamp(column).toInstant(), Instant.now())
                            .toMinutes());
        }
    }

    @Test
    void eitherSeparatorAndAnyNumberOfFractionDigitsParse() throws SQLException {
        for (String separator : List.of(" ", "T")) {
            for (int digits = 0; digits <= 9; digits++) {
                String time = "23:59:58" + (digits == 0 ? "" : "." + "123456789".substring(0, digits));
                LocalDateTime expected = LocalDateTime.parse("2024-02-29T" + time);
                String text = "2024-02-29" + separator + time;
                assertEquals(
                        expected, row("SELECT '" + text + "'").getTimestamp(1).toLocalDateTime());
                assertEquals(expected, store(connection, text).getObject(1, LocalDateTime.class));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2024-07-01 12:00:00.5",
                "1969-12-31 23:59:59.999999999",
                "1850-01-01 00:00:01",
                "1500-01-01 00:00:01",
                "0001-01-01 00:00:01",
                "9999-12-30 23:59:59"
            })
    void aTimestampAndItsLocalDateTimeAreOneValue(String text) throws SQLException {
        Timestamp timestamp = Timestamp.valueOf(text);
        ResultSet stored = store(connection, timestamp);
        assertEquals(text, stored.getString(1));
        assertEquals(timestamp, stored.getTimestamp(1));
        assertEquals(timestamp, stored.getTimestamp(2));
        PreparedStatement query = connection.prepareStatement("SELECT count(*) FROM t WHERE local = ?");
        query.setObject(1, timestamp.toLocalDateTime());
        assertRows(query.executeQuery(), "1");
        Date date = Date.valueOf(text.substring(0, 10));
        assertEquals(date, store(connection, date).getDate(1));
    }

    @Test
    void aWallClockTimeInADaylightSavingGapIsKept() throws SQLException {
        for (String gap : List.of("2024-03-10T02:30", "2024-09-29T03:00")) {
            assertEquals(
                    LocalDateTime.parse(gap),
                    store(connection, LocalDateTime.parse(gap)).getObject(1, LocalDateTime.class));
        }
    }

    @Test
    void instantsSurviveOnBothSidesOfAGapAndOfARepeatedHour() throws SQLException {
        for (String text : List.of(
                "2024-03-10T06:59:59Z", "2024-03-10T07:00:00Z", "2024-11-03T05:30:00Z", "2024-11-03T06:30:00Z")) {
            Instant instant = Instant.parse(text);
            for (Object value : List.of(instant, Timestamp.from(instant), instant.atOffset(ZoneOffset.ofHours(3)))) {
                ResultSet stored = store(connection, value);
                assertEquals(instant, stored.getTimestamp(2).toInstant());
                assertEquals(
                        LocalDateTime.ofInstant(instant, ZoneId.of(zone)), stored.getObject(1, LocalDateTime.class));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"Asia/Tokyo", "+09:00", "UTC+9"})
    void theConnectionsZoneOverridesTheJvms(String tokyo) throws SQLException {
        Connection other = db.connect("time_zone=" + tokyo);
        Timestamp timestamp = Timestamp.from(Instant.parse("2024-01-01T00:00:00Z"));
        ResultSet stored = store(other, timestamp);
        assertEquals("2024-01-01 09:00:00", stored.getString(1));
        assertEquals(timestamp, stored.getTimestamp(1));
        assertEquals(
                "2024-01-01 00:00:00", store(other, Date.valueOf("2024-01-01")).getString(1));
    }
}
