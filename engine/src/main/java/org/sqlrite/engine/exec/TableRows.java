package org.sqlrite.engine.exec;

import org.sqlrite.engine.btree.RowCursor;
import org.sqlrite.engine.catalog.Index;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.plan.Planner;
import org.sqlrite.engine.plan.Target;
import org.sqlrite.engine.value.Row;

/** A pass over every row of a table, for building, checking or copying it. */
public final class TableRows {
    private final Execution execution;
    private final Target target;
    private final Table table;
    private final RowCursor cursor = new RowCursor();
    private final Row row;
    private boolean started;

    public TableRows(Run run, Table table) {
        this(run, Planner.target(table, run.environment()));
    }

    private TableRows(Run run, Target target) {
        this.execution = Execution.forRowExpressions(run);
        this.target = target;
        this.table = (Table) target.relation();
        this.row = execution.row(target.oldRow());
    }

    public Row row() {
        return row;
    }

    /** The page of the current row. */
    public int page() {
        return cursor.page();
    }

    /** The key that the index has for the current row. */
    public IndexKey key(Index index) {
        return new IndexKey(execution, target.oldKeys().get(table.indexes().indexOf(index)));
    }

    public boolean next() {
        execution.run().tick();
        boolean more =
                started ? cursor.next() : execution.run().open(cursor, table).first();
        started = more;
        if (more) {
            cursor.load(row);
        }
        return more;
    }
}
