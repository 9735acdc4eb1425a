package org.sqlrite.engine.txn;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.btree.RowCursor;
import org.sqlrite.engine.catalog.MasterTable;
import org.sqlrite.engine.catalog.Schema;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.exec.Cancellation;
import org.sqlrite.engine.exec.StatementRun;
import org.sqlrite.engine.lock.Resource;
import org.sqlrite.engine.pager.PageSource;

/** The rows of the main database in some pages other than those that the connection is writing. */
final class RowReader {
    final RowCursor cursor = new RowCursor();

    private final PageSource pages;
    private final Schema schema;
    private final StatementRun run;
    private @Nullable Resource opened;
    private boolean exists;

    RowReader(ConnectionView view, PageSource pages, Schema schema) {
        this.pages = pages;
        this.schema = schema;
        run = new StatementRun(view).begin(pages, null, new Cancellation());
    }

    @Nullable
    Table table(Resource resource) {
        return schema.relation(resource.name) instanceof Table table ? table : null;
    }

    /** Moves the cursor to the row, if there is one. */
    boolean seek(Resource resource, long rowid) {
        if (resource != opened) {
            Table table = table(resource);
            opened = resource;
            exists = table != null;
            if (table != null) {
                run.open(cursor, table);
            }
        }
        return exists && cursor.seek(rowid);
    }

    /** Whether both have the same bytes for the row, or neither has it. */
    boolean agreesWith(RowReader other, Resource resource, long rowid) {
        boolean present = seek(resource, rowid);
        RowCursor theirs = other.cursor;
        return present == other.seek(resource, rowid)
                && (!present
                        || Arrays.equals(
                                cursor.buffer(),
                                cursor.offset(),
                                cursor.limit(),
                                theirs.buffer(),
                                theirs.offset(),
                                theirs.limit()));
    }

    /** The rowid that the catalog keeps the table's new rows above. */
    long lastRowid(Resource resource) {
        Table table = table(resource);
        return table == null ? 0 : new MasterTable(pages, pages.header().schemaRoot()).lastRowid(table.entry());
    }
}
