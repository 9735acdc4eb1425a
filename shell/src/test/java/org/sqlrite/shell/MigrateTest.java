package org.sqlrite.shell;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Date;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Time;
import java.sql.Timestamp;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MigrateTest {
    @TempDir
    Path folder;

    private Path target() {
        return folder.resolve("new");
    }

    private Path sqlite(String script) throws SQLException {
        Path file = folder.resolve("old #1.db");
        try (Connection db = DriverManager.getConnection("jdbc:sqlite:" + file);
                Statement statement = db.createStatement()) {
            statement.executeUpdate(script);
        }
        return file;
    }

    private Outcome migrate(Object source) {
        return Outcome.of(target(), ".migrate '" + source + "'");
    }

    private String ask(String... commands) {
        return Outcome.of(
                        target(),
                        Stream.concat(Stream.of(".mode list", ".headers off"), Stream.of(commands))
                                .toArray(String[]::new))
                .ok();
    }

    private static void says(Outcome outcome, String... parts) {
        outcome.ok();
        for (String part : parts) {
            assertTrue(outcome.err().contains(part), part + " is not in\n" + outcome.err());
        }
    }

    private static List<String> rows(String url, String query) throws SQLException {
        List<String> values = new ArrayList<>();
        try (Connection db = DriverManager.getConnection(url);
                ResultSet rows = db.createStatement().executeQuery(query)) {
            while (rows.next()) {
                for (int i = 1; i <= rows.getMetaData().getColumnCount(); i++) {
                    Object value = rows.getObject(i);
                    values.add(
                            value instanceof byte[] bytes
                                    ? "x" + HexFormat.of().formatHex(bytes)
                                    : value instanceof Number
                                            ? new BigDecimal(value.toString())
                                                    .stripTrailingZeros()
                                                    .toString()
                                            : "'" + rows.getString(i));
                }
            }
        }
        return values;
    }

    private void answersAlike(Path source, String... queries) throws SQLException {
        for (String query : queries) {
            assertEquals(rows("jdbc:sqlite:" + source, query), rows("jdbc:sqlrite:" + target(), query), query);
        }
    }

    @Test
    void everyKindOfObjectArrivesAndTheSourceIsUntouched() throws Exception {
        Path source = sqlite("""
                PRAGMA journal_mode = wal;
                CREATE TABLE line (item REFERENCES item, qty INT CHECK (qty > 0), twice AS (qty * 2));
                CREATE TABLE item (id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT COLLATE NOCASE, data BLOB, price DECIMAL(6,2));
                CREATE TABLE pair (a TEXT, b TEXT, PRIMARY KEY (a, b)) WITHOUT ROWID;
                INSERT INTO item VALUES (1, 'one', x'00ff', 32.38), (2, 'two', x'', 7), (9, 'gone', NULL, NULL);
                DELETE FROM item WHERE id = 9;
                INSERT INTO line (rowid, item, qty) VALUES (4, 1, 3), (8, 77, 1);
                INSERT INTO pair VALUES ('a', 'b');
                CREATE UNIQUE INDEX item_name ON item (name);
                CREATE VIEW later AS SELECT * FROM sold;
                CREATE VIEW sold AS SELECT name, qty FROM item JOIN line ON item = id;
                CREATE VIEW broken AS SELECT * FROM nowhere;
                CREATE TRIGGER noted AFTER INSERT ON item BEGIN INSERT INTO pair VALUES (new.name, new.id); END;
                PRAGMA user_version = 12;
                PRAGMA application_id = 34;
                ANALYZE;
                """);
        byte[] before = Files.readAllBytes(source);
        says(
                migrate(source),
                "Migrated 3 tables with 5 rows",
                "line has 1 row with no parent in item",
                "Left out: view broken");
        assertArrayEquals(before, Files.readAllBytes(source));
        assertFalse(Files.exists(Path.of(source + "-wal")));
        answersAlike(
                source,
                "SELECT * FROM item",
                "SELECT rowid, * FROM line",
                "SELECT * FROM pair",
                "SELECT * FROM later",
                "PRAGMA user_version",
                "PRAGMA application_id",
                "SELECT stat FROM sqlite_stat1 WHERE idx = 'item_name'",
                "SELECT id FROM item WHERE price = 32.38");
        assertEquals("10\n", ask("INSERT INTO item (name) VALUES ('ten')", "SELECT b FROM pair WHERE a = 'ten'"));
        Outcome.of(target(), "INSERT INTO item (name) VALUES ('ONE')").failsWith("UNIQUE");
    }

    @Test
    void aColumnWhoseValuesDoNotFitIsWidenedAndNoValueChanges() throws SQLException {
        Path source = sqlite("""
                CREATE TABLE t ("odd "", name" INTEGER NOT NULL, ok BOOLEAN, rate DECIMAL(10, 2)DEFAULT 0, at DATETIME, day DATE,
                  r REAL, b BLOB, j JSON, u UUID, flag BOOLEAN DEFAULT 'f', v VECTOR, fine TIMESTAMP, code TEXT PRIMARY KEY);
                INSERT INTO t VALUES (1, 't', 0.0049, '2024-03-05T10:00:00+01:00', '2024-02-30', 'n/a', 'text', '{a}', 'ABC', 1, 1, '2024-02-29 10:00:00.5', NULL),
                  ('', 0, 32.38, '2024-03-05 10:00:00.000', NULL, 1.0, 5, '[]', NULL, 0, NULL, NULL, 'x');
                CREATE TABLE bad (s TEXT);
                INSERT INTO bad VALUES (CAST(x'41ff' AS TEXT));
                """);
        says(
                migrate(source),
                "t.odd \", name is VARIANT instead of INTEGER: that would change or refuse 1 value, such as ''",
                "t.at is TEXT instead of DATETIME: that would change or refuse 2 values",
                "t.flag is VARIANT instead of BOOLEAN: its default",
                "bad.s: 1 value kept as blobs",
                "the primary key of t is a UNIQUE key");
        answersAlike(
                source,
                "SELECT * FROM t",
                "SELECT hex(s) FROM bad",
                "SELECT count(*) FROM t WHERE rate = 0.0049 AND ok = 't'");
        assertEquals(
                "VARIANT VARIANT DECIMAL TEXT TEXT ANY ANY TEXT TEXT VARIANT INTEGER TIMESTAMP TEXT\n",
                ask("SELECT group_concat(type, ' ') FROM pragma_table_info('t')"));
    }

    @Test
    void theDatesThatSqliteJdbcWroteReadBackTheSame() throws SQLException {
        Path source = sqlite("CREATE TABLE t (day DATE, clock TIME, at TIMESTAMP)");
        List<Object> written =
                List.of(Date.valueOf("2024-02-29"), Time.valueOf("10:11:12"), new Timestamp(1_700_000_000_123L));
        try (Connection db = DriverManager.getConnection("jdbc:sqlite:" + source);
                PreparedStatement insert = db.prepareStatement("INSERT INTO t VALUES (?, ?, ?)")) {
            for (int i = 0; i < written.size(); i++) {
                insert.setObject(i + 1, written.get(i));
            }
            insert.execute();
        }
        says(migrate(source), "t.at is INTEGER instead of TIMESTAMP");
        answersAlike(source, "SELECT *, datetime(at / 1000, 'unixepoch') FROM t");
        try (Connection db = DriverManager.getConnection("jdbc:sqlrite:" + target());
                PreparedStatement query = db.prepareStatement("SELECT * FROM t WHERE at = ?")) {
            query.setObject(1, written.get(2));
            ResultSet row = query.executeQuery();
            assertTrue(row.next());
            assertEquals(written, List.of(row.getDate(1), row.getTime(2), row.getTimestamp(3)));
        }
    }

    @Test
    void aFullTextTableBecomesATableWithIndexesThatItsTriggersKeepInStep() throws SQLException {
        Path source = sqlite("""
                CREATE TABLE doc (id INTEGER PRIMARY KEY, body TEXT, n INT);
                CREATE VIRTUAL TABLE words USING fts5(body, n UNINDEXED, content = 'doc', content_rowid = 'id');
                CREATE TRIGGER doc_ai AFTER INSERT ON doc BEGIN INSERT INTO words (rowid, body, n) VALUES (new.id, new.body, new.n); END;
                CREATE TRIGGER doc_au AFTER UPDATE ON doc BEGIN
                  INSERT INTO words (words, rowid, body, n) VALUES ('delete', old.id, old.body, old.n);
                  INSERT INTO words (rowid, body, n) VALUES (new.id, new.body, new.n);
                END;
                INSERT INTO doc VALUES (5, 'Grüße aus München', 1), (7, 'Herr Müller', 2);
                CREATE VIRTUAL TABLE boxes USING rtree(id, low, high);
                INSERT INTO boxes VALUES (3, 0.5, 2);
                """);
        says(
                migrate(source),
                "the full-text table words",
                "the virtual table boxes is an ordinary table",
                "Migrated 3 tables");
        answersAlike(source, "SELECT rowid, * FROM words", "SELECT * FROM boxes");
        String search = "SELECT rowid FROM words WHERE fts_match(body, 'münchen')";
        assertEquals("5\n5\n7\nok\n", ask(search, "UPDATE doc SET body = 'in München' WHERE id = 7", search, ".check"));
    }

    @Test
    void aFailureLeavesNothing() throws Exception {
        Path source = sqlite("""
                CREATE TABLE a (x); INSERT INTO a VALUES (1);
                CREATE TABLE b (x CHECK (x > 0));
                PRAGMA ignore_check_constraints = on;
                INSERT INTO b VALUES (1), (-1);
                """);
        migrate(source).failsWith("table b: row 2: CHECK constraint failed", "nothing was migrated");
        assertEquals("", ask(".tables", "CREATE TABLE b (y)"));
        migrate(source).failsWith("already has a table b");
        Outcome.of(source, ".tables").failsWith("it is an SQLite file", ".migrate");
        migrate(folder.resolve("none")).failsWith("no such file");
        migrate(Files.writeString(folder.resolve("text"), "words")).failsWith("not an SQLite file");
        migrate("jdbc:unknown:x").failsWith("--driver");
        migrate("jdbc:h2:" + folder.resolve("none")).failsWith("not found");
        assertEquals("b\n", ask(".tables"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"sqlite", "standard"})
    void anH2DatabaseArrivesWithItsKeysAndCounters(String dialect) throws Exception {
        String url = "jdbc:h2:" + folder.resolve("h2");
        try (Connection db = DriverManager.getConnection(url, "sa", "secret");
                Statement statement = db.createStatement()) {
            statement.execute("""
                    CREATE TABLE owner (id BIGINT GENERATED BY DEFAULT AS IDENTITY PRIMARY KEY, name VARCHAR(20) DEFAULT 'Zoë' NOT NULL UNIQUE,
                      size ENUM('S', 'L'), born DATE, seen TIMESTAMP WITH TIME ZONE, at TIMESTAMP(9) DEFAULT LOCALTIMESTAMP, u UUID, ok BOOLEAN, r REAL,
                      tags INT ARRAY, doc JSON, photo BLOB, notes CLOB);
                    CREATE TABLE pet (owner BIGINT REFERENCES owner ON DELETE CASCADE, n INT, price DECIMAL(8,2) CHECK (price >= 0),
                      twice INT GENERATED ALWAYS AS (n * 2), PRIMARY KEY (owner, n));
                    CREATE INDEX by_price ON pet (price DESC);
                    CREATE SEQUENCE tickets START WITH 100 INCREMENT BY 5;
                    CREATE TABLE visit (ticket BIGINT DEFAULT NEXT VALUE FOR tickets);
                    INSERT INTO visit DEFAULT VALUES;
                    CREATE VIEW bill (who, total) AS SELECT name, sum(price) FROM owner JOIN pet ON owner = id GROUP BY name;
                    INSERT INTO owner VALUES (DEFAULT, 'Ann', 'L', DATE '1500-03-01', TIMESTAMP WITH TIME ZONE '2024-03-05 10:00:00+01', TIMESTAMP '2024-03-31 02:30:00.000000001',
                      '00000000-0000-0000-0000-00000000000a', TRUE, 1.1, ARRAY[1, 2], JSON '{"a":1}', X'00ff', 'long');
                    INSERT INTO owner (name) VALUES ('Gone');
                    DELETE FROM owner WHERE name = 'Gone';
                    INSERT INTO pet (owner, n, price) VALUES (1, 1, 2.50), (1, 2, 0.25);
                    """);
        }
        byte[] before = Files.readAllBytes(folder.resolve("h2.mv.db"));
        says(
                Outcome.piped(
                        new byte[0],
                        "--dialect",
                        dialect,
                        target().toString(),
                        ".migrate " + url + " --user sa --password secret"),
                "Migrated 3 tables with 4 rows",
                "OWNER.SEEN: 1 value kept as the same instant",
                "OWNER.TAGS: 1 value turned into text");
        assertArrayEquals(before, Files.readAllBytes(folder.resolve("h2.mv.db")));
        assertEquals(
                """
                1|Ann|L|1500-03-01|2024-03-05 09:00:00+00:00|2024-03-31 02:30:00.000000001|00000000-0000-0000-0000-00000000000a|1|1.1|[1, 2]|{"a":1}|X'00FF'|long
                Ann|2.75
                6
                3|Zoë|1
                0
                """,
                ask(
                        "SELECT id, name, size, born, seen, at, u, CAST(ok AS INT), r, tags, doc, photo, notes FROM owner",
                        "SELECT who, total FROM bill",
                        "SELECT sum(twice) FROM pet",
                        "INSERT INTO owner DEFAULT VALUES RETURNING id, name, CAST(at IS NOT NULL AS INT)",
                        "DELETE FROM owner WHERE id = 1",
                        "SELECT count(*) FROM pet"));
        assertEquals("105\n", ask("INSERT INTO visit DEFAULT VALUES RETURNING ticket"));
        assertTrue(ask(".indexes pet").contains("BY_PRICE"));
        Outcome.of(target(), "INSERT INTO pet (owner, n, price) VALUES (3, 1, -1)")
                .failsWith("CHECK");
        Outcome.of(target(), "UPDATE owner SET size = 'M'").failsWith("CHECK");
        Outcome.of(target(), "INSERT INTO owner DEFAULT VALUES").failsWith("UNIQUE");
    }

    @Test
    void aViewOfH2KeepsTheMeaningOfLikeInTheStandardDialectAndIsReportedOtherwise() throws SQLException {
        String url = "jdbc:h2:mem:like";
        try (Connection db = DriverManager.getConnection(url);
                Statement statement = db.createStatement()) {
            statement.execute(
                    "CREATE TABLE t (s VARCHAR(3)); INSERT INTO t VALUES ('ab'), ('AB'); CREATE VIEW v AS SELECT s FROM t WHERE s LIKE 'a%'");
            says(Outcome.of(":memory:", ".migrate " + url), "LIKE in the source's views or checks ignores case");
            Outcome.piped(new byte[0], "--dialect", "standard", target().toString(), ".migrate " + url)
                    .ok();
            assertEquals("ab\n", ask("SELECT * FROM v"));
        }
    }

    @Test
    void invisibleColumnsAndAggregateViewsOfH2Arrive() throws SQLException {
        String url = "jdbc:h2:mem:invisible";
        try (Connection db = DriverManager.getConnection(url);
                Statement statement = db.createStatement()) {
            statement.execute("""
                    CREATE TABLE t (cost DECIMAL(5,2) INVISIBLE DEFAULT 1.25, a INT, UNIQUE NULLS NOT DISTINCT (a));
                    INSERT INTO t (cost, a) VALUES (9.75, 1);
                    CREATE VIEW total AS SELECT count(*) AS n, sum(a) AS s FROM t;
                    CREATE VIEW none AS SELECT count(*) AS n FROM t WHERE a < 0;
                    """);
            says(Outcome.of(target(), ".migrate " + url), "T.COST is invisible", "any number of rows with a NULL");
            assertEquals(
                    "1|9.75\n2|1.25\n2|3\n0\n",
                    ask(
                            "INSERT INTO t (a) VALUES (2)",
                            "SELECT * FROM t",
                            "SELECT * FROM total",
                            "SELECT * FROM none"));
        }
    }

    @Test
    void aSerialColumnKeepsTheNullsThatSqliteLeftInIt() throws SQLException {
        Path source =
                sqlite("CREATE TABLE t (id SERIAL PRIMARY KEY, n IDENTITY, a); INSERT INTO t (a) VALUES (1), (2)");
        says(migrate(source), "t.id is INTEGER instead of SERIAL", "in the place of 2 NULLs");
        answersAlike(source, "SELECT * FROM t ORDER BY a");
    }

    @Test
    void aDefaultThatIsANumberGoesOnGivingThatNumber() throws SQLException {
        Path source = sqlite("""
                CREATE TABLE t (at DATETIME DEFAULT (strftime('%s', '2024-03-05 10:00')), n INTEGER DEFAULT 1.5,
                  rate DECIMAL(5,2) DEFAULT 0.005, s TEXT DEFAULT 0, r REAL DEFAULT 1, b BOOLEAN DEFAULT '0', i INT DEFAULT 2.0)
                """);
        says(migrate(source), "t.at is INTEGER instead of DATETIME");
        assertEquals("1709632800|1.5|0.005|0|1.0|0|2\n", ask("INSERT INTO t DEFAULT VALUES RETURNING *"));
        assertTrue(ask(".schema").contains("s TEXT DEFAULT 0, r REAL DEFAULT 1, b BOOLEAN DEFAULT '0', i INT DEFAULT"));
    }

    @Test
    void aDumpFromSqlite3KeepsItsValuesAndSurvivesAVirtualTable() {
        Outcome loaded = Outcome.piped("""
                PRAGMA foreign_keys=OFF;
                BEGIN TRANSACTION;
                CREATE TABLE t(n NUMERIC, rate DECIMAL(10,2), at DATETIME, i INTEGER);
                INSERT INTO t VALUES(32.380000000000002558,0.0048999999999999998418,'2024-03-05 10:00:00+05:00','');
                PRAGMA writable_schema=ON;
                INSERT INTO sqlite_schema(type,name,tbl_name,rootpage,sql)VALUES('table','v','v',0,'CREATE VIRTUAL TABLE v USING vec0(a)');
                PRAGMA writable_schema=OFF;
                COMMIT;
                .mode list
                SELECT * FROM t WHERE n = 32.38;
                """.getBytes(StandardCharsets.UTF_8), target().toString());
        says(loaded, "t.rate is DECIMAL instead of DECIMAL(10,2)", "Left out: virtual table v");
        assertEquals("n|rate|at|i\n32.38|0.0049|2024-03-05 10:00:00+05:00|\n", loaded.out());
    }

    @Test
    void aScriptThatOnlyStartsLikeADumpRunsAsItIs() {
        String start = "PRAGMA foreign_keys=OFF;\nBEGIN TRANSACTION;\nCREATE TABLE t(n INTEGER);\n";
        Outcome.piped(
                        (start + "INSERT INTO t VALUES('x');\nUPDATE t SET n = 1;\nCOMMIT;")
                                .getBytes(StandardCharsets.UTF_8),
                        target().toString())
                .failsWith("line 4", "'x'");
        says(Outcome.piped(start.getBytes(StandardCharsets.UTF_8), target().toString()), "rolled back");
        assertEquals("", ask(".tables"));
    }

    @Test
    @Tag("long")
    void aMillionRowsMigrateIn256Megabytes() throws SQLException, IOException, InterruptedException {
        Path source = sqlite("""
                CREATE TABLE t (id INTEGER PRIMARY KEY, name TEXT UNIQUE, price DECIMAL(8,2), note TEXT);
                INSERT INTO t WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n LIMIT 1000000)
                  SELECT i, 'name ' || i, i % 1000 + 0.25, printf('%.300c', 'x') FROM n;
                """);
        String output = Outcome.inSmallHeap(target().toString(), ".migrate '" + source + "'");
        assertTrue(output.contains("with 1000000 rows; row counts and checksums match"), output);
    }
}
