package org.sqlrite.tck.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import java.io.ByteArrayInputStream;
import java.io.StringReader;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.sql.Types;
import java.time.Instant;
import java.util.Date;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Setters, updaters and escapes give the value that was meant, or refuse. */
class ExactValueTest extends JdbcFixture {
    private ResultSet editable(String sql) throws SQLException {
        return onFirstRow(connection
                .createStatement(ResultSet.TYPE_FORWARD_ONLY, ResultSet.CONCUR_UPDATABLE)
                .executeQuery(sql));
    }

    @Test
    void aFloatKeepsItsDigitsInADecimalAndItsBitsInAReal() throws SQLException {
        db.execute("CREATE TABLE t (a DECIMAL(20,8), b DECIMAL(20,8), c DECIMAL(20,8), d TEXT, e REAL)");
        PreparedStatement insert = connection.prepareStatement("INSERT INTO t VALUES (?, ?, ?, ?, ?)");
        insert.setFloat(1, 0.7f);
        insert.setObject(2, 0.7f);
        insert.setObject(3, 0.7f, Types.NUMERIC);
        insert.setFloat(4, 0.7f);
        insert.setFloat(5, 0.7f);
        insert.execute();
        assertRows("SELECT a, b, c, d FROM t", "0.70000000|0.70000000|0.70000000|0.7");
        assertEquals((double) 0.7f, row("SELECT e FROM t").getDouble(1));

        ResultSet result = editable("SELECT a, rowid FROM t");
        result.updateFloat(1, 123.45f);
        result.updateRow();
        assertRows("SELECT a FROM t", "123.45000000");
    }

    @Test
    void anInstantInTheRepeatedHourSurvivesEverySetter() throws SQLException {
        db.execute("PRAGMA time_zone = 'America/New_York'", "CREATE TABLE t (at TIMESTAMP WITH TIME ZONE)");
        PreparedStatement insert = connection.prepareStatement("INSERT INTO t VALUES (?), (?), (?), (?), (NULL)");
        for (String moment : new String[] {"2023-11-05T05:15:00Z", "2023-11-05T06:15:00Z"}) {
            Timestamp instant = Timestamp.from(Instant.parse(moment));
            insert.setObject(1, instant, Types.TIMESTAMP_WITH_TIMEZONE, 3);
            insert.setObject(2, instant, Types.TIMESTAMP, 0);
            insert.setObject(3, instant, Types.OTHER);
            insert.setObject(4, Date.from(instant.toInstant()));
            insert.execute();
            ResultSet unset = editable("SELECT at, rowid FROM t WHERE at IS NULL");
            unset.updateObject(1, instant, 3);
            unset.updateRow();
            assertRows("SELECT DISTINCT unixepoch(at) FROM t", Long.toString(instant.getTime() / 1000));
            db.execute("DELETE FROM t");
        }
    }

    @Test
    void aStreamThatMustHaveItsStatedLengthIsNotCut() throws SQLException {
        PreparedStatement length = connection.prepareStatement("SELECT length(?)");
        assertState("22023", () -> length.setObject(1, new ByteArrayInputStream(new byte[5]), Types.BLOB, 4));
        assertState("22023", () -> length.setObject(1, new StringReader("abcde"), Types.CLOB, 4));
        assertState("22023", () -> length.setBlob(1, new ByteArrayInputStream(new byte[5]), 4));
        assertState("22023", () -> length.setClob(1, new StringReader("abcde"), 4));
        length.setObject(1, new StringReader("abcde"), Types.CLOB, 0);
        assertRows(length.executeQuery(), "5");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {fn ROUND(1250, -2)}                        | 1300.0
            {fn ROUND(-1249.9, -2)}                     | -1200.0
            {fn ROUND(CAST(15.5 AS DECIMAL(4,1)), -1)}  | 20
            {fn ROUND(1.25, 1)}                         | 1.3
            {fn ROUND(5, -9000)}                        | 0.0
            round(1250, -2)                             | 1250.0
            {fn MOD(9007199254740993, 2)}               | 1
            {fn MOD(-7, 3)}                             | -1
            {fn MOD(7.5, 2)}                            | 1.5
            {fn MOD(7, 0)}                              | null
            """)
    void numericEscapesFollowJdbc(String expression, String expected) throws SQLException {
        assertRows("SELECT " + expression, expected);
    }

    @Test
    void aSeedDecidesWhatRandGives() throws SQLException {
        assertEquals(db.query("SELECT {fn RAND(3)}"), db.query("SELECT {fn RAND(1 + 2)}"));
        assertNotEquals(db.query("SELECT {fn RAND(3)}"), db.query("SELECT {fn RAND(4)}"));
    }

    @Test
    void aSnippetIsHtmlOnlyWithTheDefaultMarkers() throws SQLException {
        db.execute(
                "CREATE TABLE d (body TEXT)",
                "CREATE INDEX words ON d USING fts (body)",
                "INSERT INTO d VALUES ('<i a=\"''\">fish & chips')");
        assertRows("SELECT fts_snippet(body, 'fish') FROM d", "&lt;i a=&quot;&#39;&quot;&gt;<b>fish</b> &amp; chips");
        assertRows("SELECT fts_snippet(body, 'fish', 'any', '[', ']') FROM d", "<i a=\"'\">[fish] & chips");
    }
}
