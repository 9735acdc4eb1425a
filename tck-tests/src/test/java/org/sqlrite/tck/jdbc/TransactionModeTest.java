package org.sqlrite.tck.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLTransactionRollbackException;
import java.sql.Savepoint;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sqlrite.tck.TestDatabase;

class TransactionModeTest extends JdbcFixture {
    private static final String COUNT = "SELECT count(*) FROM item";

    @BeforeEach
    void items() throws SQLException {
        createItems();
    }

    @Test
    void sqlAndJdbcTransactionsAreTheSameThing() throws SQLException {
        db.execute("BEGIN", "DELETE FROM item");
        assertFalse(connection.getAutoCommit());
        connection.rollback();
        assertTrue(connection.getAutoCommit());
        connection.setAutoCommit(false);
        db.execute("DELETE FROM item WHERE id = 1", "COMMIT", "DELETE FROM item", "ROLLBACK");
        assertFalse(connection.getAutoCommit());
        assertEquals(List.of("2"), TestDatabase.query(db.connect(), COUNT));
    }

    @Test
    void readOnlyTogglesBetweenTransactions() throws SQLException {
        connection.setAutoCommit(false);
        connection.setReadOnly(true);
        assertTrue(connection.getMetaData().isReadOnly());
        assertEquals(
                8, assertState("25006", () -> db.execute("DELETE FROM item")).getErrorCode());
        assertRows(COUNT, "3");
        connection.setReadOnly(false);
        db.execute("DELETE FROM item");
        assertState("25000", () -> connection.setReadOnly(true));
        assertState("25000", () -> connection.setTransactionIsolation(Connection.TRANSACTION_SERIALIZABLE));
        connection.commit();
        connection.setReadOnly(true);
        assertRows(COUNT, "0");
    }

    @Test
    void aFileOpenedReadOnlyStaysSo() throws SQLException {
        db.closeConnections();
        Connection reader = db.connect("mode=ro");
        reader.setReadOnly(false);
        assertTrue(reader.isReadOnly());
        assertState("25006", () -> TestDatabase.execute(reader, "DELETE FROM item"));
    }

    @ParameterizedTest
    @CsvSource({"1, 0", "2, 0", "4, 3", "8, 3"})
    void theIsolationLevelDecidesWhetherLaterCommitsAreSeen(int level, String seen) throws SQLException {
        connection.setTransactionIsolation(level);
        connection.setAutoCommit(false);
        assertRows(COUNT, "3");
        TestDatabase.execute(db.connect(), "DELETE FROM item");
        assertRows(COUNT, seen);
    }

    @Test
    void aSerializableLoserSucceedsOnRetry() throws SQLException {
        connection.setTransactionIsolation(Connection.TRANSACTION_SERIALIZABLE);
        connection.setAutoCommit(false);
        assertRows(COUNT, "3");
        TestDatabase.execute(db.connect(), "DELETE FROM item WHERE id = 1");
        assertInstanceOf(
                SQLTransactionRollbackException.class, assertState("40001", () -> db.execute("DELETE FROM item")));
        connection.rollback();
        assertEquals(2, statement.executeUpdate("DELETE FROM item"));
        connection.commit();
    }

    @Test
    void aSavepointOfAnotherConnectionOrTransactionIsRefused() throws SQLException {
        Connection other = db.connect();
        other.setAutoCommit(false);
        connection.setAutoCommit(false);
        Savepoint savepoint = connection.setSavepoint("it's \"odd\"");
        assertState("3B001", () -> other.rollback(savepoint));
        connection.commit();
        assertState("3B001", () -> connection.rollback(savepoint));
    }

    @Test
    void leavingTheCompatibleFormatIsAWarningOnTheStatement() throws SQLException {
        statement.execute("CREATE TABLE b (x BLOB)");
        assertTrue(statement.getWarnings().getMessage().contains("BLOB"));
        statement.execute(COUNT);
        assertNull(statement.getWarnings());
    }

    @Test
    void clientInfoIsRemembered() throws SQLException {
        connection.setClientInfo("ApplicationName", "test");
        assertEquals("test", connection.getClientInfo("ApplicationName"));
        connection.setClientInfo(new Properties());
        assertEquals(Map.of(), connection.getClientInfo());
    }
}
