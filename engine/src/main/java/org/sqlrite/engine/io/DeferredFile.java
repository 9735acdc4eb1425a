package org.sqlrite.engine.io;

/** A temporary file that stays on the heap until it outgrows a limit. It never syncs. */
public final class DeferredFile implements StorageFile {
    private final Storage storage;
    private final long memoryLimit;
    private volatile StorageFile file = new MemoryFile();
    private boolean moved;

    public DeferredFile(Storage storage, long memoryLimit) {
        this.storage = storage;
        this.memoryLimit = memoryLimit;
    }

    @Override
    public int read(long position, byte[] bytes, int offset, int length) {
        return file.read(position, bytes, offset, length);
    }

    @Override
    public void write(long position, byte[] bytes, int offset, int length) {
        if (!moved && position + length > memoryLimit) {
            moveToStorage();
        }
        file.write(position, bytes, offset, length);
    }

    private void moveToStorage() {
        StorageFile target = storage.temporary();
        try {
            byte[] buffer = new byte[64 * 1024];
            for (long at = 0; at < file.size(); at += buffer.length) {
                target.write(at, buffer, 0, file.read(at, buffer, 0, buffer.length));
            }
        } catch (RuntimeException e) {
            target.close();
            throw e;
        }
        file = target;
        moved = true;
    }

    @Override
    public long size() {
        return file.size();
    }

    @Override
    public void truncate(long size) {
        file.truncate(size);
    }

    @Override
    public void sync() {}

    @Override
    public void close() {
        file.close();
    }
}
