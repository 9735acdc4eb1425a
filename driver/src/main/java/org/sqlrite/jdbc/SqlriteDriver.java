package org.sqlrite.jdbc;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.runtime.ObjectMethods;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.DriverPropertyInfo;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.database.Option;
import org.sqlrite.engine.database.Settings;
import org.sqlrite.jdbc.internal.Errors;
import org.sqlrite.jdbc.internal.SessionHandle;
import org.sqlrite.jdbc.internal.Version;
import org.sqlrite.jdbc.internal.connection.DatabaseUrl;
import org.sqlrite.jdbc.internal.connection.JdbcConnection;
import org.sqlrite.jdbc.internal.connection.JdbcPooledConnection;

/**
 * Opens {@code jdbc:sqlrite:<path>}, {@code jdbc:sqlrite::memory:} and {@code jdbc:sqlrite:mem:<name>}, each with
 * optional {@code ?key=value&...}. {@link DriverManager} finds it without help.
 */
public final class SqlriteDriver implements Driver {
    /** The class of every connection: the internal one, joined to the public interface. */
    static final class DriverConnection extends JdbcConnection implements SqlriteConnection {
        DriverConnection(SessionHandle handle, @Nullable JdbcPooledConnection lender) {
            super(handle, lender);
        }
    }

    static {
        try {
            DriverManager.registerDriver(new SqlriteDriver(), SqlriteDriver::unpinClassLoader);
        } catch (SQLException e) {
            throw new ExceptionInInitializerError(e);
        }
    }

    /**
     * Java 17 remembers, strongly and for the whole JVM, the last types for which it made a record's equals, hashCode
     * and toString. While those are our classes, our class loader cannot be collected. Having it make the three for
     * String puts that in their place.
     */
    private static void unpinClassLoader() {
        MethodHandle component = MethodHandles.identity(String.class);
        for (String method : List.of("equals", "hashCode", "toString")) {
            try {
                ObjectMethods.bootstrap(
                        MethodHandles.lookup(), method, MethodHandle.class, String.class, "text", component);
            } catch (Throwable refused) {
                // Later JDKs, which may refuse a class that is no record, have no such leak.
                return;
            }
        }
    }

    @Override
    public @Nullable Connection connect(String url, @Nullable Properties properties) throws SQLException {
        return acceptsURL(url)
                ? new DriverConnection(DatabaseUrl.parse(url, properties).open(), null)
                : null;
    }

    @Override
    public boolean acceptsURL(String url) throws SQLException {
        return DatabaseUrl.isOurs(Errors.required(url, "the URL"));
    }

    @Override
    public DriverPropertyInfo[] getPropertyInfo(@Nullable String url, @Nullable Properties properties)
            throws SQLException {
        Settings settings = DatabaseUrl.parse(url != null && acceptsURL(url) ? url : DatabaseUrl.PREFIX, properties)
                .settings();
        List<DriverPropertyInfo> all = new ArrayList<>();
        for (Option option : Option.values()) {
            DriverPropertyInfo info = new DriverPropertyInfo(option.key(), settings.get(option));
            info.description = option.description();
            info.choices = option.choices().isEmpty() ? null : option.choices().toArray(new String[0]);
            all.add(info);
        }
        return all.toArray(new DriverPropertyInfo[0]);
    }

    @Override
    public int getMajorVersion() {
        return Version.MAJOR;
    }

    @Override
    public int getMinorVersion() {
        return Version.MINOR;
    }

    /** False: the word is kept for drivers that pass Oracle's tests and have all of SQL-92's entry level. */
    @Override
    public boolean jdbcCompliant() {
        return false;
    }

    @Override
    public Logger getParentLogger() throws SQLFeatureNotSupportedException {
        throw Errors.unsupported("logging");
    }
}
