package org.sqlrite.engine.io;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.ClosedChannelException;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.attribute.FileAttribute;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.AbstractExecutorService;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;

/**
 * A file on disk. An interrupt closes a {@code FileChannel} for every thread, and {@code RandomAccessFile} has
 * neither positional reads nor {@code fdatasync}. An {@link AsynchronousFileChannel} has both and ignores interrupts;
 * given an executor that runs tasks on the calling thread, it is plain blocking I/O.
 */
final class DiskFile implements StorageFile {
    /** Windows serves these channels from a completion port, which needs real threads: the JDK's own. */
    private static final @Nullable ExecutorService EXECUTOR =
            System.getProperty("os.name", "").startsWith("Windows") ? null : new CallingThread();

    /** The JDK copies through a native buffer as large as the call and keeps it for the thread. */
    private static final int MAX_TRANSFER = 1 << 20;

    private final String name;
    private final AsynchronousFileChannel channel;
    private final @Nullable LockedChannel locks;
    private final AtomicBoolean closed = new AtomicBoolean();

    /** @param locks null for a temporary file */
    DiskFile(String name, AsynchronousFileChannel channel, @Nullable LockedChannel locks) {
        this.name = name;
        this.channel = channel;
        this.locks = locks;
    }

    static AsynchronousFileChannel channel(Path path, Set<? extends OpenOption> options, FileAttribute<?>... attributes)
            throws IOException {
        return AsynchronousFileChannel.open(path, options, EXECUTOR, attributes);
    }

    @Override
    public int read(long position, byte[] bytes, int offset, int length) {
        int done = 0;
        while (done < length) {
            ByteBuffer buffer = ByteBuffer.wrap(bytes, offset + done, Math.min(length - done, MAX_TRANSFER));
            int step = await("read", channel.read(buffer, position + done));
            if (step < 0) {
                break;
            }
            done += step;
        }
        return done;
    }

    @Override
    public void write(long position, byte[] bytes, int offset, int length) {
        for (int done = 0; done < length; ) {
            ByteBuffer buffer = ByteBuffer.wrap(bytes, offset + done, Math.min(length - done, MAX_TRANSFER));
            done += await("write", channel.write(buffer, position + done));
        }
    }

    private int await(String action, Future<Integer> transfer) {
        boolean interrupted = false;
        try {
            while (true) {
                try {
                    return transfer.get();
                } catch (InterruptedException e) {
                    interrupted = true;
                } catch (ExecutionException e) {
                    throw failure(action, name, Objects.requireNonNullElse(e.getCause(), e));
                }
            }
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    @Override
    public long size() {
        try {
            return channel.size();
        } catch (IOException e) {
            throw failure("measure", name, e);
        }
    }

    @Override
    public void truncate(long size) {
        try {
            channel.truncate(size);
        } catch (IOException e) {
            throw failure("truncate", name, e);
        }
    }

    @Override
    public void sync() {
        try {
            // fdatasync covers the size too; it leaves out only timestamps.
            channel.force(false);
        } catch (IOException e) {
            throw failure("sync", name, e);
        }
    }

    @Override
    public boolean tryLock() {
        try {
            return locks == null || locks.tryLock(false);
        } catch (IOException e) {
            throw failure("lock", name, e);
        }
    }

    @Override
    public long fingerprint() {
        return locks == null ? SIZE_BITS : locks.fingerprint();
    }

    @Override
    public void close() {
        if (closed.getAndSet(true)) {
            return;
        }
        try {
            if (locks == null) {
                channel.close();
            } else {
                locks.close();
            }
        } catch (IOException e) {
            throw failure("close", name, e);
        }
    }

    static EngineException failure(String action, String name, Throwable cause) {
        String what = "cannot " + action + " '" + name + "': ";
        if (cause instanceof ClosedChannelException) {
            return new EngineException(ErrorKind.CLOSED, what + "the file is closed", cause);
        }
        boolean full = !action.equals("read") && SystemErrors.isDiskFull(cause, name);
        return new EngineException(full ? ErrorKind.DISK_FULL : ErrorKind.IO, what + cause.getMessage(), cause);
    }

    private static final class CallingThread extends AbstractExecutorService {
        @Override
        public void execute(Runnable task) {
            task.run();
        }

        @Override
        public void shutdown() {}

        @Override
        public List<Runnable> shutdownNow() {
            return List.of();
        }

        @Override
        public boolean isShutdown() {
            return false;
        }

        @Override
        public boolean isTerminated() {
            return false;
        }

        @Override
        public boolean awaitTermination(long timeout, TimeUnit unit) {
            return false;
        }
    }
}
