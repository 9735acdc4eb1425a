package org.sqlrite.engine.pager;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sqlrite.engine.btree.RowCursor;
import org.sqlrite.engine.btree.Trees;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.io.DiskStorage;
import org.sqlrite.engine.io.SimulatedDisk;
import org.sqlrite.engine.io.Storage;
import org.sqlrite.engine.value.Varint;

class OpeningTest {
    private final SimulatedDisk disk = new SimulatedDisk();

    private void install(String name) throws IOException {
        for (String suffix : List.of("", "-wal", ".gz")) {
            try (InputStream in = OpeningTest.class.getResourceAsStream(name + ".sqlrite" + suffix)) {
                if (in != null && suffix.equals(".gz")) {
                    disk.put("db", new GZIPInputStream(in).readAllBytes());
                } else if (in != null) {
                    disk.put("db" + suffix, in.readAllBytes());
                }
            }
        }
    }

    /** Checks every tree that the catalog names and that no page is leaked, and counts the rows of the tables. */
    private static long rows(Pager pager) {
        try (Snapshot snapshot = pager.snapshot()) {
            BitSet claimed = new BitSet();
            snapshot.forEachFreePage(claimed::set);
            Trees.check(snapshot, snapshot.header().schemaRoot(), claimed, problem -> fail(problem));
            RowCursor catalog = new RowCursor();
            RowCursor table = new RowCursor();
            catalog.open(snapshot, snapshot.header().schemaRoot());
            long rows = 0;
            for (boolean more = catalog.first(); more; more = catalog.next()) {
                // Column count and null bitmap, then the type, name and SQL as text, then the root.
                byte[] row = catalog.buffer();
                int at = catalog.offset() + 2;
                boolean isTable = row[at + 2] == 't';
                for (int column = 0; column < 3; column++) {
                    at = Varint.skip(row, at + 1) + (int) Varint.read(row, at + 1);
                }
                int root = (int) Varint.unzigzag(Varint.read(row, at + 1));
                Trees.check(snapshot, root, claimed, problem -> fail(problem));
                table.open(snapshot, root);
                rows += isTable ? table.count() : 0;
            }
            assertEquals(snapshot.pageCount() - 1 - ChecksumLayout.count(snapshot.header()), claimed.cardinality());
            return rows;
        }
    }

    @ParameterizedTest
    @CsvSource({
        "wal-only, 3",
        "wal-v1, 3",
        "wal-no-commit, 2",
        "wal-torn-commit, 2",
        "wal-bad-checksum, 2",
        "wal-mvcc, 3",
        "three-levels, 2396",
        "overflow, 9",
        "freelist-v6, 3",
        "no-sidecar, 9"
    })
    void filesOfTheRustEngineAreReadUnchangedAndCanBeWritten(String name, int expectedRows) throws IOException {
        install(name);
        for (Pager.Mode mode : Pager.Mode.values()) {
            try (Pager pager = Pager.open(disk, "db", mode, 4)) {
                assertEquals(expectedRows, rows(pager));
            }
        }
        assertEquals(List.of(), disk.operations());
        Pager pager = Stamps.open(disk, 4);
        WriteTransaction transaction = Stamps.begin(pager);
        transaction.edit(1)[Page.LENGTH + 1] ^= (byte) 0x80;
        transaction.commit(null, true);
        assertEquals(FrameLog.position(pager.walFrames()), disk.bytes("db-wal").length);
        transaction = Stamps.begin(pager);
        transaction.edit(1)[Page.LENGTH + 1] ^= (byte) 0x80;
        transaction.promote(Header.EXTENDED);
        transaction.commit(null, true);
        assertEquals(expectedRows, rows(Stamps.open(disk.afterPowerLoss(new Random(0)), 4)));
        pager.close();
        assertEquals(32, disk.bytes("db-wal").length);
        assertEquals(expectedRows, rows(Stamps.open(disk, 4)));
    }

    @Test
    void theClockStartsFromRecoveredMvccFrames() throws IOException {
        install("wal-mvcc");
        assertEquals(2, Stamps.open(disk, 4).clock());
    }

    private void assertRefused(ErrorKind kind, String message) {
        EngineException e = assertThrows(EngineException.class, () -> Stamps.open(disk, 4));
        assertEquals(kind, e.kind());
        assertTrue(e.getMessage().contains(message), e.getMessage());
        assertEquals(List.of(), disk.operations());
    }

    @ParameterizedTest
    @CsvSource({
        "db, 0, 88, NOT_A_DATABASE, not a SQLRite database",
        "db, 16, 3, NOT_A_DATABASE, format version 3",
        "db, 16, 7, NOT_A_DATABASE, format version 7",
        "db, 19, 32, NOT_A_DATABASE, page size 8192",
        "db-wal, 0, 0, CORRUPT, does not start like",
        "db-wal, 8, 4, CORRUPT, WAL format version 4",
        "db-wal, 13, 32, CORRUPT, page size 8192",
        "db-wal, 16, 1, CORRUPT, its salt"
    })
    void aBadHeaderIsRefusedUntouched(String file, int at, byte value, ErrorKind kind, String message)
            throws IOException {
        install("wal-only");
        byte[] bytes = disk.bytes(file);
        bytes[at] = value;
        disk.put(file, bytes);
        assertRefused(kind, message);
    }

    @ParameterizedTest
    @CsvSource({"4, encryption", "1048576, feature 20"})
    void aFeatureThatThisReleaseLacksIsRefusedByName(int bits, String name) {
        byte[] bytes = NewDatabase.stamped(Header.EXTENDED);
        new Header(Header.EXTENDED, 3, 1, 0, 0, bits, 0, 2).encode(bytes, 0);
        disk.put("db", bytes);
        assertRefused(ErrorKind.NOT_A_DATABASE, "uses " + name + ", which this release does not have");
    }

    @Test
    void foreignFilesAreRefusedUntouched() {
        disk.put("db", Arrays.copyOf("SQLite format 3\0".getBytes(StandardCharsets.US_ASCII), 8192));
        assertRefused(ErrorKind.NOT_A_DATABASE, "an SQLite file");
        disk.put("db", new byte[] {'x'});
        assertRefused(ErrorKind.NOT_A_DATABASE, "not a SQLRite database");
        disk.put("db", new byte[4096]);
        assertRefused(ErrorKind.NOT_A_DATABASE, "not a SQLRite database");
    }

    @Test
    void aTruncatedFileNamesTheFirstMissingPage() throws IOException {
        install("overflow");
        disk.put("db", Arrays.copyOf(disk.bytes("db"), 5 * Page.SIZE + 9));
        assertRefused(ErrorKind.CORRUPT, "page 5");
    }

    @Test
    void anEmptyFileIsANewDatabaseAndReadOnlyLeavesItEmpty() {
        disk.put("db", new byte[0]);
        Pager reader = Pager.open(disk, "db", Pager.Mode.READ_ONLY, 4);
        assertEquals(0, rows(reader));
        assertEquals(
                ErrorKind.READ_ONLY,
                assertThrows(EngineException.class, () -> Stamps.begin(reader)).kind());
        reader.close();
        assertEquals(List.of(), disk.operations());
        assertEquals(
                new Header(4, 2, 1, 0, 0),
                Pager.open(disk, "db", Pager.Mode.READ_WRITE, 4).snapshot().header());
    }

    @Test
    void bothFilesStayLockedUntilClose(@TempDir Path directory) {
        Storage storage = new DiskStorage(true);
        String path = directory.resolve("db").toString();
        try (Pager pager = Pager.open(storage, path, Pager.Mode.CREATE, 4)) {
            assertEquals(List.of(), pager.warnings());
            Stamps.commit(pager, 2, 7, true);
            for (String file : List.of(path, path + "-wal")) {
                assertEquals(
                        ErrorKind.LOCKED,
                        assertThrows(
                                        EngineException.class,
                                        () -> storage.open(file, Storage.Access.READ_ONLY, warning -> {}))
                                .kind());
            }
        }
        try (Pager pager = Pager.open(storage, path, Pager.Mode.READ_ONLY, 4)) {
            assertEquals(List.of(7, 7), Stamps.visible(pager));
        }
    }
}
