package org.sqlrite.engine.database;

import java.util.EnumMap;
import java.util.Map;

/** Values for some of the {@link Option}s; the others have their defaults. */
public final class Settings {
    private final Map<Option, String> given = new EnumMap<>(Option.class);

    private final Map<SqliteSetting, String> remembered = new EnumMap<>(SqliteSetting.class);

    /** Notes one of SQLite's settings, or throws if the value is refused. */
    public void set(SqliteSetting setting, String value) {
        remembered.put(setting, setting.normalise(value));
    }

    Map<SqliteSetting, String> remembered() {
        return remembered;
    }

    /** Sets an option, or throws if it does not take the value. */
    public Settings set(Option option, String value) {
        given.put(option, option.normalise(value));
        return this;
    }

    public String get(Option option) {
        String value = given.get(option);
        return value != null ? value : option.defaultValue();
    }

    public boolean is(Option option, String value) {
        return get(option).equals(value);
    }

    public boolean isGiven(Option option) {
        return given.containsKey(option);
    }

    int integer(Option option) {
        return Integer.parseInt(get(option));
    }

    /** The options that were set. */
    Map<Option, String> given() {
        return given;
    }
}
