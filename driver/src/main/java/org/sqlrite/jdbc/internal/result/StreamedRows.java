package org.sqlrite.jdbc.internal.result;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.Cursor;
import org.sqlrite.engine.value.Value;

/** Rows that the engine computes as they are asked for. Looking ahead keeps a copy of the current one. */
public final class StreamedRows implements RowSource {
    private final Cursor cursor;
    private final long limit;
    private long fetched;
    private boolean ended;
    private Value @Nullable [] held;

    public StreamedRows(Cursor cursor, long limit) {
        this.cursor = cursor;
        this.limit = limit;
    }

    @Override
    public boolean moveTo(long row) {
        held = null;
        return row <= fetched || fetch();
    }

    @Override
    public boolean has(long row) {
        if (row <= fetched || ended) {
            return row <= fetched;
        }
        if (fetched > 0) {
            Value[] copy = new Value[cursor.columns().size()];
            Arrays.setAll(copy, column -> cursor.get(column).copy());
            held = copy;
        }
        return fetch();
    }

    private boolean fetch() {
        if (!ended && fetched < limit && cursor.next()) {
            fetched++;
            return true;
        }
        close();
        return false;
    }

    @Override
    public long size() {
        return fetched;
    }

    @Override
    public Value get(int column) {
        return held == null ? cursor.get(column) : held[column];
    }

    @Override
    public boolean holdsResources() {
        return !ended;
    }

    @Override
    public void close() {
        if (!ended) {
            ended = true;
            cursor.close();
        }
    }
}
