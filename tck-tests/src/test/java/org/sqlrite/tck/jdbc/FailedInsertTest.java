package org.sqlrite.tck.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.sql.Statement;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An insert of one row keeps no undo images once it is sure to succeed. These all fail, or are undone, late. */
class FailedInsertTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "SELECT 1|INSERT INTO t VALUES (3, 99, 'c')",
                "SELECT 1|INSERT INTO t VALUES (3, 1, 'a')",
                "SELECT 1|INSERT OR REPLACE INTO t VALUES (3, 99, 'a')",
                "SELECT 1|INSERT INTO t VALUES (3, 1, 'c'), (4, 1, 'c')",
                "SELECT 1|INSERT INTO t VALUES (3, 1, 'c') RETURNING json(code)",
                "CREATE INDEX e ON t (json(iif(id = 3, code, 1)))|INSERT INTO t VALUES (3, 1, 'c')",
                "CREATE INDEX e ON t (p) WHERE json(iif(id = 3, code, 1))|INSERT INTO t VALUES (3, 1, 'c')",
                "CREATE TRIGGER g AFTER INSERT ON t WHEN new.id = 3 BEGIN SELECT RAISE(ABORT, 'no'); END"
                        + "|INSERT INTO t VALUES (3, 1, 'c')",
                "CREATE TRIGGER g AFTER INSERT ON parent BEGIN INSERT INTO t VALUES (3, 1, 'c');"
                        + " SELECT RAISE(ABORT, 'no'); END|INSERT INTO parent VALUES (2)"
            })
    void aFailureUndoesTheStatementAndNoMore(String script) throws SQLException {
        try (Connection db = DriverManager.getConnection("jdbc:sqlrite::memory:");
                Statement statement = db.createStatement()) {
            statement.execute("CREATE TABLE parent (id INTEGER PRIMARY KEY); INSERT INTO parent VALUES (1);"
                    + " CREATE TABLE t (id INTEGER PRIMARY KEY, p INTEGER REFERENCES parent, code TEXT UNIQUE)");
            statement.execute(script.substring(0, script.indexOf('|')));
            db.setAutoCommit(false);
            statement.execute("INSERT INTO t VALUES (1, 1, 'a')");
            Savepoint mark = db.setSavepoint();
            statement.execute("INSERT INTO t VALUES (2, 1, 'b')");

            SQLException failure = assertThrows(
                    SQLException.class, () -> statement.execute(script.substring(script.indexOf('|') + 1)));
            assertFalse(failure.getMessage().contains("rolled back"), failure.getMessage());
            assertEquals("a,b", first(statement, "SELECT group_concat(code) FROM t"));

            db.rollback(mark);
            db.commit();
            assertEquals("a", first(statement, "SELECT group_concat(code) FROM t"));
            assertEquals("ok", first(statement, "PRAGMA integrity_check"));
        }
    }

    private static String first(Statement statement, String sql) throws SQLException {
        try (ResultSet row = statement.executeQuery(sql)) {
            assertTrue(row.next());
            return row.getString(1);
        }
    }
}
