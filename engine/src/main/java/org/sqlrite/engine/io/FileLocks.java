package org.sqlrite.engine.io;

import java.io.IOException;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;

/**
 * Opens a file under three locks, each for a different rival.
 *
 * <pre>
 * a system property   other class loaders in this JVM
 * flock(2)            the Rust engine, on Linux, where the two kinds of lock ignore each other
 * the channel's lock  other JVMs, and the Rust engine on other systems
 * </pre>
 *
 * POSIX drops the channel's lock when the process closes <em>any</em> descriptor of the file. So a second opener in
 * this JVM must be turned away before it opens one, and system properties are the one table that all loaders share.
 */
final class FileLocks {
    private static final String CLAIM_PREFIX = "org.sqlrite.open.";

    private final String claim;
    private @Nullable Flock flock;

    private FileLocks(String claim) {
        this.claim = claim;
    }

    /** The path under which this JVM has the file open, if it does. */
    static @Nullable String openedAs(Path file) throws IOException {
        return System.getProperty(claimOf(file));
    }

    private static String claimOf(Path file) throws IOException {
        BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
        if (!attributes.isRegularFile()) {
            throw new IOException("not a regular file");
        }
        return CLAIM_PREFIX + Objects.requireNonNullElse(attributes.fileKey(), file);
    }

    static StorageFile open(String name, Path file, boolean shared, boolean nativeLock, Consumer<String> warnings)
            throws IOException {
        FileLocks locks = new FileLocks(claimOf(file));
        if (System.getProperties().putIfAbsent(locks.claim, file.toString()) != null) {
            throw inUseHere(name);
        }
        AsynchronousFileChannel channel = null;
        try {
            channel = DiskFile.channel(
                    file,
                    shared
                            ? Set.of(StandardOpenOption.READ)
                            : Set.of(StandardOpenOption.READ, StandardOpenOption.WRITE));
            if ((nativeLock && !locks.tryFlock(file, shared, warnings))
                    || channel.tryLock(0, Long.MAX_VALUE, shared) == null) {
                throw locked(name, shared);
            }
            return new DiskFile(name, channel, locks::release);
        } catch (IOException | RuntimeException e) {
            try {
                if (channel != null) {
                    channel.close();
                }
            } finally {
                locks.release();
            }
            if (e instanceof OverlappingFileLockException) {
                throw inUseHere(name);
            }
            throw e;
        }
    }

    /** False only if another process holds the lock. */
    private boolean tryFlock(Path file, boolean shared, Consumer<String> warnings) {
        if (!System.getProperty("os.name", "").equals("Linux")) {
            return true;
        }
        try {
            flock = Flock.tryLock(file, shared);
            return flock != null;
        } catch (IOException | RuntimeException | LinkageError e) {
            warnings.accept("cannot take flock on '" + file + "' (" + e
                    + "); other JVMs are locked out, but the Rust engine is not");
            return true;
        }
    }

    private void release() {
        try {
            if (flock != null) {
                flock.release();
            }
        } finally {
            System.getProperties().remove(claim);
        }
    }

    private static EngineException locked(String name, boolean shared) {
        String state = shared
                ? "is locked for writing by another process (read-only open blocked until the writer closes)"
                : "is in use (another process has it open; readers and writers are exclusive)";
        return new EngineException(ErrorKind.LOCKED, "database '" + name + "' " + state);
    }

    private static EngineException inUseHere(String name) {
        return new EngineException(
                ErrorKind.LOCKED,
                "database '" + name + "' is in use (this JVM already has it open, perhaps in another class loader)");
    }
}
