package org.sqlrite.tck.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sqlrite.tck.Sql;

/** Sequences among connections, transactions and restarts. Their SQL is in the golden scripts. */
class SequenceTest {
    private static final String NEXT = "SELECT NEXT VALUE FOR s";

    @TempDir
    Path folder;

    private Connection open(String options) throws SQLException {
        return DriverManager.getConnection(
                "jdbc:sqlrite:" + folder.resolve("a") + "?synchronous=normal&busy_timeout=2000&" + options);
    }

    @Test
    void closingLeavesNoGapAndACrashNoRepeat() throws Exception {
        try (Connection db = open("")) {
            Sql.run(db, "CREATE SEQUENCE s", "CREATE TABLE t (a)");
            db.setAutoCommit(false);
            Sql.run(db, "INSERT INTO t VALUES (1)");
            assertEquals(1, Sql.number(db, NEXT));
            db.rollback();
            Files.copy(folder.resolve("a"), folder.resolve("crashed"));
            Files.copy(folder.resolve("a-wal"), folder.resolve("crashed-wal"));
        }
        try (Connection db = open("");
                Connection crashed = DriverManager.getConnection("jdbc:sqlrite:" + folder.resolve("crashed"))) {
            assertEquals(2, Sql.number(db, NEXT));
            assertTrue(Sql.number(crashed, NEXT) > 1);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"dialect=sqlite", "dialect=standard", "journal_mode=mvcc"})
    void aDrawNeitherWaitsForAWriterNorUpsetsASnapshot(String options) throws SQLException {
        try (Connection writer = open(options);
                Connection other = open(options)) {
            Sql.run(writer, "CREATE SEQUENCE s NO CACHE", "CREATE TABLE t (a)");
            writer.setAutoCommit(false);
            writer.setTransactionIsolation(Connection.TRANSACTION_SERIALIZABLE);
            assertEquals(0, Sql.number(writer, "SELECT count(*) FROM t"));
            assertEquals(1, Sql.number(writer, NEXT));
            Sql.run(writer, "INSERT INTO t VALUES (NEXT VALUE FOR s)");
            assertEquals(3, Sql.number(other, NEXT));
            assertEquals(2, Sql.number(writer, "SELECT currval('s')"));
            writer.commit();
            assertEquals(2, Sql.number(other, "SELECT a FROM t"));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"dialect=sqlite", "dialect=standard"})
    void threadsNeverGetTheSameValue(String options) throws Exception {
        ExecutorService threads = Executors.newFixedThreadPool(4);
        try (Connection db = open(options)) {
            Sql.run(db, "CREATE SEQUENCE s CACHE 3", "CREATE TABLE t (a BIGINT)");
            Callable<List<Long>> drawing = () -> {
                List<Long> drawn = new ArrayList<>();
                try (Connection own = open(options)) {
                    own.setAutoCommit(false);
                    for (int i = 0; i < 100; i++) {
                        drawn.add(Sql.number(own, NEXT));
                        drawn.add(Sql.number(own, "INSERT INTO t VALUES (nextval('s')) RETURNING a"));
                        if (i % 2 == 0) {
                            own.rollback();
                        } else {
                            own.commit();
                        }
                    }
                }
                return drawn;
            };
            Set<Long> all = new HashSet<>();
            for (Future<List<Long>> each : threads.invokeAll(Collections.nCopies(4, drawing))) {
                all.addAll(each.get());
            }
            assertEquals(LongStream.rangeClosed(1, 800).boxed().collect(Collectors.toSet()), all);
        } finally {
            threads.shutdownNow();
        }
    }

    @Test
    void anotherConnectionSeesARestart() throws SQLException {
        try (Connection db = open("");
                Connection other = open("")) {
            Sql.run(db, "CREATE SEQUENCE s");
            assertEquals(1, Sql.number(other, NEXT));
            Sql.run(db, "ALTER SEQUENCE s RESTART WITH 500");
            assertEquals(500, Sql.number(other, NEXT));
        }
    }

    @Test
    void anIdentityColumnIsTheGeneratedKey() throws SQLException {
        try (Connection db = open("");
                Statement statement = db.createStatement()) {
            statement.execute(
                    "CREATE TABLE t (code TEXT PRIMARY KEY, n INT GENERATED BY DEFAULT AS IDENTITY (START WITH 7))");
            statement.executeUpdate("MERGE INTO t (code) VALUES ('a'), ('b')", Statement.RETURN_GENERATED_KEYS);
            assertEquals(List.of(List.of(7L), List.of(8L)), Sql.rows(statement.getGeneratedKeys()));
        }
    }

    @Test
    void afterARestoreNoValueComesTwice() throws Exception {
        String draw = "SELECT count(DISTINCT NEXT VALUE FOR s) FROM generate_series(1, 10)";
        try (Connection db = open("");
                Statement statement = db.createStatement()) {
            Sql.run(db, "CREATE SEQUENCE s CACHE 4");
            statement.executeUpdate("backup to '" + folder.resolve("copy") + "'");
            assertEquals(10, Sql.number(db, draw));
            statement.executeUpdate("restore from '" + folder.resolve("copy") + "'");
            assertEquals(1, Sql.number(db, NEXT));
            assertEquals(10, Sql.number(db, draw));
        }
    }

    /** The sample is {@code CREATE TABLE old (id IDENTITY, n INT)}, as release 0.1.0 stored it. */
    @Test
    void identityInATableFromTheFirstReleaseStaysAMereTypeName() throws Exception {
        Files.copy(Path.of("src/test/resources/outdated/identity-type.sqlrite"), folder.resolve("a"));
        try (Connection db = open("")) {
            Sql.run(db, "ALTER TABLE old ADD COLUMN m INT", "INSERT INTO old (id) VALUES (NULL), ('word')");
            assertEquals("NULL,'word'", Sql.text(db, "SELECT group_concat(quote(id)) FROM old"));
        }
    }

    @Test
    void identityAsAMereTypeNameSurvivesARecovery() throws Exception {
        Files.copy(Path.of("src/test/resources/outdated/identity-type.sqlrite"), folder.resolve("old"));
        try (Connection db = open("")) {
            Sql.run(
                    db,
                    "PRAGMA recover('" + folder.resolve("old") + "')",
                    "INSERT INTO old (id) VALUES (NULL), ('word')");
            assertEquals("NULL,'word'", Sql.text(db, "SELECT group_concat(quote(id)) FROM old"));
        }
    }

    @Test
    void aReadOnlyConnectionTakesNoReservedValue() throws SQLException {
        try (Connection db = open("");
                Connection reader = open("mode=ro")) {
            Sql.run(db, "CREATE SEQUENCE s CACHE 10");
            assertEquals(1, Sql.number(db, NEXT));
            assertThrows(SQLException.class, () -> Sql.number(reader, NEXT));
            Sql.run(db, "PRAGMA query_only = on");
            assertThrows(SQLException.class, () -> Sql.number(db, NEXT));
            Sql.run(db, "PRAGMA query_only = off");
            db.setReadOnly(true);
            assertThrows(SQLException.class, () -> Sql.number(db, NEXT));
            assertEquals(1, Sql.number(db, "SELECT currval('s')"));
            db.setReadOnly(false);
            assertEquals(2, Sql.number(db, NEXT));
        }
    }
}
