package org.sqlrite.frameworks;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.SQLTimeoutException;
import java.sql.Statement;
import java.util.List;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sqlrite.jdbc.SqlriteConnection;

class HikariTest extends FileFixture {
    private final HikariConfig config = new HikariConfig();

    @BeforeEach
    void configure() throws SQLException {
        run("CREATE TABLE t (id INTEGER PRIMARY KEY); INSERT INTO t VALUES (1)");
        config.setJdbcUrl(url() + "?busy_timeout=20");
        config.setMaximumPoolSize(1);
    }

    @Test
    void initSqlRunsWholeOnEachNewConnection() throws SQLException {
        config.setConnectionInitSql("PRAGMA busy_timeout; PRAGMA foreign_keys = off; PRAGMA busy_timeout = 77");
        try (HikariDataSource pool = new HikariDataSource(config);
                Connection db = pool.getConnection()) {
            assertEquals(77, number(db, "PRAGMA busy_timeout"));
            assertEquals(0, number(db, "PRAGMA foreign_keys"));
        }
    }

    @Test
    void validationReplacesAConnectionThatDied() throws Exception {
        try (HikariDataSource pool = new HikariDataSource(config)) {
            SqlriteConnection first;
            try (Connection db = pool.getConnection()) {
                first = db.unwrap(SqlriteConnection.class);
            }
            ((Connection) first).close();
            // Hikari trusts a connection that was used in the last half second.
            Thread.sleep(600);
            try (Connection db = pool.getConnection()) {
                assertEquals(1, number(db, "SELECT count(*) FROM t"));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aReturnedConnectionIsRolledBackAndReset(boolean autoCommit) throws SQLException {
        config.setAutoCommit(autoCommit);
        try (HikariDataSource pool = new HikariDataSource(config)) {
            SqlriteConnection first;
            try (Connection db = pool.getConnection()) {
                first = db.unwrap(SqlriteConnection.class);
                db.setTransactionIsolation(Connection.TRANSACTION_SERIALIZABLE);
                db.setAutoCommit(false);
                db.createStatement().execute("INSERT INTO t VALUES (2)");
            }
            try (Connection db = pool.getConnection()) {
                db.setReadOnly(true);
                db.setAutoCommit(false);
                assertEquals(1, number(db, "SELECT count(*) FROM t"));
            }
            try (Connection db = pool.getConnection()) {
                assertSame(first, db.unwrap(SqlriteConnection.class));
                assertEquals(autoCommit, db.getAutoCommit());
                assertFalse(db.isReadOnly());
                assertEquals(Connection.TRANSACTION_READ_COMMITTED, db.getTransactionIsolation());
                assertEquals(1, db.createStatement().executeUpdate("INSERT INTO t VALUES (2)"));
            }
        }
    }

    @Test
    void harmlessErrorsEvictNothing() throws Exception {
        try (HikariDataSource pool = new HikariDataSource(config);
                Connection db = pool.getConnection();
                Connection other = DriverManager.getConnection(url())) {
            Statement statement = db.createStatement();
            FutureTask<Boolean> begin =
                    new FutureTask<>(() -> other.createStatement().execute("BEGIN IMMEDIATE"));
            new Thread(begin).start();
            begin.get();
            assertEquals(
                    "40XL1",
                    assertThrows(SQLException.class, () -> statement.execute("DELETE FROM t"))
                            .getSQLState());
            other.createStatement().execute("ROLLBACK");

            db.setAutoCommit(false);
            statement.execute("INSERT INTO t VALUES (2)");
            for (String sql :
                    List.of("INSERT INTO t VALUES (1)", "INSERT INTO t VALUES ('x')", "SELEC", "ATTACH 'a' AS a")) {
                assertThrows(SQLException.class, () -> statement.execute(sql));
            }
            assertThrows(SQLFeatureNotSupportedException.class, () -> db.prepareCall("{call p}"));
            statement.setQueryTimeout(1);
            assertThrows(
                    SQLTimeoutException.class,
                    () -> statement
                            .executeQuery("SELECT count(*) FROM generate_series(1, 1e15) WHERE value < random()")
                            .next());
            db.commit();
        }
        assertEquals(List.of("1", "2"), query("SELECT id FROM t"));
    }

    private static long number(Connection db, String sql) throws SQLException {
        ResultSet row = db.createStatement().executeQuery(sql);
        assertTrue(row.next());
        return row.getLong(1);
    }
}
