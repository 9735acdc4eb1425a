package org.sqlrite.engine;

import java.time.ZoneId;
import java.time.ZoneOffset;

/** One connection's settings, with those that statements consult kept in parsed form. */
final class Preferences {
    private final Database database;
    private final Settings settings = new Settings();

    ZoneId zone = ZoneOffset.UTC;
    boolean syncsCommits;
    boolean foreignKeys;
    boolean recursiveTriggers;
    int busyTimeout;
    int efSearch;

    Preferences(Database database, Settings initial) {
        this.database = database;
        settings.set(Option.TIME_ZONE, initial.get(Option.TIME_ZONE));
        initial.given().forEach(this::set);
        parse();
    }

    void set(Option option, String value) {
        settings.set(option, value);
        database.configure(option, settings.get(option));
        parse();
    }

    String get(Option option) {
        String shared = database.setting(option);
        return shared != null ? shared : settings.get(option);
    }

    private void parse() {
        zone = ZoneId.of(settings.get(Option.TIME_ZONE));
        syncsCommits = settings.is(Option.SYNCHRONOUS, "full");
        foreignKeys = settings.is(Option.FOREIGN_KEYS, "on");
        recursiveTriggers = settings.is(Option.RECURSIVE_TRIGGERS, "on");
        busyTimeout = settings.integer(Option.BUSY_TIMEOUT);
        efSearch = settings.integer(Option.EF_SEARCH);
    }
}
