package org.sqlrite.engine.database;

import java.text.SimpleDateFormat;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.exec.spill.BatchLimits;
import org.sqlrite.engine.index.vector.GraphOptions;
import org.sqlrite.engine.sql.Identifiers;

/** Every connection option: for URLs, properties, data sources and PRAGMA alike. */
public enum Option {
    MODE("rwc", "rwc creates a missing file, rw does not, and ro never creates or changes one", "rwc", "rw", "ro"),
    SYNCHRONOUS(
            "full", "full syncs each commit; with normal, power loss may drop the newest commits", "full", "normal"),
    WAL_AUTOCHECKPOINT("100", "frames in the WAL that set off a checkpoint; 0 for never"),
    CACHE_SIZE("-65536", "the page cache, in pages, or in KiB when negative"),
    BUSY_TIMEOUT("10000", "milliseconds to wait for a lock"),
    JOURNAL_MODE("wal", "mvcc allows BEGIN CONCURRENT and makes JDBC transactions concurrent", "wal", "mvcc"),
    WRITERS(
            "serial",
            "parallel lets transactions that write different rows run at the same time",
            "serial",
            "parallel"),
    FOREIGN_KEYS("on", "whether foreign keys are enforced", "on", "off"),
    RECURSIVE_TRIGGERS("off", "whether a trigger may fire itself", "on", "off"),
    AUTO_VACUUM("0.25", "the share of free pages above which a DROP vacuums the file, or off"),
    FORMAT(
            "auto",
            "compatible refuses what needs the extended format; extended starts there",
            "auto",
            "compatible",
            "extended"),
    EF_SEARCH("0", "the candidates that a vector search keeps, up to 4096; 0 leaves that to each index"),
    THREADS("", "the threads that may help a query with a large scan; by default one for each core but the caller's"),
    TIME_ZONE("", "the zone of dates and times that have no offset; by default the JVM's"),
    CASE_SENSITIVE_LIKE("off", "whether LIKE tells upper from lower case", "on", "off"),
    QUERY_ONLY("off", "on refuses every write", "on", "off"),
    TRANSACTION_MODE(
            "deferred",
            "immediate and exclusive take the writer's turn at a JDBC transaction's first statement",
            "deferred",
            "immediate",
            "exclusive"),
    DATE_CLASS(
            "auto",
            "what a java.util.Date becomes outside date and time columns; auto goes by the column's type",
            "auto",
            "integer",
            "text",
            "real"),
    DATE_PRECISION("milliseconds", "what a date that is an integer counts", "milliseconds", "seconds"),
    DATE_STRING_FORMAT("yyyy-MM-dd HH:mm:ss.SSS", "the SimpleDateFormat pattern of a date that is text"),
    DIALECT(
            "sqlite",
            "the rules of SQL, chosen when a database is created; standard is closer to H2 and PostgreSQL",
            "sqlite",
            "standard"),
    KEEP_OPEN("off", "on keeps a mem: database when its last connection closes", "on", "off"),
    PRODUCT_NAME(
            "sqlrite", "the product that the metadata names, for libraries that know only SQLite", "sqlrite", "sqlite"),
    SHARE("off", "on opens the file beside another process that has it open", "on", "off"),
    LOCK("native", "native also takes flock locks, as the Rust engine does; java does not", "native", "java");

    private static final String OTHER_CORES = Integer.toString(BatchLimits.USUAL.cores() - 1);

    private final String defaultValue;
    private final String description;
    private final String choices;

    Option(String defaultValue, String description, String... choices) {
        this.defaultValue = defaultValue;
        this.description = description;
        this.choices = String.join(" ", choices);
    }

    /** The option with that key, in any case. */
    public static @Nullable Option find(String key) {
        for (Option option : values()) {
            if (Identifiers.same(option.name(), key)) {
                return option;
            }
        }
        return null;
    }

    public String key() {
        return name().toLowerCase(Locale.ROOT);
    }

    public String defaultValue() {
        if (this == THREADS) {
            return OTHER_CORES;
        }
        return this == TIME_ZONE ? ZoneId.systemDefault().getId() : defaultValue;
    }

    public String description() {
        return description;
    }

    /** The values that it takes; empty if it takes a number or a name. */
    public List<String> choices() {
        return choices.isEmpty() ? List.of() : List.of(choices.split(" "));
    }

    /** The value in its usual spelling. */
    public String normalise(String written) {
        String value = written.strip().toLowerCase(Locale.ROOT);
        try {
            String normal = switch (this) {
                case WAL_AUTOCHECKPOINT, BUSY_TIMEOUT, THREADS -> Integer.parseInt(value) < 0 ? null : integer(value);
                case EF_SEARCH ->
                    Integer.parseInt(value) < 0 || Integer.parseInt(value) > GraphOptions.MAX_EF
                            ? null
                            : integer(value);
                case CACHE_SIZE -> integer(value);
                case TIME_ZONE -> ZoneId.of(written.strip(), ZoneId.SHORT_IDS).getId();
                case AUTO_VACUUM -> share(value);
                case DATE_STRING_FORMAT -> new SimpleDateFormat(written, Locale.ROOT).toPattern();
                default -> choices().contains(value) ? value : synonym(value);
            };
            if (normal != null) {
                return normal;
            }
        } catch (IllegalArgumentException | DateTimeException malformed) {
            throw invalid(written);
        }
        throw invalid(written);
    }

    private EngineException invalid(String written) {
        String allowed = choices.isEmpty() ? description : "one of " + String.join(", ", choices());
        return new EngineException(ErrorKind.INVALID_OPTION, key() + " cannot be '" + written + "'; it is " + allowed);
    }

    private static String integer(String value) {
        return Integer.toString(Integer.parseInt(value));
    }

    private static @Nullable String share(String value) {
        if (value.matches("off|none|incremental|2")) {
            return "off";
        } else if (value.equals("full")) {
            return AUTO_VACUUM.defaultValue;
        }
        double share = Double.parseDouble(value);
        return share >= 0 && share <= 1 ? Double.toString(share) : null;
    }

    /** SQLite's other spellings. Its journals and levels of sync that are not here become the nearest that are no less safe. */
    private @Nullable String synonym(String value) {
        if (this == JOURNAL_MODE) {
            return value.matches("delete|truncate|persist|memory|off") ? "wal" : null;
        }
        if (this == SYNCHRONOUS) {
            return switch (value) {
                case "0", "off", "1" -> "normal";
                case "2", "3", "extra" -> "full";
                default -> null;
            };
        }
        return switch (choices().contains("on") ? value : "") {
            case "1", "true", "yes" -> "on";
            case "0", "false", "no" -> "off";
            default -> null;
        };
    }
}
