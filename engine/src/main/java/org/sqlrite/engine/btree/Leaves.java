package org.sqlrite.engine.btree;

import java.util.function.Consumer;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.pager.PageSource;
import org.sqlrite.engine.value.Row;

/** Reads one page by itself, for salvaging a file whose trees cannot be trusted. */
public final class Leaves {
    private Leaves() {}

    /** Gives each readable row of the page, if it is a leaf of a table, and tells {@code problems} of each that is not. */
    public static void forEachRow(PageSource pages, int page, Consumer<String> problems, Consumer<Row> action) {
        RowCursor cursor = new RowCursor();
        try {
            byte[] node = Keying.ROWID.load(pages, page);
            if (!Node.isLeaf(node)) {
                return;
            }
            cursor.open(pages, page);
            cursor.enter(page, node);
        } catch (EngineException notALeafOfRows) {
            return;
        }
        for (int cell = 0; cell < cursor.cells && cursor.settleForward(cell) && cursor.kind() == CellKind.ROW; cell++) {
            Row row;
            try {
                row = Row.whole(cursor.buffer(), cursor.offset(), cursor.limit(), page);
            } catch (EngineException damaged) {
                problems.accept("row " + cursor.rowid() + " is lost: " + damaged.getMessage());
                continue;
            }
            row.rowid().setLong(cursor.rowid());
            action.accept(row);
        }
    }
}
