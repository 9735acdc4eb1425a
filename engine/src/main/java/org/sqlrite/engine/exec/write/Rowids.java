package org.sqlrite.engine.exec.write;

import java.util.IdentityHashMap;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.btree.RowCursor;
import org.sqlrite.engine.catalog.MasterTable;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;

/**
 * Hands out rowids within one transaction. The next is one above the table's largest and its catalog's {@code
 * last_rowid}, so that number needs writing only when the largest row goes.
 */
public final class Rowids {
    private final WritableDatabase database;
    private final Map<Table, Mark> marks = new IdentityHashMap<>(2);
    private final RowCursor cursor = new RowCursor();
    private final Function<Table, Mark> reader = this::read;
    private @Nullable Table lastTable;
    private @Nullable Mark lastMark;
    /** What the connection's last transaction knew of its last table, and the commit for which that holds. */
    private @Nullable Table keptTable;

    private @Nullable Mark keptMark;
    private long keptFor;
    /** Whether this transaction's pages began as that commit, and have been neither rolled back nor replaced. */
    private boolean resumed;
    /** By table name, the highest rowid that any of several concurrent transactions has taken. */
    private @Nullable Map<String, AtomicLong> shared;

    private static final class Mark {
        long highest;
        long recorded;

        @Nullable
        AtomicLong shared;
    }

    public Rowids(WritableDatabase database) {
        this.database = database;
    }

    /** Takes rowids from counters that other transactions use too; null for a transaction that has the database to itself. */
    public void shareWith(@Nullable Map<String, AtomicLong> counters) {
        shared = counters;
    }

    /** Drops what is remembered, after a rollback, a commit or a change of schema. */
    public void forget() {
        resumed = false;
        if (lastTable != null) {
            marks.clear();
            lastTable = null;
            lastMark = null;
        }
    }

    /** Sets aside what is known of the last table, which holds for as long as that commit is the newest. */
    public void keepFor(long commit) {
        boolean keeps = lastTable != null && !lastTable.temporary();
        keptTable = keeps ? lastTable : null;
        keptMark = lastMark;
        keptFor = commit;
    }

    /** Takes that up again in a transaction over that commit, which spares a stream of inserts a look at the catalog. */
    public void resumeOver(long commit) {
        resumed = commit == keptFor;
    }

    /** The highest rowid that the table has or has had. */
    public long highest(Table table) {
        return mark(table).highest;
    }

    /** Makes new rowids start above that one, or above the largest row if that is higher. */
    public void restart(Table table, long above) {
        database.lockTable(table);
        MasterTable master = database.master(table.temporary());
        master.put(master.refresh(table.entry()).withRoots(table.root(), above));
        if (shared != null && !table.temporary()) {
            shared.remove(table.name());
        }
        forget();
    }

    long next(Table table) {
        long highest = highest(table);
        if (highest == Long.MAX_VALUE) {
            return unused(table);
        }
        AtomicLong counter = mark(table).shared;
        if (counter == null) {
            return highest + 1;
        }
        while (true) {
            long taken = counter.get();
            long next = (taken == Long.MAX_VALUE ? highest : Math.max(taken, highest)) + 1;
            if (counter.compareAndSet(taken, next)) {
                return next;
            }
        }
    }

    void inserted(Table table, long rowid) {
        Mark mark = mark(table);
        mark.highest = Math.max(mark.highest, rowid);
        for (AtomicLong counter = mark.shared; counter != null; ) {
            long taken = counter.get();
            if (rowid <= taken || counter.compareAndSet(taken, rowid)) {
                return;
            }
        }
    }

    /** Counts a rowid as used before its row is there, or even if it never is. */
    void reserve(Table table, long rowid) {
        inserted(table, rowid);
        record(table);
    }

    /** Makes sure that no rowid up to that one is given out again. */
    public void keepAbove(Table table, long rowid) {
        if (rowid > highest(table)) {
            reserve(table, rowid);
        }
    }

    /** Call before the row goes. */
    void deleting(Table table, long rowid) {
        Mark mark = mark(table);
        if (rowid == mark.highest && rowid > mark.recorded) {
            record(table);
        }
    }

    /** Writes the highest rowid into the catalog, unless it is there. */
    public void record(Table table) {
        Mark mark = mark(table);
        if (mark.highest > mark.recorded) {
            MasterTable master = database.master(table.temporary());
            master.put(master.refresh(table.entry()).withRoots(table.root(), mark.highest));
            mark.recorded = mark.highest;
        }
    }

    private Mark mark(Table table) {
        if (table != lastTable || lastMark == null) {
            lastMark = marks.computeIfAbsent(database.catalog().current(table), reader);
            lastTable = table;
        }
        return lastMark;
    }

    private Mark read(Table table) {
        Mark mark = new Mark();
        if (shared != null && !table.temporary()) {
            mark.shared = shared.computeIfAbsent(table.name(), name -> new AtomicLong());
        }
        if (resumed && table == keptTable && keptMark != null) {
            mark.recorded = keptMark.recorded;
            mark.highest = keptMark.highest;
            return mark;
        }
        mark.recorded = database.master(table.temporary()).lastRowid(table.entry());
        cursor.open(database.store(table.temporary()), table.root());
        mark.highest = cursor.last() ? Math.max(cursor.rowid(), mark.recorded) : mark.recorded;
        return mark;
    }

    /** As in SQLite, once the largest possible rowid has been used, new rows get a random free one. */
    private long unused(Table table) {
        if (table.layout().autoIncrement()) {
            throw new EngineException(ErrorKind.OUT_OF_RANGE, "table " + table.name() + " has used up its rowids");
        }
        cursor.open(database.store(table.temporary()), table.root());
        long rowid;
        do {
            rowid = ThreadLocalRandom.current().nextLong(1, Long.MAX_VALUE);
        } while (cursor.seek(rowid));
        return rowid;
    }
}
