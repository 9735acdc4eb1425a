package org.sqlrite.engine.io;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;

/** The operating system's files. */
public final class DiskStorage implements Storage {
    private static final int MAX_LINKS = 40;

    private final boolean nativeLocks;
    private volatile @Nullable Path databaseDirectory;

    /** @param nativeLocks whether to take the {@code flock} that the Rust engine respects */
    public DiskStorage(boolean nativeLocks) {
        this.nativeLocks = nativeLocks;
    }

    @Override
    public StorageFile open(String path, Access access, Consumer<String> warnings) {
        try {
            Path file = resolve(Path.of(path).toAbsolutePath(), 0);
            if (access == Access.CREATE) {
                Permissions.createIfMissing(file);
            }
            StorageFile opened = open(path, file, access, warnings);
            if (access != Access.READ_ONLY) {
                databaseDirectory = file.getParent();
            }
            return opened;
        } catch (IOException | InvalidPathException e) {
            throw cannotOpen(path, e);
        }
    }

    private StorageFile open(String name, Path file, Access access, Consumer<String> warnings) throws IOException {
        boolean readOnly = access == Access.READ_ONLY;
        LockedChannel locks = new LockedChannel(name, file, !readOnly, nativeLocks, warnings);
        try {
            if (access != Access.UNLOCKED && !locks.tryLock(readOnly)) {
                throw Refusals.inUse(name, readOnly);
            }
            return new DiskFile(name, locks.channel, locks);
        } catch (IOException | RuntimeException | Error e) {
            locks.close();
            throw e;
        }
    }

    @Override
    public boolean isWriteProtected(String path) {
        return exists(path) && !Files.isWritable(Path.of(path));
    }

    @Override
    public void protectLike(String path, String model, boolean create) {
        try {
            Permissions.protectLike(resolve(Path.of(path).toAbsolutePath(), 0), Path.of(model), create);
        } catch (IOException | InvalidPathException e) {
            throw cannotOpen(path, e);
        }
    }

    @Override
    public @Nullable SharedMemory share(String path, boolean create, Consumer<String> obstacle) {
        try {
            Path file = Path.of(identity(path));
            if (create) {
                Permissions.createIfMissing(file);
            }
            String network = NetworkFileSystems.typeOf(file);
            if (network == null) {
                return SharedMemory.open(path, file);
            }
            obstacle.accept("it is on a network file system (" + network + "), where processes share no memory");
        } catch (IOException | UnsupportedOperationException e) {
            obstacle.accept("its -shm file cannot be opened (" + reason(e) + ")");
        } catch (EngineException e) {
            if (e.kind() != ErrorKind.IO) {
                throw e;
            }
            obstacle.accept(String.valueOf(e.getMessage()));
        }
        return null;
    }

    private static EngineException cannotOpen(String path, Exception cause) {
        boolean full = SystemErrors.isDiskFull(cause, path);
        return new EngineException(
                full ? ErrorKind.DISK_FULL : ErrorKind.CANNOT_OPEN,
                "cannot open '" + path + "': " + reason(cause),
                cause);
    }

    private static String reason(Exception cause) {
        return cause instanceof NoSuchFileException
                ? "no such file or directory"
                : cause instanceof AccessDeniedException ? "permission denied" : String.valueOf(cause.getMessage());
    }

    @Override
    public boolean exists(String path) {
        try {
            return Files.exists(Path.of(path));
        } catch (InvalidPathException e) {
            throw cannotOpen(path, e);
        }
    }

    @Override
    public void delete(String path) {
        try {
            Files.deleteIfExists(Path.of(path));
        } catch (IOException | InvalidPathException e) {
            throw DiskFile.failure("delete", path, e);
        }
    }

    @Override
    public void syncDirectory(String path) {
        Path directory = requireNonNull(Path.of(identity(path)).getParent());
        AsynchronousFileChannel channel;
        try {
            channel = DiskFile.channel(directory, Set.of(StandardOpenOption.READ));
        } catch (IOException e) {
            // Windows cannot open a directory, and elsewhere one may be writable but not readable.
            return;
        }
        try (channel) {
            channel.force(true);
        } catch (IOException e) {
            // Some network and user-space file systems have no such call.
            if (!SystemErrors.isSyncUnsupported(e)) {
                throw DiskFile.failure("sync", directory.toString(), e);
            }
        }
    }

    /** Tries {@code java.io.tmpdir}, then the database's directory, then the heap for as long as the budget allows. */
    @Override
    public StorageFile temporary() {
        try {
            return temporaryOnDisk();
        } catch (EngineException noDirectory) {
            return new DeferredFile(this::temporaryOnDisk, Reservation.large(Long.MAX_VALUE));
        }
    }

    private StorageFile temporaryOnDisk() {
        String directory = System.getProperty("java.io.tmpdir", ".");
        StorageFile file = temporaryIn(directory);
        Path fallback = databaseDirectory;
        if (file == null && fallback != null) {
            file = temporaryIn(fallback.toString());
        }
        if (file == null) {
            throw new EngineException(
                    ErrorKind.DISK_FULL,
                    "the statement needs a temporary file, and none can be created in '" + directory + "'"
                            + (fallback == null ? "" : " or in '" + fallback + "'")
                            + "; set java.io.tmpdir to a directory that can be written");
        }
        return file;
    }

    private static @Nullable StorageFile temporaryIn(String directory) {
        // CREATE_NEW follows no link, and on Unix DELETE_ON_CLOSE unlinks at once, so even a kill leaves nothing.
        Set<StandardOpenOption> options = Set.of(
                StandardOpenOption.CREATE_NEW,
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
        try {
            String name =
                    "sqlrite-" + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".tmp";
            Path file = Path.of(directory, name);
            AsynchronousFileChannel channel =
                    file.getFileSystem().supportedFileAttributeViews().contains("posix")
                            ? DiskFile.channel(
                                    file,
                                    options,
                                    PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")))
                            : DiskFile.channel(file, options);
            return new DiskFile(file.toString(), channel, null);
        } catch (IOException | InvalidPathException e) {
            return null;
        }
    }

    @Override
    public String identity(String path) {
        try {
            Path file = resolve(Path.of(path).toAbsolutePath(), 0);
            Path opened = Files.exists(file) ? LockedChannel.openedAs(file) : null;
            return (opened != null ? opened : file).toString();
        } catch (IOException | InvalidPathException e) {
            throw cannotOpen(path, e);
        }
    }

    /** The real path, also of a missing file and of a link to one. */
    private static Path resolve(Path path, int links) throws IOException {
        Path parent = path.getParent();
        if (parent == null || Files.exists(path)) {
            return path.toRealPath();
        }
        if (!Files.isSymbolicLink(path)) {
            return resolve(parent, links).resolve(path.getFileName());
        }
        if (links == MAX_LINKS) {
            throw new IOException("too many levels of symbolic links");
        }
        return resolve(parent.resolve(Files.readSymbolicLink(path)), links + 1);
    }
}
