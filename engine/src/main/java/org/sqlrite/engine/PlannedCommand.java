package org.sqlrite.engine;

import java.util.List;
import java.util.function.Function;
import org.sqlrite.engine.catalog.Catalog;
import org.sqlrite.engine.database.PlanCache;
import org.sqlrite.engine.database.StatementCache;
import org.sqlrite.engine.pager.PageSource;
import org.sqlrite.engine.pager.Snapshot;
import org.sqlrite.engine.plan.Planned;
import org.sqlrite.engine.plan.tree.Field;
import org.sqlrite.engine.sql.ast.Statement;
import org.sqlrite.engine.txn.ConnectionView;
import org.sqlrite.engine.txn.TransactionControl;
import org.sqlrite.engine.value.DataType;

/** A query or a write, which runs from a cached plan. */
abstract sealed class PlannedCommand extends Command permits QueryCommand, WriteCommand {
    final TransactionControl transactions;
    final ConnectionView view;
    final PlanCache plans;

    PlannedCommand(Session session, StatementCache.Prepared prepared, Function<Catalog, Statement> statement) {
        super(session, prepared.parsed);
        transactions = session.transactions;
        view = session.view;
        plans = new PlanCache(view, view.settings, prepared, statement);
    }

    @Override
    public final void validate() {
        describe();
    }

    @Override
    public final List<Field> columns() {
        return returnsRows() ? describe().columns() : List.of();
    }

    @Override
    public final DataType parameterType(int index) {
        return describe().parameterTypes().getOrDefault(index, DataType.ANY);
    }

    /** Whether its plan would be the same whatever the tables held. It does not move the transaction on to ask. */
    final boolean needsNoEstimates() {
        return planned().sizes().isEmpty();
    }

    private Planned describe() {
        session.requireOpen();
        if (view.isWriting()) {
            transactions.catalog();
        }
        return planned();
    }

    private Planned planned() {
        PageSource pages = transactions.openView();
        try {
            return plans.planned();
        } finally {
            Snapshot.release(pages);
        }
    }
}
