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
 * The write-ahead log. Only the holder of the writer's turn changes it; anyone may read a frame or sync.
 *
 * <p>Checksums are not chained, so a stale frame with the current salt could be sealed into a later commit. And if new
 * frames reached the disk before a new header, a prefix of the old log could be replayed over a newer main file. So
 * nothing is appended until the header is durable and the file holds no such frame past the last commit.
 */
final class Wal {
    private static final int MAX_BATCH_BYTES = 255 * Frame.SIZE;
    private static final int KEPT_BATCH_BYTES = 28 * Frame.SIZE;
    private static final byte[] NO_BATCH = {};

    private final Storage storage;
    private final String path;
    private final SyncGuard guard;
    private final Consumer<String> warnings;
    private volatile @Nullable StorageFile file;
    private WalHeader header = WalHeader.fresh();
    private boolean headerWritten;
    private boolean directorySynced;
    /** Whether appending is safe. Not at first: the last process may have died between a write and its sync. */
    private boolean ready;

    private volatile int committed;
    /** Frames of the commit in progress that are in the file. */
    private int flushed;

    private byte[] batch = NO_BATCH;
    private int batched;

    private final CRC32C crc = new CRC32C();
    private boolean extended;
    /** Whether the commit in progress has a frame that could be torn with no sign. */
    private boolean fragile;

    Wal(Storage storage, String path, SyncGuard guard, Consumer<String> warnings) {
        this.storage = storage;
        this.path = path;
        this.guard = guard;
        this.warnings = warnings;
    }

    static long position(int frame) {
        return WalHeader.SIZE + (long) frame * Frame.SIZE;
    }

    /** Opens and locks the file if there is one, and returns its size, or -1. */
    long openExisting(boolean readOnly) {
        if (!storage.exists(path)) {
            return -1;
        }
        StorageFile opened = readOnly
                ? new UpgradableFile(storage, path, warnings)
                : storage.open(path, Storage.Access.READ_WRITE, warnings);
        file = opened;
        return opened.size();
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
    }

    Recovery recover(StorageFile main) {
        StorageFile log = file;
        WalHeader stored = log == null ? null : WalHeader.read(log, path);
        if (log == null || stored == null) {
            return new Recovery();
        }
        header = stored;
        headerWritten = true;
        Recovery recovery = Recovery.of(log, stored, main, path);
        committed = recovery.frames();
        return recovery;
    }

    /** Replaces whatever the file holds with an empty log, for a new database. */
    void create() {
        StorageFile stale = file;
        if (stale != null && stale.size() > 0) {
            stale.truncate(0);
        }
        prepare(true);
    }

    int frames() {
        return committed;
    }

    long clock() {
        return header.clock();
    }

    /** Returns false if the file ends before the frame does. */
    boolean read(int frame, byte[] image) {
        return requireNonNull(file).read(position(frame) + Frame.BODY, image, 0, Page.SIZE) == Page.SIZE;
    }

    private void prepare(boolean cutTail) {
        guard.check();
        StorageFile log = file;
        if (log == null) {
            log = storage.open(path, Storage.Access.CREATE, warnings);
            file = log;
        }
        if (!headerWritten) {
            header.write(log);
            headerWritten = true;
        }
        if (cutTail) {
            log.truncate(position(committed));
        }
        guard.sync(log);
        if (!directorySynced) {
            storage.syncDirectory(path);
            directorySynced = true;
        }
        ready = true;
    }

    void startCommit(Header database) {
        extended = database.version() == Header.EXTENDED;
        fragile = false;
        crc.reset();
    }

    void appendPage(int page, byte[] image) {
        if (page == Frame.MVCC_RECORD && header.version() < WalHeader.CURRENT_VERSION) {
            // An older reader must refuse this log rather than skip the record.
            header = new WalHeader(WalHeader.CURRENT_VERSION, header.salt(), header.checkpoints(), header.clock());
            headerWritten = false;
            ready = false;
        }
        int at = reserve();
        System.arraycopy(image, 0, batch, at + Frame.BODY, Page.SIZE);
        Frame.seal(batch, at, page, 0, header.salt());
        if (extended) {
            crc.update(batch, at, Frame.SIZE);
        } else if (!fragile) {
            fragile = Frame.hasUnseenSector(batch, at, position(committed + flushed) + at);
        }
    }

    /** Seals the frames appended since the last commit and writes them, in one call unless they pass a megabyte. */
    void appendCommit(Header database) {
        if (fragile) {
            // Recovery could not tell whether these frames are whole, so they must be before the commit frame exists.
            flush();
            sync();
        }
        int at = reserve();
        Arrays.fill(batch, at + Frame.BODY, at + Frame.SIZE, (byte) 0);
        database.encode(batch, at + Frame.BODY);
        if (extended) {
            crc.update(batch, at + Frame.BODY, Header.BYTES);
            Page.putInt(batch, at + Frame.CRC, (int) crc.getValue());
        }
        Frame.seal(batch, at, 0, database.pageCount(), header.salt());
        flush();
    }

    /** Counts the frames up to the commit frame as committed, after which they cannot be abandoned. */
    void confirmCommit() {
        committed += flushed;
        flushed = 0;
        if (batch.length > KEPT_BATCH_BYTES) {
            // Or each of many open databases would keep a megabyte.
            batch = NO_BATCH;
        }
    }

    private int reserve() {
        if (!ready) {
            prepare(true);
        }
        if (batched == MAX_BATCH_BYTES) {
            flush();
        } else if (batched == batch.length) {
            batch = Arrays.copyOf(batch, Math.min(MAX_BATCH_BYTES, 2 * batched + 4 * Frame.SIZE));
        }
        batched += Frame.SIZE;
        return batched - Frame.SIZE;
    }

    private void flush() {
        long at = position(committed + flushed);
        int length = batched;
        // Counted first, because a write that fails may still have left something.
        flushed += length / Frame.SIZE;
        batched = 0;
        requireNonNull(file).write(at, batch, 0, length);
    }

    /** Takes back the frames of a commit that failed. If the file cannot be cut now, it is before the next append. */
    void abandon(@Nullable Throwable cause) {
        batched = 0;
        batch = NO_BATCH;
        if (flushed > 0) {
            flushed = 0;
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
        guard.sync(requireNonNull(file));
    }

    /** Whether the file holds nothing but its header. */
    boolean isBare() {
        StorageFile log = file;
        return log == null || log.size() <= WalHeader.SIZE;
    }

    /**
     * Empties the log, once the main file durably holds all of it.
     *
     * @param keepFrames if the log has no more frames than this, the file keeps its size and is overwritten in place
     */
    void reset(long clock, long keepFrames) {
        if (!ready) {
            prepare(true);
        }
        boolean cut = committed > keepFrames;
        header = header.next(clock);
        headerWritten = false;
        ready = false;
        committed = 0;
        prepare(cut);
    }

    void close() {
        StorageFile log = file;
        if (log != null) {
            log.close();
        }
    }
}
