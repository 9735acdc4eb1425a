package org.sqlrite.engine.txn;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.sqlrite.engine.catalog.Catalog;
import org.sqlrite.engine.catalog.Schema;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.lock.ChangeLog;
import org.sqlrite.engine.lock.CommitHistory;
import org.sqlrite.engine.lock.LockMode;
import org.sqlrite.engine.lock.Resource;
import org.sqlrite.engine.pager.Snapshot;

/** Decides whether a transaction that took no locks may keep its changes, now that it has the database to itself. */
final class OptimisticCheck {
    private OptimisticCheck() {}

    /**
     * Throws if a commit since its snapshot has changed a row that it wrote, or the definition or triggers of that row's
     * table. Comparing the rows finds most of that, also for commits that the history does not know. The history adds
     * writes that changed no byte, and keys that an upsert found free.
     */
    static void run(ConnectionView view, Snapshot base, Snapshot newest) {
        TransactionLocks locks = view.locks;
        ChangeLog log = requireNonNull(locks.log);
        Schema before = (Schema) requireNonNull(base.attachment());
        Schema after = (Schema) requireNonNull(newest.attachment());
        RowReader then = new RowReader(view, base, before);
        RowReader now = new RowReader(view, newest, after);
        Resource[] checked = new Resource[1];
        log.forEach((table, rowid, flags) -> {
            if (before != after
                    && checked[0] != table
                    && !definition(before, table).equals(definition(after, table))) {
                throw TransactionLocks.conflict(table.toString());
            } else if (!then.agreesWith(now, table, rowid)) {
                throw TransactionLocks.conflict("row " + rowid + " of " + table.name);
            }
            checked[0] = table;
        });
        int written = LockMode.UPDATE.bit() | LockMode.EXCLUSIVE.bit();
        if (locks.table.history.conflictsSince(base.sequence(), locks.owner, written)) {
            throw TransactionLocks.conflict("or locked a row or a key that this one has");
        }
    }

    /** The same for one that goes on with its snapshot, where nothing is left to be found when its rows are copied. */
    static void runStrictly(ConnectionView view, Snapshot base, Snapshot newest) {
        TransactionLocks locks = view.locks;
        CommitHistory history = locks.table.history;
        run(view, base, newest);
        for (Resource table : requireNonNull(locks.log).tables()) {
            if (table.wasLockedSince(base.sequence(), LockMode.SHARE)
                    || !history.isCompleteSince(base.sequence())
                    || history.conflictsSince(base.sequence(), locks.owner, -1)) {
                throw TransactionLocks.conflict(table.toString());
            }
        }
    }

    /** What decides the effect of a write to the table, in a form that a change of format leaves alone. */
    private static List<Object> definition(Schema schema, Resource resource) {
        if (!(schema.relation(resource.name) instanceof Table table)) {
            return List.of();
        }
        List<String> triggers = new Catalog(schema, Schema.EMPTY)
                .triggers(table).stream().map(trigger -> trigger.entry().sql()).toList();
        return List.of(table.layout().sql(), triggers);
    }
}
