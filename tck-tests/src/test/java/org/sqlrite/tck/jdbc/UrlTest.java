package org.sqlrite.tck.jdbc;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.DriverPropertyInfo;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sqlrite.tck.TestDatabase;

class UrlTest extends JdbcFixture {
    private static final Map<String, String> SETTINGS = Map.of(
            "synchronous",
            "normal",
            "wal_autocheckpoint",
            "7",
            "cache_size",
            "-2048",
            "busy_timeout",
            "123",
            "journal_mode",
            "mvcc",
            "foreign_keys",
            "off",
            "recursive_triggers",
            "on",
            "auto_vacuum",
            "0.5",
            "format",
            "extended",
            "time_zone",
            "Asia/Kathmandu");

    private String fresh(String name) {
        return "jdbc:sqlrite:" + db.directory() + "/" + name;
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "two words.db",
                "caf\u00e9.db",
                "a#b.db",
                "100%.db",
                "a%20b.db",
                "what%3F.db",
                "a%253F.db",
                "a&b=c.db"
            })
    void aPathCreatesExactlyThatFile(String written) throws Exception {
        assumeTrue(
                Charset.forName(System.getProperty("sun.jnu.encoding", "UTF-8"))
                        .newEncoder()
                        .canEncode(written),
                "the locale cannot spell this file name");
        Path folder = Files.createDirectory(db.directory().resolve("sub"));
        try (Connection opened = DriverManager.getConnection(fresh("sub/" + written) + "?synchronous=normal")) {
            TestDatabase.execute(opened, "CREATE TABLE t (x INT)");
        }
        String name = Map.of("what%3F.db", "what?.db", "a%253F.db", "a%3F.db").getOrDefault(written, written);
        try (Stream<Path> files = Files.list(folder)) {
            assertEquals(
                    List.of(name),
                    files.map(file -> file.getFileName().toString())
                            .filter(file -> !file.equals(name + "-wal"))
                            .toList());
        }
    }

    @Test
    void aSettingReadsBackTheSameHoweverItIsGiven() throws Exception {
        for (Map.Entry<String, String> setting : SETTINGS.entrySet()) {
            String key = setting.getKey();
            String url = fresh(key);
            Properties properties = new Properties();
            properties.setProperty(key, setting.getValue());
            try (Connection plain = DriverManager.getConnection(url + 0);
                    Connection byUrl = DriverManager.getConnection(url + "1?" + key + "=" + setting.getValue());
                    Connection byProperties = DriverManager.getConnection(url + 2, properties)) {
                List<String> before = TestDatabase.query(plain, "PRAGMA " + key);
                TestDatabase.execute(plain, "PRAGMA " + key + " = '" + setting.getValue() + "'");
                List<String> after = TestDatabase.query(plain, "PRAGMA " + key);
                assertNotEquals(before, after, key);
                assertEquals(after, TestDatabase.query(byUrl, "PRAGMA " + key), key);
                assertEquals(after, TestDatabase.query(byProperties, "PRAGMA " + key), key);
            }
        }
    }

    @Test
    void aBadOptionIsNamedAndCreatesNothing() {
        for (String option : List.of("synchronus=full", "synchronous=sometimes", "synchronous")) {
            String message = assertState("HY024", () -> DriverManager.getConnection(fresh("new") + "?" + option))
                    .getMessage();
            assertTrue(message.contains(option.split("=")[0]), message);
        }
        assertFalse(Files.exists(db.directory().resolve("new")));
    }

    @Test
    void theUrlWinsAndForeignPropertiesAreIgnored() throws SQLException {
        Properties properties = new Properties();
        properties.putAll(
                Map.of("busy_timeout", 1, "cache_size", 500, "user", "", "password", "x", "ApplicationName", "tool"));
        try (Connection opened = DriverManager.getConnection(db.url("busy_timeout=2&user=a&password=b"), properties)) {
            assertEquals(List.of("2"), TestDatabase.query(opened, "PRAGMA busy_timeout"));
            assertEquals(List.of("500"), TestDatabase.query(opened, "PRAGMA cache_size"));
        }
    }

    @Test
    void propertyInfoShowsWhatWouldBeUsed() throws SQLException {
        DriverPropertyInfo[] all = DriverManager.getDriver(db.url()).getPropertyInfo(db.url("mode=ro"), null);
        Map<String, String> values =
                Arrays.stream(all).collect(Collectors.toMap(info -> info.name, info -> info.value));
        assertEquals("ro", values.get("mode"));
        assertEquals("full", values.get("synchronous"));
        assertTrue(values.keySet().containsAll(SETTINGS.keySet()));
    }

    @Test
    void aDatabaseThatCannotBeOpenedIsAConnectionError() throws IOException {
        Files.writeString(db.directory().resolve("text"), "not a database\n".repeat(1000));
        for (String url : List.of(
                "jdbc:sqlrite::resource:none.db",
                "jdbc:sqlrite:file://host/db",
                "jdbc:sqlrite:mem:",
                fresh("none?mode=rw"),
                fresh("none?mode=ro"),
                fresh("no/such/folder"),
                fresh("text"),
                fresh("nul\0"))) {
            assertState("08001", () -> DriverManager.getConnection(url));
        }
        assertFalse(Files.exists(db.directory().resolve("none")));
    }

    @Test
    void anUnknownFormatIsRefusedWithItsBytesUnchanged() throws Exception {
        createItems();
        db.closeConnections();
        byte[] bytes = Files.readAllBytes(db.path());
        int versionOffset = 16;
        bytes[versionOffset] = 77;
        Path future = Files.write(db.directory().resolve("future"), bytes);
        assertEquals(
                26,
                assertState("08001", () -> DriverManager.getConnection(fresh("future")))
                        .getErrorCode());
        assertArrayEquals(bytes, Files.readAllBytes(future));
    }

    @Test
    void privateMemoryIsPrivateAndNamedMemoryLastsWhileItIsOpen() throws SQLException {
        String tables = "SELECT count(*) FROM sqlite_master";
        for (String url : List.of("jdbc:sqlrite::memory:", "jdbc:sqlrite:mem:url-test")) {
            try (Connection one = DriverManager.getConnection(url);
                    Connection two = DriverManager.getConnection(url)) {
                TestDatabase.execute(one, "CREATE TABLE t (x)");
                assertEquals(List.of(url.endsWith(":") ? "0" : "1"), TestDatabase.query(two, tables));
            }
            try (Connection later = DriverManager.getConnection(url)) {
                assertEquals(List.of("0"), TestDatabase.query(later, tables));
            }
        }
    }
}
