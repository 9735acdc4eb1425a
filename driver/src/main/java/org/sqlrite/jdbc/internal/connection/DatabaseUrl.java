package org.sqlrite.jdbc.internal.connection;

import java.sql.SQLException;
import java.util.Arrays;
import java.util.Properties;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.Session;
import org.sqlrite.engine.database.Option;
import org.sqlrite.engine.database.Settings;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.jdbc.internal.Errors;
import org.sqlrite.jdbc.internal.SessionHandle;

/** A URL taken apart: where the database is, and the settings from the URL and from the properties beside it. */
public record DatabaseUrl(String text, String location, Settings settings) {
    public static final String PREFIX = "jdbc:sqlrite:";

    private static final String PRIVATE_MEMORY = ":memory:";
    private static final String SHARED_MEMORY = "mem:";

    public static boolean isOurs(String url) {
        return url.regionMatches(true, 0, PREFIX, 0, PREFIX.length());
    }

    /** The URL wins over the properties. Unknown properties are passed over, since tools add their own. */
    public static DatabaseUrl parse(String url, @Nullable Properties properties) throws SQLException {
        if (!isOurs(url)) {
            throw Errors.of(ErrorKind.CANNOT_OPEN, "the URL must start with " + PREFIX);
        }
        int query = url.indexOf('?');
        Settings settings = new Settings();
        try {
            if (properties != null) {
                for (Option option : Option.values()) {
                    Object value = properties.getOrDefault(option.key(), properties.getProperty(option.key()));
                    if (value != null && !value.toString().isEmpty()) {
                        settings.set(option, value.toString());
                    }
                }
            }
            if (query >= 0) {
                for (String pair : url.substring(query + 1).split("&")) {
                    apply(pair, settings);
                }
            }
        } catch (RuntimeException e) {
            throw Errors.translate(e);
        }
        String location = url.substring(PREFIX.length(), query < 0 ? url.length() : query);
        return new DatabaseUrl(
                url, location.replace("%3F", "?").replace("%3f", "?").replace("%25", "%"), settings);
    }

    private static void apply(String pair, Settings settings) throws SQLException {
        int equals = pair.indexOf('=');
        String key = equals < 0 ? pair : pair.substring(0, equals);
        if (pair.isEmpty() || key.equals("user") || key.equals("password")) {
            return;
        }
        Option option = Option.find(key);
        if (option == null) {
            String known = Arrays.stream(Option.values()).map(Option::key).collect(Collectors.joining(", "));
            throw Errors.of(
                    ErrorKind.INVALID_OPTION,
                    "unknown URL option '" + key + "'; the options are " + known + ". Write a ? in a path as %3F");
        }
        if (equals < 0) {
            throw Errors.of(ErrorKind.INVALID_OPTION, "the URL option '" + key + "' needs a value");
        }
        settings.set(option, pair.substring(equals + 1));
    }

    public SessionHandle open() throws SQLException {
        if (location.isEmpty() || location.equals(SHARED_MEMORY)) {
            throw Errors.of(
                    ErrorKind.CANNOT_OPEN,
                    "the URL names no database; follow " + PREFIX + " with a path, :memory: or mem:<name>");
        }
        try {
            Session session;
            if (location.equals(PRIVATE_MEMORY)) {
                session = Session.openMemory(null, settings);
            } else if (location.startsWith(SHARED_MEMORY)) {
                session = Session.openMemory(location.substring(SHARED_MEMORY.length()), settings);
            } else {
                session = Session.openFile(location, settings);
            }
            return new SessionHandle(text, session);
        } catch (RuntimeException e) {
            throw Errors.translate(e);
        }
    }
}
