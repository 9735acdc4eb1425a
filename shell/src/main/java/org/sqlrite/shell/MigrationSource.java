package org.sqlrite.shell;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Properties;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import org.jspecify.annotations.Nullable;

/** A database to copy from, opened so that it is not changed and so that every query sees the same rows. */
final class MigrationSource implements AutoCloseable {
    private static final String SQLITE = "jdbc:sqlite:";
    private static final String SQLITE_MAGIC = "SQLite format 3\0";
    /** The header's byte that is 2 in a file that uses a WAL. */
    private static final int WRITE_VERSION = 18;

    private final Connection connection;
    private final @Nullable URLClassLoader drivers;
    private final @Nullable String schema;

    private MigrationSource(Connection connection, @Nullable URLClassLoader drivers, @Nullable String schema) {
        this.connection = connection;
        this.drivers = drivers;
        this.schema = schema;
    }

    static MigrationSource from(Arguments arguments) throws IOException, SQLException {
        String jars = arguments.option("--driver");
        String schema = arguments.option("--schema");
        Properties login = new Properties();
        for (String key : List.of("user", "password")) {
            String value = arguments.option("--" + key);
            if (value != null) {
                login.setProperty(key, value);
            }
        }
        String source = arguments.only();
        if (!source.startsWith("jdbc:")) {
            return sqlite(Path.of(source));
        } else if (source.startsWith(SQLITE) && !source.matches("jdbc:sqlite:(file)?:.*")) {
            return sqlite(Path.of(source.substring(SQLITE.length()).replaceFirst("\\?.*", "")));
        }
        URLClassLoader drivers = loader(jars);
        try {
            return new MigrationSource(connect(source, login, drivers), drivers, schema);
        } catch (SQLException | RuntimeException failure) {
            drivers.close();
            throw failure;
        }
    }

    static MigrationSource sqlite(Path file) throws IOException, SQLException {
        byte[] header;
        try (InputStream in = Files.newInputStream(file)) {
            header = in.readNBytes(WRITE_VERSION + 1);
        }
        if (header.length <= WRITE_VERSION
                || !new String(header, StandardCharsets.ISO_8859_1).startsWith(SQLITE_MAGIC)) {
            throw new ShellException(
                    file + " is not an SQLite file; give any other database as a JDBC URL, with --driver JAR");
        }
        // Even a reader would leave a WAL and its index beside a file that has neither, which no program has open.
        boolean closed = header[WRITE_VERSION] == 2 && !Files.exists(Path.of(file.toRealPath() + "-wal"));
        String url = SQLITE + file.toAbsolutePath().toUri() + (closed ? "?immutable=1" : "");
        return new MigrationSource(DriverManager.getConnection(url, readOnlySqlite()), null, null);
    }

    private static Properties readOnlySqlite() {
        Properties properties = new Properties();
        properties.setProperty("open_mode", "65");
        return properties;
    }

    private static URLClassLoader loader(@Nullable String jars) throws IOException {
        List<URL> urls = new ArrayList<>();
        for (String jar : jars == null ? new String[0] : jars.split(File.pathSeparator, -1)) {
            if (!Files.exists(Path.of(jar))) {
                throw new NoSuchFileException(jar);
            }
            urls.add(Path.of(jar).toUri().toURL());
        }
        return new URLClassLoader(urls.toArray(URL[]::new), MigrationSource.class.getClassLoader());
    }

    private static Connection connect(String url, Properties login, ClassLoader drivers) throws SQLException {
        try {
            for (Driver driver : ServiceLoader.load(Driver.class, drivers)) {
                if (driver.acceptsURL(url)) {
                    return driver.connect(
                            url.startsWith("jdbc:h2:") ? readOnlyH2(url) : url,
                            url.startsWith(SQLITE) ? readOnlySqlite() : login);
                }
            }
        } catch (ServiceConfigurationError | LinkageError broken) {
            throw new ShellException("the driver cannot be loaded: " + broken.getMessage());
        }
        throw new ShellException(
                "no driver takes " + url.replaceFirst("(jdbc:[^:]*:).*", "$1") + " URLs; name its jar with --driver");
    }

    /** H2 would create a database that is missing, and rewrite parts of one that is there. */
    private static String readOnlyH2(String url) {
        String upper = url.toUpperCase(Locale.ROOT);
        boolean ownsFile = !upper.matches("JDBC:H2:(MEM|TCP|SSL):.*")
                && !upper.contains("AUTO_SERVER")
                && !upper.contains("ACCESS_MODE_DATA");
        return url.replaceFirst(";$", "")
                + (upper.contains("IFEXISTS") ? "" : ";IFEXISTS=TRUE")
                + (ownsFile ? ";ACCESS_MODE_DATA=r" : "");
    }

    Connection connection() {
        return connection;
    }

    /** Starts the source's transaction, and reads its catalog. */
    MigrationPlan plan(Database target, MigrationReport report) throws SQLException {
        String product = connection.getMetaData().getDatabaseProductName();
        if (product.equals("SQLRite")) {
            throw new ShellException("the source is a SQLRite database already; copy it with .restore");
        } else if (product.equals("SQLite")) {
            connection.setAutoCommit(false);
            return new SqliteCatalog(connection, report).plan();
        } else if (product.equals("H2")) {
            try (Statement statement = connection.createStatement()) {
                // Otherwise it gathers each result in memory.
                statement.execute("SET LAZY_QUERY_EXECUTION TRUE");
            }
        }
        connection.setReadOnly(true);
        if (connection.getMetaData().supportsTransactionIsolationLevel(Connection.TRANSACTION_SERIALIZABLE)) {
            connection.setTransactionIsolation(Connection.TRANSACTION_SERIALIZABLE);
        }
        // In some databases a query that fails ends the transaction, and some of the catalog's may.
        MigrationPlan plan = new JdbcCatalog(connection, schema, target, report).plan();
        connection.setAutoCommit(false);
        return plan;
    }

    @Override
    public void close() throws SQLException, IOException {
        try (drivers;
                connection) {
            if (!connection.getAutoCommit()) {
                connection.rollback();
            }
        }
    }
}
