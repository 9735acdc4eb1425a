package org.sqlrite.engine.pager;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.io.SimulatedDisk;

/** A WAL is replayed only over the file that it was written for, and damage in it is not taken for its end. */
class WalRecoveryTest {
    private final SimulatedDisk disk = new SimulatedDisk();

    private static SimulatedDisk pair(byte[] file, byte[] wal) {
        SimulatedDisk found = new SimulatedDisk();
        found.put("db", file);
        found.put("db-wal", wal);
        return found;
    }

    private static void assertRefused(SimulatedDisk found, String message) {
        EngineException e = assertThrows(EngineException.class, () -> Stamps.open(found, 4));
        assertEquals(ErrorKind.CORRUPT, e.kind());
        assertTrue(e.getMessage().contains(message), e.getMessage());
        assertEquals(List.of(), found.operations());
    }

    /** The file that a warning names. */
    private static String copyNamedIn(Pager pager) {
        assertEquals(1, pager.warnings().size());
        return pager.warnings().get(0).replaceAll(".*copied to '(.*)'.*", "$1");
    }

    @ParameterizedTest
    @ValueSource(ints = {4, 101})
    void aWalOfAnotherGenerationOrDatabaseIsRefused(int version) {
        Pager pager = Stamps.open(disk, version);
        Stamps.commit(pager, 2, 1, true);
        byte[] shortWal = disk.bytes("db-wal");
        Stamps.commit(pager, 2, 2, true);
        byte[] oldFile = disk.bytes("db");
        byte[] oldWal = disk.bytes("db-wal");
        pager.checkpoint(0);
        Stamps.commit(pager, 1, 3, true);
        assertRefused(pair(oldFile, disk.bytes("db-wal")), "an older or newer state");
        assertRefused(pair(disk.bytes("db"), shortWal), "an older or newer state");
        assertEquals(List.of(2, 2), Stamps.visible(Stamps.open(pair(disk.bytes("db"), oldWal), 4)));

        SimulatedDisk other = new SimulatedDisk();
        Stamps.open(other, version).close();
        assertRefused(pair(other.bytes("db"), oldWal), "another database");
    }

    @ParameterizedTest
    @ValueSource(ints = {4, 101})
    void twoCopiesOfAFilePartWays(int version) {
        Stamps.open(disk, version).close();
        SimulatedDisk twin = pair(disk.bytes("db"), disk.bytes("db-wal"));
        for (SimulatedDisk each : List.of(disk, twin)) {
            Pager pager = Stamps.open(each, version);
            Stamps.commit(pager, 2, each == disk ? 1 : 2, true);
            pager.checkpoint(0);
            Stamps.commit(pager, 1, 3, true);
        }
        assertRefused(pair(disk.bytes("db"), twin.bytes("db-wal")), "does not belong");
    }

    @Test
    void aFileWhoseStampAnotherProgramWipedTakesOnlyAWalThatItContains() {
        Pager pager = Stamps.open(disk, 4);
        Stamps.commit(pager, 2, 1, true);
        byte[] before = disk.bytes("db");
        byte[] wal = disk.bytes("db-wal");
        pager.checkpoint(0);
        byte[] after = disk.bytes("db");
        Arrays.fill(before, Stamp.OFFSET, Page.SIZE, (byte) 0);
        Arrays.fill(after, Stamp.OFFSET, Page.SIZE, (byte) 0);
        assertRefused(pair(before, wal), "last written by another program");
        SimulatedDisk found = pair(after, wal);
        Stamps.commit(Stamps.open(found, 4), 1, 2, true);
        assertEquals(List.of(2, 1), Stamps.visible(Stamps.open(found, 4)));
    }

    @ParameterizedTest
    @ValueSource(ints = {4, 101})
    void aWalBesideANewDatabaseIsKeptAside(int version) {
        Stamps.commit(Stamps.open(disk, version), 2, 1, true);
        byte[] wal = disk.bytes("db-wal");
        SimulatedDisk found = pair(new byte[0], wal);
        Pager pager = Stamps.open(found, version);
        assertEquals(List.of(0), Stamps.visible(pager));
        assertArrayEquals(wal, found.bytes(copyNamedIn(pager)));
    }

    /** Ten commits, each to a page of its own, with a bit flipped in the fourth. */
    private SimulatedDisk damaged(int version, boolean sync) {
        Pager pager = Stamps.open(disk, version);
        Stamps.commit(pager, 10, 1, true);
        pager.checkpoint(0);
        int fourth = 0;
        for (int page = 1; page <= 10; page++) {
            fourth = page == 4 ? disk.bytes("db-wal").length : fourth;
            WriteTransaction transaction = Stamps.begin(pager);
            Stamps.write(transaction, page, 2);
            transaction.commit(null, sync);
        }
        byte[] wal = disk.bytes("db-wal");
        wal[fourth + 40] ^= 1;
        return pair(disk.bytes("db"), wal);
    }

    @ParameterizedTest
    @ValueSource(ints = {4, 101})
    void damageBeforeCommitsThatKnewItSyncedIsRefusedAndTheRestCanBeSalvaged(int version) {
        SimulatedDisk found = damaged(version, true);
        assertRefused(found, "7 commits are at stake");
        Pager salvaged = Pager.open(found, "db", Pager.Mode.SALVAGE, 4);
        assertEquals(List.of(2, 2, 2, version == 4 ? 1 : 2, 2, 2, 2, 2, 2, 2), Stamps.visible(salvaged));
        assertTrue(salvaged.warnings().get(0).contains("7 commits are at stake"));
    }

    @ParameterizedTest
    @ValueSource(ints = {4, 101})
    void whatAPowerLossCouldHaveLeftOpensWithAWarningAndIsKeptAside(int version) {
        SimulatedDisk found = damaged(version, false);
        byte[] wal = found.bytes("db-wal");
        Pager pager = Stamps.open(found, 4);
        assertEquals(List.of(2, 2, 2, 1, 1, 1, 1, 1, 1, 1), Stamps.visible(pager));
        assertTrue(pager.warnings().get(0).contains("7 commits are at stake"));
        pager.close();
        assertArrayEquals(wal, found.bytes(copyNamedIn(pager)));
        assertEquals(List.of(), Stamps.open(found, 4).warnings());
    }

    @Test
    void salvageMendsAnyOneBitAndOtherwiseTakesAPageAsItWasBeforeTheGap() {
        Pager pager = Stamps.open(disk, Header.EXTENDED);
        int[] ends = new int[5];
        for (int commit = 1; commit < ends.length; commit++) {
            WriteTransaction transaction = Stamps.begin(pager);
            transaction.edit(1)[200 + 20 * commit] = 1;
            Stamps.write(transaction, 1, commit);
            transaction.commit(null, true);
            ends[commit] = disk.bytes("db-wal").length;
        }
        for (int bit = 8 * ends[1]; bit < 8 * ends[2]; bit++) {
            byte[] wal = disk.bytes("db-wal");
            wal[bit / 8] ^= (byte) (1 << bit % 8);
            assertEquals(
                    List.of(4), Stamps.visible(Pager.open(pair(disk.bytes("db"), wal), "db", Pager.Mode.SALVAGE, 4)));
        }
        byte[] wal = disk.bytes("db-wal");
        Arrays.fill(wal, ends[1] + 10, ends[2], (byte) 0);
        Pager salvaged = Pager.open(pair(disk.bytes("db"), wal), "db", Pager.Mode.SALVAGE, 4);
        assertEquals(List.of(1), Stamps.visible(salvaged));
        assertTrue(salvaged.isDamaged(1));
    }

    @Test
    void aLongSyncedLogGrowsAheadOfItsCommitsAndTheRoomIsNoDamage() {
        Pager pager = Stamps.open(disk, 101);
        pager.setAutoCheckpoint(0);
        int stamp = 0;
        while (disk.bytes("db-wal").length < 200_000) {
            Stamps.commit(pager, 1, ++stamp, true);
        }
        int growths = 0;
        for (int i = 0; i < 10; i++) {
            int before = disk.bytes("db-wal").length;
            Stamps.commit(pager, 1, ++stamp, true);
            growths += disk.bytes("db-wal").length > before ? 1 : 0;
        }
        assertTrue(growths <= 1, growths + " of ten commits changed the file's size");
        SimulatedDisk found = disk.afterPowerLoss(new Random(1));
        Pager reopened = Stamps.open(found, 4);
        assertEquals(List.of(stamp), Stamps.visible(reopened));
        assertEquals(List.of(), reopened.warnings());
        Stamps.commit(reopened, 1, ++stamp, true);
        assertEquals(List.of(stamp), Stamps.visible(Stamps.open(found.afterPowerLoss(new Random(2)), 4)));
    }

    @ParameterizedTest
    @CsvSource({"4, 1", "4, 5000", "101, 1", "101, 60"})
    void aTornLastCommitIsDroppedInSilence(int version, int missingBytes) {
        Pager pager = Stamps.open(disk, version);
        Stamps.commit(pager, 2, 1, true);
        Stamps.commit(pager, 2, 2, true);
        byte[] wal = disk.bytes("db-wal");
        Pager reopened = Stamps.open(pair(disk.bytes("db"), Arrays.copyOf(wal, wal.length - missingBytes)), 4);
        assertEquals(List.of(1, 1), Stamps.visible(reopened));
        assertEquals(List.of(), reopened.warnings());
    }

    @ParameterizedTest
    @ValueSource(ints = {4, 101})
    void closingLeavesEverythingInTheMainFileEvenAfterOnlyReading(int version) {
        Stamps.commit(Stamps.open(disk, version), 2, 1, true);
        SimulatedDisk found = pair(disk.bytes("db"), disk.bytes("db-wal"));
        Stamps.open(found, 4).close();
        found.delete("db-wal");
        assertEquals(List.of(1, 1), Stamps.visible(Stamps.open(found, 4)));
    }
}
