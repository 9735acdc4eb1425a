package org.sqlrite.engine.index.vector;

import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.btree.RowCursor;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.pager.PageSource;
import org.sqlrite.engine.value.Row;
import org.sqlrite.engine.value.Value;

/** Where an index finds its vectors: one column of a table's tree, whose rows have {@code width} columns. */
public record VectorColumn(PageSource pages, int root, int width, int column, int dimension) {
    /** Reads the column, row by row or by rowid. */
    final class Reader {
        private final RowCursor cursor = new RowCursor();
        private final Row row = new Row(width);
        private boolean started;

        /** The vector of a row; null if it has none, or there is no such row. */
        float @Nullable [] find(long rowid) {
            cursor.open(pages, root);
            return cursor.seek(rowid) ? vector() : null;
        }

        /** The vector of the next row that has one, or null at the end. */
        float @Nullable [] next() {
            if (!started) {
                cursor.open(pages, root);
            }
            for (boolean more = started ? cursor.next() : cursor.first(); more; more = cursor.next()) {
                started = true;
                float[] vector = vector();
                if (vector != null) {
                    return vector;
                }
            }
            return null;
        }

        long rowid() {
            return cursor.rowid();
        }

        private float @Nullable [] vector() {
            row.load(cursor.buffer(), cursor.offset(), cursor.limit(), cursor.page());
            Value value = row.get(column);
            if (value.isNull()) {
                return null;
            } else if (value.kind() != Value.VECTOR || value.length() != dimension * Float.BYTES) {
                throw EngineException.corrupt(
                        cursor.page(), "row " + rowid() + " has no vector of " + dimension + " dimensions");
            }
            return value.asVector();
        }
    }
}
