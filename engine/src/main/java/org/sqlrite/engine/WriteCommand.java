package org.sqlrite.engine;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Catalog;
import org.sqlrite.engine.catalog.Relation;
import org.sqlrite.engine.catalog.Schema;
import org.sqlrite.engine.catalog.SequenceView;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.database.CompiledStatement;
import org.sqlrite.engine.database.StatementCache;
import org.sqlrite.engine.exec.Cancellation;
import org.sqlrite.engine.exec.StatementRun;
import org.sqlrite.engine.exec.spill.RowBuffer;
import org.sqlrite.engine.exec.write.Adoption;
import org.sqlrite.engine.pager.PageSource;
import org.sqlrite.engine.pager.Transaction;
import org.sqlrite.engine.plan.GeneratedKeys;
import org.sqlrite.engine.plan.tree.Field;
import org.sqlrite.engine.sql.Identifiers;
import org.sqlrite.engine.sql.ast.Change;
import org.sqlrite.engine.txn.TransactionControl;
import org.sqlrite.engine.value.Value;

/** An INSERT, an UPDATE or a DELETE. */
final class WriteCommand extends PlannedCommand {
    private final Change change;
    private final @Nullable List<String> keys;

    /** Whether the last run wrote a table. SQLite does not count the rows of a view as changes. */
    private boolean wroteTable;

    WriteCommand(Session session, StatementCache.Prepared prepared, Change change, @Nullable List<String> keys) {
        super(session, prepared, catalog -> keys == null ? change : GeneratedKeys.returning(change, keys, catalog));
        this.change = change;
        this.keys = keys;
    }

    @Override
    public boolean returnsRows() {
        return !change.returning().isEmpty() && keys == null;
    }

    @Override
    Outcome run(Value[] parameters, Cancellation cancellation) {
        RowBuffer returned = change.returning().isEmpty() && keys == null ? null : new RowBuffer(view.scratch());
        try {
            Outcome outcome = transactions.write(reach(), cancellation, (main, temp) -> {
                try {
                    return write(parameters, returned, main, temp, cancellation);
                } catch (Error fatal) {
                    // Its operators may have stopped half-way through a step, and its registers may be what fills the
                    // heap.
                    plans.forget();
                    throw fatal;
                }
            });
            view.counters().changes = wroteTable ? outcome.updateCount() : 0;
            return outcome;
        } catch (RuntimeException | Error failure) {
            if (returned != null) {
                returned.clear();
            }
            throw failure;
        }
    }

    private Outcome write(
            Value[] parameters,
            @Nullable RowBuffer returned,
            PageSource main,
            @Nullable PageSource temp,
            Cancellation cancellation) {
        if (returned != null) {
            returned.clear();
        }
        if (view.catalog().main().needsAdoption() && main instanceof Transaction) {
            Relation target = view.catalog().find(change.table().name());
            boolean all = !view.catalog().temp().triggers().isEmpty();
            Adoption.adopt(
                    view,
                    new StatementRun(view).begin(main, temp, cancellation),
                    table -> all || Catalog.isSame(target, table));
        }
        CompiledStatement.Writer writer = (CompiledStatement.Writer) plans.compiled();
        List<Field> columns = writer.planned.columns();
        writer.run.begin(main, temp, cancellation).writing();
        long count = writer.write(parameters, columns.isEmpty() ? null : returned);
        wroteTable = writer.writesTable;
        if (returned == null || columns.isEmpty()) {
            return count == 1 ? Outcome.ONE_ROW : new Outcome(null, count, null);
        } else if (keys != null) {
            return new Outcome(null, count, new BufferedCursor(columns, returned));
        } else if (transactions.isOpen()) {
            transactions.awaitDurableBase();
        }
        return new Outcome(new BufferedCursor(columns, returned), count, null);
    }

    /** A write to a temporary table needs no turn, unless its triggers might go on to the main database. */
    private TransactionControl.Reach reach() {
        Schema temp = view.catalog().temp();
        if (!temp.isEmpty()
                && temp.triggers().isEmpty()
                && view.catalog().find(change.table().name()) instanceof Table table
                && table.temporary()) {
            return TransactionControl.Reach.TEMPORARY;
        }
        boolean sequence = Identifiers.same(change.table().name().name().text(), SequenceView.NAME);
        return sequence ? TransactionControl.Reach.SCHEMA : TransactionControl.Reach.ROWS;
    }
}
