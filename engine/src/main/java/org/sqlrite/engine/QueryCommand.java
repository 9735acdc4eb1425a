package org.sqlrite.engine;

import org.sqlrite.engine.database.CompiledStatement;
import org.sqlrite.engine.database.StatementCache;
import org.sqlrite.engine.exec.Cancellation;
import org.sqlrite.engine.pager.PageSource;
import org.sqlrite.engine.pager.Snapshot;
import org.sqlrite.engine.plan.tree.Program;
import org.sqlrite.engine.sql.ast.Query;
import org.sqlrite.engine.value.Value;

/** A query, or a PRAGMA that only reads. */
final class QueryCommand extends PlannedCommand {
    QueryCommand(Session session, StatementCache.Prepared prepared, Query query) {
        super(session, prepared, catalog -> query);
    }

    @Override
    public boolean returnsRows() {
        return true;
    }

    @Override
    Outcome run(Value[] parameters, Cancellation cancellation) {
        transactions.beforeRead();
        PageSource main = transactions.openView();
        CompiledStatement.Reader reader;
        try {
            reader = (CompiledStatement.Reader) plans.compiled();
            if ((((Program.Select) reader.planned.program()).forUpdate() || transactions.locksToRead())
                    && transactions.lock(cancellation)) {
                Snapshot.release(main);
                main = transactions.openView();
                reader = (CompiledStatement.Reader) plans.compiled();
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
}
