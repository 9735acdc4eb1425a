package org.sqlrite.benchmarks;

import java.nio.file.Path;

/** A database under test, with its best settings for the work. */
public enum Engine {
    SQLRITE("SQLRite", "db.sqlrite"),
    SQLITE("sqlite-jdbc", "db.sqlite"),
    H2("H2", "db.mv.db");

    private final String label;
    private final String fileName;

    Engine(String label, String fileName) {
        this.label = label;
        this.fileName = fileName;
    }

    String label() {
        return label;
    }

    Path file(Path folder) {
        return folder.resolve(fileName);
    }

    /** H2 has no setting for {@code synchronous}: it does not sync at commit. */
    String url(Path folder, String synchronous, long cacheKib, String ownOptions) {
        String shared = "?synchronous=" + synchronous + "&cache_size=-" + cacheKib
                + "&wal_autocheckpoint=1000&busy_timeout=60000";
        return switch (this) {
            case SQLRITE -> "jdbc:sqlrite:" + file(folder) + shared + ownOptions;
            case SQLITE ->
                "jdbc:sqlite:" + file(folder) + shared
                        + "&journal_mode=WAL&transaction_mode=IMMEDIATE&jdbc.get_generated_keys=false";
            case H2 ->
                "jdbc:h2:" + folder.resolve("db").toAbsolutePath() + ";CACHE_SIZE=" + cacheKib + ";LOCK_TIMEOUT=60000";
        };
    }
}
