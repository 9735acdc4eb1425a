package org.sqlrite.engine.io;

import java.util.Arrays;

/** A file on the heap, in chunks so that growing copies no data and reading takes no lock. */
public final class MemoryFile implements StorageFile {
    private static final int CHUNK = 16 * 1024;

    private volatile byte[][] chunks = new byte[4][];
    private volatile long size;

    @Override
    public int read(long position, byte[] bytes, int offset, int length) {
        int total = (int) Math.max(0, Math.min(length, size - position));
        byte[][] all = chunks;
        for (int done = 0; done < total; ) {
            long at = position + done;
            int within = (int) (at % CHUNK);
            int step = Math.min(total - done, CHUNK - within);
            int index = (int) (at / CHUNK);
            byte[] chunk = index < all.length ? all[index] : null;
            if (chunk == null) {
                Arrays.fill(bytes, offset + done, offset + done + step, (byte) 0);
            } else {
                System.arraycopy(chunk, within, bytes, offset + done, step);
            }
            done += step;
        }
        return total;
    }

    @Override
    public void write(long position, byte[] bytes, int offset, int length) {
        byte[][] all = chunks;
        int needed = (int) ((position + length) / CHUNK) + 1;
        if (needed > all.length) {
            all = Arrays.copyOf(all, Math.max(needed, all.length * 2));
            chunks = all;
        }
        for (int done = 0; done < length; ) {
            long at = position + done;
            int within = (int) (at % CHUNK);
            int step = Math.min(length - done, CHUNK - within);
            int index = (int) (at / CHUNK);
            if (all[index] == null) {
                all[index] = new byte[CHUNK];
            }
            System.arraycopy(bytes, offset + done, all[index], within, step);
            done += step;
        }
        size = Math.max(size, position + length);
    }

    @Override
    public long size() {
        return size;
    }

    @Override
    public void truncate(long newSize) {
        if (newSize >= size) {
            return;
        }
        size = newSize;
        int last = (int) (newSize / CHUNK);
        byte[][] kept = Arrays.copyOf(chunks, last + 1);
        if (kept[last] != null) {
            Arrays.fill(kept[last], (int) (newSize % CHUNK), CHUNK, (byte) 0);
        }
        chunks = kept;
    }

    @Override
    public void sync() {}

    @Override
    public void close() {}
}
