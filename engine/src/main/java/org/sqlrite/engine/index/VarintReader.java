package org.sqlrite.engine.index;

import org.sqlrite.engine.error.EngineException;

/** Reads the varints of an index cell, and reports damage instead of running past its end. */
public final class VarintReader {
    private byte[] bytes = {};
    private int position;
    private int limit;
    private int page;

    /** Moves to a range of bytes. The page number is only for the message if they are damaged. */
    public VarintReader open(byte[] source, int start, int end, int pageNumber) {
        bytes = source;
        position = start;
        limit = end;
        page = pageNumber;
        return this;
    }

    public long next() {
        long value = 0;
        for (int shift = 0; position < limit; shift += 7) {
            byte next = bytes[position++];
            value |= (long) (next & 0x7F) << shift;
            if (next >= 0) {
                return value;
            }
        }
        throw damaged();
    }

    /** The next number, which must be from 0 to {@code most}. */
    public int atMost(int most) {
        long value = next();
        if (value < 0 || value > most) {
            throw damaged();
        }
        return (int) value;
    }

    public int position() {
        return position;
    }

    private EngineException damaged() {
        return EngineException.corrupt(page, "a cell of a search index is malformed; run REINDEX");
    }
}
