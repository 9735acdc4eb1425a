package org.sqlrite.engine.pager;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.io.SimulatedDisk;

/** Runs one mixed workload with a fault at each of its operations in turn. */
class FaultTest {
    /** Creation, commits, a spill, checkpoints, shrinking, promotion, an old snapshot, closing and reopening. */
    private static final class Workload {
        final SimulatedDisk disk;
        final int version;
        final boolean sync;
        /** The states that may be found after a crash, oldest first. */
        final List<List<Integer>> allowed = new ArrayList<>(List.of(List.of(0)));

        Pager pager;
        int stamp;

        Workload(SimulatedDisk disk, int version, boolean sync) {
            this.disk = disk;
            this.version = version;
            this.sync = sync;
        }

        void run() {
            open();
            for (int pages : new int[] {3, 1, 5, 2, 2, 1}) {
                commit(transaction -> fill(transaction, pages));
            }
            Snapshot old = pager.snapshot();
            commit(transaction -> fill(transaction, 67));
            commit(transaction -> {
                transaction.reset();
                fill(transaction, 4);
            });
            pager.checkpoint(0);
            old.close();
            commit(transaction -> fill(transaction, 2));
            pager.close();
            open();
            commit(transaction -> transaction.promote(Header.EXTENDED));
            for (int pages : new int[] {6, 1, 4, 1, 3, 5, 1, 2}) {
                commit(transaction -> fill(transaction, pages));
            }
            pager.close();
        }

        void open() {
            if (version == Header.FIRST_EXTENDED && pager == null) {
                Stamps.putFormat100(disk);
            }
            pager = FaultTest.open(disk, version);
            pager.setCachePages(4);
            pager.setAutoCheckpoint(version == 4 ? 10 : 2);
        }

        void fill(WriteTransaction transaction, int pages) {
            stamp++;
            for (int page = 1; page <= pages; page++) {
                Stamps.write(transaction, page, stamp);
                // Something to fill the WAL of format 101 with, which is logged as a range or as a whole page.
                Arrays.fill(
                        transaction.edit(Stamps.place(transaction, page)), 110, 110 + 60 * (stamp % 8), (byte) stamp);
            }
        }

        void commit(Consumer<WriteTransaction> change) {
            WriteTransaction transaction = Stamps.begin(pager);
            try {
                change.accept(transaction);
                allowed.add(Stamps.all(transaction));
                transaction.commit(null, sync);
            } finally {
                transaction.rollback();
            }
            if (sync) {
                allowed.subList(0, allowed.size() - 1).clear();
            }
        }

        boolean fails() {
            try {
                run();
                return false;
            } catch (EngineException e) {
                assertTrue(e.getMessage().contains("simulated failure"), e.getMessage());
                return true;
            }
        }
    }

    private static Pager open(SimulatedDisk disk, int version) {
        return Stamps.open(disk, version == 4 ? 4 : Header.EXTENDED);
    }

    private static int operations(int version, boolean sync, boolean reads) {
        Workload workload = new Workload(new SimulatedDisk(), version, sync);
        if (reads) {
            workload.disk.countReads();
        }
        workload.run();
        return workload.disk.operations().size();
    }

    private static void losePowerEverywhere(int version, boolean sync, int outcomes) {
        Random random = new Random(version);
        int operations = operations(version, sync, false);
        for (int cut = 0; cut <= operations; cut++) {
            Workload workload = new Workload(new SimulatedDisk(), version, sync);
            workload.disk.cutPowerAt(cut);
            assertEquals(cut < operations, workload.fails());
            for (int outcome = 0; outcome < outcomes; outcome++) {
                SimulatedDisk disk = workload.disk.afterPowerLoss(random);
                List<Integer> found = Stamps.visible(open(disk.afterPowerLoss(random), version));
                assertTrue(workload.allowed.contains(found), "cut at " + cut + " left " + found);
                losePowerAgainAfterRecovery(disk, version, found, random);
            }
        }
    }

    private static void losePowerAgainAfterRecovery(
            SimulatedDisk disk, int version, List<Integer> found, Random random) {
        List<Integer> changed = new ArrayList<>(found);
        changed.set(0, -1);
        List<List<Integer>> allowed = List.of(found, changed);
        disk.cutPowerAt(random.nextInt(16));
        try (Pager pager = open(disk, version)) {
            if (random.nextBoolean()) {
                pager.checkpoint(0);
            }
            Stamps.commit(pager, 1, -1, true);
            allowed = List.of(changed);
        } catch (EngineException e) {
            assertTrue(e.getMessage().contains("simulated failure"), e.getMessage());
        }
        assertTrue(allowed.contains(Stamps.visible(open(disk.afterPowerLoss(random), version))));
    }

    @ParameterizedTest
    @CsvSource({"4, true", "4, false", "100, true", "100, false", "101, true", "101, false"})
    void aPowerLossAtAnyOperationKeepsEveryPromisedCommitAndNoPartialOne(int version, boolean sync) {
        losePowerEverywhere(version, sync, 3);
    }

    @Tag("long")
    @ParameterizedTest
    @CsvSource({"4, true", "4, false", "100, true", "100, false", "101, true", "101, false"})
    void manyOutcomesOfEachPowerLossAreSurvived(int version, boolean sync) {
        losePowerEverywhere(version, sync, 100);
    }

    @ParameterizedTest
    @CsvSource({"4, IO, true", "100, IO, true", "101, DISK_FULL, false", "101, IO, true"})
    void aFailureOfAnyOperationRollsBackAndOnlyAFailedSyncStopsWriting(int version, ErrorKind kind, boolean reads) {
        int operations = operations(version, true, reads);
        for (int fault = 0; fault < operations; fault++) {
            Workload workload = new Workload(new SimulatedDisk(), version, true);
            SimulatedDisk disk = workload.disk;
            if (reads) {
                disk.countReads();
            }
            disk.failAt(fault, kind, false);
            if (workload.fails() && workload.pager != null) {
                carryOn(workload, disk.operations().get(fault).startsWith("sync db"), fault);
            }
            List<Integer> found = Stamps.visible(open(disk.afterPowerLoss(new Random(fault)), version));
            assertTrue(workload.allowed.contains(found), "fault at " + fault + " left " + found);
        }
    }

    private static void carryOn(Workload workload, boolean syncFailed, int fault) {
        try {
            assertEquals(workload.allowed.get(0), Stamps.visible(workload.pager));
        } catch (EngineException e) {
            assertEquals(ErrorKind.CLOSED, e.kind());
            return;
        }
        if (syncFailed) {
            assertEquals(
                    ErrorKind.IO,
                    assertThrows(EngineException.class, () -> Stamps.begin(workload.pager))
                            .kind());
            workload.pager.close();
            assertTrue(workload.disk.operations().stream().skip(fault + 1).allMatch(later -> later.startsWith("read")));
        } else {
            workload.commit(transaction -> workload.fill(transaction, 1));
        }
    }
}
