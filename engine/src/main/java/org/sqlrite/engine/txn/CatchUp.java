package org.sqlrite.engine.txn;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.btree.RowCursor;
import org.sqlrite.engine.catalog.Schema;
import org.sqlrite.engine.exec.Cancellation;
import org.sqlrite.engine.exec.spill.RowBuffer;
import org.sqlrite.engine.exec.write.FreelistRepair;
import org.sqlrite.engine.lock.ChangeLog;
import org.sqlrite.engine.lock.Commit;
import org.sqlrite.engine.lock.Resource;
import org.sqlrite.engine.pager.Pager;
import org.sqlrite.engine.pager.Snapshot;
import org.sqlrite.engine.pager.WriteTransaction;
import org.sqlrite.engine.value.Row;
import org.sqlrite.engine.value.Value;

/**
 * Brings a writing transaction's pages up to the newest commit, by copying whichever side has changed fewer rows.
 *
 * <pre>
 * rebase   new pages over the newest commit, and the transaction's own rows copied into them
 * absorb   the same pages, and the rows of the commits since copied in; its commit then overwrites their pages too
 * </pre>
 *
 * DDL cannot be copied. A transaction that has run any can only absorb, and others can only rebase past its commit. The
 * lock on the schema sees to it that the two never meet.
 */
final class CatchUp {
    /** A transaction this small rebases without a look at the other side. */
    private static final long FEW_ROWS = 4;

    private final ConnectionView view;
    private final TransactionLocks locks;
    private final Savepoints savepoints;
    private final Pager pager;
    private @Nullable RowSink sink;

    CatchUp(ConnectionView view, Savepoints savepoints) {
        this.view = view;
        this.locks = view.locks;
        this.savepoints = savepoints;
        this.pager = view.database.pager;
    }

    private RowSink sink() {
        sink = sink != null ? sink : new RowSink(view);
        return sink;
    }

    /** If it throws, the transaction must be rolled back. */
    void run(boolean unlocked) {
        ChangeLog log = requireNonNull(locks.log);
        locks.owner.needCommitsSince(savepoints.oldestCommit(), true);
        int warnings = view.warnings.size();
        boolean wasExtended = view.isExtended(false);
        locks.copying = true;
        try (Snapshot newest = pager.newest()) {
            List<Commit> commits =
                    unlocked || (log.rows() <= FEW_ROWS && !log.isOpaque()) ? null : absorbable(newest, log);
            if (commits != null) {
                absorb(commits, newest);
            } else if (log.isOpaque()) {
                throw TransactionLocks.conflict("the schema");
            } else {
                rebase(newest, log, unlocked);
            }
            locks.seen = newest.sequence();
        } finally {
            locks.copying = false;
            if (sink != null) {
                sink.finish();
            }
        }
        if (wasExtended) {
            // It has said already that it promotes the file.
            view.warnings.subList(warnings, view.warnings.size()).clear();
        }
    }

    /** The commits to absorb, or null if that cannot be done or is the more work. */
    private @Nullable List<Commit> absorbable(Snapshot newest, ChangeLog log) {
        if (!log.isOpaque() && newest.sequence() - locks.seen > log.rows()) {
            return null;
        }
        List<Commit> commits = locks.table.history.completeBetween(locks.seen, newest.sequence());
        if (commits == null || (newest.header().isExtended() && !view.isExtended(false))) {
            return null;
        }
        long rows = 0;
        List<Resource> tables = new ArrayList<>();
        for (Commit commit : commits) {
            if (commit.changes.isOpaque()) {
                return null;
            }
            rows += commit.changes.rows();
            for (Resource table : commit.changes.tables()) {
                if (!tables.contains(table)) {
                    tables.add(table);
                }
            }
        }
        return log.isOpaque() || (rows < log.rows() && sink().canWrite(tables)) ? commits : null;
    }

    private void absorb(List<Commit> commits, Snapshot newest) {
        RowReader source = new RowReader(view, newest, (Schema) requireNonNull(newest.attachment()));
        RowSink into = sink();
        into.start(null);
        ChangeLog.Visitor copy = (table, rowid, flags) -> into.copy(source, table, rowid, flags);
        for (Commit commit : commits) {
            into.adopt(commit.changes.tables());
            commit.changes.forEach(copy);
            if (commit.changes.hasDeletions()) {
                commit.changes.tables().forEach(table -> into.keepAbove(table, source.lastRowid(table)));
            }
            view.writer().overwrite(commit.pages);
        }
        view.writer().follow(newest);
    }

    /**
     * The old pages show only the newest value of a row. So they are rolled back a savepoint at a time, and the rows
     * that were changed after each are saved first.
     */
    private void rebase(Snapshot newest, ChangeLog log, boolean unlocked) {
        WriteTransaction old = view.writer();
        List<Savepoint> open = savepoints.takeAll();
        RowBuffer saved = open.isEmpty() ? null : new RowBuffer(view.scratch());
        Snapshot base = unlocked ? old.base() : null;
        try {
            Schema schema = view.catalog().main();
            long[] lastRowids = lastRowids(new RowReader(view, old, schema), log);
            long[] starts = new long[open.size()];
            long end = log.position();
            for (int i = open.size() - 1; i >= 0; i--) {
                starts[i] = requireNonNull(saved).size();
                save(new RowReader(view, old, schema), log, open.get(i).logPosition, end, saved);
                old.rollbackTo(open.get(i).main);
                schema = open.get(i).mainSchema;
                end = open.get(i).logPosition;
            }
            RowReader source = new RowReader(view, old, schema);
            view.writeTo(pager.writeOver(newest), (Schema) requireNonNull(newest.attachment()));
            locks.seen = newest.sequence();
            savepoints.beginMain(view.writer());
            if (FreelistRepair.run(view.writer(), new Cancellation())) {
                view.reloadWholeSchema();
            }
            if (log.rows() > 0) {
                sink().start(base == null ? null : order(base, newest));
                sink().adopt(log.tables());
                log.forEach(0, end, (table, rowid, flags) -> sink().copy(source, table, rowid, flags));
                keepAbove(log, open.isEmpty() ? lastRowids : lastRowids(source, log));
            }
            for (int i = 0; i < open.size(); i++) {
                savepoints.reopen(open.get(i));
                end = i + 1 < open.size() ? open.get(i + 1).logPosition : log.position();
                restore(log, open.get(i).logPosition, end, requireNonNull(saved), starts[i]);
            }
            keepAbove(log, lastRowids);
        } finally {
            old.rollback();
            Snapshot.release(base);
            if (saved != null) {
                saved.clear();
            }
        }
    }

    /**
     * The transaction's own pages have no duplicates. So a row that is in the way, and that no other commit has changed,
     * is one whose turn to be copied is still to come. That does not hold for an index that its pages lack.
     */
    private RowSink.Order order(Snapshot base, Snapshot newest) {
        RowReader then = new RowReader(view, base, (Schema) requireNonNull(base.attachment()));
        RowReader now = new RowReader(view, newest, (Schema) requireNonNull(newest.attachment()));
        Map<Resource, Boolean> sameKeys = new HashMap<>();
        return (table, rowid) ->
                sameKeys.computeIfAbsent(table, each -> uniqueKeys(then, each).containsAll(uniqueKeys(now, each)))
                        && then.agreesWith(now, table, rowid);
    }

    private static List<String> uniqueKeys(RowReader rows, Resource table) {
        return requireNonNull(rows.table(table)).indexes().stream()
                .filter(index -> index.unique() && index.key() == null)
                .map(index -> requireNonNull(index.entry()).sql())
                .toList();
    }

    private static long[] lastRowids(RowReader source, ChangeLog log) {
        return log.hasDeletions()
                ? log.tables().stream().mapToLong(source::lastRowid).toArray()
                : new long[0];
    }

    private void keepAbove(ChangeLog log, long[] lastRowids) {
        for (int i = 0; i < lastRowids.length; i++) {
            sink().keepAbove(log.tables().get(i), lastRowids[i]);
        }
    }

    private static void save(RowReader source, ChangeLog log, long from, long to, RowBuffer saved) {
        Value[] record = Value.array(1);
        RowCursor row = source.cursor;
        log.forEach(from, to, (table, rowid, flags) -> {
            if (source.seek(table, rowid)) {
                record[0].setBytes(Value.BLOB, row.buffer(), row.offset(), row.limit() - row.offset());
            } else {
                record[0].setNull();
            }
            saved.add(record, 1);
        });
    }

    private void restore(ChangeLog log, long from, long to, RowBuffer saved, long start) {
        Row row = new Row(1);
        long[] next = {start};
        log.forEach(from, to, (table, rowid, flags) -> {
            saved.load(next[0]++, row);
            Value record = row.get(0);
            sink().put(
                            table,
                            rowid,
                            flags,
                            record.isNull() ? null : record.bytes(),
                            record.offset(),
                            record.offset() + record.length());
        });
    }
}
