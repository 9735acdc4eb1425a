package org.sqlrite.engine;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.io.SimulatedDisk;

/** Fails each operation of a workload in SQL, once or from then on, and then lets the same connection carry on. */
class DiskFaultTest {
    @ParameterizedTest
    @CsvSource({"IO, false, 1", "IO, true, 2", "DISK_FULL, false, 3", "DISK_FULL, true, 4"})
    void aFaultRollsBackAndSaysSo(ErrorKind kind, boolean lasting, int seed) {
        int operations = operations(kind);
        new Random(seed).ints(10, 0, operations).forEach(fault -> survive(kind, lasting, fault));
    }

    @Tag("long")
    @ParameterizedTest
    @CsvSource({"IO, false", "IO, true", "DISK_FULL, false", "DISK_FULL, true"})
    void thatHoldsAtEveryOperation(ErrorKind kind, boolean lasting) {
        int operations = operations(kind);
        IntStream.range(0, operations).forEach(fault -> survive(kind, lasting, fault));
        System.out.println(kind + (lasting ? ", lasting: " : ", once: ") + operations + " faults");
    }

    @Test
    void afterAFailedSyncANewConnectionWorksThoughTheOldOnesAreStillOpen() {
        SimulatedDisk disk = new SimulatedDisk();
        try (Session failed = Sessions.open(disk);
                Session idle = Sessions.open(disk)) {
            Sessions.run(failed, "CREATE TABLE t (a INTEGER)");
            disk.failAt(disk.operations().size() + 1, ErrorKind.IO, false);
            assertThrows(EngineException.class, () -> Sessions.run(failed, "INSERT INTO t VALUES (1)"));
            assertFalse(idle.isValid());
            try (Session fresh = Sessions.open(disk)) {
                Sessions.run(fresh, "INSERT INTO t VALUES (2)");
                assertTrue(fresh.isValid());
            }
            EngineException closed = assertThrows(EngineException.class, () -> Sessions.run(idle, "SELECT * FROM t"));
            assertTrue(closed.getMessage().contains("a sync failed; open a new connection"), closed.getMessage());
        }
    }

    private static SimulatedDisk disk(ErrorKind kind) {
        SimulatedDisk disk = new SimulatedDisk();
        if (kind == ErrorKind.IO) {
            disk.countReads();
        }
        return disk;
    }

    private static int operations(ErrorKind kind) {
        SimulatedDisk disk = disk(kind);
        new MixedWorkload(disk, "full").finish();
        return disk.operations().size();
    }

    private static void survive(ErrorKind kind, boolean lasting, int fault) {
        SimulatedDisk disk = disk(kind);
        MixedWorkload workload = new MixedWorkload(disk, "full");
        disk.failAt(fault, kind, lasting);
        assertDoesNotThrow(
                () -> {
                    try {
                        workload.finish();
                    } catch (EngineException failure) {
                        assertTrue(failure.getMessage().contains("simulated failure"), failure.getMessage());
                        carryOn(workload, disk, fault, failure);
                    }
                    disk.repair();
                    assertEquals(0, disk.openTemporaries());
                    try (Session session = Sessions.open(disk.afterPowerLoss(new Random(fault)))) {
                        MixedWorkload.verify(session, MixedWorkload.STEPS.size(), MixedWorkload.STEPS.size());
                    }
                },
                () -> "fault at " + fault + " in step " + workload.done);
    }

    private static void carryOn(MixedWorkload workload, SimulatedDisk disk, int fault, EngineException failure) {
        disk.repair();
        workload.closeOuter();
        Session session = workload.session;
        int done = workload.done;
        if (session != null && !session.isClosed()) {
            if (!session.getAutoCommit()) {
                assertFalse(failure.getMessage().contains("rolled back"), failure.getMessage());
                session.rollback();
            }
            MixedWorkload.verify(session, done, done);
            boolean upkeep = MixedWorkload.STEPS.get(done).matches("VACUUM|PRAGMA.*");
            assertTrue(
                    upkeep || failure.getMessage().matches(".*(rolled back|until it is reopened).*"),
                    failure.getMessage());
            if (disk.operations().get(fault).startsWith("sync db")) {
                assertThrows(EngineException.class, () -> Sessions.run(session, "CREATE TABLE later (a TEXT)"));
                assertFalse(session.isValid());
                session.close();
                assertTrue(disk.operations().stream()
                        .skip(fault + 1)
                        .noneMatch(later -> later.matches("(write|truncate|sync) db.*")));
            }
            if (session.view.database.pager.isInDoubt()) {
                session.close();
                List<String> found = MixedWorkload.verify(workload.session(), done, done + 1);
                workload.done += found.equals(MixedWorkload.STATES.get(done)) ? 0 : 1;
            }
        }
        workload.finish();
    }
}
