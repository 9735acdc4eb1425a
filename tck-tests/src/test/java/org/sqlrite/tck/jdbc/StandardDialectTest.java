package org.sqlrite.tck.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sqlrite.tck.Sql;

/** How {@code dialect=standard}, {@code keep_open} and comments show through JDBC. Their SQL is in the golden scripts. */
class StandardDialectTest {
    @TempDir
    Path folder;

    private Connection open(String name, String options) throws SQLException {
        return DriverManager.getConnection("jdbc:sqlrite:" + folder.resolve(name) + options);
    }

    @Test
    void theDialectStaysWithTheFileAndItsCopies() throws SQLException {
        try (Connection db = open("a", "?dialect=standard")) {
            Sql.run(
                    db,
                    "CREATE TABLE t (s VARCHAR(1), n SERIAL)",
                    "INSERT INTO t (s) VALUES ('a')",
                    "VACUUM INTO '" + folder.resolve("copy") + "'");
        }
        try (Connection db = open("recovered", "")) {
            Sql.run(db, "PRAGMA recover('" + folder.resolve("a") + "')");
            assertEquals("parallel", Sql.text(db, "PRAGMA writers"));
        }
        for (String name : List.of("a", "copy", "recovered")) {
            try (Connection db = open(name, "")) {
                assertEquals(
                        "22001",
                        assertThrows(SQLException.class, () -> Sql.run(db, "INSERT INTO t VALUES ('ab', 9)"))
                                .getSQLState());
                assertTrue(Sql.number(db, "INSERT INTO t (s) VALUES ('b') RETURNING n") > 1, name);
            }
        }
    }

    @Test
    void theOtherDialectIsRefusedWithTheWayToConvert() throws SQLException {
        for (String dialect : List.of("sqlite", "standard")) {
            try (Connection db = open(dialect, "?dialect=" + dialect)) {
                Sql.run(db, "CREATE TABLE t (a INT)");
            }
            SQLException refusal = assertThrows(
                    SQLException.class,
                    () -> open(dialect, "?dialect=" + (dialect.equals("sqlite") ? "standard" : "sqlite")));
            assertTrue(refusal.getMessage().contains(".dump"), refusal.getMessage());
            open(dialect, "?dialect=" + dialect).close();
        }
        assertEquals(
                "HYC00",
                assertThrows(SQLException.class, () -> open("plain", "?dialect=standard&format=compatible"))
                        .getSQLState());
    }

    @Test
    void eachTypeHasItsOwnJdbcType() throws SQLException {
        try (Connection db = open("a", "?dialect=standard");
                Statement statement = db.createStatement()) {
            Sql.run(
                    db,
                    "CREATE TABLE t (a TINYINT, b SMALLINT, c INT, d BIGINT, e CLOB, f BLOB)",
                    "INSERT INTO t VALUES (1, 2, 3, 4, 'x', NULL)");
            ResultSet row = statement.executeQuery("SELECT *, c + 1, count(*), c > 1 FROM t");
            List<Integer> types = new ArrayList<>();
            for (int i = 1; i <= row.getMetaData().getColumnCount(); i++) {
                types.add(row.getMetaData().getColumnType(i));
            }
            assertEquals(
                    List.of(
                            Types.TINYINT,
                            Types.SMALLINT,
                            Types.INTEGER,
                            Types.BIGINT,
                            Types.CLOB,
                            Types.BLOB,
                            Types.INTEGER,
                            Types.BIGINT,
                            Types.BOOLEAN),
                    types);
            assertEquals(List.of(Arrays.asList(1, 2, 3, 4L, "x", null, 4, 1L, true)), Sql.rows(row));
        }
    }

    @Test
    void commentsAreRemarks() throws SQLException {
        try (Connection db = open("a", "")) {
            Sql.run(
                    db,
                    "CREATE TABLE t (a INT)",
                    "CREATE SEQUENCE s",
                    "COMMENT ON TABLE t IS 'of t'",
                    "COMMENT ON COLUMN t.a IS 'of a'");
        }
        try (Connection db = open("a", "")) {
            assertEquals(
                    List.of("of t"),
                    Sql.rows(db.getMetaData().getTables(null, "PUBLIC", "%", null)).stream()
                            .map(row -> row.get(4))
                            .toList());
            assertEquals(
                    List.of("of a"),
                    Sql.rows(db.getMetaData().getColumns(null, null, "%", "%")).stream()
                            .map(row -> row.get(11))
                            .toList());
        }
    }

    @Test
    void keepOpenKeepsADatabaseUntilItIsTurnedOff() throws SQLException {
        try (Connection db = DriverManager.getConnection("jdbc:sqlrite:mem:kept?keep_open=on")) {
            Sql.run(db, "CREATE TABLE t (a)");
        }
        for (String sql : List.of("SELECT * FROM t", "PRAGMA keep_open = off")) {
            try (Connection db = DriverManager.getConnection("jdbc:sqlrite:mem:kept")) {
                assertEquals(1, Sql.number(db, "SELECT count(*) FROM sqlite_master"));
                Sql.run(db, sql);
            }
        }
        try (Connection db = DriverManager.getConnection("jdbc:sqlrite:mem:kept")) {
            assertEquals(0, Sql.number(db, "SELECT count(*) FROM sqlite_master"));
        }
        assertThrows(SQLException.class, () -> DriverManager.getConnection("jdbc:sqlrite::memory:?keep_open=on"));
    }

    @Test
    void onlyAnEmptyDatabaseTakesTheDialectOfABackup() throws SQLException {
        for (String dialect : List.of("sqlite", "standard")) {
            boolean standard = dialect.equals("standard");
            String other = standard ? "sqlite" : "standard";
            String restore = "restore from '" + folder.resolve(dialect) + "'";
            try (Connection db = open(dialect, "?dialect=" + dialect)) {
                Sql.run(db, "CREATE TABLE t (a INT)");
            }
            try (Connection db = open("full-" + other, "?dialect=" + other);
                    Statement statement = db.createStatement()) {
                Sql.run(db, "CREATE TABLE kept (a INT)");
                SQLException refusal = assertThrows(SQLException.class, () -> statement.executeUpdate(restore));
                assertTrue(refusal.getMessage().contains(".dump"), refusal.getMessage());
                assertEquals(0, Sql.number(db, "SELECT count(*) FROM kept"));
            }
            try (Connection db = open("empty-" + other, "?dialect=" + other);
                    Statement statement = db.createStatement()) {
                statement.executeUpdate(restore);
                assertEquals(standard ? "parallel" : "serial", Sql.text(db, "PRAGMA writers"));
                assertEquals(dialect, Sql.text(db, "PRAGMA dialect"));
            }
        }
    }

    @Test
    void conversionsAndDefaultsAreAsInH2() throws SQLException {
        for (String url : List.of("jdbc:h2:mem:", "jdbc:sqlrite::memory:?dialect=standard")) {
            try (Connection db = DriverManager.getConnection(url);
                    Statement statement = db.createStatement()) {
                Sql.run(
                        db,
                        "CREATE TABLE t (id INT DEFAULT 5 PRIMARY KEY, b BOOLEAN, c CHAR)",
                        "INSERT INTO t (b) VALUES (TRUE)",
                        "INSERT INTO t (id, b) VALUES (9, FALSE)");
                assertEquals(
                        List.of(Arrays.asList(null, null, 1, "a", "TRUE,FALSE", 5)),
                        Sql.rows(statement.executeQuery("SELECT nullif(1, '1'), nullif('1', 1), nullif(1, '2'),"
                                + " CAST('abc' AS CHAR), listagg(b, ',') WITHIN GROUP (ORDER BY id), min(id) FROM t")),
                        url);
                assertEquals(
                        "FALSE,TRUE",
                        Sql.text(db, "SELECT listagg(id > 5, ',') WITHIN GROUP (ORDER BY id) FROM t"),
                        url);
                assertThrows(SQLException.class, () -> Sql.run(db, "INSERT INTO t (b) VALUES (TRUE)"), url);
                assertThrows(SQLException.class, () -> Sql.run(db, "UPDATE t SET c = 'ab'"), url);
            }
        }
    }
}
