package org.sqlrite.jdbc.internal.convert;

import java.sql.SQLException;
import org.sqlrite.jdbc.internal.Errors;

/** What Blob, Clob and Array share: each is a private copy in memory, with positions from 1, until it is freed. */
public abstract class LargeObject {
    private boolean freed;

    public abstract int size();

    public final void free() {
        freed = true;
    }

    public final long length() throws SQLException {
        if (freed) {
            throw Errors.misuse("the value was freed");
        }
        return size();
    }

    /** The offset of a position, which may be just past the end. */
    public final int offset(long position) throws SQLException {
        long length = length();
        if (position < 1 || position > length + 1) {
            throw Errors.invalid("a position in a value of length " + length, position);
        }
        return (int) position - 1;
    }

    /** The offset after a range, cut off at the end of the value. */
    public final int end(long position, long count) throws SQLException {
        Errors.checkNotNegative(count, "the length");
        int offset = offset(position);
        return offset + (int) Math.min(count, size() - offset);
    }

    /** The offset after a range, which must lie within the value. */
    final int exactEnd(long position, long count) throws SQLException {
        int end = end(position, count);
        if (end - offset(position) != count) {
            throw Errors.invalid("a length from position " + position + " in a value of length " + size(), count);
        }
        return end;
    }

    /** The offset at which a search starts; one that starts past the end finds nothing. */
    final int searchFrom(long position) throws SQLException {
        return offset(Math.min(position, length() + 1));
    }

    static void checkSlice(int offset, int count, int length) throws SQLException {
        if (offset < 0 || count < 0 || count > length - offset) {
            throw Errors.invalid("a range of data of length " + length, count + " from offset " + offset);
        }
    }
}
