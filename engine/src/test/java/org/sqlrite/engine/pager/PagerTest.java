package org.sqlrite.engine.pager;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.io.SimulatedDisk;

class PagerTest {
    private final SimulatedDisk disk = new SimulatedDisk();

    private List<String> operationsOf(Runnable action) {
        int before = disk.operations().size();
        action.run();
        return disk.operations().subList(before, disk.operations().size());
    }

    @Test
    void aCommitWritesOnlyChangedPagesAscendingInOneCall() {
        Pager pager = Stamps.open(disk, 4);
        Stamps.commit(pager, 5, 1, true);
        pager.checkpoint(0);
        WriteTransaction transaction = Stamps.begin(pager);
        Stamps.write(transaction, 4, 2);
        Stamps.write(transaction, 3, 1);
        Stamps.write(transaction, 2, 2);
        assertEquals(List.of("write db-wal", "sync db-wal"), operationsOf(() -> transaction.commit(null, true)));
        byte[] wal = disk.bytes("db-wal");
        assertEquals(FrameLog.position(3), wal.length);
        assertEquals(
                List.of(2, 4, 0),
                IntStream.range(0, 3)
                        .mapToObj(i -> Page.getInt(wal, (int) FrameLog.position(i)))
                        .toList());
    }

    @Test
    void aCommitThatChangesNothingWritesNothingButIsPublished() {
        Pager pager = Stamps.open(disk, 4);
        assertEquals(List.of(), operationsOf(() -> Stamps.commit(pager, 1, 0, true)));
        assertFalse(pager.hasWritten());
        assertEquals(0, pager.snapshot().attachment());
        assertEquals(1, pager.snapshot().sequence());
    }

    @Test
    void aCheckpointPutsABarrierBetweenEachStep() {
        Pager pager = Stamps.open(disk, 4);
        Stamps.commit(pager, 3, 1, false);
        assertEquals(
                List.of(
                        "sync db-wal",
                        "write db",
                        "write db",
                        "sync db",
                        "write db",
                        "sync db",
                        "write db-wal",
                        "truncate db-wal",
                        "sync db-wal"),
                operationsOf(() -> assertEquals(new CheckpointResult(4, 3, false), pager.checkpoint(0))));
        assertEquals(new CheckpointResult(0, 0, false), pager.checkpoint(0));
    }

    @ParameterizedTest
    @CsvSource({"4, false", "101, true"})
    void onlyTheExtendedFormatReusesItsWalAndCloseTruncatesBoth(int version, boolean reused) {
        Pager pager = Stamps.open(disk, version);
        pager.setAutoCheckpoint(2);
        Stamps.commit(pager, 100, 1, true);
        assertEquals(0, pager.walFrames());
        assertEquals(reused, disk.bytes("db-wal").length > 32);
        pager.close();
        assertEquals(32, disk.bytes("db-wal").length);
        assertEquals(Collections.nCopies(100, 1), Stamps.visible(Stamps.open(disk, 4)));
    }

    @Test
    void oldSnapshotsSurviveCheckpointsAndAShrinkingFile() {
        Pager pager = Stamps.open(disk, 4);
        pager.setCachePages(8);
        Stamps.commit(pager, 700, 1, true);
        Snapshot first = pager.snapshot();
        Stamps.commit(pager, 50, 2, true);
        Snapshot second = pager.snapshot();
        List<Integer> seenBySecond = Stamps.all(second);
        WriteTransaction vacuum = Stamps.begin(pager);
        vacuum.reset();
        Stamps.write(vacuum, 2, 3);
        vacuum.commit(null, true);
        pager.checkpoint(0);
        assertEquals(3 * Page.SIZE, disk.bytes("db").length);
        Stamps.commit(pager, 300, 4, true);
        assertEquals(0, pager.walFrames());
        assertEquals(Collections.nCopies(700, 1), Stamps.all(first));
        assertEquals(seenBySecond, Stamps.all(second));
        assertEquals(1, disk.openTemporaries());
        first.close();
        second.close();
        Stamps.commit(pager, 300, 5, true);
        assertEquals(0, disk.openTemporaries());
        assertEquals(
                ErrorKind.CLOSED,
                assertThrows(EngineException.class, () -> first.read(1)).kind());
    }

    @Test
    void aFreelistPromotesTheFileAndRollingBackUndoesThat() {
        Pager pager = Stamps.open(disk, 4);
        Stamps.commit(pager, 2500, 1, false);
        WriteTransaction transaction = Stamps.begin(pager);
        int savepoint = transaction.savepoint();
        transaction.promote(Header.EXTENDED);
        transaction.setUserVersion(7);
        transaction.free(2);
        transaction.rollbackTo(savepoint);
        assertEquals(new Header(4, 2501, 1, 0, 0), transaction.header());
        IntStream.rangeClosed(2, 2500).forEach(transaction::free);
        transaction.commit(null, false);
        assertEquals(6, pager.snapshot().header().version());
        assertEquals(2499, pager.snapshot().freePages());
        WriteTransaction reuse = Stamps.begin(pager);
        assertEquals(
                2499, IntStream.generate(reuse::allocate).limit(2499).distinct().count());
        assertEquals(new Header(6, 2501, 1, 0, 0), reuse.header());
    }

    @Test
    void theHeadersNumbersSurviveACrashAndAClose() {
        Pager pager = Stamps.open(disk, Header.EXTENDED);
        WriteTransaction transaction = Stamps.begin(pager);
        transaction.setUserVersion(-5);
        transaction.setApplicationId(77);
        transaction.commit(null, true);
        Header expected = new Header(101, 3, 1, 0, -5, 0, 77, 2);
        assertEquals(
                expected,
                Stamps.open(disk.afterPowerLoss(new Random(0)), 4).snapshot().header());
        pager.close();
        assertEquals(expected, Stamps.open(disk, 4).snapshot().header());
    }

    @Test
    void theClockSurvivesACrashAndAClose() {
        Pager pager = Stamps.open(disk, 4);
        byte[] record = Arrays.copyOf("MVCC0001".getBytes(StandardCharsets.US_ASCII), 18);
        Page.putLong(record, 8, pager.nextClock());
        WriteTransaction transaction = Stamps.begin(pager);
        transaction.logRecord(record);
        transaction.commit(null, true);
        assertEquals(2, pager.walFrames());
        assertEquals(1, Stamps.open(disk.afterPowerLoss(new Random(0)), 4).clock());
        pager.nextClock();
        pager.close();
        Pager reopened = Stamps.open(disk, 4);
        assertEquals(2, reopened.clock());
    }

    @Test
    void aForkIsPrivateAndOutlivesItsSnapshot() {
        Pager pager = Stamps.open(disk, 4);
        Stamps.commit(pager, 2, 1, true);
        Transaction fork;
        try (Snapshot snapshot = pager.snapshot()) {
            fork = snapshot.fork();
        }
        Stamps.write(fork, 2, 9);
        Stamps.commit(pager, 2, 2, true);
        pager.checkpoint(0);
        assertEquals(List.of(1, 9), Stamps.all(fork));
        assertEquals(List.of(2, 2), Stamps.visible(pager));
        fork.rollback();
        fork.rollback();
        assertEquals(
                ErrorKind.CLOSED,
                assertThrows(EngineException.class, fork::allocate).kind());
    }

    @Test
    void aTemporaryDatabaseNeedsNoFileWhileSmallAndNeverSyncs() {
        Pager pager = Pager.temporary(disk);
        Stamps.commit(pager, 150, 1, true);
        pager.setAutoCheckpoint(1);
        assertEquals(List.of(), disk.operations());
        Stamps.commit(pager, 1500, 2, true);
        assertEquals(Collections.nCopies(1500, 2), Stamps.visible(pager));
        assertTrue(disk.operations().contains("write temporary"));
        assertFalse(disk.operations().contains("sync temporary"));
        pager.close();
        assertEquals(0, disk.openTemporaries());
    }

    @Test
    void theChecksumEqualsItsDefinitionOverRunsOfZeros() {
        Random random = new Random(3);
        for (int round = 0; round < 200; round++) {
            byte[] frame = new byte[Frame.SIZE];
            for (int i = 0; i < round * round / 8; i++) {
                frame[random.nextInt(frame.length)] = (byte) random.nextInt();
            }
            int sum = 0;
            for (int i = 0; i < frame.length; i++) {
                sum = i >= 12 && i < 16 ? sum : Integer.rotateLeft(sum, 1) + (frame[i] & 0xFF);
            }
            assertEquals(sum, Frame.checksum(frame, 0));
        }
    }
}
