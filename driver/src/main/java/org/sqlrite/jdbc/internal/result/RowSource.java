package org.sqlrite.jdbc.internal.result;

import org.sqlrite.engine.value.Value;

/** The rows behind a result set, numbered from 1. */
public interface RowSource {
    /** Goes to the row, or returns false if there are not that many. A stream goes only to its next row. */
    boolean moveTo(long row);

    /** Whether the row exists, without leaving the current one. A stream can tell only as far as its next row. */
    boolean has(long row);

    /** How many there are; for a stream, how many have been seen. */
    long size();

    /** A column, from 0, of the current row. */
    Value get(int column);

    /** Whether something of the engine's stays in use until {@link #close}. */
    boolean holdsResources();

    void close();
}
