package org.sqlrite.engine.pager;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.io.SimulatedDisk;

/** Format 101 below the trees: ranges, chains of them, and the places of checksums. */
class RangeLogTest {
    private final SimulatedDisk disk = new SimulatedDisk();

    @Test
    void rangesTurnOneImageIntoTheOtherEvenOverAMixOfBoth() {
        Random random = new Random(1);
        byte[] ranges = new byte[PageRanges.MAX_BYTES];
        for (int round = 0; round < 2000; round++) {
            byte[] before = Page.blank();
            random.nextBytes(before);
            byte[] after = before.clone();
            for (int edits = random.nextInt(1 << random.nextInt(13)); edits > 0; edits--) {
                after[random.nextInt(Page.SIZE)]++;
            }
            int length = PageRanges.encode(before, after, ranges, 0);
            int torn = random.nextInt(8) * 512;
            System.arraycopy(after, torn, before, torn, 512);
            assertTrue(PageRanges.apply(ranges, 0, length, before));
            assertArrayEquals(after, before);
        }
    }

    @Test
    void aPageIsRebuiltFromFewEntriesHoweverOftenItChanged() {
        Pager pager = Stamps.open(disk, Header.EXTENDED);
        pager.setAutoCheckpoint(0);
        for (int stamp = 1; stamp <= 1000; stamp++) {
            Stamps.commit(pager, 1, stamp, false);
        }
        Pager reopened = Stamps.open(disk, 4);
        disk.countReads();
        int before = disk.operations().size();
        assertEquals(List.of(1000), Stamps.visible(reopened));
        assertTrue(disk.operations().size() - before <= 129);
    }

    @Test
    void aCommitOfManyRecordsIsWholeOrAbsent() {
        Pager pager = Stamps.open(disk, Header.EXTENDED);
        pager.setAutoCheckpoint(0);
        WriteTransaction transaction = Stamps.begin(pager);
        for (int page = 1; page <= 300; page++) {
            Stamps.write(transaction, page, 0x01010101);
            Arrays.fill(transaction.edit(Stamps.place(transaction, page)), 0, Page.SIZE, (byte) 1);
        }
        transaction.commit(null, true);
        byte[] wal = disk.bytes("db-wal");
        assertEquals(Collections.nCopies(300, 0x01010101), Stamps.visible(Stamps.open(disk, 4)));
        disk.put("db-wal", Arrays.copyOf(wal, wal.length - 1));
        assertEquals(List.of(0), Stamps.visible(Stamps.open(disk, 4)));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 1022, 1023, 1024, 1025, 2046, 2047, 2048, 5000})
    void everyGroupHasAPageOfItsOwnForItsChecksums(int start) {
        Header header = new Header(Header.EXTENDED, 9000, 1, 0, 0, 0, 0, start);
        assertEquals(
                IntStream.range(0, 9000).filter(header::isChecksumPage).boxed().toList(),
                IntStream.range(0, ChecksumLayout.count(header))
                        .mapToObj(group -> ChecksumLayout.pageOf(start, group))
                        .toList());
    }

    private List<String> problemsAfterFlipping(int... pages) {
        SimulatedDisk copy = new SimulatedDisk();
        byte[] file = disk.bytes("db");
        for (int page : pages) {
            file[page * Page.SIZE + 3000] ^= 4;
        }
        copy.put("db", file);
        List<String> problems = new ArrayList<>();
        Stamps.open(copy, 4).checkPages(problems::add, () -> {});
        return problems;
    }

    @Test
    void promotionRewritesNothingAndAPageGetsItsChecksumWhenItIsWritten() {
        Pager pager = Stamps.open(disk, 4);
        Stamps.commit(pager, 1500, 1, false);
        Snapshot old = pager.snapshot();
        int before = disk.operations().size();
        WriteTransaction transaction = Stamps.begin(pager);
        transaction.promote(Header.EXTENDED);
        Stamps.write(transaction, 7, 2);
        transaction.commit(null, true);
        assertTrue(disk.operations().size() - before < 15);
        assertEquals(List.of("page 7 fails its checksum"), problemsAfterFlipping(7, 8));

        transaction = Stamps.begin(pager);
        Stamps.write(transaction, 2500, 3);
        transaction.commit(null, true);
        pager.checkpoint(0);
        assertEquals(List.of("page 2400 fails its checksum"), problemsAfterFlipping(8, 2400));
        assertEquals(List.of("page 0 is damaged", "page 2048 is damaged"), problemsAfterFlipping(0, 2048));

        pager.setCachePages(4);
        transaction = Stamps.begin(pager);
        transaction.reset();
        for (int page = 1; page <= 1100; page++) {
            Stamps.write(transaction, page, 1);
        }
        transaction.commit(null, true);
        pager.checkpoint(0);
        assertEquals(List.of("page 8 fails its checksum"), problemsAfterFlipping(8));
        assertEquals(Collections.nCopies(1500, 1), Stamps.all(old));
    }

    @Test
    void aPageInAnothersPlaceIsNoticed() {
        try (Pager pager = Stamps.open(disk, Header.EXTENDED)) {
            Stamps.commit(pager, 4, 1, true);
        }
        byte[] file = disk.bytes("db");
        System.arraycopy(file, Page.SIZE, file, 3 * Page.SIZE, Page.SIZE);
        System.arraycopy(file, 2 * Page.SIZE + 4, file, 2 * Page.SIZE + 12, 4);
        disk.put("db", file);
        EngineException e = assertThrows(EngineException.class, () -> Stamps.visible(Stamps.open(disk, 4)));
        assertEquals("database is corrupt: page 3: it fails its checksum", e.getMessage());
    }
}
