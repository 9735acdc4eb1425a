package org.sqlrite.engine.exec;

import java.time.ZoneId;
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

    Counters counters();

    /** What {@code last_insert_rowid()}, {@code changes()} and {@code total_changes()} report. */
    final class Counters {
        public long lastInsertRowid;
        public long changes;
        public long totalChanges;
    }
}
