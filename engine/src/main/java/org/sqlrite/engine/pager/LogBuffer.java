package org.sqlrite.engine.pager;

import java.util.Arrays;

/** The bytes of the commit in progress, on their way to the WAL. */
final class LogBuffer {
    private static final int KEPT_BYTES = 28 * Frame.SIZE;
    private static final byte[] NONE = {};

    byte[] bytes = NONE;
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
            bytes = Arrays.copyOf(bytes, length + length / 2 + 2 * more);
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
        if (bytes.length > KEPT_BYTES) {
            // Or each of many open databases would keep a megabyte.
            bytes = NONE;
        }
        length = 0;
        boolean wrote = flushed;
        flushed = false;
        return wrote;
    }
}
