package org.sqlrite.engine.io;

/** An open file. Any number of threads may read while one writes. An interrupt affects no call and stays set. */
public interface StorageFile extends AutoCloseable {
    /** The {@link #fingerprint} of a file that has been deleted, moved or replaced by another. */
    long DETACHED = -1;

    long SIZE_BITS = (1L << 44) - 1;
    /** Reads {@code length} bytes, or fewer if the file ends first, and returns how many. */
    int read(long position, byte[] bytes, int offset, int length);

    /** Writes all the bytes. A gap before them reads as zeros. */
    void write(long position, byte[] bytes, int offset, int length);

    long size();

    /** Shortens the file. A file that is no longer than {@code size} is left alone. */
    void truncate(long size);

    /** Returns once the contents and the size would survive a power loss. */
    void sync();

    /** Takes the exclusive lock of a file that was opened without one, and says whether it is now held. */
    default boolean tryLock() {
        return true;
    }

    /**
     * {@link #DETACHED}, or a number that changes when the file is written, as far as timestamps tell. Its {@link
     * #SIZE_BITS} are the size, or all set if that is not known.
     */
    default long fingerprint() {
        return SIZE_BITS;
    }

    /** Releases the file and its lock. Closing twice is harmless. */
    @Override
    void close();
}
