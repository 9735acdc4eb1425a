package org.sqlrite.engine.io;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A file system. Every byte that the engine reads or writes goes through one. Failures are unchecked. */
public interface Storage {
    /** How a file is opened, and so how it is locked. */
    enum Access {
        /** The file must exist. The lock is shared. */
        READ_ONLY,
        /** The file must exist. The lock is exclusive. */
        READ_WRITE,
        /** A missing file is created empty. The lock is exclusive. */
        CREATE,
        /** The file must exist. It can be written, and is not locked until {@link StorageFile#tryLock} is called. */
        UNLOCKED
    }

    /**
     * Opens a file and locks it until it is closed, without waiting.
     *
     * @param warnings told when the lock is weaker than was asked for
     */
    StorageFile open(String path, Access access, Consumer<String> warnings);

    boolean exists(String path);

    /** Whether the file exists, and this process may not write it. */
    default boolean isWriteProtected(String path) {
        return false;
    }

    /**
     * Call before opening a file that will hold the data of {@code model}. It is created with that file's permissions,
     * or loses those that the model lacks.
     */
    default void protectLike(String path, String model, boolean create) {}

    /**
     * Opens the memory that the processes on a database share, and {@linkplain SharedMemory#enter enters} it.
     *
     * @param create whether a missing database is first created, empty
     * @param obstacle told the reason if the database cannot be shared, in which case the result is null
     */
    default @Nullable SharedMemory share(String path, boolean create, Consumer<String> obstacle) {
        return null;
    }

    /** Removes the file, if there is one. */
    void delete(String path);

    /** Makes the creation or removal of the file at {@code path} survive a power loss. */
    void syncDirectory(String path);

    /** An empty file that only this user can read and that is gone once closed. */
    StorageFile temporary();

    /**
     * A path to the same file that is equal for all of its names, before and after the file is created. Hard links
     * are recognised while the file is open.
     */
    String identity(String path);
}
