package org.sqlrite.tck.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.function.Executable;
import org.sqlrite.tck.TestDatabase;

/** A fresh database with a connection and a statement on it. */
abstract class JdbcFixture {
    @RegisterExtension
    final TestDatabase db = database();

    Connection connection;
    Statement statement;

    TestDatabase database() {
        return getClass().getSimpleName().endsWith("ConformanceTest") ? TestDatabase.underTest() : TestDatabase.file();
    }

    @BeforeEach
    final void connect() throws SQLException {
        connection = db.connection();
        statement = connection.createStatement();
    }

    /** Creates ITEM with the rows (1, 'a'), (2, 'b') and (3, 'c'). */
    final void createItems() throws SQLException {
        db.execute(
                "CREATE TABLE ITEM (ID INTEGER NOT NULL PRIMARY KEY, NAME VARCHAR(20) UNIQUE)",
                "INSERT INTO ITEM VALUES (1, 'a'), (2, 'b'), (3, 'c')");
    }

    /** The result of a query, on its first row. */
    final ResultSet row(String sql) throws SQLException {
        return onFirstRow(connection.createStatement().executeQuery(sql));
    }

    static ResultSet onFirstRow(ResultSet result) throws SQLException {
        assertTrue(result.next(), "the result has a row");
        return result;
    }

    final void assertRows(String sql, String... expected) throws SQLException {
        assertRows(statement.getConnection().createStatement().executeQuery(sql), expected);
    }

    static void assertRows(ResultSet result, String... expected) throws SQLException {
        assertEquals(List.of(expected), TestDatabase.rows(result));
    }

    static SQLException assertFails(Executable call) {
        return assertThrows(SQLException.class, call);
    }

    static SQLException assertState(String state, Executable call) {
        SQLException failure = assertFails(call);
        assertEquals(state, failure.getSQLState(), failure::toString);
        return failure;
    }
}
