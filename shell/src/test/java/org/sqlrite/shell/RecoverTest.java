package org.sqlrite.shell;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RecoverTest {
    private static final int PAGE = 4096;
    private static final int ROWS = 2000;

    @TempDir
    Path folder;

    private Path file;
    private byte[] bytes;

    @BeforeEach
    void createDatabase() throws IOException {
        file = folder.resolve("damaged");
        Outcome.of(
                        file,
                        "CREATE TABLE t (id INTEGER PRIMARY KEY, s TEXT UNIQUE); CREATE TABLE other (a REAL); CREATE INDEX i ON other (a)",
                        "INSERT INTO t SELECT value, printf('row %05d %80s', value, '') FROM generate_series(1, " + ROWS
                                + " + 500)",
                        "INSERT INTO other VALUES (1.5); DELETE FROM t WHERE id > " + ROWS)
                .ok();
        bytes = Files.readAllBytes(file);
    }

    @Test
    void aDestroyedLeafLosesOnlyItsOwnRowsAndIsReported() throws IOException {
        int page = pageWithRow();
        int held = bytes[page * PAGE + 7];
        String report = recover(page);
        assertTrue(
                report.contains("page " + page) && report.contains("t: " + (ROWS - held) + " rows recovered"), report);
        assertEquals(
                (ROWS - held) + "\n1.5\ni\nok\n",
                query("SELECT count(*) FROM t", "SELECT a FROM other", ".indexes other", ".check"));
    }

    @Test
    void aDestroyedRootLosesNoRowAndRevivesNoDeletedOne() throws IOException {
        recover(Integer.parseInt(
                Outcome.of(file, ".mode csv", ".headers off", "SELECT rootpage FROM sqlrite_master WHERE name = 't'")
                        .ok()
                        .strip()));
        assertEquals(ROWS + "," + ROWS + "\n", query("SELECT count(*), max(id) FROM t"));
    }

    @Test
    void withNoCatalogEveryRowIsKeptAsLostAndFound() throws IOException {
        recover(1);
        assertEquals((ROWS + 1) + "\n", query("SELECT count(*) FROM lost_and_found"));
    }

    @Test
    void aTruncatedFileGivesWhatIsLeft() throws IOException {
        bytes = Arrays.copyOf(bytes, pageWithRow() * PAGE + 100);
        recover(3);
        assertEquals("1\n", query("SELECT count(*) BETWEEN 900 AND 1000 FROM t"));
    }

    /** The table's leaf with row 1000, found by the bytes of its two values. */
    private int pageWithRow() {
        String idThenText = "\2\0\0" + (char) 0xD0 + (char) 0x0F + "\2Zrow 01000";
        return new String(bytes, StandardCharsets.ISO_8859_1).indexOf(idThenText) / PAGE;
    }

    private String recover(int destroyedPage) throws IOException {
        Arrays.fill(bytes, destroyedPage * PAGE, (destroyedPage + 1) * PAGE, (byte) 0x5A);
        Files.write(file, bytes);
        assertEquals(1, Outcome.of(file, ".check").exit());
        String report = Outcome.of(file, ".recover " + folder.resolve("new")).ok();
        assertArrayEquals(bytes, Files.readAllBytes(file));
        return report;
    }

    private String query(String... commands) {
        return Outcome.of(
                        folder.resolve("new"),
                        Stream.concat(Stream.of(".mode csv", ".headers off"), Stream.of(commands))
                                .toArray(String[]::new))
                .ok();
    }
}
