package org.sqlrite.engine.io;

import java.util.function.Supplier;

/** A temporary file that stays on the heap until it outgrows a limit or its share of the budget. It never syncs. */
public final class DeferredFile implements StorageFile {
    private final Supplier<StorageFile> destination;
    private final Reservation memory;
    private volatile StorageFile file = new MemoryFile();
    private boolean moved;

    public DeferredFile(Storage storage, long memoryLimit) {
        this(storage::temporary, Reservation.small(memoryLimit));
    }

    DeferredFile(Supplier<StorageFile> destination, Reservation memory) {
        this.destination = destination;
        this.memory = memory;
    }

    @Override
    public int read(long position, byte[] bytes, int offset, int length) {
        return file.read(position, bytes, offset, length);
    }

    @Override
    public void write(long position, byte[] bytes, int offset, int length) {
        if (!moved && !memory.covers(position + length)) {
            moveToStorage();
        }
        file.write(position, bytes, offset, length);
    }

    private void moveToStorage() {
        StorageFile target = destination.get();
        try {
            byte[] buffer = new byte[64 * 1024];
            for (long at = 0; at < file.size(); at += buffer.length) {
                target.write(at, buffer, 0, file.read(at, buffer, 0, buffer.length));
            }
        } catch (RuntimeException | Error e) {
            target.close();
            throw e;
        }
        file = target;
        moved = true;
        memory.release();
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
        memory.release();
        file.close();
    }
}
