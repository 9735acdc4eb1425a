package org.sqlrite.tck;

import static java.util.Objects.requireNonNull;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.StringJoiner;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * Gives each test a fresh database, and fails the test unless {@code PRAGMA integrity_check} passes afterwards.
 *
 * <pre>
 * &#64;RegisterExtension
 * final TestDatabase db = TestDatabase.file();
 * </pre>
 *
 * Connections from {@link #connect} are closed after the test, so a file is checked as it is on reopening. With
 * {@code -Dtck.keep=DIRECTORY}, each file is then copied there for other readers to check.
 */
public final class TestDatabase implements BeforeEachCallback, AfterEachCallback {
    private static final String OURS = "jdbc:sqlrite:";
    private static final String FILE = "{file}";

    private final String template;
    private final List<Connection> opened = new CopyOnWriteArrayList<>();
    private @Nullable Path directory;
    private @Nullable Connection keeper;
    private @Nullable Connection shared;

    private TestDatabase(String template) {
        this.template = template;
    }

    /** A file that does not exist until the first connection. */
    public static TestDatabase file() {
        return new TestDatabase(OURS + FILE);
    }

    /** A database in memory, which all of the test's connections share. */
    public static TestDatabase memory() {
        return new TestDatabase(OURS + "mem:" + FILE);
    }

    /** Any driver's database: {@code -Dtck.url} is its URL, with <code>{file}</code> for a fresh path. */
    public static TestDatabase underTest() {
        return new TestDatabase(System.getProperty("tck.url", OURS + FILE));
    }

    /** A directory of the test's own, which is deleted afterwards. */
    public Path directory() {
        return requireNonNull(directory, "no test is running");
    }

    public Path path() {
        return directory().resolve("test.sqlrite");
    }

    public String url() {
        return template.replace(FILE, path().toString());
    }

    /** The URL with options, such as {@code "mode=ro&busy_timeout=0"}. */
    public String url(String options) {
        return url() + (template.contains("?") ? "&" : "?") + options;
    }

    /** A new connection. */
    public Connection connect() throws SQLException {
        return track(DriverManager.getConnection(url()));
    }

    /** A new connection with options. */
    public Connection connect(String options) throws SQLException {
        return track(DriverManager.getConnection(url(options)));
    }

    private Connection track(Connection connection) {
        opened.add(connection);
        return connection;
    }

    /** The connection that {@link #execute} and {@link #query} use. It is opened again if it was closed. */
    public Connection connection() throws SQLException {
        if (shared == null || shared.isClosed()) {
            shared = connect();
        }
        return shared;
    }

    public void execute(String... statements) throws SQLException {
        execute(connection(), statements);
    }

    public static void execute(Connection connection, String... statements) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            for (String sql : statements) {
                statement.execute(sql);
            }
        }
    }

    /** The rows of a query, each as its values' text joined by {@code |}, with {@code null} for NULL. */
    public List<String> query(String sql) throws SQLException {
        return query(connection(), sql);
    }

    /** As {@link #query(String)}, on that connection. */
    public static List<String> query(Connection connection, String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            return rows(statement.executeQuery(sql));
        }
    }

    /** Reads and closes a result, in the form of {@link #query(String)}: the labelled columns, or else all. */
    public static List<String> rows(ResultSet result, String... labels) throws SQLException {
        try (result) {
            List<String> rows = new ArrayList<>();
            int width = labels.length > 0 ? labels.length : result.getMetaData().getColumnCount();
            while (result.next()) {
                StringJoiner row = new StringJoiner("|");
                for (int i = 0; i < width; i++) {
                    row.add(labels.length > 0 ? result.getString(labels[i]) : result.getString(i + 1));
                }
                rows.add(row.toString());
            }
            return rows;
        }
    }

    /** Closes every connection from {@link #connect} and {@link #connection}. */
    public void closeConnections() throws SQLException {
        for (Connection connection : opened) {
            connection.close();
        }
        opened.clear();
    }

    @Override
    public void beforeEach(ExtensionContext context) throws IOException, SQLException {
        directory = Files.createTempDirectory("sqlrite-tck");
        keeper = template.startsWith(OURS + "mem:") ? DriverManager.getConnection(url()) : null;
    }

    @Override
    public void afterEach(ExtensionContext context) throws IOException, SQLException {
        try (Connection memory = keeper) {
            closeConnections();
            if (memory != null) {
                checkIntegrity(memory);
            } else if (template.startsWith(OURS) && Files.exists(path())) {
                try (Connection reopened = DriverManager.getConnection(url())) {
                    checkIntegrity(reopened);
                }
                keep(context);
            }
        } finally {
            try (Stream<Path> files = Files.walk(directory())) {
                for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(file);
                }
            }
        }
    }

    private static void checkIntegrity(Connection connection) throws SQLException {
        assertEquals(List.of("ok"), query(connection, "PRAGMA integrity_check"), "the database after the test");
    }

    private void keep(ExtensionContext context) throws IOException {
        String target = System.getProperty("tck.keep");
        if (target != null) {
            String test = context.getRequiredTestClass().getSimpleName() + "."
                    + context.getRequiredTestMethod().getName();
            Path copy = Files.createTempFile(Files.createDirectories(Path.of(target)), test + ".", ".sqlrite");
            Files.write(copy, Files.readAllBytes(path()));
            Path wal = Path.of(path() + "-wal");
            if (Files.exists(wal)) {
                Files.copy(wal, Path.of(copy + "-wal"));
            }
        }
    }
}
