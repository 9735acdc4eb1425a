package org.sqlrite.tck.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.sql.ResultSet;
import java.sql.SQLException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class UpdatableResultSetConformanceTest extends JdbcFixture {
    private static final String ALL = "SELECT * FROM ITEM ORDER BY ID";

    @BeforeEach
    void items() throws SQLException {
        createItems();
    }

    private ResultSet updatable(int type) throws SQLException {
        return onFirstRow(
                connection.createStatement(type, ResultSet.CONCUR_UPDATABLE).executeQuery(ALL));
    }

    @Test
    void rowsAreUpdatedAndDeletedOnTheWayThrough() throws SQLException {
        ResultSet result = updatable(ResultSet.TYPE_FORWARD_ONLY);
        assertEquals(ResultSet.CONCUR_UPDATABLE, result.getConcurrency());
        result.updateString("NAME", "z");
        result.updateRow();
        result.next();
        result.deleteRow();
        result.next();
        result.updateNull(2);
        result.updateRow();
        assertFalse(result.next());
        assertRows(ALL, "1|z", "3|null");
    }

    @Test
    void anUpdateOfTheKeyIsSeenAndCanBeFollowedByAnother() throws SQLException {
        ResultSet result = updatable(ResultSet.TYPE_SCROLL_INSENSITIVE);
        result.updateInt(1, 9);
        result.updateRow();
        result.last();
        result.first();
        assertEquals(9, result.getInt(1));
        result.updateString(2, "z");
        result.updateRow();
        assertRows(ALL, "2|b", "3|c", "9|z");
    }

    @Test
    void aRowIsInsertedWithoutLosingThePlace() throws SQLException {
        ResultSet result = updatable(ResultSet.TYPE_SCROLL_INSENSITIVE);
        result.moveToInsertRow();
        result.updateInt(1, 4);
        result.insertRow();
        assertFails(result::deleteRow);
        result.moveToCurrentRow();
        assertEquals(1, result.getInt(1));
        assertFails(result::insertRow);
        assertRows(ALL, "1|a", "2|b", "3|c", "4|null");
    }

    @Test
    void changesThatAreCancelledOrLeftAreNotWritten() throws SQLException {
        ResultSet result = updatable(ResultSet.TYPE_SCROLL_INSENSITIVE);
        result.updateString(2, "y");
        result.cancelRowUpdates();
        result.updateRow();
        result.updateString(2, "z");
        result.next();
        result.updateRow();
        assertRows(ALL, "1|a", "2|b", "3|c");
    }

    @Test
    void refreshReadsTheRowAgain() throws SQLException {
        ResultSet result = updatable(ResultSet.TYPE_SCROLL_INSENSITIVE);
        db.execute("UPDATE ITEM SET NAME = 'z' WHERE ID = 1");
        result.refreshRow();
        assertEquals("z", result.getString(2));
    }

    @Test
    void aViolationLeavesTheRowAsItWas() throws SQLException {
        ResultSet result = updatable(ResultSet.TYPE_FORWARD_ONLY);
        result.updateString(2, "b");
        assertState("23505", result::updateRow);
        assertRows(ALL, "1|a", "2|b", "3|c");
    }

    @Test
    void aReadOnlyResultRefusesChanges() throws SQLException {
        ResultSet result = row(ALL);
        assertFails(() -> result.updateInt(1, 5));
        assertFails(result::deleteRow);
    }
}
