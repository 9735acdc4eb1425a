package org.sqlrite.tck.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.sqlrite.tck.TestDatabase;

class ConnectionConformanceTest extends JdbcFixture {
    private static final String COUNT = "SELECT COUNT(*) FROM ITEM";

    @BeforeEach
    void items() throws SQLException {
        createItems();
    }

    @Test
    void aNewConnectionCommitsEachStatement() throws SQLException {
        assertTrue(connection.getAutoCommit());
        statement.executeUpdate("DELETE FROM ITEM");
        assertEquals(List.of("0"), TestDatabase.query(db.connect(), COUNT));
    }

    @Test
    void othersSeeATransactionOnlyOnceItCommits() throws SQLException {
        Connection other = db.connect();
        connection.setAutoCommit(false);
        statement.executeUpdate("DELETE FROM ITEM WHERE ID = 1");
        assertEquals(List.of("3"), TestDatabase.query(other, COUNT));
        connection.commit();
        assertEquals(List.of("2"), TestDatabase.query(other, COUNT));
    }

    @Test
    void rollbackUndoesTheTransactionAndStartsAnother() throws SQLException {
        connection.setAutoCommit(false);
        for (int i = 0; i < 2; i++) {
            statement.executeUpdate("DELETE FROM ITEM");
            connection.rollback();
            assertRows(COUNT, "3");
        }
    }

    @Test
    void turningAutoCommitOnCommits() throws SQLException {
        connection.setAutoCommit(false);
        statement.executeUpdate("DELETE FROM ITEM");
        connection.setAutoCommit(true);
        assertEquals(List.of("0"), TestDatabase.query(db.connect(), COUNT));
    }

    @Test
    void endingAnEmptyTransactionIsHarmless() throws SQLException {
        connection.setAutoCommit(false);
        connection.commit();
        connection.rollback();
        assertFalse(connection.getAutoCommit());
    }

    @Test
    void transactionCallsFailInAutoCommitMode() {
        assertFails(connection::commit);
        assertFails(connection::rollback);
        assertFails(connection::setSavepoint);
    }

    @Test
    void aFailedStatementUndoesOnlyItself() throws SQLException {
        connection.setAutoCommit(false);
        statement.executeUpdate("INSERT INTO ITEM VALUES (4, 'd')");
        assertFails(() -> statement.executeUpdate("INSERT INTO ITEM VALUES (5, 'e'), (1, 'f')"));
        connection.commit();
        assertRows("SELECT ID FROM ITEM WHERE ID > 3", "4");
    }

    @Test
    void savepointsNestAndCanBeRolledBackToTwice() throws SQLException {
        connection.setAutoCommit(false);
        statement.executeUpdate("DELETE FROM ITEM WHERE ID = 1");
        Savepoint outer = connection.setSavepoint("outer1");
        statement.executeUpdate("DELETE FROM ITEM WHERE ID = 2");
        Savepoint inner = connection.setSavepoint();
        statement.executeUpdate("DELETE FROM ITEM");
        connection.rollback(inner);
        assertRows(COUNT, "1");
        connection.rollback(outer);
        statement.executeUpdate("DELETE FROM ITEM");
        connection.rollback(outer);
        connection.commit();
        assertRows(COUNT, "2");
    }

    @Test
    void aSavepointHasANameOrAnIdButNotBoth() throws SQLException {
        connection.setAutoCommit(false);
        Savepoint named = connection.setSavepoint("s");
        Savepoint numbered = connection.setSavepoint();
        assertEquals("s", named.getSavepointName());
        assertNotEquals(numbered.getSavepointId(), connection.setSavepoint().getSavepointId());
        assertFails(named::getSavepointId);
        assertFails(numbered::getSavepointName);
    }

    @Test
    void aReleasedSavepointKeepsItsWorkAndCannotBeUsed() throws SQLException {
        connection.setAutoCommit(false);
        Savepoint savepoint = connection.setSavepoint();
        statement.executeUpdate("DELETE FROM ITEM");
        connection.releaseSavepoint(savepoint);
        assertFails(() -> connection.rollback(savepoint));
        assertRows(COUNT, "0");
    }

    @Test
    void closingRollsBack() throws SQLException {
        connection.setAutoCommit(false);
        statement.executeUpdate("DELETE FROM ITEM");
        connection.close();
        assertEquals(List.of("3"), db.query(COUNT));
    }

    @Test
    void closingClosesStatementsAndResults() throws SQLException {
        ResultSet result = statement.executeQuery("SELECT * FROM ITEM");
        connection.close();
        assertFails(result::next);
        assertTrue(statement.isClosed());
        assertTrue(result.isClosed());
    }

    @Test
    void aClosedConnectionRefusesWorkButClosesAgain() throws SQLException {
        assertTrue(connection.isValid(0));
        connection.close();
        connection.close();
        assertTrue(connection.isClosed());
        assertFalse(connection.isValid(1));
        assertFails(connection::createStatement);
        assertFails(connection::getAutoCommit);
        assertFails(() -> statement.execute(COUNT));
    }

    @Test
    void abortClosesAndRollsBack() throws SQLException {
        connection.setAutoCommit(false);
        statement.executeUpdate("DELETE FROM ITEM");
        connection.abort(Runnable::run);
        assertTrue(connection.isClosed());
        assertEquals(List.of("3"), db.query(COUNT));
    }

    @Test
    void invalidSettingsAreRefused() {
        assertFails(() -> connection.setTransactionIsolation(99));
        assertFails(() -> connection.setHoldability(99));
        assertFails(() -> connection.createStatement(99, ResultSet.CONCUR_READ_ONLY));
        assertFails(() -> connection.isValid(-1));
    }

    @Test
    void eachSupportedIsolationLevelReadsBack() throws SQLException {
        DatabaseMetaData metadata = connection.getMetaData();
        assertEquals(metadata.getDefaultTransactionIsolation(), connection.getTransactionIsolation());
        for (int level = 1; level <= Connection.TRANSACTION_SERIALIZABLE; level *= 2) {
            if (metadata.supportsTransactionIsolationLevel(level)) {
                connection.setTransactionIsolation(level);
                assertEquals(level, connection.getTransactionIsolation());
            }
        }
    }

    @Test
    void aHeldResultOutlivesACommit() throws SQLException {
        connection.setHoldability(ResultSet.HOLD_CURSORS_OVER_COMMIT);
        connection.setAutoCommit(false);
        ResultSet result = row("SELECT ID FROM ITEM ORDER BY ID");
        connection.commit();
        assertRows(result, "2", "3");
    }

    @Test
    void anUnheldResultClosesAtCommit() throws SQLException {
        connection.setHoldability(ResultSet.CLOSE_CURSORS_AT_COMMIT);
        connection.setAutoCommit(false);
        ResultSet result = row("SELECT ID FROM ITEM");
        connection.commit();
        assertTrue(result.isClosed());
    }

    @Test
    void unwrapGivesOnlyWhatIsImplemented() throws SQLException {
        assertSame(connection, connection.unwrap(Connection.class));
        assertFalse(connection.isWrapperFor(String.class));
        assertFails(() -> connection.unwrap(String.class));
    }

    @Test
    void theCurrentSchemaIsOneOfThoseListed() throws SQLException {
        assertTrue(TestDatabase.rows(connection.getMetaData().getSchemas(), "TABLE_SCHEM")
                .contains(connection.getSchema()));
        connection.setSchema(connection.getSchema());
        assertRows(COUNT, "3");
    }
}
