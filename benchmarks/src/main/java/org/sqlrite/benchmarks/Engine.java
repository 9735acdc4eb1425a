package org.sqlrite.benchmarks;

import java.nio.file.Path;

/** A database under test, with its best settings for the work. */
public enum Engine {
    SQLRITE("SQLRite", "db.sqlrite", "&format=extended"),
    SQLRITE_PLAIN("SQLRite, format 4-6", "db.sqlrite", ""),
    SQLRITE_PARALLEL("SQLRite, writers=parallel", "db.sqlrite", "&format=extended&writers=parallel"),
    SQLITE("sqlite-jdbc", "db.sqlite", "&journal_mode=WAL&" + Engine.SQLITE_OPTIONS),
    H2("H2", "db.mv.db", ";LOCK_TIMEOUT=60000");

    private static final String SQLITE_OPTIONS =
            "transaction_mode=IMMEDIATE&foreign_keys=on&jdbc.get_generated_keys=false";

    private final String label;
    private final String fileName;
    private final String options;

    Engine(String label, String fileName, String options) {
        this.label = label;
        this.fileName = fileName;
        this.options = options;
    }

    String label() {
        return label;
    }

    boolean isPeer() {
        return this == SQLITE || this == H2;
    }

    Path file(Path folder) {
        return folder.resolve(fileName);
    }

    /** H2 has no setting for {@code synchronous}: it does not sync at commit. */
    String url(Path folder, String synchronous, long cacheKib) {
        if (this == H2) {
            return "jdbc:h2:" + folder.resolve("db").toAbsolutePath() + ";CACHE_SIZE=" + cacheKib + options;
        }
        return (this == SQLITE ? "jdbc:sqlite:" : "jdbc:sqlrite:") + file(folder) + "?synchronous=" + synchronous
                + "&cache_size=-" + cacheKib + "&wal_autocheckpoint=1000&busy_timeout=60000" + options;
    }

    /** A new, private database in memory. */
    String memoryUrl() {
        return switch (this) {
            case H2 -> "jdbc:h2:mem:";
            case SQLITE -> "jdbc:sqlite::memory:?" + SQLITE_OPTIONS;
            default -> "jdbc:sqlrite::memory:";
        };
    }
}
