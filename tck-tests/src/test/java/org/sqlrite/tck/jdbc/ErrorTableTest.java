package org.sqlrite.tck.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLTransactionRollbackException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sqlrite.tck.TestDatabase;
import org.sqlrite.tck.Threads;

class ErrorTableTest extends JdbcFixture {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            SELEC 1                                 | 42601 | 1  | SQLSyntaxErrorException
            SELECT sum(sum(n)) FROM t               | 42000 | 1  | SQLSyntaxErrorException
            SELECT * FROM missing                   | 42S02 | 1  | SQLSyntaxErrorException
            SELECT missing FROM t                   | 42S22 | 1  | SQLSyntaxErrorException
            DROP INDEX missing                      | 42704 | 1  | SQLSyntaxErrorException
            CREATE TABLE t (x)                      | 42710 | 1  | SQLSyntaxErrorException
            {call p()}                              | HYC00 | 1  | SQLFeatureNotSupportedException
            INSERT INTO t (id, n) VALUES (1, 2)     | 23505 | 19 | SQLIntegrityConstraintViolationException
            INSERT INTO t (id, n) VALUES (2, 1)     | 23505 | 19 | SQLIntegrityConstraintViolationException
            UPDATE t SET n = NULL                   | 23502 | 19 | SQLIntegrityConstraintViolationException
            UPDATE t SET n = -1                     | 23514 | 19 | SQLIntegrityConstraintViolationException
            UPDATE t SET parent = 9                 | 23503 | 19 | SQLIntegrityConstraintViolationException
            DELETE FROM t                           | 23000 | 19 | SQLIntegrityConstraintViolationException
            UPDATE t SET n = 'x'                    | 22018 | 20 | SQLDataException
            UPDATE t SET n = 1e30                   | 22003 | 20 | SQLDataException
            UPDATE t SET day = '2023-02-29'         | 22007 | 20 | SQLDataException
            SELECT json('{')                        | 22023 | 1  | SQLDataException
            SELECT zeroblob(2000000000)             | 54000 | 18 | SQLDataException
            COMMIT                                  | 25000 | 1  | SQLNonTransientException
            RELEASE missing                         | 3B001 | 1  | SQLNonTransientException
            PRAGMA synchronous = sometimes          | HY024 | 21 | SQLNonTransientException
            SELECT ?                                | 07001 | 21 | SQLNonTransientException
            """)
    void eachFailureHasItsStateCodeAndClass(String sql, String state, int code, String type) throws SQLException {
        db.execute(
                "CREATE TABLE t (id INTEGER PRIMARY KEY, n INT NOT NULL UNIQUE CHECK (n > 0), parent INT REFERENCES t, day DATE)",
                "CREATE TRIGGER keep BEFORE DELETE ON t BEGIN SELECT RAISE(ABORT, 'kept'); END",
                "INSERT INTO t (id, n) VALUES (1, 1)");
        SQLException failure = assertState(state, () -> statement.execute(sql));
        assertEquals(code, failure.getErrorCode());
        assertEquals(type, failure.getClass().getSimpleName());
        assertRows("SELECT * FROM t", "1|1|null|null");
    }

    @Test
    void onlyAClosedConnectionIsAConnectionError() throws SQLException {
        ResultSet result = row("SELECT 1099511627776");
        assertState("22003", () -> result.getInt(1));
        assertState("07009", () -> result.getInt(2));
        assertState("24000", result::previous);
        assertState("HYC00", () -> connection.prepareCall("x"));
        result.close();
        assertState("HY010", result::next);
        statement.close();
        assertState("HY010", () -> statement.execute("SELECT 1"));
        connection.close();
        assertState("08003", connection::createStatement);
    }

    @Test
    void aWaitForTheWriterIsRetryableButNoTimeout() throws Exception {
        Threads.elsewhere(connection, "CREATE TABLE t (x INT)", "BEGIN IMMEDIATE");
        Connection other = db.connect("busy_timeout=10");
        SQLException failure = assertState("40XL1", () -> TestDatabase.execute(other, "INSERT INTO t VALUES (1)"));
        assertInstanceOf(SQLTransactionRollbackException.class, failure);
        assertEquals(5, failure.getErrorCode());
    }

    @Test
    void aResultThatFailsPartWayDoesNotLookFinished() throws SQLException {
        ResultSet result = row("SELECT json(column1) FROM (VALUES ('1'), ('{'), ('3'))");
        assertState("22023", result::next);
        assertFails(result::next);
    }
}
