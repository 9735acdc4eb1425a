package org.sqlrite.engine.exec.access;

import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.btree.RowCursor;
import org.sqlrite.engine.catalog.Index;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.exec.StatementRun;
import org.sqlrite.engine.exec.expr.CompiledProgram;
import org.sqlrite.engine.pager.PageStore;
import org.sqlrite.engine.value.Row;

/**
 * Finds rows of a table by rowid. Its cursor stays where it is for as long as the table cannot have changed, so that
 * probes in rowid order rarely descend the tree.
 */
public final class RowidProbe {
    private final StatementRun run;
    private final Table table;
    private final RowCursor cursor = new RowCursor();
    private boolean opened;
    private @Nullable PageStore changing;

    public RowidProbe(CompiledProgram compiled, Table table) {
        this.run = compiled.run();
        this.table = table;
        compiled.onEnd(() -> opened = false);
    }

    /** Moves the row to the record with that rowid, if there is one. */
    public boolean load(long rowid, Row row) {
        if (!opened || changing != null) {
            changing = run.pages(table.temporary()) instanceof PageStore store ? store : null;
            opened = true;
            run.open(cursor, table);
        }
        if (!cursor.seek(rowid)) {
            return false;
        }
        cursor.load(row);
        return true;
    }

    /** Moves the row to a record that the index has named, and which must therefore exist. */
    public void loadIndexed(long rowid, Row row, Index index) {
        if (!load(rowid, row)) {
            throw EngineException.corrupt(
                    table.root(), "index " + index.name() + " names the missing row " + rowid + "; run REINDEX");
        }
    }
}
