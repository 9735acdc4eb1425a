package org.sqlrite.engine.fuzz;

import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32C;
import org.sqlrite.engine.Session;
import org.sqlrite.engine.Sessions;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.io.SimulatedDisk;
import org.sqlrite.engine.pager.Page;

/** A small database with every kind of page and cell, to be damaged and then used. */
final class Specimen {
    static final List<String> PLAIN_SCHEMA = List.of(
            "CREATE TABLE t (id INTEGER PRIMARY KEY, a INTEGER, b TEXT UNIQUE, c REAL, d BOOLEAN, j JSON)",
            "CREATE INDEX t_a ON t (a)",
            "CREATE TABLE doc (id INTEGER PRIMARY KEY, body TEXT, v VECTOR(3))",
            "CREATE INDEX doc_body ON doc USING fts (body)",
            "CREATE INDEX doc_v ON doc USING hnsw (v)",
            "INSERT INTO t SELECT value, value % 7, printf('%060d', value), value / 4.0, value % 2, '[1]' FROM generate_series(1, 90)",
            "INSERT INTO doc SELECT value, 'red w' || (value % 5) || ' fox', '[' || value || ', 1, ' || (value % 4) || ']' FROM generate_series(1, 30)",
            "INSERT INTO doc VALUES (31, printf('%.6000c', ' ') || 'long', '[0, 0, 1]'), (32, printf('%.9000c', ' '), '[1, 0, 0]')",
            "DELETE FROM doc WHERE id = 32");
    static final List<String> EXTENDED_SCHEMA = List.of(
            "CREATE TABLE u (k TEXT COLLATE NOCASE, n DECIMAL(9, 2) CHECK (n > 0), x BLOB, w TIMESTAMP DEFAULT '2020-01-02',"
                    + " p INTEGER REFERENCES t ON DELETE CASCADE, g AS (n * 2), PRIMARY KEY (k, n))",
            "CREATE INDEX u_x ON u (x DESC, lower(k), w) WHERE p > 1",
            "CREATE VIEW s AS SELECT a, count(*) AS n FROM t GROUP BY a",
            "CREATE TRIGGER r AFTER UPDATE ON t BEGIN UPDATE u SET n = n + 1 WHERE p = new.id; END",
            "INSERT INTO u (k, n, x, p) SELECT 'k' || value, value + 0.25, zeroblob(value * value * 9), value FROM generate_series(1, 14)");
    static final List<String> USES = List.of(
            "SELECT * FROM t",
            "SELECT * FROM t ORDER BY id DESC",
            "SELECT a, count(*), sum(c), max(b) FROM t WHERE a > 2 GROUP BY a",
            "SELECT b, upper(b), j ->> 0 FROM t WHERE b > '0' ORDER BY b DESC",
            "SELECT * FROM doc JOIN t USING (id) ORDER BY body",
            "SELECT id FROM doc WHERE fts_match(body, 'red w1') ORDER BY bm25_score(body, 'red w1') DESC LIMIT 5",
            "SELECT id FROM doc ORDER BY vec_distance_l2(v, [3, 1, 2]) LIMIT 5",
            "SELECT * FROM u, s",
            "SELECT x, w, k, n FROM u WHERE p > 1 ORDER BY x DESC",
            "INSERT INTO t (a, b) SELECT value, printf('n%0200d', value) FROM generate_series(1, 25)",
            "UPDATE t SET a = a + 1, b = b || 'x' WHERE id % 4 = 0",
            "DELETE FROM t WHERE id > 9",
            "INSERT INTO doc (body, v) VALUES (printf('%.5000c', ' ') || 'red w2', '[4, 1, 1]')",
            "DELETE FROM doc WHERE id % 3 = 1",
            "PRAGMA integrity_check",
            "SELECT * FROM sqlite_master, pragma_table_info('t')",
            "ALTER TABLE t ADD COLUMN e DECIMAL DEFAULT 3",
            "REINDEX",
            "DROP TABLE doc",
            "VACUUM");
    /** A query for each way in which batches read: scans, ranges, rowids, indexes and overflow chains. */
    static final List<String> BATCHED_USES = List.of(
            "SELECT * FROM t WHERE c >= 0",
            "SELECT sum(a), max(b), sum(c), count(d), count(j) FROM t NOT INDEXED",
            "SELECT max(j) FROM t WHERE id BETWEEN 20 AND 80",
            "SELECT count(*), max(y.b) FROM t x CROSS JOIN t y ON y.id = x.id * 7 % 91",
            "SELECT sum(length(body)), count(v), sum(t.c) FROM doc LEFT JOIN t ON t.a = doc.id",
            "SELECT max(body), max(y.b) FROM t x CROSS JOIN doc ON doc.id = x.id CROSS JOIN t y ON y.b = x.b",
            "SELECT sum(n), max(w), max(x), sum(g) FROM u WHERE k LIKE '%1%'");

    private static final Specimen PLAIN = new Specimen(false);
    private static final Specimen EXTENDED = new Specimen(true);

    private final byte[] file;
    private final byte[] wal;
    private byte[] promotingWal;

    private Specimen(boolean extended) {
        SimulatedDisk disk = new SimulatedDisk();
        try (Session session = Sessions.open(disk)) {
            PLAIN_SCHEMA.forEach(sql -> Sessions.run(session, sql));
            (extended ? EXTENDED_SCHEMA : List.<String>of()).forEach(sql -> Sessions.run(session, sql));
        }
        file = disk.bytes("db");
        try (Session session = Sessions.open(disk, "journal_mode=mvcc")) {
            Sessions.run(session, "BEGIN CONCURRENT", "UPDATE t SET c = 0 WHERE id = 50", "COMMIT");
            Sessions.run(session, "INSERT INTO t (a, b) VALUES (1, 'logged')");
            wal = disk.bytes("db-wal");
            disk.beforeOperation(
                    () -> promotingWal = Arrays.equals(file, disk.bytes("db")) ? disk.bytes("db-wal") : promotingWal);
            Sessions.run(session, "CREATE VIEW promoting AS SELECT 1");
        }
    }

    static Specimen of(boolean extended) {
        return extended ? EXTENDED : PLAIN;
    }

    byte[] file() {
        return file.clone();
    }

    /** A WAL of two commits that belongs with the file. */
    byte[] wal() {
        return wal.clone();
    }

    /** The same and a third commit, which takes a plain file to format 101. */
    byte[] promotingWal() {
        return promotingWal.clone();
    }

    static SimulatedDisk diskWith(byte[] file) {
        SimulatedDisk disk = new SimulatedDisk();
        disk.put("db", file);
        return disk;
    }

    /** Lets damage past the checksums of format 101: by dropping them, or by going back to format 100 for an upgrade. */
    private static void disarm(SimulatedDisk disk, boolean upgrade) {
        byte[] bytes = disk.bytes("db");
        int checksums = Page.getInt(EXTENDED.file, 48) * Page.SIZE;
        if (bytes.length < checksums + Page.SIZE || bytes[16] != 101) {
            return;
        }
        Arrays.fill(bytes, checksums, checksums + Page.SIZE, (byte) 0);
        CRC32C crc = new CRC32C();
        crc.update(bytes, 0, 36);
        crc.update(bytes, 40, 12);
        Page.putInt(bytes, 52, (int) crc.getValue());
        if (upgrade && !disk.exists("db-wal")) {
            bytes[16] = 100;
            Arrays.fill(bytes, 36, Page.SIZE, (byte) 0);
        }
        disk.put("db", bytes);
    }

    /** Opens the database, runs the statements whose bits are set, and closes it. Higher bits choose the format. */
    static void use(SimulatedDisk disk, int chosen) {
        chooseFormat(disk, chosen);
        attempt(() -> {
            try (Session session = Sessions.open(disk)) {
                for (int i = 0; i < USES.size(); i++) {
                    String sql = USES.get(i);
                    if ((chosen >> i & 1) != 0) {
                        attempt(() -> Sessions.run(session, sql));
                    }
                }
            }
        });
    }

    /** Reads the database in batches, which its few rows would not reach: through the page cache, and then past it. */
    static void readInBatches(byte[] file, int chosen) {
        for (String cache : List.of("cache_size=100", "cache_size=1")) {
            SimulatedDisk disk = diskWith(file.clone());
            chooseFormat(disk, chosen);
            attempt(() -> {
                try (Session session = Sessions.open(disk, cache)) {
                    Sessions.batchAtOnce(session);
                    BATCHED_USES.forEach(sql -> attempt(() -> Sessions.run(session, sql)));
                }
            });
        }
    }

    private static void chooseFormat(SimulatedDisk disk, int chosen) {
        if ((chosen >> 21 & 7) != 7) {
            disarm(disk, (chosen >> 23 & 1) != 0);
        }
    }

    /** Damage may read as other data, so any ordinary error is fair. A hang or a fault in the engine is not. */
    static void attempt(Runnable action) {
        try {
            action.run();
        } catch (EngineException e) {
            boolean fair = switch (e.kind()) {
                case INTERNAL, TIMED_OUT, CLOSED, MISUSE, IO, BUSY -> false;
                case CORRUPT -> e.getMessage().matches("(?s).*(page \\d+|the WAL ').*");
                default -> true;
            };
            if (!fair) {
                throw e;
            }
        }
    }
}
