package org.sqlrite.engine;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.io.SimulatedDisk;

/** Flips one bit of a file in format 101, or of its synced WAL, and reads everything. */
class BitFlipTest {
    private static final List<String> QUERIES = List.of(
            "SELECT * FROM t",
            "SELECT id FROM t WHERE name > '' ORDER BY name",
            "SELECT sum(price), count(*) FROM v",
            "SELECT id FROM t WHERE fts_match(name, 'pay')",
            "SELECT * FROM sqlite_master",
            "PRAGMA user_version");

    private final SimulatedDisk disk = new SimulatedDisk();

    @Test
    void noAnswerChangesWithoutAnError() {
        flip(600);
    }

    @Test
    @Tag("long")
    void thatHoldsTenThousandTimes() {
        System.out.println(flip(10_000));
    }

    @Test
    void integrityCheckFindsAFlipAnywhereInAClosedFile() {
        fill();
        byte[] file = disk.bytes("db");
        Random random = new Random(2);
        for (int round = 0; round < 300; round++) {
            SimulatedDisk damaged = new SimulatedDisk();
            damaged.put("db", flipped(file, random));
            try (Session session = Sessions.open(damaged)) {
                assertNotEquals(List.of("ok"), Sessions.rows(session, "PRAGMA integrity_check"));
            } catch (EngineException e) {
                requireDamage(e);
            }
        }
    }

    private void fill() {
        try (Session session = Sessions.open(disk, "format=extended")) {
            Sessions.run(
                    session,
                    "CREATE TABLE t (id INTEGER PRIMARY KEY, name TEXT UNIQUE, price DECIMAL(9, 2), photo BLOB)",
                    "CREATE INDEX t_text ON t USING fts (name)",
                    "CREATE VIEW v AS SELECT price FROM t",
                    "PRAGMA user_version = 3",
                    "INSERT INTO t SELECT value, 'pay ' || value, value / 4.0, zeroblob(iif(value % 100, 9, 6000)) FROM generate_series(1, 300)",
                    "DELETE FROM t WHERE id = 100");
        }
    }

    private static byte[] flipped(byte[] bytes, Random random) {
        byte[] copy = bytes.clone();
        copy[random.nextInt(copy.length)] ^= (byte) (1 << random.nextInt(8));
        return copy;
    }

    /** The file may go on with zeros, as room for later commits. */
    private static int endOfRecords(byte[] wal) {
        ByteBuffer bytes = ByteBuffer.wrap(wal).order(ByteOrder.LITTLE_ENDIAN);
        int end = 32;
        while (end + 8 <= wal.length && bytes.getInt(end + 4) != 0) {
            end += bytes.getInt(end + 4) & Integer.MAX_VALUE;
        }
        return end;
    }

    private static void requireDamage(EngineException e) {
        assertTrue(e.kind() == ErrorKind.CORRUPT || e.kind() == ErrorKind.NOT_A_DATABASE, e.toString());
    }

    private static List<List<String>> answers(Session session) {
        List<List<String>> answers = new ArrayList<>();
        QUERIES.forEach(sql -> answers.add(Sessions.rows(session, sql)));
        return answers;
    }

    private Map<String, Integer> flip(int times) {
        fill();
        try (Session writer = Sessions.open(disk)) {
            for (int i = 0; i < 20; i++) {
                Sessions.run(writer, "UPDATE t SET price = " + i + ", name = name || '!' WHERE id = " + (1 + 13 * i));
            }
            List<List<String>> beforeLast = answers(writer);
            int lastCommit = endOfRecords(disk.bytes("db-wal"));
            Sessions.run(writer, "INSERT INTO t VALUES (400, 'pay last', 1, NULL)");
            List<List<String>> expected = answers(writer);
            byte[] file = disk.bytes("db");
            byte[] wal = disk.bytes("db-wal");
            Map<String, Integer> outcomes = new TreeMap<>();
            Random random = new Random(1);
            for (int round = 0; round < times; round++) {
                SimulatedDisk damaged = new SimulatedDisk();
                damaged.put("db", round % 2 == 0 ? flipped(file, random) : file);
                damaged.put("db-wal", round % 2 == 0 ? wal : flipped(wal, random));
                int place = Arrays.mismatch(wal, damaged.bytes("db-wal"));
                boolean inLast = place >= lastCommit && place < endOfRecords(wal);
                String outcome = inLast ? "last commit dropped" : "same answers";
                try (Session session = Sessions.open(damaged, "mode=ro")) {
                    assertEquals(inLast ? beforeLast : expected, answers(session), "round " + round);
                } catch (EngineException e) {
                    requireDamage(e);
                    outcome = "error";
                }
                outcomes.merge(outcome, 1, Integer::sum);
            }
            assertEquals(3, outcomes.size());
            return outcomes;
        }
    }
}
