package org.sqlrite.engine.txn;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Set;
import org.sqlrite.engine.btree.RowCursor;
import org.sqlrite.engine.catalog.Schema;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.exec.Cancellation;
import org.sqlrite.engine.exec.StatementRun;
import org.sqlrite.engine.exec.spill.KeySet;
import org.sqlrite.engine.exec.write.Adoption;
import org.sqlrite.engine.exec.write.ChangeLog;
import org.sqlrite.engine.exec.write.RowCopier;
import org.sqlrite.engine.exec.write.WriteContext;
import org.sqlrite.engine.pager.Snapshot;
import org.sqlrite.engine.value.ByteBuilder;
import org.sqlrite.engine.value.Row;

/** Applies a concurrent transaction's changes to the newest state, once it has the writer's turn. */
final class ChangeReplay {
    private final ConnectionView view;
    private final ChangeLog changes;
    private final StatementRun run;
    private final WriteContext context;
    private final Map<Table, RowCopier> copiers = new IdentityHashMap<>();
    private long applied;

    /** Throws if another commit has changed, since {@code base}, any row or table that the transaction wrote. */
    ChangeReplay(ConnectionView view, Snapshot base, ChangeLog changes, Cancellation cancellation) {
        this.view = view;
        this.changes = changes;
        this.run =
                new StatementRun(view).begin(view.writer(), null, cancellation).writing();
        this.context = new WriteContext(view, run);
        StatementRun then = new StatementRun(view).begin(base, null, cancellation);
        Schema before = (Schema) requireNonNull(base.attachment());
        RowCursor was = new RowCursor();
        RowCursor is = new RowCursor();
        Set<String> written = new HashSet<>();
        for (long i = 0; i < changes.size(); i++) {
            run.tick();
            changes.moveTo(i);
            Table old = (Table) requireNonNull(before.relation(changes.table()));
            if (!(view.catalog().main().relation(old.name()) instanceof Table now)
                    || !now.layout().sql().equals(old.layout().sql())) {
                throw conflict("table " + old.name());
            }
            boolean existed = then.open(was, old).seek(changes.rowid());
            if (existed != run.open(is, now).seek(changes.rowid())
                    || (existed
                            && !Arrays.equals(
                                    was.buffer(), was.offset(), was.limit(), is.buffer(), is.offset(), is.limit()))) {
                throw conflict("row " + changes.rowid() + " of " + old.name());
            }
            written.add(old.name());
        }
        Adoption.adopt(view, run, table -> written.contains(table.name()));
    }

    private static EngineException conflict(String what) {
        return new EngineException(
                ErrorKind.CONFLICT,
                "could not serialize access: another transaction changed " + what + "; run this one again");
    }

    /** Applies the changes before that position in the log. */
    void applyUpTo(long end) {
        for (; applied < end; applied++) {
            run.tick();
            changes.moveTo(applied);
            RowCopier copier = copiers.computeIfAbsent(table(), table -> new RowCopier(context, table, new BitSet()));
            copier.replay(changes.rowid(), changes.load(copier.row()));
        }
    }

    /** Applies the rest. Log records are only written for changes that no savepoint can still undo. */
    void finish(boolean withLogRecords) {
        applyUpTo(changes.size());
        if (!withLogRecords || changes.size() == 0 || view.isExtended(false)) {
            return;
        }
        MvccLogRecords records = new MvccLogRecords(view.writer(), view.database.pager.nextClock());
        KeySet seen = new KeySet(view.scratch());
        try {
            ByteBuilder key = new ByteBuilder();
            // From the end, so that each row is met first in its final state.
            for (long i = changes.size() - 1; i >= 0; i--) {
                changes.moveTo(i);
                Table table = table();
                key.clear().putLongLittleEndian(table.entry().rowid()).putLongLittleEndian(changes.rowid());
                if (seen.add(key)) {
                    Row row = new Row(table.columns().size());
                    records.add(table, changes.rowid(), changes.load(row) ? row : null);
                }
            }
            records.finish();
        } finally {
            seen.clear();
        }
    }

    private Table table() {
        return (Table) requireNonNull(view.catalog().main().relation(changes.table()));
    }
}
