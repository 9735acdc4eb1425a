package org.sqlrite.engine.txn;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.btree.RowCursor;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.exec.Cancellation;
import org.sqlrite.engine.exec.StatementRun;
import org.sqlrite.engine.exec.write.Adoption;
import org.sqlrite.engine.exec.write.RowTransfer;
import org.sqlrite.engine.exec.write.WriteContext;
import org.sqlrite.engine.lock.ChangeLog;
import org.sqlrite.engine.lock.Resource;
import org.sqlrite.engine.plan.tree.Environment;

/** Copies logged rows into the pages that a connection is writing. What it compiles for that is kept between uses. */
final class RowSink {
    /** Says whether a row that has another's unique key is yet to be copied itself. */
    interface Order {
        boolean comesLater(Resource table, long rowid);
    }

    private final ConnectionView view;
    private final StatementRun run;
    private final WriteContext context;
    private final Cancellation never = new Cancellation();
    private final Map<Resource, RowTransfer> transfers = new HashMap<>();
    private @Nullable Environment compiledFor;
    private @Nullable Order order;
    private @Nullable Resource opened;
    private @Nullable RowTransfer current;

    RowSink(ConnectionView view) {
        this.view = view;
        run = new StatementRun(view);
        context = new WriteContext(view, run);
    }

    /** Whether the connection can write those tables. It may lack a function or a collation that an index needs. */
    boolean canWrite(List<Resource> tables) {
        try {
            start(null);
            tables.forEach(this::transfer);
            return true;
        } catch (EngineException unplannable) {
            return false;
        }
    }

    /**
     * Starts on the connection's present pages.
     *
     * @param unlocked null if locks have kept every constraint; otherwise unique and foreign keys are checked
     */
    void start(@Nullable Order unlocked) {
        order = unlocked;
        opened = null;
        run.begin(view.writer(), null, never).writing();
    }

    /** Makes the tables fit for writing, if they come from the Rust engine. */
    void adopt(List<Resource> tables) {
        Adoption.adopt(view, run, table -> tables.stream().anyMatch(each -> each.name.equals(table.name())));
    }

    private RowTransfer transfer(Resource resource) {
        if (compiledFor != view.environment()) {
            compiledFor = view.environment();
            transfers.clear();
            run.in(view.environment());
        }
        RowTransfer known = transfers.get(resource);
        if (known == null) {
            if (!(view.catalog().main().relation(resource.name) instanceof Table table)) {
                throw TransactionLocks.conflict(resource.toString());
            }
            known = new RowTransfer(context, table);
            transfers.put(resource, known);
        }
        return known;
    }

    private RowTransfer open(Resource resource) {
        RowTransfer transfer = current;
        if (transfer == null || resource != opened || compiledFor != view.environment()) {
            transfer = transfer(resource);
            Order unlocked = order;
            transfer.open(unlocked == null ? null : rowid -> unlocked.comesLater(resource, rowid));
            current = transfer;
            opened = resource;
        }
        return transfer;
    }

    void copy(RowReader source, Resource table, long rowid, int flags) {
        RowCursor row = source.cursor;
        if ((flags & ChangeLog.CLEARED) == 0 && source.seek(table, rowid)) {
            put(table, rowid, flags, row.buffer(), row.offset(), row.limit());
        } else {
            put(table, rowid, flags, null, 0, 0);
        }
    }

    void put(Resource table, long rowid, int flags, byte @Nullable [] record, int start, int end) {
        if ((flags & ChangeLog.CLEARED) != 0) {
            open(table).clear();
            opened = null;
        } else {
            open(table).put(rowid, record, start, end, order != null && (flags & ChangeLog.CHECKED) != 0);
        }
    }

    /** A row that was inserted and deleted again leaves nothing to copy, but its rowid must not come back. */
    void keepAbove(Resource resource, long rowid) {
        if (view.catalog().main().relation(resource.name) instanceof Table table) {
            view.rowids().keepAbove(table, rowid);
        }
    }

    void finish() {
        transfers.values().forEach(RowTransfer::close);
        current = null;
        order = null;
    }
}
