package org.sqlrite.engine;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import org.junit.jupiter.api.Test;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.io.SimulatedDisk;

class CheckpointLogTest {
    private static final String INSERT = "INSERT INTO t VALUES (1)";

    @Test
    void aFailedAutomaticCheckpointIsLoggedAndItsCommitStands() {
        SimulatedDisk disk = new SimulatedDisk();
        List<LogRecord> records = new CopyOnWriteArrayList<>();
        Logger logger = Logger.getLogger("org.sqlrite");
        logger.setFilter(record -> !records.add(record));
        try (Session session = open(disk)) {
            disk.failAt(firstWriteOfTheCheckpoint(), ErrorKind.DISK_FULL, false);
            Sessions.run(session, INSERT);

            List<LogRecord> warnings = records.stream()
                    .filter(record -> record.getMessage().startsWith("an automatic checkpoint of"))
                    .toList();
            assertEquals(1, warnings.size());
            assertEquals(Level.WARNING, warnings.get(0).getLevel());
            assertTrue(warnings.get(0).getThrown().getMessage().contains("simulated failure"));
            assertEquals(List.of("1"), Sessions.rows(session, "SELECT * FROM t"));
        } finally {
            logger.setFilter(null);
        }
    }

    /** A class that the logger first needed while the heap was full stays broken. */
    @Test
    void andItStandsThoughTheLoggerIsBroken() {
        SimulatedDisk disk = new SimulatedDisk();
        Logger logger = Logger.getLogger("org.sqlrite");
        try (Session session = open(disk)) {
            disk.failAt(firstWriteOfTheCheckpoint(), ErrorKind.DISK_FULL, false);
            logger.setFilter(record -> {
                throw new NoClassDefFoundError("a formatter");
            });
            Sessions.run(session, INSERT);
            assertEquals(List.of("1"), Sessions.rows(session, "SELECT * FROM t"));
        } finally {
            logger.setFilter(null);
        }
    }

    private static Session open(SimulatedDisk disk) {
        Session session = Sessions.open(disk);
        Sessions.run(session, "CREATE TABLE t (a INTEGER)");
        Sessions.run(session, "PRAGMA wal_autocheckpoint = 1");
        return session;
    }

    /** Found by a rehearsal on a sound disk. */
    private static int firstWriteOfTheCheckpoint() {
        SimulatedDisk disk = new SimulatedDisk();
        try (Session session = open(disk)) {
            int before = disk.operations().size();
            Sessions.run(session, INSERT);
            List<String> operations = disk.operations();
            return before + operations.subList(before, operations.size()).indexOf("write db");
        }
    }
}
