package org.sqlrite.engine.io;

import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Consumer;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;

/** A file that is opened for reading, and can be opened again for writing while threads are reading it. */
public final class UpgradableFile implements StorageFile {
    private static final int RELOCK_ATTEMPTS = 200;
    private static final long RELOCK_PAUSE_NANOS = 5_000_000;

    private final Storage storage;
    private final String path;
    private final Consumer<String> warnings;
    private final ReentrantReadWriteLock lock = new ReentrantReadWriteLock();
    private volatile StorageFile file;

    public UpgradableFile(Storage storage, String path, Consumer<String> warnings) {
        this.storage = storage;
        this.path = path;
        this.warnings = warnings;
        file = storage.open(path, Storage.Access.READ_ONLY, warnings);
    }

    /**
     * Opens the file with other access, or throws and leaves it open for reading. It is unlocked for a moment, so the
     * caller must have another way to keep writers out.
     */
    public void reopen(Storage.Access access) {
        lock.writeLock().lock();
        try {
            file.close();
            file = storage.open(path, access, warnings);
        } catch (EngineException refused) {
            relock(refused);
            throw refused;
        } finally {
            lock.writeLock().unlock();
        }
    }

    /** A rival that took the lock in that moment soon finds that it cannot go on, and lets go. */
    private void relock(EngineException refused) {
        for (int attempt = 1; ; attempt++) {
            try {
                file = storage.open(path, Storage.Access.READ_ONLY, warning -> {});
                return;
            } catch (EngineException e) {
                if (e.kind() != ErrorKind.LOCKED || attempt == RELOCK_ATTEMPTS) {
                    refused.addSuppressed(e);
                    return;
                }
                LockSupport.parkNanos(RELOCK_PAUSE_NANOS);
            }
        }
    }

    @Override
    public int read(long position, byte[] bytes, int offset, int length) {
        lock.readLock().lock();
        try {
            return file.read(position, bytes, offset, length);
        } finally {
            lock.readLock().unlock();
        }
    }

    @Override
    public void write(long position, byte[] bytes, int offset, int length) {
        file.write(position, bytes, offset, length);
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
    public void sync() {
        file.sync();
    }

    @Override
    public boolean tryLock() {
        return file.tryLock();
    }

    @Override
    public long fingerprint() {
        return file.fingerprint();
    }

    @Override
    public void close() {
        file.close();
    }
}
