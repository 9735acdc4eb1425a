package org.sqlrite.engine.exec.write;

import static java.util.Objects.requireNonNull;

import org.sqlrite.engine.btree.Trees;
import org.sqlrite.engine.catalog.Entry;
import org.sqlrite.engine.catalog.Index;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.exec.StatementRun;
import org.sqlrite.engine.exec.access.IndexBuilder;
import org.sqlrite.engine.pager.PageStore;
import org.sqlrite.engine.plan.Planner;
import org.sqlrite.engine.plan.tree.IndexKeys;

/** Brings indexes up to date whose keys release 0.1.0 computed by other rules; see {@link IndexKeys#isOutdated}. */
public final class OutdatedIndexes {
    private OutdatedIndexes() {}

    /** The catalog row of an index that has just been built, marked if it would otherwise pass for outdated. */
    public static Entry justBuilt(WritableDatabase database, Table table, Index index, Entry built) {
        IndexKeys keys = Planner.target(table, database.environment())
                .oldKeys()
                .get(table.indexes().indexOf(index));
        return keys.followsNewerRules(table) ? built.withTypedKeys() : built;
    }

    /** Builds the index again under the root that it has, unless that was done since its table was planned. */
    static void renew(WritableDatabase database, StatementRun run, Table planned, Index index) {
        Table table = database.catalog().current(planned);
        Index current = table.indexes().get(planned.indexes().indexOf(index));
        if (current.hasTypedKeys()) {
            return;
        }
        PageStore store = database.store(table.temporary());
        Trees.clear(store, current.companion());
        try {
            IndexBuilder.fill(run, table, current, store, current.companion(), current.unique());
        } catch (EngineException failure) {
            if (failure.kind() != ErrorKind.UNIQUE && failure.kind() != ErrorKind.INVALID_DATETIME) {
                throw failure;
            }
            throw new EngineException(
                    failure.kind(),
                    "index " + index.name() + " is from release 0.1.0 and cannot be built again; drop it, mend the rows"
                            + " and create it anew: " + failure.getMessage(),
                    failure);
        }
        database.master(table.temporary()).put(requireNonNull(current.entry()).withTypedKeys());
        database.reloadSchema(table.temporary());
    }
}
