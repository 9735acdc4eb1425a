package org.sqlrite.engine.pager;

import org.sqlrite.engine.io.StorageFile;

/** Reads a part of the WAL from front to back, in large steps. */
final class LogWindow {
    private static final int STEP = 256 * 1024;

    byte[] bytes = {};

    private final StorageFile file;
    private final long limit;
    private long start;
    private int length;

    LogWindow(StorageFile file, long limit) {
        this.file = file;
        this.limit = limit == Long.MAX_VALUE ? file.size() : limit;
    }

    /** Where in {@link #bytes} that many bytes from the position are, or -1 if the part ends first. */
    int find(long position, int count) {
        if (position + count > limit) {
            return -1;
        }
        if (position < start || position + count > start + length) {
            int wanted = (int) Math.min(limit - position, Math.max(STEP, count));
            bytes = bytes.length < wanted ? new byte[wanted] : bytes;
            start = position;
            length = file.read(position, bytes, 0, wanted);
        }
        return position + count <= start + length ? (int) (position - start) : -1;
    }
}
