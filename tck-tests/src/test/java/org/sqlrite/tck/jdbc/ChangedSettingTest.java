package org.sqlrite.tck.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.Comparator;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.sqlrite.jdbc.SqlriteConnection;

/** A statement that has run, whether prepared or only cached by its text, follows what is changed afterwards. */
class ChangedSettingTest extends JdbcFixture {
    @Test
    void recursiveTriggers() throws SQLException {
        db.execute(
                "CREATE TABLE t (id INTEGER PRIMARY KEY)",
                "CREATE TABLE gone (id INTEGER)",
                "CREATE TRIGGER note AFTER DELETE ON t BEGIN INSERT INTO gone VALUES (old.id); END",
                "INSERT INTO t VALUES (1)");
        PreparedStatement replace = connection.prepareStatement("REPLACE INTO t VALUES (1)");
        int expected = 0;
        for (String setting : List.of("off", "on", "off", "on")) {
            db.execute("PRAGMA recursive_triggers = " + setting, "REPLACE INTO t SELECT 1");
            replace.execute();
            expected += setting.equals("on") ? 2 : 0;
            assertRows("SELECT count(*) FROM gone", Integer.toString(expected));
        }
    }

    @Test
    void foreignKeysAndTheirDeferral() throws SQLException {
        db.execute("CREATE TABLE p (id INTEGER PRIMARY KEY)", "CREATE TABLE c (p INTEGER REFERENCES p)");
        PreparedStatement orphan = connection.prepareStatement("INSERT INTO c VALUES (1)");
        assertState("23503", orphan::execute);
        db.execute("BEGIN", "PRAGMA defer_foreign_keys = on");
        orphan.execute();
        db.execute("ROLLBACK", "PRAGMA foreign_keys = off");
        orphan.execute();
        db.execute("DELETE FROM c", "PRAGMA foreign_keys = on");
        assertState("23503", orphan::execute);
    }

    @Test
    void timeZone() throws SQLException {
        PreparedStatement local = connection.prepareStatement("SELECT CAST('2024-01-01 00:00:00Z' AS TIMESTAMP)");
        for (int hours = 1; hours < 4; hours++) {
            db.execute("PRAGMA time_zone = '+0" + hours + ":00'");
            assertRows(local.executeQuery(), "2024-01-01 0" + hours + ":00:00");
        }
    }

    @Test
    void functionsAndCollations() throws SQLException {
        SqlriteConnection extended = connection.unwrap(SqlriteConnection.class);
        extended.createCollation("mine", Comparator.naturalOrder());
        PreparedStatement query = connection.prepareStatement("SELECT abs(-1), 'a' < 'b' COLLATE mine");
        assertRows(query.executeQuery(), "1|1");
        extended.createFunction("abs", 1, true, arguments -> 7);
        assertRows(query.executeQuery(), "7|1");
        extended.createCollation("mine", Comparator.reverseOrder());
        assertRows(query.executeQuery(), "7|0");
        assertEquals(List.of("7"), db.query("SELECT abs(-1)"));
        assertRows(db.connect().createStatement().executeQuery("SELECT abs(-1)"), "1");
    }
}
