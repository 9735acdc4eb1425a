package org.sqlrite.tck.isolation;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sqlrite.tck.Sql;
import org.sqlrite.tck.TestDatabase;
import org.sqlrite.tck.Threads;

/** {@code writers=parallel}. */
@Timeout(60)
class ParallelWritersTest {
    @RegisterExtension
    final TestDatabase db = TestDatabase.file();

    private Actor a;
    private Actor b;

    @BeforeEach
    void open() throws SQLException {
        db.execute(
                "PRAGMA writers = parallel",
                "CREATE TABLE t (id INTEGER PRIMARY KEY, k TEXT UNIQUE, n INTEGER)",
                "CREATE TABLE child (p INTEGER REFERENCES t)",
                "CREATE TABLE late (p TEXT REFERENCES t (k) DEFERRABLE INITIALLY DEFERRED)",
                "INSERT INTO t VALUES (1, 'a', 0), (2, 'b', 0), (3, 'c', 0)");
        a = new Actor(db, Connection.TRANSACTION_READ_COMMITTED);
        b = new Actor(db, Connection.TRANSACTION_READ_COMMITTED);
    }

    @AfterEach
    void stop() {
        a.stop();
        b.stop();
    }

    @Test
    void writersOfDifferentRowsDoNotWaitAndEachStatementSeesTheNewestCommit() throws Exception {
        assertEquals("4", a.run("INSERT INTO t (k) VALUES ('d') RETURNING id"));
        assertEquals("5", b.run("INSERT INTO t (k) VALUES ('e') RETURNING id"));
        assertEquals("1", a.run("UPDATE t SET n = 1 WHERE id = 1"));
        assertEquals("1", b.run("DELETE FROM t WHERE id = 2"));
        assertEquals("1", b.run("INSERT INTO child VALUES (1)"));
        assertEquals("a;b;c;d", a.run("SELECT k FROM t"));
        b.run("COMMIT");
        assertEquals("a;c;d;e", a.run("SELECT k FROM t"));
        a.run("COMMIT");
        assertEquals(List.of("1|a|1", "3|c|0", "4|d|null", "5|e|null"), db.query("SELECT * FROM t"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "UPDATE t SET n = 5 WHERE id = 1; UPDATE t SET n = n + 1 WHERE id = 1 RETURNING n; 6; 1",
                "UPDATE t SET n = 5 WHERE id = 1; DELETE FROM t WHERE n = 0; 2; 3",
                "UPDATE t SET n = n WHERE id = 1; SELECT k FROM t WHERE id = 1 FOR UPDATE; a; a",
                "DELETE FROM t WHERE id = 1; UPDATE t SET n = 1 WHERE k = 'a'; 0; 1",
                "INSERT INTO t (k) VALUES ('x'); INSERT INTO t (k) VALUES ('x'); 23505; 1",
                "INSERT INTO t (id) VALUES (9); INSERT OR IGNORE INTO t (id) VALUES (9); 0; 1",
                "UPDATE t SET k = 'z' WHERE id = 1; INSERT INTO t (k) VALUES ('a'); 1; 23505",
                "DELETE FROM t WHERE id = 1; INSERT INTO t (id) VALUES (1); 1; 23505",
                "INSERT INTO t VALUES (9, 'x', 1); INSERT INTO t VALUES (8, 'x', 1) ON CONFLICT (k) DO UPDATE SET n = n + 1 RETURNING n; 2; 1",
                "INSERT INTO child VALUES (1); DELETE FROM t WHERE id = 1; 23503; 1",
                "DELETE FROM t WHERE id = 1; INSERT INTO child VALUES (1); 23503; 1",
                "SELECT * FROM t FOR UPDATE; UPDATE t SET n = 1; 3; 3",
                "WITH w AS (SELECT * FROM t) SELECT n FROM w WHERE id = 1 FOR UPDATE; DELETE FROM t WHERE id = 1; 1; 1",
                "INSERT INTO t (n) VALUES (0); CREATE UNIQUE INDEX i ON t (n) WHERE id > 2; 23505; 0",
                "ALTER TABLE t ADD COLUMN c INTEGER DEFAULT 7; INSERT INTO t (k) VALUES ('x') RETURNING *; 4|x|null|7; 4|x|null",
                "DROP TABLE child; INSERT INTO child VALUES (1); 42S02; 1"
            })
    void theSecondWaitsAndThenActsOnTheOutcome(String first, String second, String afterCommit, String afterRollback)
            throws Exception {
        for (String end : List.of("ROLLBACK", "COMMIT")) {
            a.run(first);
            assertEquals("waits", b.run(second));
            a.run(end);
            assertEquals(end.equals("COMMIT") ? afterCommit : afterRollback, b.outcome(), end);
            b.run(end);
        }
        assertEquals(List.of(), db.query("PRAGMA foreign_key_check"));
    }

    @Test
    void aDeferredKeyIsLockedWhenItIsChecked() throws Exception {
        assertEquals("1", a.run("INSERT INTO late VALUES ('x')"));
        db.execute("INSERT INTO t (k) VALUES ('x')");
        assertEquals("1", b.run("UPDATE t SET k = 'y' WHERE k = 'x'"));
        assertEquals("waits", a.run("COMMIT"));
        b.run("COMMIT");
        assertEquals("23503", a.outcome());
    }

    @Test
    void aParentWaitsForTheChildThatIsBeingRemoved() throws Exception {
        db.execute("INSERT INTO child VALUES (1)");
        a.run("UPDATE child SET p = 2");
        assertEquals("waits", b.run("DELETE FROM t WHERE id = 1"));
        a.run("COMMIT");
        assertEquals("1", b.outcome());
    }

    @Test
    void aSerializableLookAtTheSchemaCountsAsARead() throws Exception {
        b = new Actor(db, Connection.TRANSACTION_SERIALIZABLE);
        a.run("CREATE TABLE z AS SELECT count(*) FROM child");
        assertEquals(
                "1",
                b.run("INSERT INTO child SELECT 1 WHERE NOT EXISTS (SELECT * FROM sqlite_master WHERE name = 'z')"));
        a.run("COMMIT");
        assertEquals("40001", b.run("COMMIT"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"writers = serial", "writers = parallel", "journal_mode = mvcc"})
    void aTransactionIsNoRivalOfItsOwnSequenceReservations(String mode) throws Exception {
        db.execute("PRAGMA " + mode, "CREATE SEQUENCE q");
        for (int level : new int[] {Connection.TRANSACTION_READ_COMMITTED, Connection.TRANSACTION_SERIALIZABLE}) {
            a = new Actor(db, level);
            assertEquals("1", a.run("INSERT INTO t (n) VALUES (nextval('q'))"));
            assertEquals("0", a.run("ALTER SEQUENCE q RESTART WITH 100"));
            assertEquals("0", a.run("COMMIT"));
        }
        assertEquals(List.of("1", "100"), db.query("SELECT n FROM t WHERE id > 3"));
    }

    @Test
    void aDeadlockHasOneVictimAtOnce() throws Exception {
        a.run("UPDATE t SET n = 1 WHERE id = 1");
        b.run("UPDATE t SET n = 2 WHERE id = 2");
        assertEquals("waits", a.run("UPDATE t SET n = n + 1 WHERE id = 2"));
        assertEquals("40001", b.run("UPDATE t SET n = 2 WHERE id = 1"));
        assertEquals("1", a.outcome());
        a.run("COMMIT");
        assertEquals(List.of("1", "1", "0"), db.query("SELECT n FROM t"));
    }

    @Test
    void aRollbackToASavepointGivesItsLocksBack() throws Exception {
        a.run("UPDATE t SET n = 1 WHERE id = 1");
        a.run("SAVEPOINT s");
        a.run("UPDATE t SET n = 1 WHERE id = 2");
        assertEquals("waits", b.run("UPDATE t SET n = n + 2 WHERE id = 2"));
        a.run("ROLLBACK TO s");
        assertEquals("1", b.outcome());
        b.run("COMMIT");
        assertEquals("1;2;0", a.run("SELECT n FROM t"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"id", "n + id", "k"})
    void skipLockedAndNowaitLetWorkersShareAQueue(String order) throws Exception {
        String next = "SELECT id FROM t WHERE n = 0 ORDER BY " + order + " LIMIT 1 FOR UPDATE";
        assertEquals("1", a.run(next + " SKIP LOCKED"));
        assertEquals("40XL1", b.run(next + " NOWAIT"));
        assertEquals("2", b.run("UPDATE t SET n = 9 WHERE id = (" + next + " SKIP LOCKED) RETURNING id"));
        assertEquals(List.of("3"), db.query("SELECT id FROM t FOR UPDATE SKIP LOCKED"));
    }

    @Test
    void forUpdateLocksOnlyTheNamedTablesAndNoMoreRowsThanAreRead() throws Exception {
        db.execute("INSERT INTO child VALUES (1)", "CREATE VIEW v AS SELECT k FROM t WHERE id > 2");
        assertEquals("a", a.run("SELECT k FROM t JOIN child c ON p = id FOR UPDATE OF c"));
        assertEquals("c", a.run("SELECT * FROM v FOR UPDATE"));
        assertEquals("", b.run("SELECT * FROM child FOR UPDATE SKIP LOCKED"));
        Connection limited = db.connect();
        limited.setAutoCommit(false);
        Statement statement = limited.createStatement();
        statement.setMaxRows(1);
        assertEquals(List.of("1"), TestDatabase.rows(statement.executeQuery("SELECT id FROM t FOR UPDATE")));
        assertEquals("1", b.run("SELECT count(*) FROM t FOR UPDATE SKIP LOCKED"));
    }

    @Test
    void ddlOnAnotherTableDoesNotWaitAndKeepsWhatOthersCommit() throws Exception {
        a.run("UPDATE t SET n = 1 WHERE id = 1");
        assertEquals("0", b.run("CREATE TABLE u AS SELECT 1 AS x"));
        a.run("COMMIT");
        a.run("INSERT INTO t (k) SELECT value FROM generate_series(1, 2000)");
        a.run("COMMIT");
        a.run("UPDATE t SET n = 2 WHERE id = 2");
        b.run("COMMIT");
        assertEquals("1", a.run("SELECT * FROM u"));
        a.run("COMMIT");
        assertEquals(List.of("2003|3"), db.query("SELECT count(*), sum(n) FROM t"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"writers = parallel", "journal_mode = mvcc"})
    void serializableTransactionsOnDifferentTablesBothCommit(String mode) throws Exception {
        db.execute("PRAGMA writers = serial", "PRAGMA " + mode, "CREATE TABLE u (n INTEGER)");
        a = new Actor(db, Connection.TRANSACTION_SERIALIZABLE);
        b = new Actor(db, Connection.TRANSACTION_SERIALIZABLE);
        a.run("INSERT INTO u SELECT count(*) FROM u");
        b.run("UPDATE t SET n = (SELECT count(*) FROM t)");
        assertEquals("0", b.run("COMMIT"));
        assertEquals("0", a.run("COMMIT"));
    }

    @Test
    void anUpsertOfARowThatItHasLockedDoesNotWaitForOneThatHasOnlyTheKey() throws Exception {
        String upsert = "INSERT INTO t (k, n) VALUES ('d', 1) ON CONFLICT (k) DO UPDATE SET n = n + 1";
        a.run(upsert);
        assertEquals("waits", b.run("INSERT OR IGNORE INTO t (k) VALUES ('d')"));
        a.run("COMMIT");
        assertEquals("0", b.outcome());
        assertEquals("1", a.run("UPDATE t SET n = n + 1 WHERE k = 'd'"));
        assertEquals("waits", b.run(upsert));
        assertEquals("1", a.run(upsert));
        a.run("COMMIT");
        assertEquals("1", b.outcome());
        b.run("COMMIT");
        assertEquals(List.of("4"), db.query("SELECT n FROM t WHERE k = 'd'"));
    }

    @Test
    void incrementsAndRacingUpsertsAllCountWithTheirTriggersAndSearchIndexes() throws Exception {
        db.execute(
                "PRAGMA synchronous = normal",
                "CREATE TABLE log (id INTEGER PRIMARY KEY, body TEXT, v VECTOR(2))",
                "CREATE INDEX f ON log USING fts (body)",
                "CREATE INDEX h ON log USING hnsw (v)",
                "CREATE TRIGGER r AFTER UPDATE ON t WHEN new.id = 1 BEGIN INSERT INTO log (body, v) VALUES ('seen', '[' || new.n || ', 1]'); END");
        Threads.all(6, thread -> {
            Connection connection = db.connect("synchronous=normal&busy_timeout=60000");
            connection.setAutoCommit(thread % 2 == 0);
            for (int i = 0; i < 50; i++) {
                Sql.update(
                        connection,
                        "INSERT INTO t (k, n) VALUES (?, 1) ON CONFLICT (k) DO UPDATE SET n = n + 1",
                        "key " + i);
                Sql.run(connection, "UPDATE t SET n = n + 1 WHERE id = 1");
                if (thread % 2 != 0) {
                    connection.commit();
                }
            }
        });
        assertEquals(List.of("6|50", "300|1"), db.query("SELECT n, count(*) FROM t WHERE n > 0 GROUP BY n"));
        assertEquals(List.of("300"), db.query("SELECT count(*) FROM log WHERE fts_match(body, 'seen')"));
        assertTrue(db.query("SELECT v FROM log ORDER BY vec_distance_l2(v, [77, 1]) LIMIT 1")
                .get(0)
                .startsWith("[77"));
    }
}
