package org.sqlrite.engine.txn;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.CatalogPlacement;
import org.sqlrite.engine.catalog.Schema;
import org.sqlrite.engine.database.LeakedConnections;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.exec.Cancellation;
import org.sqlrite.engine.exec.StatementRun;
import org.sqlrite.engine.exec.write.ChangeLog;
import org.sqlrite.engine.exec.write.FreelistRepair;
import org.sqlrite.engine.exec.write.WriteContext;
import org.sqlrite.engine.pager.PageSource;
import org.sqlrite.engine.pager.Pager;
import org.sqlrite.engine.pager.Snapshot;
import org.sqlrite.engine.pager.Transaction;
import org.sqlrite.engine.pager.WriteTransaction;

/**
 * What one connection holds between statements: its snapshot, and its uncommitted changes.
 *
 * <pre>
 * main is      the connection                         its commit
 * null         reads a snapshot                       has nothing to do
 * the writer   holds the writer's turn                appends its pages to the WAL
 * a fork       writes privately over {@link #pinned}  takes the turn, replays {@link #log}, and appends
 * </pre>
 */
public final class TransactionState {
    final Savepoints savepoints;

    private final ConnectionView view;
    private final Pager pager;
    private @Nullable Snapshot pinned;
    private @Nullable Transaction main;
    private @Nullable ChangeLog log;

    public TransactionState(ConnectionView view) {
        this.view = view;
        this.pager = view.database.pager;
        this.savepoints = new Savepoints(view);
    }

    boolean isWriting() {
        return main != null || view.temporary.transaction() != null;
    }

    boolean isPinned() {
        return pinned != null;
    }

    /** The writer may build on a commit that is still being synced. Nothing that it read may be shown before that ends. */
    void awaitDurableBase() {
        if (main instanceof WriteTransaction writer) {
            writer.awaitBase();
        }
    }

    /** Keeps the newest commit as the view until the transaction ends, unless there is a view already. */
    void pin() {
        if (pinned == null && main == null) {
            pinned = pager.snapshot();
        }
    }

    /** Sets the connection's view for one statement, and returns its main pages. The caller must release them. */
    PageSource openView() {
        if (main != null) {
            return main;
        }
        Snapshot snapshot = pinned != null ? pinned.duplicate() : pager.snapshot();
        view.show(snapshot);
        return snapshot;
    }

    /** Starts writing privately over the pinned snapshot. */
    void fork() {
        if (main == null) {
            pin();
            Snapshot base = requireNonNull(pinned);
            log = new ChangeLog(view.scratch());
            writeTo(base.fork(), base.attachment());
        }
    }

    private void writeTo(Transaction transaction, @Nullable Object schema) {
        main = transaction;
        view.writeTo(transaction, (Schema) requireNonNull(schema), log);
        savepoints.beginMain(transaction);
    }

    /** Starts writing temporary objects, if there are any or {@code creating} says that there will be. */
    void beginTemp(boolean creating) {
        Transaction started = view.temporary.begin(creating);
        if (started != null) {
            savepoints.beginTemp(started);
        }
    }

    /**
     * Waits for the writer's turn, bringing along what a fork has written.
     *
     * @param mustBeCurrent whether any commit since the pinned snapshot is a conflict
     */
    public void takeTurn(Cancellation cancellation, boolean mustBeCurrent) {
        if (main instanceof WriteTransaction) {
            return;
        }
        WriteTransaction writer = awaitTurn(cancellation);
        try {
            moveOnto(writer, cancellation, mustBeCurrent);
        } catch (RuntimeException | Error lost) {
            rollback();
            throw rolledBack(lost);
        }
    }

    private WriteTransaction awaitTurn(Cancellation cancellation) {
        return pager.begin(view.settings.busyTimeout, () -> {
            cancellation.check();
            LeakedConnections.closeAll();
        });
    }

    /** Makes the writer the transaction, with the fork's changes and the open savepoints. If it throws, roll back. */
    private void moveOnto(WriteTransaction writer, Cancellation cancellation, boolean mustBeCurrent) {
        Transaction fork = main;
        ChangeLog changes = log;
        Snapshot base = pinned;
        log = null;
        pinned = null;
        main = writer;
        try {
            List<Savepoint> open = savepoints.takeAll();
            writeTo(writer, writer.attachment());
            if (base != null && mustBeCurrent && !writer.follows(base)) {
                throw new EngineException(
                        ErrorKind.CONFLICT,
                        "could not serialize access: another transaction committed after this one's snapshot; run it again");
            }
            if (FreelistRepair.run(writer, cancellation)) {
                view.reloadSchema(false);
            }
            ChangeReplay replay =
                    changes == null ? null : new ChangeReplay(view, requireNonNull(base), changes, cancellation);
            for (Savepoint savepoint : open) {
                if (replay != null) {
                    replay.applyUpTo(savepoint.logSize);
                }
                savepoints.reopen(savepoint);
            }
            if (replay != null) {
                replay.finish(open.isEmpty());
            }
        } catch (EngineException lost) {
            rollback();
            // A retry that began before the winner is visible would only lose to it again.
            writer.awaitBase();
            throw lost;
        } finally {
            discard(fork, changes, base);
        }
    }

    /** The failure, saying what became of the transaction. A conflict's kind says that already. */
    EngineException rolledBack(Throwable cause) {
        EngineException failure = EngineException.of(cause);
        if (failure.kind() == ErrorKind.CONFLICT) {
            return failure;
        }
        return failure.followedBy(
                pager.isInDoubt()
                        ? "a commit that was being synced may be found after reopening, and the rest is rolled back"
                        : "the transaction was rolled back");
    }

    /** Throws if a deferred foreign key does not hold. The transaction stays open. */
    void verifyDeferred(Cancellation cancellation) {
        if (!view.deferred().isEmpty()) {
            PageSource pages = openView();
            PageSource temp = view.temporary.view();
            try {
                view.deferred().verify(new WriteContext(view, new StatementRun(view).begin(pages, temp, cancellation)));
            } finally {
                Snapshot.release(pages);
                Snapshot.release(temp);
            }
        }
    }

    /** Commits. Whether or not that succeeds, the transaction is over. */
    public void commit(Cancellation cancellation, boolean mustBeCurrent) {
        try {
            savepoints.clear();
            if (log != null && log.size() > 0) {
                moveOnto(awaitTurn(cancellation), cancellation, mustBeCurrent);
                verifyDeferred(cancellation);
            }
            view.temporary.prepare();
            if (main instanceof WriteTransaction writer) {
                if (CatalogPlacement.beforeCommit(writer, view.catalog().main(), view.isCompatible())) {
                    view.reloadSchema(false);
                }
                writer.commit(view.catalog().main(), view.settings.syncsCommits);
            }
        } catch (RuntimeException | Error failure) {
            rollback();
            throw rolledBack(failure);
        }
        try {
            view.temporary.commitPrepared(view.catalog().temp());
            rollback();
        } catch (RuntimeException | Error failure) {
            rollback();
            throw EngineException.of(failure)
                    .followedBy("the transaction was committed, except perhaps for its temporary tables");
        }
    }

    public void rollback() {
        discard(main, log, pinned);
        view.temporary.end();
        main = null;
        log = null;
        pinned = null;
        savepoints.clear();
        view.endTransaction();
    }

    private static void discard(
            @Nullable Transaction transaction, @Nullable ChangeLog changes, @Nullable Snapshot base) {
        if (transaction != null) {
            transaction.rollback();
        }
        if (changes != null) {
            changes.clear();
        }
        Snapshot.release(base);
    }
}
