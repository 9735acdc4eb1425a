package org.sqlrite.engine.io;

import java.io.IOException;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;

/**
 * The one descriptor that this class loader has of a file, and the locks on it.
 *
 * <pre>
 * the channel's lock  other class loaders, other JVMs, and the Rust engine on Windows, NFS and SMB
 * flock(2)            the Rust engine on Linux and macOS; and it survives the closing of other descriptors
 * </pre>
 *
 * Where the system makes one kind of lock out of the other, the two would exclude each other, so only one is taken:
 * flock on macOS, and the channel's on NFS and SMB. On SMB a flock would also forbid I/O through any other descriptor.
 *
 * <p>POSIX drops the channel's lock when the process closes <em>any</em> descriptor of the file. So a second opener in
 * this loader is turned away before it opens one, and one that finds the lock held by another loader keeps its
 * descriptor for its next attempt, and never closes it.
 */
final class LockedChannel {
    /** Past any data, since locks on Windows forbid I/O, and within the range that release 0.1.0 locks. */
    private static final long LOCKED_BYTE = Long.MAX_VALUE - 2;

    private static final Map<Object, Path> OPEN = new ConcurrentHashMap<>();
    private static final Map<Object, AsynchronousFileChannel> PARKED = new ConcurrentHashMap<>();

    final AsynchronousFileChannel channel;
    final Object key;

    private final String name;
    private final Path file;
    private final boolean writable;
    private final boolean nativeLock;
    private final Consumer<String> warnings;
    private @Nullable Flock flock;
    private boolean locked;
    private boolean parked;

    LockedChannel(String name, Path file, boolean writable, boolean nativeLock, Consumer<String> warnings)
            throws IOException {
        this.name = name;
        this.file = file;
        this.writable = writable;
        this.nativeLock = nativeLock;
        this.warnings = warnings;
        key = keyOf(file);
        if (OPEN.putIfAbsent(key, file) != null) {
            throw inUseHere(name);
        }
        try {
            AsynchronousFileChannel earlier = PARKED.remove(List.of(key, writable));
            channel = earlier != null
                    ? earlier
                    : DiskFile.channel(
                            file,
                            writable
                                    ? Set.of(StandardOpenOption.READ, StandardOpenOption.WRITE)
                                    : Set.of(StandardOpenOption.READ));
        } catch (IOException | RuntimeException | Error e) {
            OPEN.remove(key);
            throw e;
        }
    }

    /** The path under which this class loader opened the file, if it has it open. */
    static @Nullable Path openedAs(Path file) throws IOException {
        return OPEN.get(keyOf(file));
    }

    /** What all names of the file have in common. */
    static Object keyOf(Path file) throws IOException {
        BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
        if (!attributes.isRegularFile()) {
            throw new IOException("not a regular file");
        }
        return keyOf(file, attributes);
    }

    private static Object keyOf(Path file, BasicFileAttributes attributes) {
        return Objects.requireNonNullElse(attributes.fileKey(), file);
    }

    /** See {@link StorageFile#fingerprint}. */
    long fingerprint() {
        try {
            BasicFileAttributes now = Files.readAttributes(file, BasicFileAttributes.class);
            return key.equals(keyOf(file, now))
                    ? (now.lastModifiedTime().to(TimeUnit.NANOSECONDS) * 0x9E3779B97F4A7C15L
                                    & Long.MAX_VALUE
                                    & ~StorageFile.SIZE_BITS)
                            | Math.min(now.size(), StorageFile.SIZE_BITS)
                    : StorageFile.DETACHED;
        } catch (IOException e) {
            // A file that cannot be looked at may well be in its place.
            Path directory = file.getParent();
            boolean gone = Files.notExists(file) || (directory != null && Files.isRegularFile(directory));
            return gone ? StorageFile.DETACHED : StorageFile.SIZE_BITS;
        }
    }

    /** Locks the file against other programs. False only if another process holds a lock that conflicts. */
    boolean tryLock(boolean shared) throws IOException {
        if (locked) {
            return true;
        }
        boolean flocked = nativeLock && Flock.isAvailable();
        if (flocked && Flock.excludesRangeLocks() && tryFlock(shared)) {
            locked = flock != null;
            return locked;
        }
        FileLock range = tryLock(LOCKED_BYTE, 1, shared);
        if (range == null) {
            return false;
        }
        if (flocked
                && !Flock.excludesRangeLocks()
                && !NetworkFileSystems.emulatesFlock(NetworkFileSystems.typeOf(file))
                && tryFlock(shared)
                && flock == null) {
            range.release();
            return false;
        }
        locked = true;
        return true;
    }

    /** Locks a range, or returns null if another process has. Throws if another class loader has. */
    @Nullable
    FileLock tryLock(long position, long size, boolean shared) throws IOException {
        try {
            return channel.tryLock(position, size, shared);
        } catch (OverlappingFileLockException e) {
            parked = true;
            throw inUseHere(name);
        }
    }

    /** Says whether the system gave an answer, which is then in {@link #flock}. */
    private boolean tryFlock(boolean shared) {
        try {
            flock = Flock.tryLock(file, shared);
            return true;
        } catch (IOException | RuntimeException | LinkageError e) {
            warnings.accept("cannot take flock on '" + file + "' (" + e
                    + "); other JVMs are locked out, but the Rust engine is not");
            return false;
        }
    }

    void close() throws IOException {
        try {
            if (parked) {
                PARKED.put(List.of(key, writable), channel);
            } else {
                channel.close();
            }
        } finally {
            try {
                if (flock != null) {
                    flock.release();
                }
            } finally {
                OPEN.remove(key);
            }
        }
    }

    private static EngineException inUseHere(String name) {
        return new EngineException(
                ErrorKind.LOCKED,
                "database '" + name + "' is in use (this JVM already has it open, perhaps in another class loader)");
    }
}
