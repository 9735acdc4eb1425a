package org.sqlrite.engine.txn;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.btree.RowCursor;
import org.sqlrite.engine.catalog.Index;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.database.Database;
import org.sqlrite.engine.pager.PageSource;
import org.sqlrite.engine.pager.Snapshot;
import org.sqlrite.engine.plan.tree.Environment;

/** The planner's estimates, measured on the pages that the connection's next statement will read. */
final class TableStatistics implements Environment.Statistics {
    private final Database database;
    private final TemporaryDatabase temporary;
    private final RowCursor cursor = new RowCursor();
    private @Nullable PageSource main;

    TableStatistics(Database database, TemporaryDatabase temporary) {
        this.database = database;
        this.temporary = temporary;
    }

    void measure(@Nullable PageSource pages) {
        main = pages;
    }

    @Override
    public long rows(Table table) {
        PageSource pages = table.temporary() ? temporary.view() : main;
        try {
            cursor.open(requireNonNull(pages), table.rootIn(pages));
            return cursor.estimate();
        } finally {
            Snapshot.release(table.temporary() ? pages : null);
        }
    }

    @Override
    public double rowsPerKey(Index index, int fields) {
        double[] known = index.entry() == null
                ? null
                : database.rowsPerKey.get(index.entry().sql());
        return known == null ? 0 : known[fields - 1];
    }
}
