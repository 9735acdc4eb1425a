package org.sqlrite.engine.io;

import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Field;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;

/**
 * The {@code -shm} file: 64-bit cells that several processes have mapped, and numbered locks that the system drops when
 * their process dies. One more lock, the door, is held by whoever is joining or leaving.
 */
public final class SharedMemory {
    public static final int CELLS = 2048;

    private static final int SIZE = CELLS * Long.BYTES;
    /** Each class loader that has the file open shares this lock, which shows a second one in the same JVM. */
    private static final long CLAIM = SIZE;

    private static final long DOOR = CLAIM + 1;
    private static final long FIRST_LOCK = DOOR + 1;
    private static final long DOOR_PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(30);
    private static final long PAUSE_NANOS = 500_000;
    private static final VarHandle LONGS = MethodHandles.byteBufferViewVarHandle(long[].class, ByteOrder.nativeOrder());

    /** Stands in for the mapping once the file is closed. */
    private static final ByteBuffer NOWHERE =
            ByteBuffer.allocateDirect(SIZE + Long.BYTES).alignedSlice(Long.BYTES);

    private final String database;
    private final Path file;
    private final long databaseKey;
    private final LockedChannel channel;
    /** Two threads must not try one lock at once: the JVM would take the second for another class loader. */
    private final ReentrantLock probing = new ReentrantLock();

    /** Only mapping needs it, but closing it would drop the locks. */
    private @Nullable FileChannel mapper;

    private volatile ByteBuffer cells = NOWHERE;
    private @Nullable FileLock door;

    private SharedMemory(String database, Path file, Object databaseKey) throws IOException {
        this.database = database;
        this.file = file;
        this.databaseKey = databaseKey.toString().hashCode();
        channel = new LockedChannel(database, file, true, false, warning -> {});
    }

    /** Opens the file beside the database, creating it if need be, and enters. */
    static SharedMemory open(String name, Path database) throws IOException {
        Object databaseKey = LockedChannel.keyOf(database);
        Path file = database.resolveSibling(database.getFileName() + "-shm");
        boolean interrupted = false;
        try {
            while (true) {
                Permissions.protectLike(file, database, true);
                SharedMemory memory = null;
                boolean mapped = false;
                try {
                    memory = new SharedMemory(name, file, databaseKey);
                    interrupted |= Thread.interrupted();
                    mapped = memory.map();
                    if (mapped) {
                        return memory;
                    }
                } catch (NoSuchFileException | ClosedByInterruptException tryAgain) {
                    if (Files.isSymbolicLink(file)) {
                        throw tryAgain;
                    }
                } finally {
                    if (memory != null && !mapped) {
                        memory.close(false);
                    }
                }
            }
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    /** False if the last process to leave has removed the file meanwhile. */
    private boolean map() throws IOException {
        if (!isInPlace()) {
            return false;
        } else if (channel.tryLock(CLAIM, 1, true) == null || !enter()) {
            throw new EngineException(
                    ErrorKind.LOCKED,
                    "database '" + database + "' is in use (another process is taking long to open or close it)");
        } else if (!isInPlace()) {
            return false;
        }
        FileChannel opened = FileChannel.open(file, StandardOpenOption.READ, StandardOpenOption.WRITE);
        mapper = opened;
        // A store into a hole would crash on a full disk.
        while (opened.size() < SIZE) {
            opened.write(ByteBuffer.allocate(SIZE - (int) opened.size()), opened.size());
        }
        cells = opened.map(FileChannel.MapMode.READ_WRITE, 0, SIZE);
        return true;
    }

    /** Gives the file its size back if somebody has cut it, since touching a cell past its end is a fault. */
    public void mend() {
        try {
            if (cells != NOWHERE && channel.channel.size() < SIZE) {
                new DiskFile(file.toString(), channel.channel, null).write(0, new byte[SIZE], 0, SIZE);
            }
        } catch (IOException e) {
            throw DiskFile.failure("measure", file.toString(), e);
        }
    }

    public boolean isInPlace() {
        return channel.fingerprint() != StorageFile.DETACHED;
    }

    /** A number for the database file that was at the path when this was opened. */
    public long databaseKey() {
        return databaseKey;
    }

    /** A number for this very file, which a copy of it does not have. */
    public long ownKey() {
        return channel.key.toString().hashCode();
    }

    public long get(int cell) {
        return (long) LONGS.getVolatile(cells, cell * Long.BYTES);
    }

    public void set(int cell, long value) {
        LONGS.setVolatile(cells, cell * Long.BYTES, value);
    }

    public boolean replace(int cell, long expected, long value) {
        return LONGS.compareAndSet(cells, cell * Long.BYTES, expected, value);
    }

    /** Returns the sum. */
    public long add(int cell, long amount) {
        return (long) LONGS.getAndAdd(cells, cell * Long.BYTES, amount) + amount;
    }

    /** Waits for the door, and says whether it came in time. */
    public boolean enter() {
        long start = System.nanoTime();
        while (door == null && System.nanoTime() - start < DOOR_PATIENCE_NANOS) {
            door = tryLock(DOOR, 1, false);
            if (door == null) {
                pause(PAUSE_NANOS);
            }
        }
        return door != null;
    }

    /** Sleeps, also on a thread that has been interrupted, which it stays. */
    public static void pause(long nanos) {
        boolean interrupted = Thread.interrupted();
        LockSupport.parkNanos(nanos);
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    /** Lets go of the door. */
    public void admitOthers() {
        release(door);
        door = null;
    }

    /** Takes a numbered lock until this is closed, unless another process has it. */
    public boolean tryHold(int number) {
        return tryLock(FIRST_LOCK + number, 1, false) != null;
    }

    /** Whether another process holds any of those locks, of which this one must hold none. */
    public boolean isHeld(int first, int count) {
        probing.lock();
        try {
            FileLock probe = tryLock(FIRST_LOCK + first, count, true);
            release(probe);
            return probe == null;
        } finally {
            probing.unlock();
        }
    }

    public long processId() {
        return Processes.OWN_ID;
    }

    public long processStart() {
        return Processes.OWN_START;
    }

    /** Whether that process has this file open. It has lost its locks if it also opened and closed it, as a copy does. */
    public boolean isOpenIn(long processId, long processStart) {
        return Processes.hasOpen(processId, processStart, channel.key);
    }

    private @Nullable FileLock tryLock(long position, long size, boolean shared) {
        try {
            return channel.tryLock(position, size, shared);
        } catch (IOException e) {
            throw DiskFile.failure("lock", file.toString(), e);
        }
    }

    private void release(@Nullable FileLock lock) {
        try {
            if (lock != null) {
                lock.release();
            }
        } catch (IOException e) {
            throw DiskFile.failure("unlock", file.toString(), e);
        }
    }

    /** Drops the locks. Whatever is stored from now on reaches no other process. */
    public void close(boolean delete) {
        ByteBuffer mapping = cells;
        cells = NOWHERE;
        try {
            try {
                unmapOnWindows(mapping);
                if (delete && isInPlace()) {
                    Files.delete(file);
                }
            } finally {
                channel.close();
                if (mapper != null) {
                    mapper.close();
                }
            }
        } catch (IOException e) {
            // Nothing in the file is of any worth, and the next opener starts it afresh.
        }
    }

    /** Elsewhere a mapped file can be deleted, so the mapping is left to the garbage collector. */
    private static void unmapOnWindows(ByteBuffer mapping) {
        if (mapping != NOWHERE && System.getProperty("os.name", "").startsWith("Windows")) {
            try {
                Class<?> unsafe = Class.forName("sun.misc.Unsafe");
                Field instance = unsafe.getDeclaredField("theUnsafe");
                instance.setAccessible(true);
                unsafe.getMethod("invokeCleaner", ByteBuffer.class).invoke(instance.get(null), mapping);
            } catch (ReflectiveOperationException | RuntimeException unavailable) {
                // The file then stays until a later opener removes it.
            }
        }
    }
}
