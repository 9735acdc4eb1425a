package org.sqlrite.engine.pager;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.io.Storage;
import org.sqlrite.engine.io.StorageFile;
import org.sqlrite.engine.io.UpgradableFile;

/**
 * The file of the write-ahead log. One thread at a time changes it; anyone may read a page or sync.
 *
 * <p>A stale piece with the current salt could be taken for part of a later commit, or for a sign of damage. And if new
 * commits reached the disk before a new header, a prefix of the old log could be replayed over a newer main file. So
 * nothing is appended until the header and the main file's stamp are durable, and the file holds no such piece past the
 * last commit.
 */
final class Wal {
    private static final int COPY_STEP = 1 << 16;
    /** A log gets room ahead once it is this long, and then a quarter of its length, up to the most. */
    private static final int RESERVING_FROM = 8 * Page.SIZE;

    private static final int MOST_RESERVED = 16 * Page.SIZE;

    final String path;

    private final Storage storage;
    private final String mainPath;
    private final MainFile main;
    private final SyncGuard guard;
    private final Consumer<String> warnings;
    private final LogBuffer buffer = new LogBuffer(this);
    private Storage.Access access;
    private volatile @Nullable StorageFile file;
    private volatile Log log = new FrameLog(WalHeader.fresh());
    private boolean headerWritten;
    /** The salt of the header in the file, or 0 if it has none. */
    private volatile int storedSalt;

    private boolean directorySynced;
    /** Whether appending is safe. Not at first: the last process may have died between a write and its sync. */
    private boolean ready;
    /** Where the file must be copied before any of it is cut off. */
    private @Nullable String keepAs;

    private boolean appended;
    /** The file's size when room was last reserved; 0 once it may have been cut. */
    private long reserved;

    Wal(
            Storage storage,
            String mainPath,
            MainFile main,
            Storage.Access access,
            SyncGuard guard,
            Consumer<String> warnings) {
        this.storage = storage;
        this.mainPath = mainPath;
        this.path = mainPath + "-wal";
        this.main = main;
        this.access = access;
        this.guard = guard;
        this.warnings = warnings;
    }

    /** Opens the file if there is one and that has not been done. Returns its size, or -1. */
    long openExisting() {
        if (file == null && storage.exists(path)) {
            file = access == Storage.Access.READ_ONLY
                    ? new UpgradableFile(storage, path, warnings)
                    : storage.open(path, access, warnings);
        }
        StorageFile opened = file;
        return opened == null ? -1 : opened.size();
    }

    /** Locks a file that was opened without, and any that is opened later. */
    boolean tryLock() {
        StorageFile opened = file;
        if (opened != null && !opened.tryLock()) {
            return false;
        }
        access = Storage.Access.READ_WRITE;
        return true;
    }

    void makeWritable() {
        if (file instanceof UpgradableFile shared) {
            shared.reopen(Storage.Access.READ_WRITE);
        } else if (file == null && storage.exists(path)) {
            throw new EngineException(
                    ErrorKind.LOCKED,
                    "another process has made the WAL '" + path
                            + "' since the database was opened with mode=ro; close those connections first");
        }
        access = Storage.Access.READ_WRITE;
    }

    StorageFile file() {
        return requireNonNull(file);
    }

    Log log() {
        return log;
    }

    int storedSalt() {
        return storedSalt;
    }

    boolean isReady() {
        return ready;
    }

    /** Whether it has fewer bytes than its commits take, or is no longer at its path. */
    boolean isCutOrDetached(boolean endIsKnown) {
        StorageFile opened = file;
        long now = opened == null ? StorageFile.SIZE_BITS : opened.fingerprint();
        return now == StorageFile.DETACHED || (endIsKnown && !log.isEmpty() && (now & StorageFile.SIZE_BITS) < log.end);
    }

    /** Goes over to the file that another process has made in the place of a deleted one. Nothing may be needed from this. */
    void reopenIfDetached() {
        if (isDetached()) {
            close();
            file = null;
            directorySynced = false;
            openExisting();
        }
    }

    boolean isToBeKept() {
        return keepAs != null;
    }

    boolean isDetached() {
        StorageFile opened = file;
        return opened != null && opened.fingerprint() == StorageFile.DETACHED;
    }

    /** An empty log with the header that is in the file; null if there is none, as when its creation was cut short. */
    @Nullable
    Log readHeader() {
        long size = openExisting();
        byte[] bytes = new byte[Log.START];
        if (size < 0 || (file().read(0, bytes, 0, Log.START) == size && Arrays.equals(bytes, new byte[Log.START]))) {
            return null;
        } else if (size < Log.START && !Arrays.equals(bytes, new byte[Log.START])) {
            throw WalHeader.damaged(path, "it does not start like a SQLRite WAL");
        }
        return RangeLog.isHeader(bytes) ? RangeLog.decode(bytes, path) : new FrameLog(WalHeader.decode(bytes, path));
    }

    /** Goes on from a log that was read from the file. If it has no commit, it gives way to one that suits the main file. */
    void use(@Nullable Log stored) {
        Log next = stored;
        if (next == null || next.isEmpty()) {
            next = main.header().version() == Header.EXTENDED
                    ? new RangeLog(main.stamp())
                    : stored instanceof FrameLog ? stored : new FrameLog(WalHeader.fresh());
        }
        headerWritten = stored != null && Arrays.equals(stored.header(), next.header());
        storedSalt = stored == null ? 0 : stored.salt();
        ready = false;
        log = next;
    }

    /**
     * Goes on after another process has written.
     *
     * @param leftReady whether that one left the file fit for appending
     * @param toBeKept whether nobody has yet made the copy that its recovery called for
     */
    void resume(boolean leftReady, boolean toBeKept) {
        keepAs = toBeKept && openExisting() > 0 ? keepAside("tail") : null;
        if (log.isEmpty()) {
            use(readHeader());
        }
        ready = leftReady && headerWritten;
    }

    /** Has the file copied before it is next written, and returns the name of the copy. */
    String keepAside(String reason) {
        byte[] start = new byte[COPY_STEP];
        CRC32C crc = new CRC32C();
        crc.update(start, 0, file().read(0, start, 0, start.length));
        keepAs = path + "." + reason + "-" + Long.toHexString((crc.getValue() + file().size()) & 0xFFFFFFFFL);
        return keepAs;
    }

    void copyAside() {
        String target = keepAs;
        if (target == null) {
            return;
        }
        storage.protectLike(target, path, true);
        try (StorageFile copy = storage.open(target, Storage.Access.CREATE, warnings)) {
            byte[] bytes = new byte[COPY_STEP];
            for (long at = 0; at < file().size(); at += bytes.length) {
                copy.write(at, bytes, 0, file().read(at, bytes, 0, bytes.length));
            }
            copy.sync();
        }
        storage.syncDirectory(target);
        keepAs = null;
    }

    /** Whether the file still starts as this left it. */
    boolean isOurs() {
        byte[] bytes = new byte[Log.START];
        return headerWritten && file().read(0, bytes, 0, Log.START) == Log.START && Arrays.equals(bytes, log.header());
    }

    /** Replaces whatever the file holds with an empty log, which is durable before there is a main file to go with it. */
    void create(Log empty) {
        copyAside();
        StorageFile stale = file;
        if (stale != null && stale.size() > 0) {
            stale.truncate(0);
        }
        log = empty;
        headerWritten = false;
        prepare(true);
    }

    private void prepare(boolean cutTail) {
        guard.check();
        copyAside();
        if (!directorySynced) {
            storage.protectLike(path, mainPath, true);
        }
        StorageFile opened = file;
        if (opened == null) {
            opened = storage.open(path, access == Storage.Access.UNLOCKED ? access : Storage.Access.CREATE, warnings);
            file = opened;
        }
        if (!headerWritten) {
            opened.write(0, log.header(), 0, Log.START);
            headerWritten = true;
            storedSalt = log.salt();
        }
        if (cutTail) {
            reserved = 0;
            opened.truncate(log.end);
        }
        sync();
        if (!directorySynced) {
            storage.syncDirectory(path);
            directorySynced = true;
        }
        ready = true;
    }

    /** Makes the main file's stamp durable, and the file fit for appending. */
    void makeReady() {
        main.ensureStamped(log.base);
        if (!ready) {
            prepare(true);
        }
    }

    void startCommit(Header database) {
        log.start(database);
        buffer.startAt(log.end);
        appended = false;
    }

    /**
     * Lengthens the file ahead of a commit that will be synced. A sync that must also record a new size costs half as
     * much again. Linux is slow at small writes into what one large write has cached, so this goes a page at a time.
     */
    void reserveRoom() {
        if (ready && log instanceof RangeLog && log.end >= RESERVING_FROM && log.end + Page.SIZE > reserved) {
            long wanted = log.end + Math.min(log.end / 4, MOST_RESERVED);
            reserved = file().size();
            try {
                for (; reserved < wanted; reserved += Page.SIZE) {
                    file().write(reserved, Page.ZEROS, 0, Page.SIZE);
                }
            } catch (EngineException failure) {
                // The commit itself may still fit.
                if (failure.kind() != ErrorKind.DISK_FULL) {
                    throw failure;
                }
            }
        }
    }

    /** Whether commits carry MVCC records. */
    boolean takesRecords() {
        return log instanceof FrameLog;
    }

    void appendRecord(byte[] body) {
        if (((FrameLog) log).admitRecords()) {
            headerWritten = false;
            ready = false;
        }
        appendPage(Frame.MVCC_RECORD, body, null);
    }

    /** See {@link Log#add}. */
    boolean appendPage(int page, byte[] image, byte @Nullable [] before) {
        if (!ready || log instanceof FrameLog) {
            // Reading a file never changes it, and neither does a transaction that changes no byte.
            if (before != null && Arrays.equals(image, 0, Page.SIZE, before, 0, Page.SIZE)) {
                return false;
            }
            makeReady();
        }
        return log.add(buffer, page, image, before);
    }

    void appendCommit(Header database, boolean headerChanged) {
        makeReady();
        log.finish(buffer, database, headerChanged, main.stamp());
        appended = true;
    }

    /** Where the commit that was appended ends. */
    long endOfCommit() {
        return appended ? buffer.position() : log.end;
    }

    /** Counts the commit, after which it cannot be abandoned. */
    void confirmCommit() {
        if (appended) {
            log.confirm(buffer.position());
        }
        buffer.finish();
    }

    /** Takes back a commit that failed. If the file cannot be cut now, it is before the next append. */
    void abandon(@Nullable Throwable cause) {
        if (buffer.finish()) {
            ready = false;
            try {
                prepare(true);
            } catch (EngineException e) {
                if (cause != null) {
                    cause.addSuppressed(e);
                }
            }
        }
    }

    void sync() {
        Log current = log;
        long covered = current.end;
        guard.sync(file());
        // Of two threads the one with less may come last, which only makes the figure more cautious.
        current.synced = covered;
    }

    /** Whether the file holds nothing but its header. */
    boolean isBare() {
        StorageFile opened = file;
        return opened == null || opened.size() <= Log.START;
    }

    /** Goes over to an empty log, once the main file durably holds all of the last. The file is not touched yet. */
    void retire(long clock) {
        log = main.header().version() == Header.EXTENDED
                ? new RangeLog(main.stamp())
                : new FrameLog(log instanceof FrameLog old ? old.walHeader().next(clock) : WalHeader.fresh());
        headerWritten = false;
        ready = false;
    }

    /**
     * Writes the header of the empty log.
     *
     * @param keepBytes if the file is no larger than this, it keeps its size and is overwritten in place
     */
    void reset(long keepBytes) {
        // The Rust engine appends at the end of the file.
        prepare(log instanceof FrameLog || file().size() > keepBytes);
    }

    void close() {
        StorageFile opened = file;
        if (opened != null) {
            opened.close();
        }
    }
}
