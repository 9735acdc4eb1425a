package org.sqlrite.engine.database;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.sql.Identifiers;

/**
 * The PRAGMAs and connection properties of SQLite and sqlite-jdbc that are no {@link Option}. Most only tune SQLite's
 * insides, and are checked, remembered and without effect. One that would change what a program sees takes only the
 * values that describe this engine.
 */
public enum SqliteSetting {
    ANALYSIS_LIMIT(Takes.NUMBER, "0"),
    AUTOMATIC_INDEX(Takes.SWITCH, "1"),
    CACHE_SPILL(Takes.SWITCH, "1"),
    CELL_SIZE_CHECK(Takes.SWITCH, "1"),
    CHECKPOINT_FULLFSYNC(Takes.SWITCH, "0"),
    DEFAULT_CACHE_SIZE(Takes.NUMBER, "-2000"),
    EMPTY_RESULT_CALLBACK(Takes.SWITCH, "0"),
    EMPTY_RESULT_CALLBACKS(Takes.SWITCH, "0"),
    ENABLE_LOAD_EXTENSION(Takes.SWITCH, "0"),
    FULLFSYNC(Takes.SWITCH, "0"),
    FULLSYNC(Takes.SWITCH, "0"),
    HARD_HEAP_LIMIT(Takes.NUMBER, "0"),
    HEXKEY_MODE(Takes.TEXT, "none"),
    INCREMENTAL_VACUUM(Takes.NUMBER, "0"),
    JOURNAL_SIZE_LIMIT(Takes.NUMBER, "-1"),
    LEGACY_FILE_FORMAT(Takes.SWITCH, "0"),
    LIMIT_ATTACHED(Takes.NUMBER, "0"),
    LIMIT_VDBE_OP(Takes.NUMBER, "0"),
    LIMIT_WORKER_THREADS(Takes.NUMBER, "0"),
    LOCKING_MODE(Takes.WORD, "normal exclusive"),
    MMAP_SIZE(Takes.NUMBER, "0"),
    OPTIMIZE(Takes.NUMBER, "0"),
    PAGE_SIZE(Takes.NUMBER, "4096"),
    READ_UNCOMMITTED(Takes.SWITCH, "0"),
    SHRINK_MEMORY(Takes.NUMBER, "0"),
    SOFT_HEAP_LIMIT(Takes.NUMBER, "0"),
    TEMP_STORE(Takes.LEVEL, "default file memory"),
    TEMP_STORE_DIRECTORY(Takes.TEXT, ""),

    COUNT_CHANGES(Takes.ONLY, "0"),
    ENCODING(Takes.ONLY, "UTF-8"),
    FULL_COLUMN_NAMES(Takes.ONLY, "0"),
    IGNORE_CHECK_CONSTRAINTS(Takes.ONLY, "0"),
    LEGACY_ALTER_TABLE(Takes.ONLY, "0"),
    REVERSE_UNORDERED_SELECTS(Takes.ONLY, "0"),
    SECURE_DELETE(Takes.ONLY, "0"),
    SHORT_COLUMN_NAMES(Takes.ONLY, "1"),
    TRUSTED_SCHEMA(Takes.ONLY, "1"),
    WRITABLE_SCHEMA(Takes.ONLY, "0"),

    LIMIT_COLUMN(Takes.AT_LEAST, "2000"),
    LIMIT_COMPOUND_SELECT(Takes.AT_LEAST, "500"),
    LIMIT_EXPR_DEPTH(Takes.AT_LEAST, "1000"),
    LIMIT_FUNCTION_ARG(Takes.AT_LEAST, "100"),
    LIMIT_LENGTH(Takes.AT_LEAST, "1000000000"),
    LIMIT_LIKE_PATTERN_LENGTH(Takes.AT_LEAST, "50000"),
    LIMIT_PAGE_COUNT(Takes.AT_LEAST, "1073741823"),
    LIMIT_SQL_LENGTH(Takes.AT_LEAST, "1000000"),
    LIMIT_TRIGGER_DEPTH(Takes.AT_LEAST, "1000"),
    LIMIT_VARIABLE_NUMBER(Takes.AT_LEAST, "32766"),
    MAX_PAGE_COUNT(Takes.AT_LEAST, "1073741823");

    private enum Takes {
        NUMBER,
        SWITCH,
        TEXT,
        /** One of the words, of which the first is the default. */
        WORD,
        /** The same, shown as its position. */
        LEVEL,
        /** No value but the default. */
        ONLY,
        /** A limit, which may be raised: this engine's own then still give an error. A lower one would not be kept. */
        AT_LEAST
    }

    private final Takes takes;
    private final String usual;

    SqliteSetting(Takes takes, String usual) {
        this.takes = takes;
        this.usual = usual;
    }

    /** The setting with that key, in any case. */
    public static @Nullable SqliteSetting find(String key) {
        for (SqliteSetting setting : values()) {
            if (Identifiers.same(setting.name(), key)) {
                return setting;
            }
        }
        return null;
    }

    public String key() {
        return name().toLowerCase(Locale.ROOT);
    }

    public String defaultValue() {
        return takes == Takes.LEVEL ? "0" : takes == Takes.WORD ? words().get(0) : usual;
    }

    public boolean isNumber() {
        return defaultValue().matches("-?\\d+");
    }

    /** Whether it asks for upkeep, of which none is needed here, rather than holding a value. */
    public boolean isRequest() {
        return this == OPTIMIZE || this == SHRINK_MEMORY || this == INCREMENTAL_VACUUM;
    }

    private List<String> words() {
        return List.of(usual.split(" "));
    }

    /** The value as SQLite shows it. Throws if it is malformed, or asks for what this engine does not do. */
    String normalise(String written) {
        String value = written.strip().replace("'", "").toLowerCase(Locale.ROOT);
        String number = number(value);
        String truth = value.matches("on|true|yes") ? "1" : value.matches("off|false|no") ? "0" : number;
        String normal = switch (takes) {
            case NUMBER, AT_LEAST -> number;
            case SWITCH -> truth;
            case TEXT -> written;
            case WORD -> words().contains(value) ? value : null;
            case LEVEL -> words().contains(value) ? Integer.toString(words().indexOf(value)) : number;
            case ONLY ->
                usual.equals(truth) || usual.replace("-", "").equalsIgnoreCase(value.replace("-", "")) ? usual : "";
        };
        if (normal == null) {
            throw new EngineException(ErrorKind.INVALID_OPTION, key() + " cannot be '" + written + "'");
        }
        boolean lowered =
                takes == Takes.AT_LEAST && !normal.startsWith("-") && Long.parseLong(normal) < Long.parseLong(usual);
        if (lowered || (takes == Takes.ONLY && normal.isEmpty())) {
            throw new EngineException(
                    ErrorKind.UNSUPPORTED,
                    key() + "=" + written + " is not supported; it " + (lowered ? "cannot be below " : "is always ")
                            + usual);
        }
        return normal;
    }

    private static @Nullable String number(String value) {
        try {
            return Long.decode(value).toString();
        } catch (NumberFormatException malformed) {
            return null;
        }
    }
}
