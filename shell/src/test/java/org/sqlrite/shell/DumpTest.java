package org.sqlrite.shell;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DumpTest {
    @TempDir
    Path folder;

    @Test
    void aDumpReloadsToAnIdenticalDatabase() {
        Path first = folder.resolve("first");
        Path second = folder.resolve("second");
        Outcome.of(first, """
                CREATE TABLE child (p INTEGER REFERENCES "odd ""name", x, twice AS (p * 2));
                CREATE TABLE "odd ""name" (id INTEGER PRIMARY KEY AUTOINCREMENT, s TEXT, b BLOB, d NUMERIC, r REAL, f BOOLEAN,
                    v VECTOR(2), at TIMESTAMP, tz TIMESTAMPTZ, j JSON, u UUID);
                INSERT INTO "odd ""name" VALUES
                    (1, 'it''s \\u0041' || char(13, 10, 0, 27) || '.tables', x'00ff', '1.500000000000000000000000000000', 0.1 + 0.2, TRUE,
                        [0.1, -1e-10], '2024-02-29 23:59:58.123456789', '2024-01-01T00:00+05:45', '{"a": 1}', random_uuid()),
                    (2, 'plain words', x'', -7, 9e999, FALSE, [1, 2], NULL, NULL, NULL, NULL),
                    (9, NULL, NULL, NULL, 5e-324, NULL, NULL, NULL, NULL, NULL, NULL);
                DELETE FROM "odd ""name" WHERE id = 9;
                INSERT INTO child (rowid, p, x) VALUES (4, 1, 1), (7, 1, 1.0), (8, 2, '1'), (9, 2, CAST(1 AS DECIMAL(3, 1))), (10, 2, [1]);
                CREATE INDEX near ON "odd ""name" USING hnsw (v) WITH (metric = 'cosine');
                CREATE INDEX words ON "odd ""name" USING fts (s);
                CREATE VIEW seen AS SELECT count(*) FROM child;
                CREATE TRIGGER more AFTER INSERT ON child BEGIN DELETE FROM child WHERE x = 1; END;
                PRAGMA user_version = 3;
                """).ok();
        String dump = Outcome.of(first, ".dump").ok();
        Outcome.piped(dump.getBytes(StandardCharsets.UTF_8), second.toString()).ok();

        assertEquals(dump, Outcome.of(second, ".dump").ok());
        String[] probes = {
            ".mode json",
            ".check",
            "SELECT *, hex(s) FROM \"odd \"\"name\"",
            "SELECT rowid, *, typeof(x) FROM child",
            "PRAGMA user_version",
            "SELECT type, name, sql FROM sqlite_master",
            "SELECT id FROM \"odd \"\"name\" WHERE fts_match(s, 'words')",
            "INSERT INTO \"odd \"\"name\" DEFAULT VALUES RETURNING id"
        };
        String answers = Outcome.of(second, probes).ok();
        assertEquals(Outcome.of(first, probes).ok(), answers);
        assertTrue(answers.endsWith("[{\"id\":2}]\n[{\"id\":10}]\n"), answers);
    }

    @Test
    void sequencesGoOnFromWhereTheyWere() {
        Path first = folder.resolve("first");
        Path second = folder.resolve("second");
        Outcome.of(
                        first,
                        "CREATE SEQUENCE down INCREMENT BY -5 MAXVALUE 100",
                        "CREATE SEQUENCE spent MAXVALUE 2 START WITH 2",
                        "CREATE TABLE t (a DEFAULT NEXT VALUE FOR down, n SERIAL)",
                        "COMMENT ON TABLE t IS 'kept'",
                        "INSERT INTO t DEFAULT VALUES",
                        "SELECT nextval('spent')")
                .ok();
        Outcome.piped(Outcome.of(first, ".dump").ok().getBytes(StandardCharsets.UTF_8), second.toString())
                .ok();
        String[] probes = {
            ".mode csv",
            ".headers off",
            "SELECT * FROM information_schema.sequences",
            "SELECT remarks FROM information_schema.tables",
            "INSERT INTO t DEFAULT VALUES RETURNING *"
        };
        String answers = Outcome.of(second, probes).ok();
        assertEquals(Outcome.of(first, probes).ok(), answers);
        assertTrue(answers.endsWith("kept\n95,2\n"), answers);
    }

    @Test
    void theOutputOfIterdumpKeepsItsValues() throws IOException {
        String dump = """
                BEGIN TRANSACTION;
                CREATE TABLE [a t](rate DECIMAL(10,2), i INTEGER, s TEXT, b BLOB);
                INSERT INTO "a t" VALUES(4.9e-03,'','a\r\nb\rc\n''',X'00FF');
                COMMIT;
                """;
        for (String ending : new String[] {"\n", "\r\n"}) {
            Path script = Files.writeString(folder.resolve("dump.sql"), dump.replace("\n", ending));
            Path piped = folder.resolve("piped" + ending.length());
            Path read = folder.resolve("read" + ending.length());
            Outcome.piped(Files.readAllBytes(script), piped.toString()).ok();
            Outcome.of(read, ".read '" + script + "'").ok();
            for (Path file : new Path[] {piped, read}) {
                assertEquals(
                        "0.0049||610D0A620D630A27\n",
                        Outcome.of(file, ".mode list", ".headers off", "SELECT rate, i, hex(s) FROM [a t]")
                                .ok());
            }
        }
    }

    @Test
    void textThatIsNotUtf8KeepsItsBytesAndIsReported() throws IOException {
        String utf8 = new String("é".getBytes(StandardCharsets.UTF_8), StandardCharsets.ISO_8859_1);
        byte[] dump = """
                PRAGMA foreign_keys=OFF;
                BEGIN TRANSACTION;
                CREATE TABLE t(good TEXT, bad TEXT);
                INSERT INTO t VALUES('%s','café''s');
                INSERT INTO t VALUES('b','ÿþ');
                INSERT INTO t VALUES('c','fine');
                COMMIT;
                """.formatted(utf8).getBytes(StandardCharsets.ISO_8859_1);
        Path file = Files.write(folder.resolve("dump.sql"), dump);
        String probe = "SELECT group_concat(good || hex(bad), ' ') FROM t";
        for (Outcome loaded : List.of(
                Outcome.of(folder.resolve("read"), ".read '" + file + "'"),
                Outcome.piped(dump, folder.resolve("piped").toString()))) {
            String said = loaded.ok() + loaded.err();
            assertTrue(said.matches("(?s).*t\\.bad[^\n]*2 values[^\n]*not UTF-8.*"), said);
        }
        for (String name : List.of("read", "piped")) {
            String kept = Outcome.of(folder.resolve(name), probe).ok();
            assertTrue(kept.contains("é636166E92773 bFFFE c66696E65"), kept);
        }
    }

    @Test
    void aWesternScriptThatOnlyStartsLikeADumpIsReadAsWindows1252() throws IOException {
        String script = "BEGIN TRANSACTION;\ncreate table t (a TEXT);\ninsert into t values ('café');\nCOMMIT;\n";
        Path file = Files.write(folder.resolve("script.sql"), script.getBytes(StandardCharsets.ISO_8859_1));
        Outcome loaded = Outcome.of(folder.resolve("db"), ".read '" + file + "'", "SELECT a FROM t");
        assertTrue(loaded.ok().contains("café"), loaded.out());
        assertTrue(loaded.err().contains("windows-1252"), loaded.err());
    }

    @Test
    void anOrdinaryTransactionIsNotTakenForIterdump() {
        String start = "BEGIN TRANSACTION;\nCREATE TABLE t(n INTEGER, m);\n";
        for (String rest : new String[] {
            "INSERT INTO t VALUES('x',1);",
            "INSERT INTO \"t\" VALUES('x', 1);",
            "INSERT INTO \"t\" VALUES('x',1+1);",
            "CREATE TABLE u(a); INSERT INTO \"t\" VALUES('x',1);",
            "INSERT INTO \"t\" VALUES('x',1); DELETE FROM t;"
        }) {
            byte[] script = (start + rest + "\nCOMMIT;").getBytes(StandardCharsets.UTF_8);
            Outcome.piped(script, folder.resolve("db").toString()).failsWith("line 3", "'x'");
        }
    }

    @Test
    void theOutputOfSqlite3LoadsAsItIs() throws IOException {
        Path file = folder.resolve("db");
        Outcome.piped(Files.readAllBytes(Path.of("src/test/resources/sqlite3-dump.sql")), file.toString())
                .ok();
        assertEquals(
                """
                1,"two
                lines",X'00FF',19.99,2024-02-29 10:00:00,1
                ok
                4
                """,
                Outcome.of(
                                file,
                                ".mode csv",
                                ".headers off",
                                "SELECT i.*, n FROM item AS i, counts",
                                ".check",
                                "INSERT INTO item (name) VALUES ('next') RETURNING id")
                        .ok());
    }
}
