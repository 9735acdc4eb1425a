package org.sqlrite.engine.pager;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.EngineLog;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.io.MemoryFile;
import org.sqlrite.engine.io.Storage;
import org.sqlrite.engine.io.StorageFile;
import org.sqlrite.engine.io.UpgradableFile;

/**
 * An open database file with its WAL: any number of snapshots, and one writer at a time.
 *
 * <pre>
 * begin -> edit pages -> append frames -> pass the turn -> shared sync -> visible
 *                             |
 *        checkpoint: sync WAL -> pages to main file -> sync -> header, size -> sync -> new salt -> sync
 * </pre>
 *
 * <p>Why a crash loses nothing that was promised: a commit exists once its last frame is valid along with all before
 * it, so it is whole or absent. The main file is written only with pages that a durable WAL also holds, so whatever a
 * crash leaves there is covered by replay. The WAL is emptied only once the main file is durable, and is appended to
 * only once that emptying is durable.
 */
public final class Pager implements AutoCloseable {
    /** How to open the file. */
    public enum Mode {
        READ_ONLY,
        /** Read only, and take a file that was cut short as far as it goes. */
        SALVAGE,
        READ_WRITE,
        /** Read and write, creating the file if it is missing. */
        CREATE
    }

    private static final int DEFAULT_CACHE_PAGES = 16_384;
    private static final int TEMPORARY_CACHE_PAGES = 1024;
    private static final int DEFAULT_AUTO_CHECKPOINT = 100;
    private static final int MIN_REUSED_FRAMES = 1024;

    private final Storage storage;
    private final String path;

    private final List<String> warnings = new CopyOnWriteArrayList<>();
    private final SyncGuard guard = new SyncGuard();
    private final WriterQueue writers = new WriterQueue();
    private final AtomicLong clock = new AtomicLong();
    private final AtomicBoolean closed = new AtomicBoolean();
    private final StorageFile file;
    /** Whether the database was new and opened read-only, so that a stand-in took the place of its file. */
    private final boolean unborn;

    private final MainFile main;
    private final Wal wal;
    private final PageCache cache;
    private final Timeline timeline;
    private volatile boolean readOnly;
    private volatile int dirtyPages;
    private volatile int autoCheckpoint = DEFAULT_AUTO_CHECKPOINT;
    private volatile boolean written;
    /** Whether a sync failed in an automatic checkpoint and no caller has been told. */
    private volatile boolean failureUnreported;
    /** After a failed automatic checkpoint, the size of the WAL at which to try again. */
    private long retryCheckpointAt;

    private Pager(Storage storage, String path, Mode mode, int newFileVersion) {
        this.storage = storage;
        this.path = path;
        readOnly = mode == Mode.READ_ONLY || mode == Mode.SALVAGE;
        // Every name of the file must lead to the same WAL.
        wal = new Wal(storage, storage.identity(path) + "-wal", guard, warnings::add);
        file = readOnly
                ? new UpgradableFile(storage, path, warnings::add)
                : storage.open(
                        path, mode == Mode.CREATE ? Storage.Access.CREATE : Storage.Access.READ_WRITE, warnings::add);
        try {
            long walSize = wal.openExisting(readOnly);
            boolean isNew = file.size() == 0 || (walSize == WalHeader.SIZE && MainFile.isPartlyCreated(file));
            StorageFile contents = isNew ? create(newFileVersion, walSize) : file;
            Header stored = MainFile.readHeader(contents, path);
            Recovery recovery = isNew ? new Recovery() : wal.recover(contents);
            Header header = Objects.requireNonNullElse(recovery.header(), stored);
            main = new MainFile(contents, guard);
            unborn = isNew && readOnly;
            header.validate();
            if (header.pageCount() > (long) main.pages() + recovery.frames()) {
                if (mode != Mode.SALVAGE) {
                    throw PageCache.missing(main.pages());
                }
                int left = main.pages() + recovery.frames();
                warnings.add(
                        "the file has been cut short: it has " + main.pages() + " of " + header.pageCount() + " pages");
                header = new Header(
                        header.version(), left, header.schemaRoot(), header.freelistHead(), header.userVersion());
            }
            cache = new PageCache(storage, main, wal);
            for (int frame = 0; frame < recovery.frames(); frame++) {
                int page = recovery.page(frame);
                if (page > 0 && page < header.pageCount()) {
                    cache.install(new PageVersion(page, 0, frame), null, List.of());
                }
            }
            if (mode != Mode.SALVAGE && Freelist.leadsPastTheEnd(header, page -> cache.read(page, 0))) {
                header = header.withLostFreelist();
            }
            timeline = new Timeline(header, wal::sync);
            clock.set(Math.max(wal.clock(), recovery.clock()));
        } catch (RuntimeException | Error e) {
            closeFiles();
            throw e;
        }
        setCachePages(DEFAULT_CACHE_PAGES);
    }

    /**
     * Opens and locks a database. No file is changed until the first commit, unless the database is new. An empty file
     * counts as new.
     *
     * @param newFileVersion the format of a new database: 4 or {@link Header#EXTENDED}
     */
    public static Pager open(Storage storage, String path, Mode mode, int newFileVersion) {
        if (newFileVersion != 4 && newFileVersion != Header.EXTENDED) {
            throw new EngineException(ErrorKind.MISUSE, "a new database cannot have format version " + newFileVersion);
        }
        return new Pager(storage, path, mode, newFileVersion);
    }

    /** A private database in the extended format, in memory while it is small, that is never synced. */
    public static Pager temporary(Storage storage) {
        Pager pager = new Pager(new TemporaryStorage(storage), "temp", Mode.CREATE, Header.EXTENDED);
        pager.setCachePages(TEMPORARY_CACHE_PAGES);
        return pager;
    }

    /** An empty store for temporary trees. {@link Transaction#rollback} frees it. */
    public static Transaction scratch(Storage storage) {
        return new PrivateTransaction(storage, null);
    }

    /**
     * Trades the shared locks of a read-only database for exclusive ones, or throws and stays as it was. A writer needs
     * both files, so taking one at a time lets none in. One thread at a time may call this.
     */
    public void makeWritable() {
        if (!readOnly || !(file instanceof UpgradableFile shared)) {
            return;
        }
        shared.reopen(Storage.Access.READ_WRITE);
        try {
            wal.makeWritable();
        } catch (EngineException refused) {
            shared.reopen(Storage.Access.READ_ONLY);
            throw refused;
        }
        if (unborn) {
            createFiles(MainFile.newDatabase(timeline.latest().header.version()));
            main.moveTo(file);
        }
        readOnly = false;
    }

    /** The WAL comes first: a stale one must not be replayed, and an empty one marks a torn file as ours. */
    private StorageFile create(int version, long walSize) {
        if (walSize > WalHeader.SIZE) {
            warnings.add("the database '" + path + "' is new, so the WAL found beside it is ignored");
        }
        byte[] bytes = MainFile.newDatabase(version);
        if (readOnly) {
            StorageFile standIn = new MemoryFile();
            standIn.write(0, bytes, 0, bytes.length);
            return standIn;
        }
        createFiles(bytes);
        return file;
    }

    private void createFiles(byte[] bytes) {
        if (file.size() > 0) {
            file.truncate(0);
            guard.sync(file);
        }
        wal.create();
        file.write(0, bytes, 0, bytes.length);
        guard.sync(file);
    }

    /** What the user should know about how the files were opened. */
    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    /** Bounds the cache, and with it a writer's pages in memory. The memory budget may allow fewer. */
    public void setCachePages(int pages) {
        cache.setCapacity(pages);
        dirtyPages = pages;
    }

    /** A commit that leaves the WAL with at least this many frames checkpoints it. Zero or less turns that off. */
    public void setAutoCheckpoint(int frames) {
        autoCheckpoint = frames;
    }

    /** Sets the attachment of the newest state: before any commit, the one found at open. */
    public void attach(@Nullable Object attachment) {
        timeline.latest().attachment = attachment;
    }

    /** The newest visible state. Takes no lock. */
    public Snapshot snapshot() {
        checkOpen();
        return new Snapshot(cache, timeline.pinVisible());
    }

    /**
     * Waits for the writer's turn and starts a transaction. An interrupt does not end the wait and stays set.
     *
     * @param poll run about every 50 ms of waiting; it may throw to give up
     */
    public WriteTransaction begin(long timeoutMillis, Runnable poll) {
        takeTurn(timeoutMillis, poll);
        try {
            State base = timeline.latest();
            base.pin();
            return new WriteTransaction(this, storage, new Snapshot(cache, base), dirtyPages);
        } catch (RuntimeException | Error e) {
            passTurn();
            throw e;
        }
    }

    private void takeTurn(long timeoutMillis, Runnable poll) {
        checkWritable();
        if (!writers.acquire(timeoutMillis, poll)) {
            throw new EngineException(
                    ErrorKind.BUSY,
                    "database is locked: waited " + timeoutMillis
                            + " ms for another connection's write transaction on '" + path
                            + "' to end; commit sooner or raise busy_timeout");
        }
        try {
            checkWritable();
        } catch (RuntimeException | Error e) {
            passTurn();
            throw e;
        }
    }

    void awaitVisible(State state) {
        timeline.awaitVisible(state);
    }

    void passTurn() {
        writers.release();
    }

    /**
     * The first step of a commit: all that can fail for want of disk or heap. The commit frame is written last, so a
     * failure here leaves no commit.
     */
    PreparedCommit prepare(WriteTransaction transaction, @Nullable Object attachment, boolean sync) {
        checkWritable();
        State base = timeline.latest();
        Header header = transaction.header();
        header.validate();
        try {
            wal.startCommit(header);
            int[] pages = transaction.writeFrames(wal);
            boolean changed = pages.length > 0 || transaction.logRecords > 0 || !header.equals(base.header);
            long sequence = base.sequence + 1;
            State state = new State(
                    sequence,
                    changed ? sequence : base.edition,
                    header,
                    changed && sync ? sequence : base.awaits,
                    attachment);
            PageVersion[] versions = cache.prepare(pages, sequence, wal.frames() + transaction.logRecords);
            PreparedCommit commit = new PreparedCommit(state, versions, timeline.beforeAppend(), changed);
            if (changed) {
                wal.appendCommit(header);
            }
            return commit;
        } catch (RuntimeException | Error e) {
            wal.abandon(e);
            throw e;
        }
    }

    /** Takes back a prepared commit. */
    void abandon() {
        wal.abandon(null);
    }

    /** The second step, which allocates nothing: makes the commit the base of the next writer. */
    void append(PreparedCommit commit, DirtyTable dirty) {
        wal.confirmCommit();
        if (commit.logged()) {
            written = true;
        }
        for (PageVersion version : commit.versions()) {
            cache.install(version, requireNonNull(dirty.find(version.page)).image, commit.live());
        }
        timeline.append(commit.state());
    }

    /** Stops all writing, because the WAL has a commit whose caller is about to be told of a failure. */
    void doubt(Throwable cause) {
        guard.fail(cause);
    }

    /** The last step of a commit: passes the turn on and waits until the state is visible. */
    void complete(State state) {
        int threshold = autoCheckpoint;
        if (!written || threshold <= 0 || wal.frames() < Math.max(threshold, retryCheckpointAt)) {
            passTurn();
            timeline.publish(state);
            return;
        }
        try {
            timeline.publish(state);
            boolean reusable = state.header.version() == Header.EXTENDED;
            try {
                runCheckpoint(
                        reusable ? Math.max(MIN_REUSED_FRAMES, 2L * threshold) : -1, state.awaits != state.sequence);
            } catch (RuntimeException | VirtualMachineError e) {
                // The commit stands, in the WAL. A lasting fault is reported by a later commit, or by close.
                retryCheckpointAt = (long) wal.frames() + threshold;
                failureUnreported = guard.hasFailed();
                EngineLog.warn("an automatic checkpoint of '" + path + "' failed; its commits stay in the WAL", e);
            }
        } finally {
            passTurn();
        }
    }

    /** Moves the WAL into the main file and truncates it. Waits for the writer's turn, but for no reader. */
    public CheckpointResult checkpoint(long timeoutMillis) {
        return checkpoint(timeoutMillis, () -> {});
    }

    /** As {@link #checkpoint(long)}, running {@code poll} as {@link #begin} does. */
    public CheckpointResult checkpoint(long timeoutMillis, Runnable poll) {
        takeTurn(timeoutMillis, poll);
        try {
            return checkpointFully();
        } finally {
            passTurn();
        }
    }

    private CheckpointResult checkpointFully() {
        timeline.publish(timeline.latest());
        if (wal.frames() == 0 && wal.isBare() && wal.clock() == clock.get()) {
            return new CheckpointResult(0, 0);
        }
        written = true;
        return runCheckpoint(-1, true);
    }

    private CheckpointResult runCheckpoint(long keepFrames, boolean syncFirst) {
        int frames = wal.frames();
        int pages = 0;
        if (frames > 0) {
            if (syncFirst) {
                wal.sync();
            }
            pages = cache.checkpoint(timeline.live());
        }
        retryCheckpointAt = 0;
        wal.reset(clock.get(), keepFrames);
        return new CheckpointResult(frames, pages);
    }

    /** Committed frames in the WAL. */
    public int walFrames() {
        return wal.frames();
    }

    /** Whether a commit or a checkpoint has changed a file since the database was opened. */
    public boolean hasWritten() {
        return written;
    }

    /** Whether a commit is still possible: the file is not read-only, and no sync has failed. */
    public boolean isWritable() {
        return !readOnly && !guard.hasFailed();
    }

    /** Whether a sync has failed, so that only reopening can tell what the files hold. */
    public boolean isInDoubt() {
        return guard.hasFailed();
    }

    /** The newest MVCC timestamp given out. */
    public long clock() {
        return clock.get();
    }

    public long nextClock() {
        return clock.incrementAndGet();
    }

    private void checkOpen() {
        if (closed.get()) {
            throw new EngineException(ErrorKind.CLOSED, "the database '" + path + "' is closed");
        }
    }

    private void checkWritable() {
        checkOpen();
        if (readOnly) {
            throw new EngineException(ErrorKind.READ_ONLY, "cannot write: database '" + path + "' is opened read-only");
        }
        if (guard.hasFailed()) {
            failureUnreported = false;
            guard.check();
        }
    }

    /**
     * Checkpoints if anything was written, and releases the files even if that fails. A transaction that is still open
     * can no longer commit, and leaves the checkpoint to a later opener.
     */
    @Override
    public void close() {
        if (closed.getAndSet(true)) {
            return;
        }
        boolean hasTurn = writers.acquire(0, () -> {});
        try {
            if (failureUnreported) {
                guard.check();
            }
            if (hasTurn && written && !guard.hasFailed()) {
                checkpointFully();
            }
        } finally {
            if (hasTurn) {
                passTurn();
            }
            cache.close();
            closeFiles();
        }
    }

    private void closeFiles() {
        try {
            wal.close();
        } finally {
            file.close();
        }
    }
}
