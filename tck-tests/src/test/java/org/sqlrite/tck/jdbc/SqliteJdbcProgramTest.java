package org.sqlrite.tck.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.sqlrite.tck.TestDatabase.execute;
import static org.sqlrite.tck.TestDatabase.query;

import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Date;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLIntegrityConstraintViolationException;
import java.sql.Statement;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sqlite.SQLiteConfig;

/** What a program written for sqlite-jdbc does, with nothing changed but the URL's prefix. */
class SqliteJdbcProgramTest extends JdbcFixture {
    private static final long MILLIS = 1_700_000_000_123L;
    private static final String TABLES = "SELECT name FROM sqlite_master WHERE type = 'table'";

    private static Connection at(String location) throws SQLException {
        return DriverManager.getConnection("jdbc:sqlrite:" + location);
    }

    private Path file(String name, String... setup) throws SQLException {
        Path file = db.directory().resolve(name);
        try (Connection made = at(file.toString())) {
            execute(made, setup);
        }
        return file;
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "file:",
                "file::memory:",
                "file:a?mode=memory",
                "file::memory:?cache=shared",
                "file:a?mode=memory&cache=shared"
            })
    void aDatabaseInMemoryMakesNoFileAndIsSharedOnlyWithItsCache(String location) throws SQLException {
        try (Connection one = at(location);
                Connection two = at(location)) {
            execute(one, "CREATE TABLE t (a)");
            assertEquals(location.contains("shared") ? List.of("t") : List.of(), query(two, TABLES));
            assertEquals(List.of(""), query(one, "SELECT file FROM pragma_database_list"));
        }
    }

    @Test
    void aUriNamesAFileAndEachWayOfSayingReadOnlyHolds() throws SQLException {
        String uri = file("a b+c", "CREATE TABLE t (a INT)").toUri().toString();
        for (String option :
                List.of("mode=ro", "immutable=1", "open_mode=1", "open_mode=1&mode=rwc", "query_only=true")) {
            try (Connection reader = at(uri + "?" + option)) {
                assertEquals(List.of("t"), query(reader, TABLES));
                assertState("25006", () -> execute(reader, "INSERT INTO t VALUES (1)"));
            }
        }
        assertState("08001", () -> at(uri + "-none?open_mode=2"));
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aFileThatHasAUriForItsNameStillOpens() throws Exception {
        Path odd = Files.copy(
                file("old", "CREATE TABLE t (a INT)"),
                Path.of("file:" + db.directory().getFileName()));
        try (Connection old = at(odd + "?mode=ro")) {
            assertEquals(List.of("t"), query(old, TABLES));
        } finally {
            Files.delete(odd);
        }
    }

    @Test
    void aDatabaseInAJarOpensReadOnly() throws Exception {
        Path jar = db.directory().resolve("data.jar");
        try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar))) {
            out.putNextEntry(new JarEntry("data/app.db"));
            Files.copy(file("packed", "CREATE TABLE t (a TEXT UNIQUE)", "INSERT INTO t VALUES ('x')"), out);
        }
        ClassLoader before = Thread.currentThread().getContextClassLoader();
        try (URLClassLoader loader = new URLClassLoader(new URL[] {jar.toUri().toURL()})) {
            Thread.currentThread().setContextClassLoader(loader);
            for (String location : List.of(
                    ":resource:data/app.db",
                    "classpath:/data/app.db",
                    ":resource:jar:" + jar.toUri() + "!/data/app.db")) {
                try (Connection packed = at(location);
                        Connection again = at(location)) {
                    assertEquals(List.of("x"), query(again, "SELECT a FROM t WHERE a = 'x'"));
                    assertState("25006", () -> execute(packed, "DELETE FROM t"));
                    execute(packed, "backup to " + db.directory().resolve("unpacked"));
                    assertTrue(Files.exists(db.directory().resolve("unpacked")));
                }
            }
        } finally {
            Thread.currentThread().setContextClassLoader(before);
        }
    }

    @Test
    void everyPropertyOfSqliteConfigIsKnown() throws SQLException {
        for (SQLiteConfig.Pragma pragma : SQLiteConfig.Pragma.values()) {
            try (Connection opened = at(":memory:?" + pragma.pragmaName + "=1")) {
                assertTrue(opened.isValid(1));
            } catch (SQLException refused) {
                assertTrue(refused.getMessage().startsWith(pragma.pragmaName), refused.getMessage());
            }
        }
        SQLiteConfig config = new SQLiteConfig();
        config.setJournalMode(SQLiteConfig.JournalMode.TRUNCATE);
        config.setTempStore(SQLiteConfig.TempStore.MEMORY);
        config.setEncoding(SQLiteConfig.Encoding.UTF8);
        config.setPageSize(8192);
        config.setUserVersion(3);
        config.setApplicationId(-4);
        config.enableCaseSensitiveLike(true);
        Properties properties = config.toProperties();
        try (Connection opened =
                DriverManager.getConnection("jdbc:sqlrite:" + db.directory().resolve("configured"), properties)) {
            assertEquals(
                    List.of("wal 2 4096 3 -4 0"),
                    query(
                            opened,
                            "SELECT concat_ws(' ', journal_mode, temp_store, page_size, user_version, application_id, 'a' LIKE 'A')"
                                    + " FROM pragma_journal_mode, pragma_temp_store, pragma_page_size, pragma_user_version, pragma_application_id"));
        }
    }

    @Test
    void tuningIsAcceptedAndWhatWouldChangeMeaningIsNot() throws SQLException {
        try (Connection opened = at(":memory:")) {
            for (String pragma : List.of(
                    "journal_mode=MEMORY",
                    "mmap_size=1000000",
                    "optimize",
                    "optimize=0x10002",
                    "auto_vacuum=FULL",
                    "locking_mode=EXCLUSIVE",
                    "journal_size_limit=1",
                    "page_size=8192",
                    "count_changes=OFF",
                    "encoding='UTF-8'",
                    "incremental_vacuum(10)")) {
                execute(opened, "PRAGMA " + pragma);
            }
            assertEquals(List.of("1000000"), query(opened, "PRAGMA mmap_size"));
            for (String pragma : List.of(
                    "count_changes=ON", "secure_delete=ON", "max_page_count=10", "schema_version=3", "mmap_sise=1")) {
                assertState("HYC00", () -> execute(opened, "PRAGMA " + pragma));
            }
            assertState("HY024", () -> execute(opened, "PRAGMA temp_store=sometimes"));
            execute(opened, "CREATE TABLE t (a)");
            List<String> version = query(opened, "PRAGMA schema_version");
            execute(opened, "INSERT INTO t VALUES (1)");
            assertEquals(version, query(opened, "PRAGMA schema_version"));
            execute(opened, "ALTER TABLE t ADD b");
            assertNotEquals(version, query(opened, "PRAGMA schema_version"));
        }
    }

    @Test
    void anImmediateTransactionKeepsWritersOutFromItsFirstRead() throws SQLException {
        Path file = file("turns", "CREATE TABLE t (a INT)");
        try (Connection first = at(file + "?transaction_mode=IMMEDIATE");
                Connection second = at(file + "?busy_timeout=0")) {
            first.setAutoCommit(false);
            query(first, "SELECT * FROM t");
            // A connection of the same thread would be lent the lock.
            CompletableFuture.runAsync(() -> assertState("40XL1", () -> execute(second, "INSERT INTO t VALUES (1)")))
                    .join();
            List<String> version = query(first, "PRAGMA data_version");
            first.commit();
            execute(second, "INSERT INTO t VALUES (1)");
            assertNotEquals(version, query(first, "PRAGMA data_version"));
        }
    }

    @Test
    void millisecondsAndDatesStandForEachOther() throws SQLException {
        try (Connection opened = at(":memory:?time_zone=Europe/Berlin")) {
            execute(opened, "CREATE TABLE t (n INTEGER, day DATE, clock TIME, at TIMESTAMP)");
            PreparedStatement insert = opened.prepareStatement("INSERT INTO t VALUES (?1, ?1, ?1, ?1)");
            for (Object value : List.of(new Timestamp(MILLIS), MILLIS)) {
                insert.setObject(1, value);
                insert.execute();
            }
            assertEquals(
                    List.of(MILLIS + " 2023-11-14 23:13:20.123 2023-11-14 23:13:20.123"),
                    query(opened, "SELECT DISTINCT concat_ws(' ', n, day, clock, at) FROM t"));
            ResultSet row = opened.createStatement().executeQuery("SELECT n, at FROM t");
            assertTrue(row.next());
            assertEquals(
                    List.of(new Timestamp(MILLIS), new Date(MILLIS), new Time(MILLIS), MILLIS),
                    List.of(row.getTimestamp(1), row.getDate(1), row.getTime(1), row.getLong(2)));
            assertState("22007", () -> execute(opened, "INSERT INTO t (at) VALUES (1700000000)"));
            assertState("22007", () -> execute(opened, "INSERT INTO t (day) VALUES (20240229)"));
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "date_class=integer",
                "date_precision=seconds",
                "date_class=real",
                "date_class=text",
                "date_class=text&date_string_format=dd.MM.yyyy HH:mm:ss"
            })
    void aDateIsWrittenAndReadAsSqliteJdbcDoesUnderTheSameOptions(String options) throws SQLException {
        Timestamp noon = new Timestamp(1_700_049_600_000L);
        try (Connection ours = at(":memory:?" + options);
                Connection theirs = DriverManager.getConnection("jdbc:sqlite::memory:", properties(options))) {
            for (Connection each : List.of(theirs, ours)) {
                execute(each, "CREATE TABLE t (v)");
                PreparedStatement insert = each.prepareStatement("INSERT INTO t VALUES (?)");
                insert.setTimestamp(1, noon);
                insert.execute();
            }
            assertEquals(query(theirs, "SELECT quote(v) FROM t"), query(ours, "SELECT quote(v) FROM t"));
            ResultSet row = ours.createStatement().executeQuery("SELECT v FROM t");
            assertTrue(row.next());
            assertEquals(noon, row.getTimestamp(1));
        }
    }

    @Test
    void boundAndReadNumbersCountSecondsWhenTheOptionSaysSo() throws SQLException {
        long seconds = MILLIS / 1000;
        try (Connection opened = at(":memory:?time_zone=UTC&date_precision=seconds")) {
            execute(opened, "CREATE TABLE t (day DATE, clock TIME, at TIMESTAMP, n INTEGER)");
            PreparedStatement insert = opened.prepareStatement("INSERT INTO t VALUES (?, ?, ?, ?3), (?1, ?2, ?, ?3)");
            insert.setLong(1, seconds);
            insert.setInt(2, 3600);
            insert.setObject(3, seconds);
            insert.setLong(4, seconds);
            insert.execute();
            assertEquals(
                    List.of("2023-11-14 01:00:00 2023-11-14 22:13:20 " + seconds),
                    query(opened, "SELECT DISTINCT concat_ws(' ', day, clock, at, n) FROM t"));
            insert.setLong(3, MILLIS);
            assertState("22007", insert::execute);
            PreparedStatement find = opened.prepareStatement(
                    "SELECT clock, at, rowid FROM t WHERE at = ?",
                    ResultSet.TYPE_FORWARD_ONLY,
                    ResultSet.CONCUR_UPDATABLE);
            find.setLong(1, seconds);
            ResultSet row = find.executeQuery();
            assertTrue(row.next());
            assertEquals(List.of(3600L, seconds), List.of(row.getLong(1), row.getObject(2, Long.class)));
            row.updateLong(2, 60);
            row.updateRow();
            assertEquals(List.of("1970-01-01 00:01:00"), query(opened, "SELECT min(at) || '' FROM t"));
        }
    }

    @Test
    void literalsAndComputedNumbersCountSecondsToo() throws SQLException {
        long seconds = MILLIS / 1000;
        try (Connection opened = at(":memory:?time_zone=UTC&date_precision=seconds")) {
            execute(
                    opened,
                    "CREATE TABLE t (at TIMESTAMP, n INTEGER)",
                    "CREATE INDEX recent ON t (at) WHERE at < " + (seconds + 1),
                    "INSERT INTO t VALUES (" + seconds + ", " + seconds + "), (" + seconds + " + 60, 0)");
            List<String> first = List.of("2023-11-14 22:13:20");
            for (String condition : List.of(
                    "at = " + seconds,
                    "at < " + (seconds + 1),
                    "at IN (1, " + seconds + ")",
                    "at BETWEEN " + seconds + " - 0.5 AND " + seconds + " + 0.5",
                    "at = n",
                    "at = unixepoch('2023-11-14 22:13:20')")) {
                assertEquals(first, query(opened, "SELECT at || '' FROM t WHERE " + condition), condition);
            }
            PreparedStatement count = opened.prepareStatement("SELECT count(*) FROM t WHERE at > ? + 1 OR n = ?");
            count.setLong(1, seconds);
            count.setObject(2, LocalDateTime.parse("2023-11-14T22:13:20"));
            ResultSet row = count.executeQuery();
            assertTrue(row.next());
            assertEquals(2, row.getInt(1));
            assertState("22007", () -> execute(opened, "INSERT INTO t VALUES (" + MILLIS + ", 0)"));
        }
    }

    @Test
    void aCheckCountsMillisecondsWhateverThePrecision() throws SQLException {
        long seconds = MILLIS / 1000;
        try (Connection opened = at(":memory:?time_zone=UTC&date_precision=seconds")) {
            execute(
                    opened,
                    "CREATE TABLE t (at TIMESTAMP CHECK (at >= " + MILLIS / 1000 * 1000 + "))",
                    "INSERT INTO t VALUES (" + seconds + ")",
                    "ALTER TABLE t ADD CHECK (at < " + (MILLIS + 60_000) + ")");
            assertEquals(List.of("2023-11-14 22:13:20"), query(opened, "SELECT at || '' FROM t"));
            for (long outside : List.of(seconds - 1, seconds + 61)) {
                assertThrows(
                        SQLIntegrityConstraintViolationException.class,
                        () -> execute(opened, "INSERT INTO t VALUES (" + outside + ")"));
            }
        }
    }

    @Test
    void restoreRefusesAFileOfNoBytes() throws Exception {
        Path empty = Files.createFile(db.directory().resolve("empty"));
        try (Connection opened = at(":memory:")) {
            execute(opened, "backup to '" + empty + ".bak'", "CREATE TABLE t (a INT)");
            assertState("08001", () -> execute(opened, "restore from '" + empty + "'"));
            assertEquals(List.of("t"), query(opened, TABLES));
            execute(opened, "restore from '" + empty + ".bak'");
            assertEquals(List.of(), query(opened, TABLES));
        }
    }

    private static Properties properties(String options) {
        Properties properties = new Properties();
        for (String pair : options.split("&", -1)) {
            properties.setProperty(pair.substring(0, pair.indexOf('=')), pair.substring(pair.indexOf('=') + 1));
        }
        return properties;
    }

    @Test
    void theLastRowidIsTheKeyWhenNoneWasAskedFor() throws SQLException {
        try (Connection opened = at(":memory:");
                Statement statement = opened.createStatement()) {
            execute(opened, "CREATE TABLE t (id INTEGER PRIMARY KEY, a INT UNIQUE)");
            statement.executeUpdate("INSERT INTO t (a) VALUES (5), (6)");
            execute(opened, "INSERT INTO t (a) VALUES (7)");
            ResultSet keys = statement.getGeneratedKeys();
            assertTrue(keys.next());
            assertEquals(2, keys.getInt("last_insert_rowid()"));
            statement.executeUpdate("INSERT INTO t (a) VALUES (5) ON CONFLICT DO UPDATE SET a = 4");
            assertFalse(statement.getGeneratedKeys().next());
        }
    }

    @Test
    void anUpsertThatInsertsHasAKeyThoughTheLastRowidWasTheSame() throws SQLException {
        try (Connection opened = at(":memory:");
                Statement statement = opened.createStatement()) {
            execute(
                    opened,
                    "CREATE TABLE log (a INT)",
                    "CREATE TABLE t (id INTEGER PRIMARY KEY, a INT UNIQUE)",
                    "CREATE TRIGGER logged AFTER UPDATE ON t BEGIN INSERT INTO log VALUES (new.a); END",
                    "INSERT INTO log VALUES (0)");
            String upsert = "INSERT INTO t (a) VALUES (5) ON CONFLICT DO UPDATE SET a = 4";
            statement.executeUpdate(upsert);
            ResultSet keys = statement.getGeneratedKeys();
            assertTrue(keys.next());
            assertEquals(1, keys.getInt(1));
            statement.executeUpdate(upsert);
            assertFalse(statement.getGeneratedKeys().next());
        }
    }

    @Test
    void aDayWithoutAMidnightIsFoundByItsMilliseconds() throws SQLException {
        try (Connection opened = at(":memory:?time_zone=America/Sao_Paulo")) {
            execute(opened, "CREATE TABLE t (d DATE)", "INSERT INTO t VALUES (1541300400000)");
            assertEquals(List.of("2018-11-04"), query(opened, "SELECT d FROM t WHERE d = 1541300400000"));
        }
    }

    @Test
    void backupReplacesAFileAndRestoreReplacesTheDatabase() throws SQLException {
        Path copy = file("it's a copy", "CREATE TABLE older (a INT)");
        try (Connection memory = at(":memory:");
                Connection disk = at(file("disk", "CREATE TABLE gone (a INT)").toString())) {
            execute(
                    memory,
                    "CREATE TABLE t (a DATE UNIQUE)",
                    "INSERT INTO t VALUES ('2024-02-29')",
                    "backup main to \"" + copy + "\"",
                    "DROP TABLE t");
            for (Connection each : List.of(memory, disk)) {
                execute(each, "RESTORE FROM '" + copy.toString().replace("'", "''") + "';");
                assertState(
                        "08001",
                        () -> execute(each, "restore from " + db.directory().resolve("none")));
                assertEquals(List.of("t"), query(each, TABLES));
                assertEquals(List.of("2024-02-29"), query(each, "SELECT a FROM t"));
                assertEquals(List.of("ok"), query(each, "PRAGMA integrity_check"));
            }
        }
    }

    @Test
    void whatAnalyzeFoundStillGuidesThePlannerAfterReopening() throws SQLException {
        String plan = "EXPLAIN SELECT * FROM t WHERE a = 1 AND b = 1";
        for (String selective : List.of("a", "b")) {
            Path file = file(
                    selective,
                    "CREATE TABLE t (a INT DEFAULT 1, b INT DEFAULT 1, c INT)",
                    "CREATE INDEX by_a ON t (a)",
                    "CREATE INDEX by_b ON t (b)",
                    "INSERT INTO t (" + selective + ") SELECT value FROM generate_series(1, 500)",
                    "ANALYZE",
                    "ANALYZE t");
            try (Connection reopened = at(file.toString())) {
                assertTrue(query(reopened, plan).toString().contains("by_" + selective));
                assertEquals(List.of("500 1", "500 500"), query(reopened, "SELECT stat FROM sqlite_stat1 ORDER BY 1"));
                assertEquals(List.of("4"), query(reopened, "SELECT format_version FROM pragma_format_version"));
            }
        }
    }
}
