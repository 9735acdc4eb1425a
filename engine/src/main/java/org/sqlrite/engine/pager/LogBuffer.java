package org.sqlrite.engine.pager;

import java.util.Arrays;

/** The bytes of the commit in progress, on their way to the WAL. */
final class LogBuffer {
    /** A commit is written in pieces of about this size, so that the buffer stays small and in the processor's cache. */
    static final int PIECE_BYTES = 24 * Frame.SIZE;

    private static final int MOST_BYTES = PIECE_BYTES + 2 * Frame.SIZE;

    byte[] bytes = {};
    int length;

    private final Wal wal;
    /** Where the first of the bytes goes. */
    private long position;

    private boolean flushed;

    LogBuffer(Wal wal) {
        this.wal = wal;
    }

    void startAt(long start) {
        position = start;
        length = 0;
    }

    /** Where the next byte goes in the file. */
    long position() {
        return position + length;
    }

    /** Makes room for that many more bytes. */
    void ensure(int more) {
        if (length + more > bytes.length) {
            bytes = Arrays.copyOf(bytes, Math.min(MOST_BYTES, 2 * (length + more)));
        }
    }

    void flush() {
        long at = position;
        int count = length;
        // Noted first, because a write that fails may still have left something.
        flushed = true;
        position += count;
        length = 0;
        wal.file().write(at, bytes, 0, count);
    }

    /** Flushes, and makes all that is in the file durable. */
    void sync() {
        flush();
        wal.sync();
    }

    /** Ends the commit, and says whether any of it went to the file. */
    boolean finish() {

        length = 0;
        boolean wrote = flushed;
        flushed = false;
        return wrote;
    }
}
