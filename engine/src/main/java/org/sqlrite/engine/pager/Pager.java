package org.sqlrite.engine.pager;

import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.EngineLog;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.io.Refusals;
import org.sqlrite.engine.io.Storage;

/**
 * An open database file with its WAL: any number of snapshots and of transactions over them, and one commit at a time.
 * Which transactions may be open together is for the layer above to decide.
 *
 * <pre>
 * begin -> edit pages -> append to the WAL -> release locks -> shared sync -> visible
 *                             |
 *     checkpoint: sync WAL -> pages, checksums, stamp -> sync -> header, size -> sync -> new WAL header -> sync
 * </pre>
 *
 * <p>Why a crash loses nothing that was promised: a commit exists once its last piece is valid along with all before
 * it, so it is whole or absent. The main file is written only with pages that a durable WAL also holds, so whatever a
 * crash leaves there is covered by replay. The WAL is emptied only once the main file is durable, and is appended to
 * only once that emptying is durable.
 */
public final class Pager implements AutoCloseable {
    /** How to open the file. */
    public enum Mode {
        READ_ONLY,
        /** Read only, and take a file that is damaged or cut short as far as it goes. */
        SALVAGE,
        READ_WRITE,
        /** Read and write, creating the file if it is missing. */
        CREATE
    }

    private static final int DEFAULT_CACHE_PAGES = 16_384;
    private static final int TEMPORARY_CACHE_PAGES = 1024;
    private static final long CLOSING_PATIENCE_NANOS = TimeUnit.MILLISECONDS.toNanos(100);
    /** A gap this short hardly has room for a statement and a deletion, unless by another thread while commits go on. */
    private static final long BACK_TO_BACK_NANOS = 20_000;

    private static final long LONGEST_UNCHECKED_NANOS = 1_000_000;

    private final DatabaseFiles files;
    private final Wal wal;
    private final Timeline timeline;
    private final Checkpoints checkpoints;

    /** Held while the files are written. */
    private final ReentrantLock latch = new ReentrantLock();

    private final AtomicBoolean closed = new AtomicBoolean();

    private volatile int dirtyPages;
    private volatile boolean written;
    private long committedAt;
    private long checkedAt;
    private Attacher attacher = (snapshot, previous) -> null;
    /** The snapshots from before a read-only database was made writable, for which one read is counted, as this. */
    private volatile @Nullable Snapshot uncounted;

    /** Closes the files if it throws. */
    Pager(DatabaseFiles files, @Nullable Members members, int newFileVersion) {
        this.files = files;
        wal = files.wal;
        try {
            timeline = new Timeline(files);
            if (members == null || members.isFirst) {
                timeline.adopt(files.recover(newFileVersion), false);
                timeline.checkFreelist();
                timeline.publish(timeline.latest());
            }
            files.sharing = members == null ? null : new Sharing(members, files, timeline);
        } catch (RuntimeException | Error e) {
            files.close();
            throw e;
        }
        checkpoints = new Checkpoints(files, timeline);
        checkedAt = System.nanoTime() - LONGEST_UNCHECKED_NANOS;
        setCachePages(DEFAULT_CACHE_PAGES);
    }

    /**
     * Opens and locks a database, for this process alone. No file is changed until the first commit, unless the database
     * is new. An empty file counts as new.
     *
     * @param newFileVersion the format of a new database: 4 or {@link Header#EXTENDED}
     */
    public static Pager open(Storage storage, String path, Mode mode, int newFileVersion) {
        return opening(storage, path, mode, newFileVersion, false).alone();
    }

    /** As {@link #open}, but lets guests in, or is one. */
    public static Pager openShared(
            Storage storage, String path, Mode mode, int newFileVersion, boolean guest, Attacher attacher) {
        Pager pager = opening(storage, path, mode, newFileVersion, guest).open();
        pager.attacher = attacher;
        Sharing sharing = pager.files.sharing;
        if (sharing != null) {
            sharing.setAttacher(attacher);
        }
        return pager;
    }

    private static Opening opening(Storage storage, String path, Mode mode, int newFileVersion, boolean guest) {
        if (newFileVersion != 4 && newFileVersion != Header.EXTENDED) {
            throw new EngineException(ErrorKind.MISUSE, "a new database cannot have format version " + newFileVersion);
        }
        return new Opening(storage, path, mode, newFileVersion, guest);
    }

    /** A private database in the extended format, in memory while it is small, that is never synced. */
    public static Pager temporary(Storage storage) {
        Pager pager = open(new TemporaryStorage(storage), "temp", Mode.CREATE, Header.EXTENDED);
        pager.setCachePages(TEMPORARY_CACHE_PAGES);
        return pager;
    }

    /** An empty store for temporary trees. {@link Transaction#rollback} frees it. */
    public static Transaction scratch(Storage storage) {
        return new PrivateTransaction(storage, null);
    }

    boolean isUnborn() {
        return files.isUnborn();
    }

    /**
     * Takes what one more connection needs, which is more than this process has if the others are read-only or guests.
     * Or throws, and stays as it was. One thread at a time may call this.
     */
    public void admit(boolean readOnly, boolean guest) {
        Sharing sharing = files.sharing;
        Members.Role role = Opening.role(guest, readOnly);
        if (sharing != null && !sharing.members.has(role)) {
            try {
                if (!sharing.members.memory.enter()) {
                    throw Refusals.inUse(files.path, readOnly);
                }
                sharing.members.become(role);
            } finally {
                sharing.members.memory.admitOthers();
            }
        } else if (sharing == null && files.readOnly && !readOnly) {
            makeWritable(guest);
        }
        files.readOnly = files.readOnly && readOnly;
    }

    private void makeWritable(boolean guest) {
        Members members = new Opening(files.storage, files.path, Mode.READ_WRITE, 0, false).join();
        try {
            if (members != null && !members.isFirst) {
                throw Refusals.inUse(files.path, false);
            }
            files.makeWritable();
        } catch (RuntimeException | Error refused) {
            if (members != null) {
                members.leave();
            }
            throw guest && refused instanceof EngineException known
                    ? Refusals.notShared(known, Opening.OUTSIDER)
                    : EngineException.of(refused);
        }
        if (members != null) {
            Sharing sharing = new Sharing(members, files, timeline);
            sharing.setAttacher(attacher);
            uncounted = new Snapshot(timeline.pinVisible(), members, members.beginRead());
            files.sharing = sharing;
            members.memory.admitOthers();
        }
    }

    /** What the user should know about how the files were opened. */
    public List<String> warnings() {
        return List.copyOf(files.warnings);
    }

    /** In {@link Mode#SALVAGE}, whether the page has been read, and failed its checksum. */
    public boolean isDamaged(int page) {
        return files.damagedPages.contains(page);
    }

    /** Bounds the cache, and with it a writer's pages in memory. The memory budget may allow fewer. */
    public void setCachePages(int pages) {
        timeline.setCachePages(pages);
        dirtyPages = pages;
    }

    /** A commit that leaves the WAL with at least this many frames checkpoints it. Zero or less turns that off. */
    public void setAutoCheckpoint(int frames) {
        checkpoints.threshold = frames;
    }

    /** Sets the attachment of the newest state: before any commit, the one found at open. */
    public void attach(@Nullable Object attachment) {
        timeline.latest().attachment = attachment;
    }

    /** The newest visible state. Takes no lock, unless another process has committed. */
    public Snapshot snapshot() {
        checkOpen();
        Sharing sharing = files.sharing;
        if (sharing == null) {
            Snapshot snapshot = new Snapshot(timeline.pinVisible(), null, 0);
            if (files.sharing == null) {
                return snapshot;
            }
            snapshot.close();
            return snapshot();
        }
        if (uncounted != null) {
            stopCounting();
        }
        int side = sharing.members.beginRead();
        try {
            sharing.catchUp();
            return new Snapshot(timeline.pinVisible(), sharing.members, side);
        } catch (RuntimeException | Error e) {
            sharing.members.countRead(side, -1);
            throw e;
        }
    }

    private void stopCounting() {
        if (latch.tryLock()) {
            try {
                Snapshot standIn = uncounted;
                if (standIn != null && standIn.state.isPinnedOnce()) {
                    uncounted = null;
                    standIn.close();
                }
            } finally {
                latch.unlock();
            }
        }
    }

    /** The newest commit, which may not be durable yet. Only while this process has the turn. */
    public Snapshot newest() {
        checkOpen();
        Sharing sharing = files.sharing;
        return sharing == null
                ? new Snapshot(timeline.pinLatest(), null, 0)
                : new Snapshot(timeline.pinLatest(), sharing.members, sharing.members.beginRead());
    }

    public long newestSequence() {
        return timeline.latest().sequence;
    }

    /** The newest commit that this process knows to be visible. */
    public long visibleSequence() {
        return timeline.visibleSequence();
    }

    /** Waits until the newest commit is visible, unless its sync fails. */
    public void awaitNewest() {
        State state = timeline.latest();
        try {
            if (state.logEnd != 0 && !files.guard.hasFailed()) {
                timeline.awaitVisible(state);
            }
        } catch (EngineException syncFailed) {
            // Its committer is told.
        }
    }

    /** Private pages over the snapshot. They can be committed if nothing else is meanwhile, or if they follow that. */
    public WriteTransaction writeOver(Snapshot base) {
        return new WriteTransaction(this, files.storage, base.duplicate(), dirtyPages, false);
    }

    public WriteTransaction writeOverNewest() {
        return new WriteTransaction(this, files.storage, newest(), dirtyPages, false);
    }

    /** Starts a transaction that has this process's turn until it ends, for a caller that is the only writer here. */
    public WriteTransaction begin(long timeoutMillis, Runnable poll) {
        enterTurn(timeoutMillis, false, poll);
        try {
            return new WriteTransaction(this, files.storage, newest(), dirtyPages, true);
        } catch (RuntimeException | Error e) {
            leaveTurn();
            throw e;
        }
    }

    /** As {@link #enterTurn}, if that needs no wait. */
    public boolean tryEnterTurn(boolean urgent) {
        checkWritable();
        Sharing sharing = files.sharing;
        return sharing == null || sharing.tryEnter(urgent);
    }

    /**
     * Waits until this process has the turn, which keeps other processes from committing until {@link #leaveTurn}.
     *
     * @param urgent whether a transaction of this process waits for the caller, which then goes before other processes
     * @param poll run now and then during the wait; it may throw to give up
     */
    public void enterTurn(long timeoutMillis, boolean urgent, Runnable poll) {
        checkWritable();
        Sharing sharing = files.sharing;
        if (sharing != null && !sharing.enter(TimeUnit.MILLISECONDS.toNanos(timeoutMillis), poll, urgent)) {
            String holder = otherProcesses().stream()
                    .filter(OtherProcess::writing)
                    .map(other -> "process " + other.id())
                    .findFirst()
                    .orElse("another process");
            throw new EngineException(
                    ErrorKind.BUSY,
                    "database is locked: waited " + timeoutMillis + " ms for the write transaction of " + holder
                            + " on '" + files.path + "' to end; commit sooner or raise busy_timeout");
        }
    }

    /** Keeps other threads from committing, until this one has committed or calls {@link #releaseCommits}. */
    public void holdCommits() {
        if (!latch.isHeldByCurrentThread()) {
            latch.lock();
        }
    }

    public void releaseCommits() {
        if (latch.isHeldByCurrentThread()) {
            latch.unlock();
        }
    }

    State latest() {
        return timeline.latest();
    }

    void awaitVisible(State state) {
        timeline.awaitVisible(state);
    }

    public void leaveTurn() {
        Sharing sharing = files.sharing;
        if (sharing != null) {
            sharing.leave();
        }
    }

    /**
     * The first step of a commit: all that can fail for want of disk or heap. The end of the commit is written last, so
     * a failure here leaves no commit. Otherwise {@link #abandon} or {@link #append} must follow, on the same thread.
     */
    PreparedCommit prepare(WriteTransaction transaction, @Nullable Object attachment, boolean sync) {
        holdCommits();
        try {
            checkWritable();
            Sharing sharing = files.sharing;
            if (sharing != null) {
                sharing.beforeCommit();
            }
            State base = timeline.latest();
            if (!transaction.isCurrent()) {
                throw new EngineException(ErrorKind.INTERNAL, "a transaction lacks the commit before it");
            } else if (transaction.hasChanges(base)) {
                checkInPlace(sync);
                if (sync) {
                    wal.reserveRoom();
                }
            }
            int firstLocation = wal.log().locations() + (wal.takesRecords() ? transaction.logRecords : 0);
            Header own = transaction.header();
            wal.startCommit(own);
            int[] pages = transaction.writeTo(wal, base);
            boolean sameHeader = own.equals(base.header);
            boolean changed = pages.length > 0 || firstLocation > wal.log().locations() || !sameHeader;
            Header header = base.header;
            if (!sameHeader || (changed && header.version() == Header.FIRST_EXTENDED)) {
                header = transaction.finalHeader();
                header.validate();
                sameHeader = header.equals(base.header);
            }
            long sequence = base.sequence + 1;
            State state = new State(
                    base.cache,
                    sequence,
                    changed ? sequence : base.edition,
                    header,
                    changed && sync ? sequence : base.awaits);
            state.attachment = attachment;
            PageVersion[] versions = base.cache.prepare(pages, sequence, firstLocation);
            PreparedCommit commit = new PreparedCommit(state, pages, versions, timeline.beforeAppend(), changed);
            if (changed) {
                wal.appendCommit(header, !sameHeader);
            }
            state.logEnd = wal.endOfCommit();
            return commit;
        } catch (RuntimeException | Error e) {
            abandon(e);
            throw e;
        }
    }

    /** Looking costs about as much as an unsynced commit, so a stream of those looks once in a millisecond. */
    private void checkInPlace(boolean sync) {
        long now = System.nanoTime();
        if (sync || now - committedAt > BACK_TO_BACK_NANOS || now - checkedAt >= LONGEST_UNCHECKED_NANOS) {
            files.checkInPlace(true);
            checkedAt = now;
        }
    }

    /** Takes back a prepared commit. */
    void abandon(@Nullable Throwable cause) {
        try {
            wal.abandon(cause);
        } finally {
            releaseCommits();
        }
    }

    /** The second step, which allocates nothing: makes the commit the base of the next writer. */
    void append(PreparedCommit commit, DirtyTable dirty) {
        wal.confirmCommit();
        if (commit.logged() && !written) {
            written = true;
        }
        for (PageVersion version : commit.versions()) {
            DirtyPage changed = dirty.find(version.page);
            commit.state().cache.install(version, changed == null ? null : changed.image, commit.live());
        }
        timeline.append(commit.state());
        committedAt = System.nanoTime();
    }

    /** Stops all writing, because the WAL has a commit whose caller is about to be told of a failure. */
    void doubt(Throwable cause) {
        files.guard.fail(cause);
    }

    /** The last step of a commit: lets the next one in, and waits until the state is visible. */
    void complete(State state, Runnable release) {
        try {
            release.run();
            if (written && checkpoints.isDue(state)) {
                timeline.publish(state);
                checkpoints.runAutomatically();
            }
        } finally {
            releaseCommits();
        }
        timeline.awaitVisible(state);
    }

    /** Moves the WAL into the main file and truncates it. Waits for no transaction and no reader in this process. */
    public CheckpointResult checkpoint(long timeoutMillis) {
        return checkpoint(timeoutMillis, () -> {});
    }

    /** As {@link #checkpoint(long)}, running {@code poll} as {@link #enterTurn} does. */
    public CheckpointResult checkpoint(long timeoutMillis, Runnable poll) {
        enterTurn(timeoutMillis, true, poll);
        latch.lock();
        try {
            checkWritable();
            files.checkInPlace(true);
            return checkpointFully();
        } finally {
            latch.unlock();
            leaveTurn();
        }
    }

    private CheckpointResult checkpointFully() {
        timeline.publish(timeline.latest());
        if (checkpoints.isDone()) {
            return new CheckpointResult(0, 0, false);
        }
        written = true;
        return checkpoints.runFully();
    }

    /** Reads every page of the newest commit from its file, cached or not, and reports those that are damaged. */
    public void checkPages(Consumer<String> problems, Runnable poll) {
        try (Snapshot snapshot = snapshot()) {
            Header header = snapshot.header();
            files.main.forgetChecksums();
            for (int page = 1; header.version() == Header.EXTENDED && page < header.pageCount(); page++) {
                poll.run();
                if (!header.isChecksumPage(page) && !snapshot.state.cache.isStoredWhole(page, snapshot.sequence())) {
                    problems.accept("page " + page + " fails its checksum");
                }
            }
            // No checkpoint can be under way, here or elsewhere, while a snapshot of an empty log is open.
            latch.lock();
            try {
                if (wal.log().isEmpty() && header.equals(files.main.header()) && snapshot.state == timeline.latest()) {
                    files.main.checkOwnPages(problems);
                }
            } finally {
                latch.unlock();
            }
        }
    }

    /** The size of the WAL, as {@link #setAutoCheckpoint} counts it. */
    public int walFrames() {
        return wal.log().frames();
    }

    public List<OtherProcess> otherProcesses() {
        Sharing sharing = files.sharing;
        return sharing == null || closed.get() ? List.of() : sharing.members.others();
    }

    /** Whether a commit or a checkpoint has changed a file since the database was opened. */
    public boolean hasWritten() {
        return written;
    }

    /** Whether a commit is still possible: the file is not read-only, no sync has failed, and it is in its place. */
    public boolean isWritable() {
        return !files.readOnly && !files.guard.hasFailed() && !files.isLost() && !closed.get();
    }

    /** Whether a sync has failed, so that only reopening can tell what the files hold. */
    public boolean isInDoubt() {
        return files.guard.hasFailed();
    }

    /** Whether it is open, no sync has failed, and the files are still those at their paths, at which it looks. */
    public boolean isSound() {
        // A commit that is under way looks at the stamp itself.
        boolean idle = latch.tryLock();
        try {
            if (closed.get() || files.guard.hasFailed() || files.isLost()) {
                return false;
            }
            Sharing sharing = files.sharing;
            if (sharing != null) {
                sharing.members.memory.mend();
                if (!sharing.isIntact()) {
                    return false;
                }
            }
            files.checkInPlace(idle);
            return true;
        } catch (EngineException displaced) {
            return !files.isLost();
        } finally {
            if (idle) {
                latch.unlock();
            }
        }
    }

    /** The newest MVCC timestamp given out. */
    public long clock() {
        return timeline.clock.get();
    }

    public long nextClock() {
        return timeline.clock.incrementAndGet();
    }

    private void checkOpen() {
        if (closed.get()) {
            throw files.closed();
        }
    }

    /** Throws unless a commit is still possible. */
    public void checkWritable() {
        checkOpen();
        if (files.readOnly) {
            throw new EngineException(
                    ErrorKind.READ_ONLY, "cannot write: database '" + files.path + "' is opened read-only");
        } else if (files.isLost()) {
            throw files.lostError();
        } else if (files.guard.hasFailed()) {
            checkpoints.failureUnreported = false;
            files.guard.check();
        }
    }

    /**
     * Checkpoints if this engine has written to the WAL, and releases the files even if that fails. A transaction that is
     * still open can no longer commit.
     */
    @Override
    public void close() {
        boolean sound = isSound();
        if (closed.getAndSet(true)) {
            return;
        }
        Sharing sharing = files.sharing;
        latch.lock();
        try {
            if (sharing != null) {
                sharing.members.memory.mend();
            }
            if (checkpoints.failureUnreported) {
                files.guard.check();
            }
            if (!files.readOnly && !files.guard.hasFailed()) {
                checkpointAtClose(sharing, sound);
            }
        } finally {
            latch.unlock();
            timeline.latest().cache.close();
            if (sharing == null) {
                files.close();
            } else {
                sharing.releaseLocks();
                try {
                    files.close();
                } finally {
                    sharing.members.leave();
                }
            }
        }
    }

    private void checkpointAtClose(@Nullable Sharing sharing, boolean sound) {
        boolean wrote = written;
        boolean entered = false;
        boolean last = true;
        try {
            if (sharing != null) {
                // With the door, of two that leave together one is the last.
                last = sharing.members.memory.enter() && sharing.members.isAlone();
                entered = (last || wrote || !sound) && sharing.enter(CLOSING_PATIENCE_NANOS, () -> {}, true);
            }
            boolean ours = wrote || (!wal.log().isEmpty() && wal.log().base != null);
            boolean left = wrote && !wal.log().isEmpty();
            if ((sharing == null || entered) && (sound ? ours : files.clearTheWay(last))) {
                left = checkpointFully().busy();
            }
            if (left && sound) {
                EngineLog.warn(
                        "'" + files.path
                                + "' was closed while another process had a result or a transaction open, so its"
                                + " newest commits are only in the WAL",
                        null);
            }
        } catch (EngineException failure) {
            if (wrote && sound && failure.kind() != ErrorKind.LOCKED) {
                throw failure;
            }
            EngineLog.warn(
                    "'" + files.path + "' was closed without a checkpoint; its commits stay in the WAL", failure);
        } finally {
            if (entered) {
                leaveTurn();
            }
        }
    }
}
