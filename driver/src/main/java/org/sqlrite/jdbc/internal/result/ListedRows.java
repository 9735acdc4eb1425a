package org.sqlrite.jdbc.internal.result;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.value.Value;

/** Rows that the driver made itself, of objects that {@link Value#setObject} takes. */
public final class ListedRows implements RowSource {
    private final List<@Nullable Object[]> rows;
    private final Value register = new Value();
    private int current;

    public ListedRows(List<@Nullable Object[]> rows) {
        this.rows = rows;
    }

    @Override
    public boolean moveTo(long row) {
        current = (int) (row - 1);
        return has(row);
    }

    @Override
    public boolean has(long row) {
        return row <= rows.size();
    }

    @Override
    public long size() {
        return rows.size();
    }

    @Override
    public Value get(int column) {
        return register.setObject(rows.get(current)[column]);
    }

    @Override
    public boolean holdsResources() {
        return false;
    }

    @Override
    public void close() {}
}
