package org.sqlrite.engine.txn;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.CatalogPlacement;
import org.sqlrite.engine.catalog.Schema;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.database.LeakedConnections;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.exec.Cancellation;
import org.sqlrite.engine.exec.StatementRun;
import org.sqlrite.engine.exec.write.FreelistRepair;
import org.sqlrite.engine.exec.write.WriteContext;
import org.sqlrite.engine.lock.ChangeLog;
import org.sqlrite.engine.lock.Interruption;
import org.sqlrite.engine.lock.LockOwner;
import org.sqlrite.engine.lock.LockOwner.Policy;
import org.sqlrite.engine.lock.LockTable;
import org.sqlrite.engine.pager.PageSource;
import org.sqlrite.engine.pager.Pager;
import org.sqlrite.engine.pager.Snapshot;
import org.sqlrite.engine.pager.Transaction;
import org.sqlrite.engine.pager.WriteTransaction;

/**
 * What one connection holds between statements: a snapshot, or private pages over one with a log of the rows that it
 * has changed. The modes differ only in the policy by which it locks, and in when its pages catch up with other commits.
 * If there were none, its pages are its commit.
 */
public final class TransactionState {
    /** A transaction with more changes than this does most of its last catching up before it stops other commits. */
    private static final long FEW_ROWS = 64;

    final Savepoints savepoints;

    private final ConnectionView view;
    private final TransactionLocks locks;
    private final LockOwner owner;
    private final LockTable table;
    private final Pager pager;
    private final CatchUp catchUp;
    private final Runnable release = this::release;
    private final Runnable forgetRowids;
    /** The snapshot of a transaction that has not begun to write. */
    private @Nullable Snapshot pinned;

    /** Whether the snapshot was taken to be written over without locks. */
    private boolean optimistic;

    private Isolation isolation = Isolation.READ_COMMITTED;
    private boolean hasProcessTurn;
    private Cancellation waiting = new Cancellation();

    public TransactionState(ConnectionView view) {
        this.view = view;
        locks = view.locks;
        owner = locks.owner;
        table = locks.table;
        pager = view.database.pager;
        savepoints = new Savepoints(view);
        catchUp = new CatchUp(view, savepoints);
        forgetRowids = view.database.rowids::clear;
        owner.poll = () -> {
            waiting.check();
            LeakedConnections.closeAll();
        };
    }

    boolean isWriting() {
        return view.isWriting() || view.temporary.transaction() != null;
    }

    boolean isPinned() {
        return pinned != null;
    }

    boolean isOptimistic() {
        return optimistic;
    }

    /** Has waits from now on heed that statement's time limit. */
    void waitFor(Cancellation cancellation) {
        waiting = cancellation;
        owner.timeoutMillis = view.settings.busyTimeout;
    }

    /** The writer may build on a commit that is still being synced. Nothing that it read may be shown before that ends. */
    void awaitDurableBase() {
        if (view.isWriting()) {
            view.writer().awaitBase();
        }
    }

    /** Keeps the newest commit as the view until the transaction ends, unless there is a view already. */
    void pin(Isolation level, boolean withoutLocks) {
        if (pinned == null && !view.isWriting()) {
            table.register(owner, pager.visibleSequence());
            try {
                pinned = pager.snapshot();
            } finally {
                if (pinned == null) {
                    table.end(owner);
                }
            }
            optimistic = withoutLocks;
            isolation = level;
            locks.tracksReads = level != Isolation.READ_COMMITTED;
        }
    }

    void unpin() {
        if (pinned != null) {
            pinned.close();
            pinned = null;
            optimistic = false;
            locks.endTransaction();
            release();
        }
    }

    /** Sets the connection's view for one statement, and returns its main pages. The caller must release them. */
    PageSource openView() {
        if (view.isWriting()) {
            return view.writer();
        }
        Snapshot snapshot = pinned != null ? pinned.duplicate() : pager.snapshot();
        view.show(snapshot);
        return snapshot;
    }

    /** Starts writing over the pinned snapshot, with no locks. */
    void beginOptimistic() {
        if (!view.isWriting()) {
            table.beginWriting(owner, Policy.OPTIMISTIC, 0);
            locks.keepsSnapshot = true;
            writeOver(requireNonNull(pinned), true);
        }
    }

    /** Waits until the policy lets the transaction write. If it throws, nothing has changed. */
    void awaitTurn(Policy policy) {
        pager.checkWritable();
        table.beginWriting(owner, policy, pager.visibleSequence());
        try {
            if (!pager.tryEnterTurn(owner.isNested())) {
                try (Interruption interruption = new Interruption()) {
                    pager.enterTurn(owner.timeoutMillis, owner.isNested(), () -> {
                        interruption.check();
                        owner.poll.run();
                    });
                }
            }
            hasProcessTurn = true;
        } catch (RuntimeException | Error failure) {
            if (pinned == null && !view.isWriting()) {
                table.end(owner);
            } else {
                table.cancelWriting(owner);
            }
            throw failure;
        }
        table.history.noteNewest(pager.newestSequence());
    }

    /**
     * Follows {@link #awaitTurn}: starts writing, or makes what was written without locks a locked write. If it throws,
     * the transaction must be rolled back.
     *
     * @param single whether the transaction is one statement
     */
    void beginLocked(Isolation level, boolean single) {
        locks.single = single;
        if (optimistic && view.isWriting()) {
            stopBeingOptimistic(isolation != Isolation.READ_COMMITTED);
            return;
        }
        isolation = pinned != null ? isolation : level;
        boolean serial = owner.policy() == Policy.SERIAL;
        locks.keepsSnapshot = isolation != Isolation.READ_COMMITTED;
        if (pinned != null && !serial) {
            writeOver(pinned, true);
        } else {
            if (pinned != null) {
                // If nothing that it has read has changed, it might as well have begun now.
                locks.requireReadsCurrent(pinned.sequence());
                locks.readEarlier = locks.keepsSnapshot ? TransactionLocks.NEVER : pinned.sequence();
            }
            // Others take rowids from the same counters, unless there can be none.
            boolean shares = !(serial
                    && single
                    && table.isOnlyWriter()
                    && !view.database.isConcurrent()
                    && !view.database.isParallel());
            if (shares) {
                forgetRowidsIfAlone();
            }
            writeOver(null, shares);
        }
        optimistic = false;
        locks.tracksReads = isolation == Isolation.SERIALIZABLE;
        if (FreelistRepair.run(view.writer(), waiting)) {
            view.reloadWholeSchema();
        }
    }

    /** Rowids that were taken and rolled back are used again, as long as no other transaction could notice. */
    private void forgetRowidsIfAlone() {
        if (!view.database.rowids.isEmpty() && !view.database.isConcurrent()) {
            table.ifAlone(owner, forgetRowids);
        }
    }

    /** The same after a rollback to a savepoint, where the rowids from before it stay taken. */
    void rewindRowidsIfAlone() {
        Map<String, AtomicLong> counters = view.database.rowids;
        if (!counters.isEmpty() && !view.database.isConcurrent() && pager.newestSequence() == locks.seen) {
            Map<AtomicLong, Long> highest = new HashMap<>();
            counters.forEach((name, counter) -> {
                if (view.catalog().main().relation(name) instanceof Table stored) {
                    highest.put(counter, view.rowids().highest(stored));
                }
            });
            table.ifAlone(
                    owner,
                    () -> highest.forEach(
                            pager.newestSequence() == locks.seen ? AtomicLong::set : (counter, value) -> {}));
        }
    }

    /**
     * A transaction that asked for the database to itself may write back what it has read. So it must not overwrite what
     * one that it lends the database to commits from now on.
     */
    void guardReads() {
        locks.readEarlier = Math.min(locks.readEarlier, locks.seen);
    }

    /** Whether it is behind, but only by reservations of sequences, which are no part of any snapshot. */
    boolean lacksOnlySideCommits() {
        return pager.newestSequence() > locks.seen && !table.history.hasOrdinarySince(locks.seen);
    }

    private void writeOver(@Nullable Snapshot base, boolean sharesRowids) {
        locks.log = new ChangeLog(view.scratch().storage());
        WriteTransaction writer = base == null ? pager.writeOverNewest() : pager.writeOver(base);
        view.rowids().shareWith(sharesRowids ? view.database.rowids : null);
        view.writeTo(writer, (Schema) requireNonNull(writer.attachment()));
        Snapshot.release(pinned);
        pinned = null;
        locks.seen = writer.baseSequence();
        view.rowids().resumeOver(locks.seen);
        savepoints.beginMain(writer);
        needHistory();
    }

    /** Call after anything that changes how far back the transaction may have to look. */
    void needHistory() {
        ChangeLog log = locks.log;
        if (log != null) {
            owner.needCommitsSince(savepoints.oldestCommit(), log.isOpaque());
        }
    }

    private void stopBeingOptimistic(boolean keepsSnapshot) {
        long snapshot = locks.seen;
        locks.requireReadsCurrent(snapshot);
        try (Snapshot base = view.writer().base();
                Snapshot newest = pager.newest()) {
            if (newest.sequence() != snapshot && keepsSnapshot) {
                OptimisticCheck.runStrictly(view, base, newest);
            } else if (newest.sequence() != snapshot) {
                OptimisticCheck.run(view, base, newest);
            }
        }
        table.publish(owner);
        optimistic = false;
        locks.keepsSnapshot = keepsSnapshot;
        if (!keepsSnapshot) {
            locks.readEarlier = snapshot;
            if (!view.writer().isCurrent() || view.writer().header().hasLostFreelist()) {
                catchUp.run(true);
            }
        }
        needHistory();
    }

    /** Starts writing temporary objects, if there are any or {@code creating} says that there will be. */
    void beginTemp(boolean creating) {
        Transaction started = view.temporary.begin(creating);
        if (started != null) {
            savepoints.beginTemp(started);
        }
    }

    /**
     * Whether the next statement must see commits that the transaction's pages lack.
     *
     * @param toWrite whether those count too that are still being synced
     */
    boolean isBehind(boolean toWrite) {
        return view.isWriting()
                && !locks.keepsSnapshot
                && (toWrite ? pager.newestSequence() : pager.visibleSequence()) > locks.seen;
    }

    /** If it throws, the transaction must be rolled back. */
    void catchUp() {
        long newest = pager.newestSequence();
        if (view.writer().isCurrent()) {
            // Those commits changed nothing.
            locks.seen = newest;
        } else {
            catchUp.run(false);
        }
        needHistory();
    }

    /** The failure, saying what became of the transaction. A conflict's kind says that already. */
    EngineException rolledBack(Throwable cause) {
        EngineException failure = EngineException.of(cause);
        if (failure.kind() == ErrorKind.CONFLICT) {
            // A retry that began before the winner is visible would only lose to it again.
            pager.awaitNewest();
            return failure;
        }
        return failure.followedBy(
                pager.isInDoubt()
                        ? "a commit that was being synced may be found after reopening, and the rest is rolled back"
                        : "the transaction was rolled back");
    }

    /** Throws if a deferred foreign key does not hold. Returns false if it must look again, having caught up. */
    boolean verifyDeferred(Cancellation cancellation) {
        if (view.deferred().isEmpty()) {
            return true;
        }
        PageSource pages = openView();
        PageSource temp = view.temporary.view();
        locks.stale = false;
        try {
            view.deferred().verify(new WriteContext(view, new StatementRun(view).begin(pages, temp, cancellation)));
        } catch (RuntimeException failure) {
            if (!isOwedToStaleness(failure)) {
                throw failure;
            }
        } finally {
            Snapshot.release(pages);
            Snapshot.release(temp);
        }
        return !locks.stale;
    }

    /** Whether the statement might not have failed like that on the newest commit. */
    boolean isOwedToStaleness(Throwable failure) {
        return locks.stale
                && failure instanceof RuntimeException
                && !(failure instanceof EngineException known
                        && switch (known.kind()) {
                            case BUSY, CONFLICT, CANCELLED, TIMED_OUT, IO, DISK_FULL, OUT_OF_MEMORY, CLOSED -> true;
                            default -> false;
                        });
    }

    /** Commits. Whether or not that succeeds, the transaction is over. */
    public void commit(Cancellation cancellation) {
        boolean large;
        try {
            waitFor(cancellation);
            savepoints.clear();
            ChangeLog log = locks.log;
            large = log != null && log.rows() > FEW_ROWS;
            boolean wasOptimistic = optimistic && log != null;
            if (wasOptimistic && requireNonNull(log).rows() > 0) {
                awaitTurn(Policy.SERIAL);
                stopBeingOptimistic(false);
                locks.tracksReads = false;
                while (!verifyDeferred(cancellation)) {
                    catchUp();
                }
            }
            view.temporary.prepare();
            if (log != null && !optimistic) {
                commitMain(log, wasOptimistic);
            }
        } catch (RuntimeException | Error failure) {
            rollback();
            throw rolledBack(failure);
        }
        try {
            view.temporary.commitPrepared(view.catalog().temp());
            rollback();
            if (large) {
                table.history.trim(pager.visibleSequence());
            }
        } catch (RuntimeException | Error failure) {
            rollback();
            throw EngineException.of(failure)
                    .followedBy("the transaction was committed, except perhaps for its temporary tables");
        }
    }

    private void commitMain(ChangeLog log, boolean wasOptimistic) {
        long snapshot = locks.seen;
        if (log.rows() > FEW_ROWS && pager.newestSequence() > locks.seen) {
            requireSerializable(log, snapshot);
            catchUp();
        }
        pager.holdCommits();
        try {
            requireSerializable(log, snapshot);
            if (pager.newestSequence() > locks.seen) {
                catchUp();
            }
            WriteTransaction writer = view.writer();
            if (wasOptimistic && !view.isExtended(false)) {
                MvccLogRecords.write(view, log);
            }
            if (CatalogPlacement.beforeCommit(writer, view.catalog().main(), view.isCompatible())) {
                view.reloadWholeSchema();
            }
            writer.prepare(view.catalog().main(), view.settings.syncsCommits);
            table.history.add(owner, writer.preparedSequence(), log, writer.preparedPages(), pager.visibleSequence());
            locks.log = null;
            view.rowids().keepFor(writer.commitPrepared(release));
        } catch (RuntimeException | Error failure) {
            // A prepared commit must be taken back before another can begin.
            view.writer().rollback();
            throw failure;
        } finally {
            pager.releaseCommits();
        }
    }

    /** Transactions that write are then in the order of their commits, and the others where their snapshots are. */
    private void requireSerializable(ChangeLog log, long snapshot) {
        if (locks.tracksReads && log.rows() > 0) {
            locks.requireReadsCurrent(snapshot);
        }
    }

    private void release() {
        table.end(owner);
    }

    public void rollback() {
        try {
            if (view.isWriting()) {
                view.writer().rollback();
            }
            if (locks.log != null) {
                locks.log.close();
            }
            Snapshot.release(pinned);
        } finally {
            release();
            if (hasProcessTurn) {
                hasProcessTurn = false;
                pager.leaveTurn();
            }
        }
        view.temporary.end();
        pinned = null;
        optimistic = false;
        locks.endTransaction();
        savepoints.clear();
        view.endTransaction();
    }
}
