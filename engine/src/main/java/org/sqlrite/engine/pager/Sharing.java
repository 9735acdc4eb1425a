package org.sqlrite.engine.pager;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.io.Refusals;
import org.sqlrite.engine.io.SharedMemory;

/**
 * Keeps one process in step with the others that have its database open.
 *
 * <p>The <em>progress</em> is one shared number: an epoch, which counts checkpoints, and where the last visible commit
 * ends in the WAL. Say that this process knows (4, 900).
 *
 * <pre>
 * it reads (4, 900)    nothing has happened
 * it reads (4, 1300)   it scans bytes 900 to 1300, and adds their pages to its cache as one new state
 * it reads (5, 32)     if the checkpoint was of (4, 900), what it had in the WAL is now in the main file; if not, it
 *                      has no snapshot open, or that checkpoint would have waited, and it starts a new cache
 * </pre>
 *
 * A new epoch is published before the WAL is overwritten, so whoever has read from the WAL looks at the epoch again.
 */
final class Sharing {
    private static final int POSITION_BITS = 42;
    private static final long NOTHING = -1;
    private static final long FIRST_PAUSE_NANOS = 50_000;
    private static final long LONGEST_PAUSE_NANOS = 1_000_000;
    /** No program can open, write and checkpoint a database in less. */
    private static final long LOCKS_TRUSTED_NANOS = 1_000_000;
    /** Long enough for the locks of a member that is leaving, or has died, to be dropped. */
    private static final long LOCK_PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(2);
    /** A member that is taking the locks may first have to load a native library and to read the WAL. */
    private static final long TAKER_PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(30);

    final Members members;

    private final SharedMemory memory;
    private final SharedTurn turn;
    private final DatabaseFiles files;
    private final Timeline timeline;
    private final ReentrantLock lock = new ReentrantLock();
    private Attacher attacher = (snapshot, previous) -> null;

    /** The progress that the newest cache stands at, and the one that is visible with its attachment. */
    private volatile long applied = NOTHING;

    private volatile long known = NOTHING;
    private @Nullable Object lastAttachment;
    private long era;
    /** The transactions of this process that share its turn. While there are any, no other process commits. */
    private volatile int holds;

    /** Whether this process has begun to write the files in its present turn. Guarded by the lock. */
    private boolean writing;

    private volatile boolean holdsLocks;
    private volatile long locksSeenAt;
    private volatile boolean left;

    Sharing(Members members, DatabaseFiles files, Timeline timeline) {
        this.members = members;
        this.files = files;
        this.timeline = timeline;
        memory = members.memory;
        turn = new SharedTurn(members);
        locksSeenAt = System.nanoTime() - LOCKS_TRUSTED_NANOS;
        files.main.stamping = this::noteGenerations;
        if (members.isFirst) {
            holdsLocks = true;
            memory.set(Cells.LOCK_HOLDER, members.ticket);
            turn.becomeLastWriter();
            noteRecovery();
            publish(progress(0, files.wal.log().end));
        } else if (!isMainOurs()) {
            readAfreshOnJoining();
        } else if (turn.isTailPrecious() && files.wal.openExisting() > 0) {
            files.warnings.add(
                    "the WAL '" + files.wal.path + "' has commits after invalid data, which are left out. It is"
                            + " copied to '" + files.wal.keepAside("tail") + "' before it is written again");
        }
    }

    private void noteGenerations(long current, long next) {
        memory.set(Cells.GENERATION, current);
        memory.set(Cells.NEXT_GENERATION, next);
    }

    private void noteRecovery() {
        turn.noteTail(files.wal.isToBeKept());
        noteGenerations(files.main.generation(), files.main.generation());
    }

    /** Whether the main file has the stamp that a member last gave it. A checkpoint under way gets the benefit of the doubt. */
    boolean isMainOurs() {
        long current = memory.get(Cells.GENERATION);
        long next = memory.get(Cells.NEXT_GENERATION);
        long found = files.main.readGeneration(current);
        return found == current
                || found == next
                || current != memory.get(Cells.GENERATION)
                || next != memory.get(Cells.NEXT_GENERATION);
    }

    /** The main file has been overwritten, as by a restored backup, under members that are idle. */
    private void readAfreshOnJoining() {
        if (!turn.tryTake()) {
            throw new EngineException(
                    ErrorKind.LOCKED,
                    "database '" + files.path
                            + "' is in use (it has been overwritten under another process's transaction)");
        }
        try {
            readAfresh();
        } finally {
            turn.release(false);
        }
    }

    /** Recovers the files as the first member did, and has every member start from that. */
    private void readAfresh() {
        applied = NOTHING;
        files.wal.reopenIfDetached();
        files.recover(Header.EXTENDED);
        noteRecovery();
        memory.set(Cells.LAST_WRITER, 0);
        memory.set(Cells.SALT, files.wal.storedSalt());
        memory.add(Cells.ERA, 1);
        memory.set(Cells.PROGRESS, progress(epoch(memory.get(Cells.PROGRESS)) + 2, files.wal.log().end));
    }

    /** Whether the shared file is as members leave it. Its counter never goes back, unless an old copy is put over it. */
    boolean isIntact() {
        long before = known;
        return members.isIntact()
                && (before == NOTHING || holds > 0 || memory.get(Cells.PROGRESS) - before >= 0 || hasLapped(before));
    }

    /** An idle member may have missed so many checkpoints that the epoch seems to have gone back. */
    private boolean hasLapped(long before) {
        return epoch(before - memory.get(Cells.PROGRESS)) > 1 << 16;
    }

    private static long progress(long epoch, long position) {
        return epoch << POSITION_BITS | position;
    }

    private static long epoch(long progress) {
        return progress >>> POSITION_BITS;
    }

    private static long position(long progress) {
        return progress & ((1L << POSITION_BITS) - 1);
    }

    void setAttacher(Attacher value) {
        attacher = value;
    }

    /** Makes every commit that any process has acknowledged visible. The caller is counted as a reader. */
    void catchUp() {
        watchLocks();
        if (memory.get(Cells.PROGRESS) != known && holds == 0) {
            lock.lock();
            try {
                if (holds == 0) {
                    follow();
                }
            } finally {
                lock.unlock();
            }
        }
    }

    private void follow() {
        for (long now = memory.get(Cells.PROGRESS); now != known; now = memory.get(Cells.PROGRESS)) {
            requireIntact();
            // A commit whose sync failed is in this process's index of the WAL, and in no other's.
            files.guard.check();
            if (apply(now)) {
                show();
                known = now;
                return;
            }
        }
    }

    private void requireIntact() {
        if (left) {
            throw files.closed();
        } else if (!isIntact()) {
            throw files.lose("it or its -shm file has been replaced");
        }
    }

    /** Brings the newest state up to that progress. Returns false if a checkpoint got in the way. */
    private boolean apply(long now) {
        if (era != memory.get(Cells.ERA)) {
            era = memory.get(Cells.ERA);
            applied = NOTHING;
            timeline.latest().attachment = null;
            lastAttachment = null;
        }
        boolean keepsCache = epoch(now) == epoch(applied) || relocate(now);
        if (keepsCache && now == applied) {
            return true;
        }
        applied = keepsCache ? applied : NOTHING;
        Commits commits = null;
        try {
            commits = files.readOn(!keepsCache, position(now));
        } catch (RuntimeException | Error failure) {
            applied = NOTHING;
            if (epoch(memory.get(Cells.PROGRESS)) == epoch(now)) {
                throw failure;
            }
        }
        if (commits == null || epoch(memory.get(Cells.PROGRESS)) != epoch(now)) {
            applied = NOTHING;
            return false;
        }
        boolean adopted = false;
        try {
            Object attachment = timeline.latest().attachment;
            lastAttachment = attachment != null ? attachment : lastAttachment;
            timeline.adopt(commits, keepsCache);
            adopted = true;
        } finally {
            applied = adopted ? now : NOTHING;
        }
        if (!keepsCache) {
            timeline.checkFreelist();
        }
        return true;
    }

    private void show() {
        State state = timeline.latest();
        if (state.attachment == null) {
            state.pin();
            try (Snapshot snapshot = new Snapshot(state, null, 0)) {
                state.attachment = attacher.attachmentOf(snapshot, lastAttachment);
            }
        }
        timeline.publish(state);
    }

    /** If the last checkpoint was of just what this process knows, notes that its pages are now in the main file. */
    private boolean relocate(long now) {
        long before = applied;
        long after = progress(epoch(before) + 1, Log.START);
        if (before == NOTHING || epoch(now) != epoch(after) || memory.get(Cells.CHECKPOINTED) != before) {
            return false;
        }
        files.main.readFirstPage(false);
        timeline.latest().cache.moveToMain(timeline.live());
        files.wal.use(null);
        applied = after;
        return true;
    }

    /** Call after reading a page from either file, and then see whether its place has changed. */
    void afterRead() {
        watchLocks();
        if (epoch(memory.get(Cells.PROGRESS)) != epoch(applied)) {
            lock.lock();
            try {
                long now = memory.get(Cells.PROGRESS);
                if (epoch(now) != epoch(applied)) {
                    requireIntact();
                    if (!relocate(now)) {
                        throw changedByOutsider();
                    }
                }
            } finally {
                lock.unlock();
            }
        }
    }

    static EngineException changedByOutsider() {
        return new EngineException(
                ErrorKind.CONFLICT,
                "could not serialize access: the database has been read afresh since this transaction began, as after"
                        + " a write by a program that does not share it; run it again");
    }

    /**
     * Waits until this process has the turn, and counts one more holder. Returns false if it does not come in time.
     *
     * @param urgent whether a holder in this process waits for the caller, which must therefore not queue behind others
     */
    boolean enter(long timeoutNanos, Runnable poll, boolean urgent) {
        if (tryEnter(urgent)) {
            return true;
        }
        long start = System.nanoTime();
        try {
            for (long pause = FIRST_PAUSE_NANOS; System.nanoTime() - start < timeoutNanos; ) {
                SharedMemory.pause(pause);
                pause = Math.min(LONGEST_PAUSE_NANOS, pause + pause / 4);
                poll.run();
                if (tryEnter(urgent)) {
                    return true;
                }
            }
            return false;
        } finally {
            turn.stopWaiting();
        }
    }

    boolean tryEnter(boolean urgent) {
        lock.lock();
        try {
            if (holds > 0) {
                boolean joins = urgent || !turn.isAwaited();
                holds = holds() + (joins ? 1 : 0);
                return joins;
            }
            requireIntact();
            requireLocks();
            if (!turn.tryTake()) {
                return false;
            }
            try {
                follow();
                if (!turn.isLastWriter()) {
                    files.resume(turn.isTailClean(), turn.isTailPrecious());
                    turn.becomeLastWriter();
                }
            } catch (RuntimeException | Error failure) {
                turn.release(turn.isTailClean());
                throw failure;
            }
            holds = 1;
            return true;
        } finally {
            lock.unlock();
        }
    }

    private int holds() {
        return holds;
    }

    /** Counts one holder less. The last passes the turn on. */
    void leave() {
        lock.lock();
        try {
            holds = holds() - 1;
            if (holds == 0) {
                writing = false;
                publishSalt();
                turn.release(files.wal.isReady() && files.wal.log().end == position(known));
            }
        } finally {
            lock.unlock();
        }
    }

    /** Throws unless a commit may go to the files. */
    void beforeCommit() {
        requireIntact();
        requireLocks();
        beforeWriting();
        if (era != memory.get(Cells.ERA)) {
            throw changedByOutsider();
        }
    }

    /** Keeps a thread that takes over the locks from mistaking what this one writes for the work of an outsider. */
    void beforeWriting() {
        lock.lock();
        try {
            writing = true;
        } finally {
            lock.unlock();
        }
    }

    /** Shows the other processes a commit of this one that is about to become visible. */
    void show(State state) {
        if (state.logEnd != 0 && state.logEnd != position(known)) {
            publish(progress(epoch(known), state.logEnd));
        }
    }

    private void publish(long now) {
        applied = now;
        known = now;
        publishSalt();
        memory.set(Cells.PROGRESS, now);
    }

    private void publishSalt() {
        if (memory.get(Cells.SALT) != files.wal.storedSalt() && (turn.isLastWriter() || members.isFirst)) {
            memory.set(Cells.SALT, files.wal.storedSalt());
        }
    }

    /** Tells the others that the main file holds all of the WAL, which is about to be overwritten. */
    void checkpointed() {
        lock.lock();
        try {
            memory.set(Cells.CHECKPOINTED, known);
            publish(progress(epoch(known) + 1, Log.START));
        } finally {
            lock.unlock();
        }
    }

    private void watchLocks() {
        if (!holdsLocks && System.nanoTime() - locksSeenAt >= LOCKS_TRUSTED_NANOS) {
            requireLocks();
        }
    }

    /** Makes sure that some member holds the locks that keep other programs out, taking them if none does. */
    private void requireLocks() {
        long refusedSince = 0;
        for (long start = holdsLocks ? 0 : System.nanoTime(); !holdsLocks; SharedMemory.pause(LONGEST_PAUSE_NANOS)) {
            if (left) {
                throw files.closed();
            }
            long now = System.nanoTime();
            if (members.isAlive(memory.get(Cells.LOCK_HOLDER))) {
                locksSeenAt = now;
                return;
            }
            // Under the lock, so that this process is never found to be the taker by one of its own threads.
            lock.lock();
            try {
                long taker = memory.get(Cells.LOCK_TAKER);
                if (!members.isAlive(taker) && memory.replace(Cells.LOCK_TAKER, taker, members.ticket)) {
                    if (members.isAlive(memory.get(Cells.LOCK_HOLDER)) || tryLocks()) {
                        return;
                    }
                    refusedSince = refusedSince == 0 ? System.nanoTime() : refusedSince;
                }
            } finally {
                memory.replace(Cells.LOCK_TAKER, members.ticket, 0);
                lock.unlock();
            }
            if ((refusedSince != 0 && now - refusedSince > LOCK_PATIENCE_NANOS) || now - start > TAKER_PATIENCE_NANOS) {
                throw Refusals.notShared(Refusals.inUse(files.path, false), Opening.OUTSIDER);
            }
        }
    }

    private boolean tryLocks() {
        if (!memory.isInPlace()) {
            throw files.lose("its -shm file has been deleted");
        } else if (holdsLocks || !files.tryLock()) {
            return holdsLocks;
        }
        if (!isMainOurs() || wasWrittenByOutsider()) {
            readAfresh();
        }
        memory.set(Cells.LOCK_HOLDER, members.ticket);
        holdsLocks = true;
        return true;
    }

    /** A member that last saw the locks held may begin to write during a look, which is then repeated. */
    private boolean wasWrittenByOutsider() {
        while (true) {
            long now = memory.get(Cells.PROGRESS);
            long salt = memory.get(Cells.SALT);
            boolean quiet = turn.isQuiet();
            if (!files.wasWrittenByOutsider(position(now), (int) salt, quiet && !writing)) {
                return false;
            } else if (quiet == turn.isQuiet() && now == memory.get(Cells.PROGRESS) && salt == memory.get(Cells.SALT)) {
                return true;
            }
        }
    }

    /** Whether the process has the turn, so that it knows where the WAL ends. */
    boolean hasTurn() {
        return holds > 0;
    }

    /** Call just before the files are closed. */
    void releaseLocks() {
        left = true;
        memory.replace(Cells.LOCK_HOLDER, members.ticket, 0);
    }
}
