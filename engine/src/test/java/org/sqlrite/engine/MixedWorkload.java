package org.sqlrite.engine;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import org.sqlrite.engine.io.SimulatedDisk;

/** Creation, commits, a spill, concurrent, lent and parallel commits, checkpoints, VACUUM, promotion and reopening, one commit a step. */
final class MixedWorkload {
    private static final String REOPEN = "reopen";
    /** Marks a step on a second connection, whose transaction stays open around the steps up to its COMMIT. */
    private static final String OUTER = "outer: ";

    static final List<String> STEPS = List.of(
            "CREATE TABLE t (id INTEGER PRIMARY KEY, k INTEGER UNIQUE, body TEXT, v VECTOR(2))",
            "INSERT INTO t VALUES (1, 1, 'one', [1, 1])",
            "BEGIN; CREATE INDEX t_body ON t USING fts (body); CREATE INDEX t_v ON t USING hnsw (v); COMMIT",
            "INSERT INTO t SELECT value, -value, 'w' || value || printf('%.900c', ' '), [2, 3] FROM generate_series(2, 30)",
            "BEGIN; UPDATE t SET k = k - 1000; SAVEPOINT s; DELETE FROM t; ROLLBACK TO s; DELETE FROM t WHERE id = 30; COMMIT",
            "BEGIN CONCURRENT; INSERT INTO t VALUES (40, 40, printf('%.9000c', ' '), [4, 0]); UPDATE t SET k = 7 WHERE id = 3; COMMIT",
            "BEGIN; DELETE FROM t WHERE id > 2; ROLLBACK",
            "DELETE FROM t WHERE id BETWEEN 6 AND 29",
            "PRAGMA wal_checkpoint",
            "VACUUM",
            "UPDATE t SET body = 'two' WHERE id = 2",
            OUTER + "UPDATE t SET k = k + 5000 WHERE id < 5",
            "INSERT INTO t (id, k, body) VALUES (41, 41, 'lent')",
            OUTER + "COMMIT",
            REOPEN,
            "BEGIN; ALTER TABLE t ADD COLUMN price DECIMAL(5, 2) DEFAULT 1.5; CREATE VIEW cheap AS SELECT id FROM t; COMMIT",
            "INSERT INTO t (id, k, body, price) VALUES (50, 50, 'fifty' || printf('%.3000c', ' '), 2.25)",
            "DROP INDEX t_body",
            "PRAGMA wal_checkpoint",
            "UPDATE t SET k = k + 100",
            "PRAGMA writers = parallel",
            OUTER + "CREATE TABLE other AS SELECT * FROM t WHERE id < 41",
            "UPDATE t SET body = printf('%.5000c', ' ') WHERE id = 41",
            OUTER + "COMMIT",
            "VACUUM",
            "DELETE FROM t WHERE id = 1",
            REOPEN);

    /** The contents before each step, and after the last. */
    static final List<List<String>> STATES = states();

    private final SimulatedDisk disk;
    private final String synchronous;
    Session session;
    private Session outer;
    /** The steps that have been acknowledged. */
    int done;

    MixedWorkload(SimulatedDisk disk, String synchronous) {
        this.disk = disk;
        this.synchronous = synchronous;
    }

    private static List<List<String>> states() {
        MixedWorkload workload = new MixedWorkload(new SimulatedDisk(), "full");
        List<List<String>> states = new ArrayList<>(List.of(List.of()));
        while (workload.done < STEPS.size()) {
            workload.step();
            states.add(contents(workload.session()));
        }
        workload.session.close();
        return states;
    }

    Session session() {
        if (session == null || session.isClosed()) {
            session = Sessions.open(
                    disk, "synchronous=" + synchronous, "cache_size=6", "wal_autocheckpoint=16", "journal_mode=mvcc");
        }
        return session;
    }

    void step() {
        if (STEPS.get(done).equals(REOPEN)) {
            session().close();
        } else if (STEPS.get(done).equals(OUTER + "COMMIT")) {
            if (outer == null) {
                openOuter(STEPS.get(done - 2));
            }
            Sessions.run(outer, "COMMIT");
            closeOuter();
        } else if (STEPS.get(done).startsWith(OUTER)) {
            openOuter(STEPS.get(done));
        } else {
            Sessions.run(session(), STEPS.get(done).split("; "));
        }
        done++;
    }

    private void openOuter(String step) {
        session();
        outer = Sessions.open(disk, "synchronous=" + synchronous);
        Sessions.run(outer, "BEGIN", step.substring(OUTER.length()));
    }

    /** Drops the outer transaction, if there is one. Its COMMIT step then runs it again. */
    void closeOuter() {
        if (outer != null) {
            outer.close();
            outer = null;
        }
    }

    void finish() {
        while (done < STEPS.size()) {
            step();
        }
    }

    static List<String> contents(Session session) {
        List<String> contents = Sessions.rows(session, "SELECT name FROM sqlite_master ORDER BY name");
        if (contents.contains("t")) {
            contents.addAll(Sessions.rows(session, "SELECT * FROM t"));
        }
        return contents;
    }

    /** Requires a sound database in the state after one of those numbers of steps, and returns its contents. */
    static List<String> verify(Session session, int least, int most) {
        List<String> found = contents(session);
        assertTrue(
                STATES.subList(least, Math.min(most + 1, STATES.size())).contains(found),
                () -> "expected step " + least + " to " + most + ", found " + STATES.indexOf(found));
        assertEquals(List.of("ok"), Sessions.rows(session, "PRAGMA integrity_check"));
        return found;
    }
}
