package org.sqlrite.tck.storage;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.sql.SQLException;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sqlrite.tck.Fixtures;
import org.sqlrite.tck.Sql;
import org.sqlrite.tck.TestDatabase;

/** The Rust engine loses its freelist if the tree on a file's last page shrinks: avoiding that, and mending it. */
class FileEndTest {
    private static final int PAGE = 4096;
    private static final int PAGE_COUNT = 20;
    private static final int CATALOG_ROOT = 24;
    private static final int FREELIST = 28;
    private static final int NEXT_TRUNK = 1;
    private static final int FIRST_ENTRY = 9;
    private static final byte TRUNK = 5;

    @RegisterExtension
    final TestDatabase db = TestDatabase.file();

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void underCompatibleEveryCommitLeavesTheCatalogOnTheLastPage(int seed) throws Exception {
        db.execute(
                "PRAGMA format = compatible",
                "PRAGMA synchronous = off",
                "CREATE TABLE a (id INTEGER PRIMARY KEY, s TEXT, k TEXT)",
                "CREATE TABLE b (id INTEGER PRIMARY KEY, s TEXT, k TEXT)",
                "CREATE INDEX bk ON b (k)");
        Random random = new Random(seed);
        for (int step = 0; step < 80; step++) {
            String sql = write(random);
            db.execute(sql, "PRAGMA wal_checkpoint");
            assertCatalogIsLast(sql);
            assertEquals(List.of("ok"), db.query("PRAGMA integrity_check"), sql);
            assertEquals(List.of("2"), db.query("SELECT count(*) FROM sqlrite_master WHERE type = 'table'"));
        }
        db.closeConnections();
        Fixtures.submitForFormatCheck(db.path(), "catalog-last-" + seed);
    }

    private static String write(Random random) {
        String table = random.nextBoolean() ? "a" : "b";
        String text = "printf('%" + List.of(20, 900, 3000, 9000).get(random.nextInt(4)) + "d', 1)";
        String insert = "INSERT INTO " + table + " (s, k) SELECT " + text + ", printf('%" + (1 + random.nextInt(1500))
                + "d', value) FROM generate_series(1, " + (random.nextBoolean() ? 1 : 12) + ")";
        return switch (random.nextInt(12)) {
            case 0 -> "DELETE FROM " + table + " WHERE id % 3 = 0";
            case 1 -> "UPDATE " + table + " SET s = " + text + " WHERE id % 7 = 1";
            case 2 -> "BEGIN; " + insert + "; DELETE FROM " + table + " WHERE id > 20; COMMIT";
            case 3 -> "BEGIN; SAVEPOINT p; " + insert + "; ROLLBACK TO p; UPDATE a SET k = '' WHERE id = 1; COMMIT";
            case 4 -> "VACUUM";
            case 5 -> "REINDEX";
            default -> insert;
        };
    }

    @ParameterizedTest
    @ValueSource(strings = {"value", "-value"})
    void aCloseMakesUpForCommitsThatOnlySplitALeafWithNoFreePage(String key) throws Exception {
        db.execute("PRAGMA synchronous = off", "CREATE TABLE t (id INTEGER PRIMARY KEY, s TEXT)");
        for (int i = 1; i <= 40; i++) {
            db.execute("INSERT INTO t SELECT " + key + ", printf('%900d', 1) FROM (SELECT " + i + " AS value)");
        }
        db.closeConnections();
        assertCatalogIsLast("the close");
        assertEquals(List.of("4|null"), db.query("PRAGMA format_version"));
    }

    @Test
    void aCopyHasItsCatalogOnTheLastPage() throws Exception {
        db.execute(
                "CREATE TABLE t (s TEXT UNIQUE)",
                "VACUUM INTO '" + db.directory().resolve("copy") + "'");
        ByteBuffer copy = littleEndian(Files.readAllBytes(db.directory().resolve("copy")));
        assertEquals(copy.getInt(PAGE_COUNT) - 1, copy.getInt(CATALOG_ROOT));
    }

    @Test
    void aCatalogOfSeveralPagesIsFollowedByAFreePageThatDoesNotMakeTheFileGrow() throws Exception {
        db.execute("BEGIN");
        for (int i = 0; i < 100; i++) {
            db.execute("CREATE TABLE t" + i + " (a VARCHAR(200), b VARCHAR(200), c VARCHAR(200))");
        }
        db.execute("COMMIT", "INSERT INTO t0 (a) VALUES (printf('%20000d', 1))", "DELETE FROM t0");
        db.closeConnections();
        int pages = file().getInt(PAGE_COUNT);
        for (int session = 0; session < 3; session++) {
            db.execute("INSERT INTO t0 (a) VALUES (printf('%9000d', 1))", "DELETE FROM t0");
            db.closeConnections();
            assertEquals(pages, file().getInt(PAGE_COUNT));
            assertEquals(TRUNK, file().get((pages - 1) * PAGE));
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            head  | INSERT INTO t VALUES ('x')
            trunk | INSERT INTO t VALUES ('x')
            entry | INSERT INTO t VALUES ('x')
            head  | BEGIN; INSERT INTO t VALUES ('y'); ROLLBACK; INSERT INTO t VALUES ('x')
            head  | PRAGMA wal_checkpoint; INSERT INTO t VALUES ('x')
            trunk | PRAGMA journal_mode = mvcc; BEGIN CONCURRENT; INSERT INTO t VALUES (printf('%9000d', 1)); UPDATE t SET s = 'x' WHERE s <> 'kept'; COMMIT
            """)
    void theNextWriteFindsEveryFreePageOfAListThatLeadsPastTheEnd(String link, String sql) throws Exception {
        db.execute(
                "CREATE TABLE t (s TEXT)",
                "INSERT INTO t VALUES ('kept'), (printf('%50000d', 1))",
                "DELETE FROM t WHERE s <> 'kept'");
        long free = freePages();
        db.closeConnections();
        ByteBuffer file = file();
        int trunk = file.getInt(FREELIST) * PAGE;
        int offset = link.equals("head") ? FREELIST : trunk + (link.equals("trunk") ? NEXT_TRUNK : FIRST_ENTRY);
        Files.write(db.path(), file.putInt(offset, file.getInt(PAGE_COUNT) + 1).array());

        assertEquals(List.of("ok"), db.query("PRAGMA integrity_check"));
        db.execute(sql);
        assertEquals(List.of("kept", "x"), db.query("SELECT s FROM t"));
        assertTrue(free > 10);
        assertEquals(free, freePages());
    }

    private long freePages() throws SQLException {
        return Sql.number(db.connection(), "PRAGMA freelist_count");
    }

    private void assertCatalogIsLast(String after) throws IOException {
        ByteBuffer file = file();
        assertEquals(file.getInt(PAGE_COUNT) - 1, file.getInt(CATALOG_ROOT), after);
    }

    private ByteBuffer file() throws IOException {
        return littleEndian(Files.readAllBytes(db.path()));
    }

    private static ByteBuffer littleEndian(byte[] bytes) {
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }
}
