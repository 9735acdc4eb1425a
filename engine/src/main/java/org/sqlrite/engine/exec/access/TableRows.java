package org.sqlrite.engine.exec.access;

import org.sqlrite.engine.btree.RowCursor;
import org.sqlrite.engine.catalog.Index;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.exec.StatementRun;
import org.sqlrite.engine.exec.expr.CompiledProgram;
import org.sqlrite.engine.plan.Planner;
import org.sqlrite.engine.plan.tree.Target;
import org.sqlrite.engine.value.Row;

/** A pass over every row of a table, for building, checking or copying it. */
public final class TableRows {
    private final CompiledProgram compiled;
    private final Target target;
    private final Table table;
    private final RowCursor cursor = new RowCursor();
    private final Row row;
    private boolean started;

    public TableRows(StatementRun run, Table table) {
        this(run, Planner.target(table, run.environment()));
    }

    private TableRows(StatementRun run, Target target) {
        this.compiled = CompiledProgram.forRowExpressions(run);
        this.target = target;
        this.table = (Table) target.relation();
        this.row = compiled.row(target.oldRow());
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
        return new IndexKey(compiled, target.oldKeys().get(table.indexes().indexOf(index)));
    }

    public boolean next() {
        compiled.run().tick();
        boolean more =
                started ? cursor.next() : compiled.run().open(cursor, table).first();
        started = more;
        if (more) {
            cursor.load(row);
        }
        return more;
    }
}
