package org.sqlrite.engine.pager;

import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.io.StorageFile;

/**
 * Stops all writing after a failed sync. The system may have dropped the unwritten data and may report success the
 * next time, so only reading the files again can tell what they hold.
 */
final class SyncGuard {
    /** Of two syncs of one file that overlap, only one may be told of an error. */
    private final ReentrantLock lock = new ReentrantLock();

    private volatile @Nullable Throwable failure;

    void sync(StorageFile file) {
        lock.lock();
        try {
            check();
            try {
                file.sync();
            } catch (RuntimeException | Error e) {
                failure = e;
                throw e;
            }
        } finally {
            lock.unlock();
        }
    }

    void fail(Throwable cause) {
        if (failure == null) {
            failure = cause;
        }
    }

    boolean hasFailed() {
        return failure != null;
    }

    void check() {
        Throwable cause = failure;
        if (cause != null) {
            throw new EngineException(
                    ErrorKind.IO,
                    "the database takes no more writes until it is reopened, because of: " + cause.getMessage(),
                    cause);
        }
    }
}
