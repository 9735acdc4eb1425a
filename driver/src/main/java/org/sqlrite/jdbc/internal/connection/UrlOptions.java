package org.sqlrite.jdbc.internal.connection;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.sqlrite.engine.database.Option;
import org.sqlrite.engine.database.Settings;
import org.sqlrite.engine.database.SqliteSetting;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;

/** The options of a URL and of the properties beside it: this driver's own, and those of sqlite-jdbc and SQLite's URIs. */
final class UrlOptions {
    // SQLite's flags for opening, which open_mode adds up.
    private static final int READ_ONLY = 0x1;
    private static final int READ_WRITE = 0x2;
    private static final int CREATE = 0x4;
    private static final int MEMORY = 0x80;
    private static final int SHARED_CACHE = 0x20000;

    /** Those that sqlite-jdbc sets by a PRAGMA once the database is open. */
    private static final Set<String> PRAGMAS = Set.of("user_version", "application_id", "defer_foreign_keys");

    final Settings settings = new Settings();
    final Map<String, String> pragmas = new LinkedHashMap<>();
    boolean memory;
    boolean sharedCache;

    private boolean readOnly;
    private boolean mustExist;

    /** Takes an option, and says whether there is one of that name. */
    boolean set(String written, String value) {
        String key = written.toLowerCase(Locale.ROOT);
        Option option = Option.find(key);
        SqliteSetting setting = SqliteSetting.find(key);
        if (option == Option.MODE && value.equalsIgnoreCase("memory")) {
            memory = true;
        } else if (option != null) {
            settings.set(option, value);
        } else if (setting != null) {
            settings.set(setting, value);
        } else if (PRAGMAS.contains(key)) {
            pragmas.put(
                    key,
                    key.equals("defer_foreign_keys")
                            ? (isOn(key, value) ? "1" : "0")
                            : Integer.toString(integer(key, value)));
        } else {
            return setForOpening(key, value);
        }
        return true;
    }

    private boolean setForOpening(String key, String value) {
        switch (key) {
            case "open_mode" -> {
                int flags = integer(key, value);
                if (((flags & READ_ONLY) == 0) == ((flags & READ_WRITE) == 0)) {
                    throw invalid(key, value, "a sum of SQLite's flags with either 1, read-only, or 2, read-write");
                }
                readOnly |= (flags & READ_ONLY) != 0;
                mustExist = (flags & CREATE) == 0;
                memory |= (flags & MEMORY) != 0;
                sharedCache |= (flags & SHARED_CACHE) != 0;
            }
            case "cache" -> {
                if (!value.matches("(?i)shared|private")) {
                    throw invalid(key, value, "shared or private");
                }
                sharedCache = value.equalsIgnoreCase("shared");
            }
            case "vfs" -> {
                if (!value.matches("memdb|(unix|win32)(-\\w+)*")) {
                    throw EngineException.unsupported("the VFS " + value);
                }
                memory |= value.equals("memdb");
                sharedCache |= value.equals("memdb");
            }
            case "shared_cache" -> sharedCache |= isOn(key, value);
            case "immutable" -> readOnly |= isOn(key, value);
            // Locks are always taken, keys always kept, and setReadOnly always enforced.
            case "nolock", "psow", "jdbc.get_generated_keys", "jdbc.explicit_readonly" -> isOn(key, value);
            default -> {
                return key.equals("user") || key.equals("password");
            }
        }
        return true;
    }

    /** Settles the mode once every option is in: the one that allows the least wins. */
    void finish() {
        if (readOnly || (mustExist && settings.is(Option.MODE, "rwc"))) {
            settings.set(Option.MODE, readOnly ? "ro" : "rw");
        }
    }

    static EngineException unknown(String key) {
        String known = Arrays.stream(Option.values()).map(Option::key).collect(Collectors.joining(", "));
        return new EngineException(
                ErrorKind.INVALID_OPTION,
                "unknown URL option '" + key + "'; the options are " + known
                        + ", and those of sqlite-jdbc. Write a ? in a path as %3F");
    }

    private static boolean isOn(String key, String value) {
        if (!value.matches("(?i)on|true|yes|1|off|false|no|0")) {
            throw invalid(key, value, "on or off");
        }
        return value.matches("(?i)on|true|yes|1");
    }

    private static int integer(String key, String value) {
        try {
            return Integer.decode(value.strip());
        } catch (NumberFormatException malformed) {
            throw invalid(key, value, "a 32-bit integer");
        }
    }

    private static EngineException invalid(String key, String value, String allowed) {
        return new EngineException(ErrorKind.INVALID_OPTION, key + " cannot be '" + value + "'; it is " + allowed);
    }
}
