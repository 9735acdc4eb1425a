package org.sqlrite.jdbc.internal.result;

import org.sqlrite.engine.BufferedCursor;
import org.sqlrite.engine.Cursor;
import org.sqlrite.engine.value.Value;

/** Rows that the engine has set aside, in memory or in a temporary file, to be read in any order. */
public final class BufferedRows implements RowSource {
    private final BufferedCursor buffer;
    private final long size;
    private final boolean owned;
    private long current;

    private BufferedRows(BufferedCursor buffer, long size, boolean owned) {
        this.buffer = buffer;
        this.size = size;
        this.owned = owned;
    }

    public static BufferedRows of(Cursor cursor, long limit) {
        BufferedCursor buffer = cursor.buffer(limit);
        return new BufferedRows(buffer, Math.min(buffer.size(), limit), true);
    }

    /** A view of a buffer that its owner closes, and that other views may move about in. */
    public static BufferedRows borrowing(BufferedCursor buffer) {
        return new BufferedRows(buffer, buffer.size(), false);
    }

    @Override
    public boolean moveTo(long row) {
        if (row > size) {
            return false;
        }
        current = row - 1;
        buffer.moveTo(current);
        return true;
    }

    @Override
    public boolean has(long row) {
        return row <= size;
    }

    @Override
    public long size() {
        return size;
    }

    @Override
    public Value get(int column) {
        if (!owned) {
            buffer.moveTo(current);
        }
        return buffer.get(column);
    }

    @Override
    public boolean holdsResources() {
        return owned;
    }

    @Override
    public void close() {
        if (owned) {
            buffer.close();
        }
    }
}
