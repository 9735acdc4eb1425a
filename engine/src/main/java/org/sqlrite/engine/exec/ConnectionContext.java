package org.sqlrite.engine.exec;

import java.time.ZoneId;
import java.util.HashMap;
import java.util.Map;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.exec.spill.Scratch;
import org.sqlrite.engine.plan.tree.Environment;

/** The connection, as a running statement sees it. */
public interface ConnectionContext {
    /** The catalog, functions and statistics that the current statement was planned with. */
    Environment environment();

    Scratch scratch();

    StandInTrees standIns();

    ZoneId zone();

    /** How many candidates a vector search keeps; 0 leaves that to the index. */
    int efSearch();

    /** The option {@code case_sensitive_like}. */
    boolean likeHeedsCase();

    /** The option {@code date_precision=seconds}. */
    boolean countsSeconds();

    /** Gives the running statement a warning, unless it has that one. */
    void warn(String message);

    Counters counters();

    /** It stays good for as long as the connection lasts. */
    TableGuard guard(Table table);

    /** Whether the transaction wants to be told of the tables that it reads. */
    boolean tracksReads();

    void noteRead(Table table);

    /** What {@code last_insert_rowid()}, {@code changes()} and {@code total_changes()} report. */
    final class Counters {
        public long lastInsertRowid;
        public long changes;
        public long totalChanges;

        /** How often {@link #lastInsertRowid} has been set, be it to the value that it had. */
        public long inserts;

        /** By the id of a sequence, what {@code currval()} reports. */
        public final Map<Long, Long> lastDrawn = new HashMap<>();
    }
}
