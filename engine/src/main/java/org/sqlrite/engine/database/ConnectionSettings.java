package org.sqlrite.engine.database;

import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One connection's settings, with those that statements consult kept in parsed form. */
public final class ConnectionSettings {
    private final Database database;
    private final Settings settings = new Settings();

    public ZoneId zone = ZoneOffset.UTC;
    public boolean syncsCommits;
    public boolean foreignKeys;
    public boolean recursiveTriggers;
    public boolean queryOnly;
    /** Whether the application has made the connection read-only. */
    public boolean readOnly;

    public boolean likeHeedsCase;
    public boolean countsSeconds;
    /** Whether a JDBC transaction takes the writer's turn even to read. */
    public boolean immediate;

    public int busyTimeout;
    public int efSearch;

    private Map<Option, String> all = Map.of();

    /** The options of the database that {@link #all} was made from; null if it is out of date. */
    private @Nullable Map<Option, String> sharedInAll;

    public ConnectionSettings(Database database, Settings initial) {
        this.database = database;
        settings.set(Option.TIME_ZONE, initial.get(Option.TIME_ZONE));
        initial.given().forEach(this::set);
        settings.remembered().putAll(initial.remembered());
        parse();
    }

    public void set(Option option, String value) {
        settings.set(option, value);
        database.configure(option, settings.get(option));
        sharedInAll = null;
        parse();
    }

    public void set(SqliteSetting setting, String value) {
        settings.set(setting, value);
    }

    public String get(SqliteSetting setting) {
        return settings.remembered().getOrDefault(setting, setting.defaultValue());
    }

    public String get(Option option) {
        String shared = database.settings().get(option);
        return shared != null ? shared : settings.get(option);
    }

    /**
     * The value of every option. It is the same object for as long as none changes, and plans and compiled statements
     * are kept only under the one they were made with, so no option needs to say which of them it affects.
     */
    Map<Option, String> all() {
        Map<Option, String> shared = database.settings();
        if (shared != sharedInAll) {
            Map<Option, String> values = new EnumMap<>(Option.class);
            for (Option option : Option.values()) {
                values.put(option, get(option));
            }
            all = values.equals(all) ? all : values;
            sharedInAll = shared;
        }
        return all;
    }

    private void parse() {
        zone = ZoneId.of(settings.get(Option.TIME_ZONE));
        syncsCommits = settings.is(Option.SYNCHRONOUS, "full");
        foreignKeys = settings.is(Option.FOREIGN_KEYS, "on");
        recursiveTriggers = settings.is(Option.RECURSIVE_TRIGGERS, "on");
        busyTimeout = settings.integer(Option.BUSY_TIMEOUT);
        likeHeedsCase = settings.is(Option.CASE_SENSITIVE_LIKE, "on");
        countsSeconds = settings.is(Option.DATE_PRECISION, "seconds");
        queryOnly = settings.is(Option.QUERY_ONLY, "on");
        immediate = !settings.is(Option.TRANSACTION_MODE, "deferred");
        efSearch = settings.integer(Option.EF_SEARCH);
    }
}
