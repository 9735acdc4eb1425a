package org.sqlrite.tck.isolation;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sqlrite.tck.Sql;
import org.sqlrite.tck.TestDatabase;
import org.sqlrite.tck.Threads;

/** By default one thread at a time writes, on as many connections as it likes. */
@Timeout(60)
class LendingTest {
    @RegisterExtension
    final TestDatabase db = TestDatabase.file();

    private Connection outer;

    @BeforeEach
    void open() throws SQLException {
        db.execute(
                "PRAGMA busy_timeout = 600000",
                "CREATE TABLE t (id INTEGER PRIMARY KEY AUTOINCREMENT, k TEXT UNIQUE)",
                "CREATE TABLE child (p INTEGER REFERENCES t)",
                "INSERT INTO t (k) VALUES ('old')");
        outer = db.connect();
        outer.setAutoCommit(false);
    }

    @Test
    void innerTransactionsSeeNothingOfTheOuterAndOutliveItsRollbacks() throws SQLException {
        Connection middle = db.connect();
        Sql.run(outer, "INSERT INTO t (k) VALUES ('outer')", "SAVEPOINT s", "UPDATE t SET k = 'later' WHERE id = 2");
        Sql.run(middle, "BEGIN", "INSERT INTO t (k) VALUES ('middle')");
        db.execute("INSERT INTO t (k) SELECT group_concat(k) || '!' FROM t");
        Sql.run(middle, "COMMIT");
        assertEquals(
                List.of("old", "later", "middle", "old!"), TestDatabase.query(outer, "SELECT k FROM t ORDER BY id"));
        Sql.run(outer, "ROLLBACK TO s");
        assertEquals(
                List.of("old", "outer", "middle", "old!"), TestDatabase.query(outer, "SELECT k FROM t ORDER BY id"));
        outer.rollback();
        assertEquals(List.of("1|old", "3|middle", "4|old!"), db.query("SELECT * FROM t ORDER BY id"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "UPDATE t SET k = 'new'; DELETE FROM t; row 1 of t",
                "INSERT INTO t (k) VALUES ('x'); INSERT INTO t (k) VALUES ('x'); a key of index",
                "INSERT INTO child VALUES (1); DELETE FROM t; row 1 of t",
                "SELECT * FROM t FOR UPDATE; UPDATE t SET k = k; row 1 of t",
                "ALTER TABLE t ADD COLUMN c TEXT; INSERT INTO t (k) VALUES ('x'); table t",
                "INSERT INTO child VALUES (1); DROP TABLE child; table child",
                "CREATE TABLE u (a TEXT); CREATE TABLE v (a TEXT); the schema"
            })
    void whatTheOuterHasChangedIsRefusedAtOnce(String first, String second, String what) throws SQLException {
        Sql.run(outer, first);
        SQLException e = assertThrows(SQLException.class, () -> db.execute(second));
        assertTrue(
                e.getMessage().matches(".*needs " + what + ".*an outer transaction of the same thread.*"),
                e.getMessage());
        outer.rollback();
        db.execute(second);
    }

    @Test
    void anotherThreadWaitsUntilBothHaveEnded() throws Exception {
        Sql.run(outer, "INSERT INTO t (k) VALUES ('outer')");
        Actor other = new Actor(db, Connection.TRANSACTION_READ_COMMITTED);
        assertEquals("waits", other.run("INSERT INTO child VALUES (2), (3)"));
        db.execute("BEGIN", "INSERT INTO t (k) VALUES ('inner')");
        outer.commit();
        assertEquals("waits", other.outcome());
        db.execute("COMMIT");
        assertEquals("2", other.outcome());
        other.stop();
    }

    @Test
    void aConnectionThatWasHandedToAnotherThreadIsThatThreads() throws Exception {
        Sql.run(outer, "INSERT INTO t (k) VALUES ('here')");
        Threads.elsewhere(outer, "INSERT INTO t (k) VALUES ('there')");
        db.execute("PRAGMA busy_timeout = 20");
        assertEquals(
                "40XL1",
                assertThrows(SQLException.class, () -> db.execute("DELETE FROM child"))
                        .getSQLState());
    }

    @Test
    void rowidsStayApartAfterAFailedStatement() throws SQLException {
        Sql.run(outer, "INSERT INTO t (k) VALUES ('outer')");
        assertThrows(SQLException.class, () -> Sql.run(outer, "INSERT INTO t (k) VALUES ('undone'), ('old')"));
        assertEquals(List.of("3"), db.query("INSERT INTO t (k) VALUES ('inner') RETURNING id"));
    }

    @Test
    void anImmediateTransactionCannotOverwriteWhatItLentTheTurnFor() throws SQLException {
        Sql.run(outer, "BEGIN IMMEDIATE", "SELECT k FROM t");
        db.execute("UPDATE t SET k = 'inner'");
        assertEquals(
                "40001",
                assertThrows(SQLException.class, () -> Sql.run(outer, "UPDATE t SET k = 'old!'"))
                        .getSQLState());
    }

    @Test
    void anOpenResultOfTheOuterKeepsItsRows() throws SQLException {
        Sql.run(outer, "INSERT INTO t (k) SELECT value FROM generate_series(1, 2)");
        ResultSet rows = outer.createStatement().executeQuery("SELECT k FROM t ORDER BY id");
        db.execute("DELETE FROM t WHERE id = 1", "VACUUM");
        assertEquals(2, Sql.number(outer, "SELECT count(*) FROM t"));
        assertEquals(List.of("old", "1", "2"), TestDatabase.rows(rows));
    }

    @Test
    void aLoneWriterUsesItsRolledBackRowidsAgainButNeverOnesThatWereCommitted() throws SQLException {
        Sql.run(
                outer,
                "INSERT INTO t (k) VALUES ('undone')",
                "ROLLBACK",
                "SAVEPOINT s",
                "INSERT INTO t (k) VALUES ('too')");
        Sql.run(outer, "ROLLBACK TO s");
        assertEquals(2, Sql.number(outer, "INSERT INTO t (k) VALUES ('gone') RETURNING id"));
        Sql.run(outer, "DELETE FROM t WHERE id = 2");
        db.execute("INSERT INTO child VALUES (1)");
        outer.commit();
        assertEquals(List.of("3"), db.query("INSERT INTO t (k) VALUES ('next') RETURNING id"));
    }

    @Test
    void theOuterMayPromoteTheFileAndSoMayTheInner() throws SQLException {
        for (Connection promoting : List.of(outer, db.connection())) {
            Sql.run(outer, "INSERT INTO t (k) SELECT random() FROM generate_series(1, 50)");
            Sql.update(promoting, "INSERT INTO t (k) VALUES (? || random())", "long".repeat(2000));
            db.execute("INSERT INTO child VALUES (1)");
            Sql.run(outer, "INSERT INTO child VALUES (1)", promoting == outer ? "ROLLBACK" : "COMMIT");
        }
        assertEquals(List.of("52|3"), db.query("SELECT count(*), (SELECT count(*) FROM child) FROM t"));
    }
}
