package org.sqlrite.jdbc.internal.connection;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.sql.SQLException;
import java.util.LinkedHashSet;
import java.util.Locale;
import java.util.Properties;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.Cursor;
import org.sqlrite.engine.Session;
import org.sqlrite.engine.database.Option;
import org.sqlrite.engine.database.Settings;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.exec.Cancellation;
import org.sqlrite.engine.value.Value;
import org.sqlrite.jdbc.internal.Errors;
import org.sqlrite.jdbc.internal.SessionHandle;

/** A URL taken apart: where the database is, and the settings from the URL and from the properties beside it. */
public final class DatabaseUrl {
    public static final String PREFIX = "jdbc:sqlrite:";

    private static final String PRIVATE_MEMORY = ":memory:";
    private static final String SHARED_MEMORY = "mem:";

    private static final String URI = "file:";
    private static final Pattern RESOURCE = Pattern.compile("(?s)(?::resource:|classpath:)(.*)");

    private final String text;
    /** What stands between the prefix and the options, as it was written. */
    private final String location;

    private final UrlOptions options;

    private DatabaseUrl(String text, String location, UrlOptions options) {
        this.text = text;
        this.location = location;
        this.options = options;
    }

    public Settings settings() {
        return options.settings;
    }

    public static boolean isOurs(String url) {
        return url.regionMatches(true, 0, PREFIX, 0, PREFIX.length());
    }

    /** The URL wins over the properties. Unknown properties are passed over, since tools add their own. */
    public static DatabaseUrl parse(String url, @Nullable Properties properties) throws SQLException {
        if (!isOurs(url)) {
            throw Errors.of(ErrorKind.CANNOT_OPEN, "the URL must start with " + PREFIX);
        }
        int query = url.indexOf('?');
        UrlOptions options = new UrlOptions();
        try {
            if (properties != null) {
                Set<Object> keys = new LinkedHashSet<>(properties.stringPropertyNames());
                keys.addAll(properties.keySet());
                for (Object key : keys) {
                    Object value = properties.getOrDefault(key, properties.getProperty(key.toString()));
                    if (value != null && !value.toString().isEmpty() && !isForeign(key.toString(), value.toString())) {
                        options.set(key.toString(), value.toString());
                    }
                }
            }
            for (String pair :
                    query < 0 ? new String[0] : url.substring(query + 1).split("&")) {
                apply(pair, options);
            }
            options.finish();
        } catch (RuntimeException e) {
            throw Errors.translate(e);
        }
        return new DatabaseUrl(url, url.substring(PREFIX.length(), query < 0 ? url.length() : query), options);
    }

    /** Other drivers have properties such as MODE, and tools give their own name as the application_id. */
    private static boolean isForeign(String key, String value) {
        return !key.equals(key.toLowerCase(Locale.ROOT))
                || (key.equals("application_id") && Character.isLetter(value.charAt(0)));
    }

    private static void apply(String pair, UrlOptions options) {
        int equals = pair.indexOf('=');
        if (equals < 0 && !pair.matches("|user|password")) {
            throw Option.find(pair) == null
                    ? UrlOptions.unknown(pair)
                    : new EngineException(ErrorKind.INVALID_OPTION, "the URL option '" + pair + "' needs a value");
        } else if (equals >= 0 && !options.set(pair.substring(0, equals), pair.substring(equals + 1))) {
            throw UrlOptions.unknown(pair.substring(0, equals));
        }
    }

    public SessionHandle open() throws SQLException {
        try {
            Session session = openSession();
            try {
                options.pragmas.forEach((name, value) -> setUnlessEqual(session, name, value));
            } catch (RuntimeException | Error failure) {
                session.close();
                throw failure;
            }
            return new SessionHandle(text, session);
        } catch (RuntimeException e) {
            throw Errors.translate(e);
        }
    }

    private Session openSession() {
        String path = location.replace("%3F", "?").replace("%3f", "?").replace("%25", "%");
        Matcher resource = RESOURCE.matcher(path);
        if (path.isEmpty() || path.equals(PRIVATE_MEMORY)) {
            return Session.openMemory(null, settings());
        } else if (path.equals(SHARED_MEMORY)) {
            throw new EngineException(
                    ErrorKind.CANNOT_OPEN,
                    "the URL names no database; follow " + PREFIX + " with a path, :memory: or mem:<name>");
        } else if (path.startsWith(SHARED_MEMORY)) {
            return Session.openMemory(path.substring(SHARED_MEMORY.length()), settings());
        } else if (resource.matches() && !isOldFile(path)) {
            return Resources.open(resource.group(1), settings());
        }
        boolean uri = path.startsWith(URI) && !isOldFile(path);
        path = uri ? pathOf(location.substring(URI.length())) : path;
        if (options.memory || path.isEmpty() || path.equals(PRIVATE_MEMORY)) {
            return Session.openMemory(options.sharedCache && !path.isEmpty() ? path : null, settings());
        }
        return Session.openFile(path, settings());
    }

    /** Release 0.1.0 took every such name for a path, unless it came with options that it did not know. */
    private boolean isOldFile(String path) {
        return !options.memory && !options.sharedCache && new File(path).isFile();
    }

    /** The path in what follows {@code file:}. */
    private static String pathOf(String uri) {
        String path = uri.replaceFirst("(?s)#.*", "").replaceFirst("^//(localhost)?(?=/)", "");
        if (path.startsWith("//")) {
            throw new EngineException(
                    ErrorKind.CANNOT_OPEN, "a file: URI cannot name a host; write file:///path or file:path");
        }
        path = URLDecoder.decode(
                path.replace("+", "%2B").replaceAll("%(?!\\p{XDigit}{2})", "%25"), StandardCharsets.UTF_8);
        return File.separatorChar == '\\' && path.matches("/[A-Za-z]:.*") ? path.substring(1) : path;
    }

    private static void setUnlessEqual(Session session, String pragma, String value) {
        Value[] none = {};
        try (Cursor now = requireNonNull(session.prepare("PRAGMA " + pragma, null)
                .execute(none, new Cancellation())
                .rows())) {
            if (now.next() && now.get(0).asText().equals(value)) {
                return;
            }
        }
        session.prepare("PRAGMA " + pragma + " = " + value, null).execute(none, new Cancellation());
    }
}
