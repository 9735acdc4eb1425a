package org.sqlrite.tck.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.sql.Date;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLDataException;
import java.sql.SQLException;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.util.Calendar;
import java.util.List;
import java.util.TimeZone;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ResultSetConformanceTest extends JdbcFixture {
    private static final String IDS = "SELECT ID FROM ITEM ORDER BY ID";

    @BeforeEach
    void items() throws SQLException {
        createItems();
    }

    @Test
    void aForwardResultKnowsWhereItIs() throws SQLException {
        ResultSet result = statement.executeQuery(IDS);
        assertTrue(result.isBeforeFirst());
        for (int row = 1; row <= 3; row++) {
            assertTrue(result.next());
            assertEquals(row == 1, result.isFirst());
            assertEquals(row == 3, result.isLast());
            assertEquals(row, result.getRow());
            assertEquals(row, result.getInt(1));
        }
        assertFalse(result.next());
        assertTrue(result.isAfterLast());
        assertEquals(0, result.getRow());
    }

    @Test
    void anEmptyResultIsNeitherBeforeNorAfterItsRows() throws SQLException {
        ResultSet result = statement.executeQuery("SELECT * FROM ITEM WHERE ID = 0");
        assertFalse(result.isBeforeFirst());
        assertFalse(result.next());
        assertFalse(result.isAfterLast());
    }

    @Test
    void gettersNeedARowAndAColumn() throws SQLException {
        ResultSet result = statement.executeQuery("SELECT ID FROM ITEM WHERE ID = 1");
        assertFails(() -> result.getInt(1));
        result.next();
        assertFails(() -> result.getInt(0));
        assertFails(() -> result.getInt(2));
        assertFails(() -> result.getInt("MISSING"));
        result.next();
        assertFails(() -> result.getInt(1));
    }

    @Test
    void aLabelInAnyCaseFindsTheFirstMatch() throws SQLException {
        ResultSet result = row("SELECT ID AS X, NAME AS X, NAME FROM ITEM ORDER BY ID");
        assertEquals(1, result.findColumn("x"));
        assertEquals("a", result.getString("nAmE"));
    }

    @Test
    void aScrollingResultMovesAnywhere() throws SQLException {
        ResultSet result = connection
                .createStatement(ResultSet.TYPE_SCROLL_INSENSITIVE, ResultSet.CONCUR_READ_ONLY)
                .executeQuery(IDS);
        db.execute("DELETE FROM ITEM");
        assertTrue(result.last());
        assertEquals(3, result.getRow());
        assertTrue(result.previous());
        assertEquals(2, result.getInt(1));
        assertTrue(result.absolute(-3));
        assertTrue(result.isFirst());
        assertTrue(result.relative(2));
        assertEquals(3, result.getInt(1));
        assertFalse(result.absolute(9));
        assertTrue(result.isAfterLast());
        assertTrue(result.previous());
        assertTrue(result.isLast());
        assertFalse(result.relative(-9));
        assertTrue(result.isBeforeFirst());
        assertRows(result, "1", "2", "3");
    }

    @Test
    void aForwardOnlyResultDoesNotScroll() throws SQLException {
        ResultSet result = row(IDS);
        assertFails(result::previous);
        assertFails(result::first);
    }

    @Test
    void anOpenResultKeepsItsRowsThroughWrites() throws SQLException {
        connection.setAutoCommit(false);
        db.execute("INSERT INTO ITEM VALUES (4, 'd')");
        ResultSet result = row("SELECT ID, NAME FROM ITEM ORDER BY ID");
        db.execute("DELETE FROM ITEM");
        assertEquals("a", result.getString(2));
        assertRows(result, "2|b", "3|c", "4|d");
    }

    @Test
    void nullIsZeroOrNullAndWasNullSaysSo() throws SQLException {
        db.execute("CREATE TABLE N (I INT, D DECIMAL(9, 2), T TIMESTAMP, ONE INT)", "INSERT INTO N (ONE) VALUES (1)");
        ResultSet result = row("SELECT * FROM N");
        assertEquals(0, result.getInt(1));
        assertTrue(result.wasNull());
        assertEquals(1, result.getInt(4));
        assertFalse(result.wasNull());
        assertNull(result.getBigDecimal(2));
        assertTrue(result.wasNull());
        assertFalse(result.getBoolean(1));
        assertNull(result.getTimestamp(3));
        assertNull(result.getObject(1, Integer.class));
        assertNull(result.getObject(3, LocalDateTime.class));
    }

    @Test
    void numbersAndTextConvertToEachOther() throws SQLException {
        ResultSet result = row("SELECT 42 AS N, '42' AS T, 2.5 AS R, 'true' AS B");
        for (String label : List.of("N", "T")) {
            assertEquals(42, result.getByte(label));
            assertEquals(42, result.getShort(label));
            assertEquals(42, result.getLong(label));
            assertEquals(42f, result.getFloat(label));
            assertEquals(42d, result.getDouble(label));
            assertEquals(new BigDecimal(42), result.getBigDecimal(label));
            assertEquals("42", result.getString(label));
            assertEquals(BigInteger.valueOf(42), result.getObject(label, BigInteger.class));
        }
        assertEquals("2.5", result.getString("R"));
        assertTrue(result.getBoolean("B"));
    }

    @Test
    void textThatIsNoNumberIsADataError() throws SQLException {
        ResultSet result = row("SELECT '12abc'");
        assertState("22018", () -> result.getInt(1));
        assertState("22018", () -> result.getDouble(1));
    }

    @Test
    void narrowingThatLosesAValueIsRefused() throws SQLException {
        ResultSet result = row("SELECT 1099511627776, 300, 1e30");
        assertEquals(1L << 40, result.getLong(1));
        assertTrue(assertThrows(SQLDataException.class, () -> result.getInt(1))
                .getSQLState()
                .startsWith("22"));
        assertThrows(SQLDataException.class, () -> result.getByte(2));
        assertThrows(SQLDataException.class, () -> result.getLong(3));
    }

    static Stream<Object[]> values() {
        return Stream.of(new Object[][] {
            {"BIGINT", Long.MIN_VALUE},
            {"INTEGER", Integer.MAX_VALUE},
            {"SMALLINT", (short) -7},
            {"DOUBLE PRECISION", 0.1},
            {"REAL", 0.1f},
            {"BOOLEAN", true},
            {"VARCHAR(20)", "h\u00e9 '\ud83d\ude00'"},
            {"DECIMAL(3, 2)", new BigDecimal("3.14")},
            {"DECIMAL(30, 10)", new BigDecimal("12345678901234567890.1234567891")},
            {"UUID", UUID.fromString("123e4567-e89b-12d3-a456-426614174000")},
            {"DATE", LocalDate.of(2024, 2, 29)},
            {"TIME(9)", LocalTime.of(1, 2, 3, 456_789_123)},
            {"TIMESTAMP(9)", LocalDateTime.of(2024, 2, 29, 1, 2, 3, 456_789_123)},
            {"TIMESTAMP WITH TIME ZONE", OffsetDateTime.parse("2024-02-29T01:02:03.5Z")},
            {"TIMESTAMP WITH TIME ZONE", Instant.parse("1969-12-31T23:59:59.999999Z")},
            {"DATE", Date.valueOf("2024-02-29")},
            {"TIME", Time.valueOf("23:59:58")},
            {"TIMESTAMP(9)", Timestamp.valueOf("2024-02-29 23:59:58.123456789")}
        });
    }

    @ParameterizedTest
    @MethodSource("values")
    void aValueComesBackAsItWentIn(String type, Object value) throws SQLException {
        db.execute("CREATE TABLE V (X " + type + ")");
        PreparedStatement insert = connection.prepareStatement("INSERT INTO V VALUES (?)");
        insert.setObject(1, value);
        insert.executeUpdate();
        PreparedStatement query = connection.prepareStatement("SELECT X FROM V WHERE X = ?");
        query.setObject(1, value);
        ResultSet result = onFirstRow(query.executeQuery());
        assertEquals(value, result.getObject("X", value.getClass()));
        assertEquals(
                result.getMetaData().getColumnClassName(1),
                result.getObject(1).getClass().getName());
    }

    @Test
    void aCalendarGivesTheZoneOfAWallClockTime() throws SQLException {
        Calendar kathmandu = Calendar.getInstance(TimeZone.getTimeZone("Asia/Kathmandu"));
        Timestamp instant = Timestamp.from(Instant.parse("2024-02-29T20:00:00Z"));
        db.execute("CREATE TABLE W (TS TIMESTAMP, D DATE, T TIME)");
        PreparedStatement insert = connection.prepareStatement("INSERT INTO W VALUES (?, ?, ?)");
        insert.setTimestamp(1, instant, kathmandu);
        insert.setDate(2, new Date(instant.getTime()), kathmandu);
        insert.setTime(3, new Time(instant.getTime()), kathmandu);
        insert.executeUpdate();
        ResultSet result = row("SELECT * FROM W");
        assertEquals(instant, result.getTimestamp(1, kathmandu));
        assertEquals(
                Instant.parse("2024-02-29T18:15:00Z").toEpochMilli(),
                result.getDate(2, kathmandu).getTime());
        assertRows("SELECT * FROM W", "2024-03-01 01:45:00|2024-03-01|01:45:00");
    }
}
