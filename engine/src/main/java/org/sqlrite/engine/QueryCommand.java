package org.sqlrite.engine;

import org.sqlrite.engine.database.CompiledStatement;
import org.sqlrite.engine.database.StatementCache;
import org.sqlrite.engine.exec.Cancellation;
import org.sqlrite.engine.exec.spill.RowBuffer;
import org.sqlrite.engine.pager.PageSource;
import org.sqlrite.engine.pager.Snapshot;
import org.sqlrite.engine.plan.tree.Program;
import org.sqlrite.engine.sql.ast.Query;
import org.sqlrite.engine.txn.TransactionControl;
import org.sqlrite.engine.value.Value;

/** A query, or a PRAGMA that only reads. */
final class QueryCommand extends PlannedCommand {
    private long mostRows = Long.MAX_VALUE;

    QueryCommand(Session session, StatementCache.Prepared prepared, Query query) {
        super(session, prepared, catalog -> query);
    }

    @Override
    public boolean returnsRows() {
        return true;
    }

    @Override
    public void expectRows(long most) {
        mostRows = most;
    }

    @Override
    Outcome run(Value[] parameters, Cancellation cancellation) {
        boolean hadSnapshot = transactions.hasPendingWork();
        transactions.beforeRead(cancellation);
        PageSource main = transactions.openView();
        CompiledStatement.Reader reader;
        try {
            reader = (CompiledStatement.Reader) plans.compiled();
            if (((Program.Select) reader.planned.program()).forUpdate() && transactions.locksSelectedRows()) {
                Snapshot.release(main);
                if (!hadSnapshot) {
                    transactions.dropUnreadSnapshot();
                }
                return lockRows(parameters, cancellation);
            }
            transactions.awaitDurableBase();
        } catch (RuntimeException | Error failure) {
            Snapshot.release(main);
            throw failure;
        }
        PageSource temp = view.temporary.view();
        reader.busy = true;
        reader.run.begin(main, temp, cancellation);
        reader.compiled.bind(parameters);
        return Outcome.of(new StreamingCursor(session, reader, main, temp).start());
    }

    /** FOR UPDATE reads all its rows at once, since it starts over if one of them turns out to have changed. */
    private Outcome lockRows(Value[] parameters, Cancellation cancellation) {
        RowBuffer rows = new RowBuffer(view.scratch());
        try {
            return transactions.write(TransactionControl.Reach.LOCKS, cancellation, (main, temp) -> {
                CompiledStatement.Reader reader = (CompiledStatement.Reader) plans.compiled();
                rows.clear();
                reader.busy = true;
                try {
                    reader.run.begin(main, temp, cancellation).writing();
                    reader.compiled.bind(parameters);
                    reader.rows.open();
                    while (rows.size() < mostRows && reader.rows.next()) {
                        rows.add(reader.result.all(), reader.result.width());
                    }
                } finally {
                    reader.finish();
                }
                transactions.awaitDurableBase();
                return Outcome.of(new BufferedCursor(reader.planned.columns(), rows));
            });
        } catch (RuntimeException | Error failure) {
            rows.clear();
            throw failure;
        }
    }
}
