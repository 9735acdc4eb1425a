package org.sqlrite.engine;

import java.util.Arrays;
import java.util.List;
import org.sqlrite.engine.exec.spill.RowBuffer;
import org.sqlrite.engine.plan.tree.Field;
import org.sqlrite.engine.value.Row;
import org.sqlrite.engine.value.Value;

/** Rows that are all known: in memory, or in a temporary file if they are many. */
public final class BufferedCursor implements Cursor {
    private final List<Field> columns;
    private final RowBuffer rows;
    private final Row row;
    private long position = -1;

    BufferedCursor(List<Field> columns, RowBuffer rows) {
        this.columns = columns;
        this.rows = rows;
        this.row = new Row(columns.size());
    }

    public long size() {
        return rows.size();
    }

    /** Makes a row current, counting from 0. */
    public void moveTo(long index) {
        position = index;
        rows.load(index, row);
    }

    /** Adds a row at the end. The current row is lost until {@link #reload}. */
    void add(Row values) {
        rows.add(values.all(), values.width());
    }

    /** Loads the current row again, or the first if there was none. */
    void reload() {
        moveTo(Math.max(position, 0));
    }

    /** Adds the rows that another cursor with the same columns has left, and closes it. */
    public void append(Cursor other) {
        append(other, Long.MAX_VALUE);
    }

    void append(Cursor other, long most) {
        try (other) {
            Value[] values = new Value[columns.size()];
            for (long added = 0; added < most && other.next(); added++) {
                Arrays.setAll(values, other::get);
                rows.add(values, values.length);
            }
        }
    }

    @Override
    public List<Field> columns() {
        return columns;
    }

    @Override
    public boolean next() {
        if (position + 1 >= rows.size()) {
            return false;
        }
        moveTo(position + 1);
        return true;
    }

    @Override
    public Value get(int column) {
        return row.get(column);
    }

    @Override
    public BufferedCursor buffer(long most) {
        return this;
    }

    @Override
    public void close() {
        rows.clear();
    }
}
