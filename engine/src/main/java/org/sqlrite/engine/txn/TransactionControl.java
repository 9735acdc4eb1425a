package org.sqlrite.engine.txn;

import static java.util.Objects.requireNonNull;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Catalog;
import org.sqlrite.engine.database.LeakedConnections;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.exec.Cancellation;
import org.sqlrite.engine.exec.ConnectionContext;
import org.sqlrite.engine.exec.ConstraintViolation;
import org.sqlrite.engine.exec.StatementRun;
import org.sqlrite.engine.lock.LockMode;
import org.sqlrite.engine.lock.LockOwner;
import org.sqlrite.engine.lock.Patience;
import org.sqlrite.engine.pager.PageSource;
import org.sqlrite.engine.pager.Snapshot;
import org.sqlrite.engine.sql.ast.OnConflict;
import org.sqlrite.engine.sql.ast.Statement;

/** When one connection's transactions begin and end, and what a failed statement undoes. */
public final class TransactionControl {
    /** Each run of a stale statement keeps its locks, so that it is soon left in peace. */
    private static final int MOST_RUNS = 1000;

    public final ConnectionView view;
    public final ExposedResults exposed = new ExposedResults();

    private final TransactionState state;
    private final boolean readOnlyFile;
    private final Savepoint statement = new Savepoint(null);

    private final Cancellation never = new Cancellation();
    private boolean autoCommit = true;
    /** How SQL opened the current transaction; null if it did not. */
    private Statement.@Nullable BeginMode begun;
    /** Whether SAVEPOINT opened it, so that releasing that savepoint commits. */
    private boolean begunBySavepoint;

    /** Whether a statement failed half-way with too little stack left to roll back, so that the next call has to. */
    private boolean broken;
    /** Whether the transaction stands for a batch of statements in auto-commit mode, and so takes its locks as they would. */
    private boolean batch;
    /** Whether a statement is writing. A function that it calls may use the connection again. */
    private boolean running;

    public boolean readOnly;
    public Isolation isolation = Isolation.READ_COMMITTED;

    /** Whether it is a {@link SideTransaction}. */
    boolean side;

    public TransactionControl(ConnectionView view) {
        this.view = view;
        this.state = new TransactionState(view);
        this.readOnlyFile = view.isFileReadOnly();
        view.statementIsSure = () -> {
            if (!view.locks.stale) {
                state.savepoints.releaseIfLast(statement);
            }
        };
    }

    /** Call before anything that the calling thread does on the connection. */
    public void use(String sql) {
        view.locks.owner.use(sql);
    }

    public boolean isOpen() {
        return !autoCommit || begun != null;
    }

    /** Whether it was opened by SQL, or has a savepoint or a change. */
    public boolean hasBegun() {
        return begun != null || state.isWriting() || !state.savepoints.isEmpty();
    }

    public boolean isWriting() {
        return state.isWriting();
    }

    /** Sets the connection's view for one statement, and returns its main pages. The caller must release them. */
    public PageSource openView() {
        return state.openView();
    }

    /** The schema as the next statement would see it. */
    public Catalog catalog() {
        follow(false, never);
        Snapshot.release(state.openView());
        return view.catalog();
    }

    /** Call before showing anyone what a statement has read. */
    public void awaitDurableBase() {
        state.awaitDurableBase();
    }

    public boolean isReadOnly() {
        return readOnly || readOnlyFile || view.settings.queryOnly;
    }

    public boolean hasPendingWork() {
        return state.isWriting() || state.isPinned() || !state.savepoints.isEmpty();
    }

    public void setAutoCommit(boolean on) {
        if (on && isOpen()) {
            commit(never);
        }
        autoCommit = on;
        batch &= !on;
    }

    /** Opens a transaction for a batch in auto-commit mode. */
    public void beginBatch() {
        autoCommit = false;
        batch = true;
    }

    /** Whether writes take no locks: after BEGIN CONCURRENT, and in JDBC transactions in mvcc mode. */
    private boolean isOptimistic() {
        if (view.isWriting() || state.isPinned()) {
            return state.isOptimistic();
        }
        return !autoCommit && !batch && begun == null && view.database.isConcurrent() && !isImmediate();
    }

    /** Whether transaction_mode has the transaction take the whole database with its first statement. */
    private boolean isImmediate() {
        return view.settings.immediate && !autoCommit && begun == null && !isReadOnly();
    }

    /** Whether the transaction is one statement, or stands for one. */
    private boolean isSingle() {
        return !isOpen() || batch;
    }

    /** A single statement can be run again, but not once it has to be serializable: it then takes the whole database. */
    private LockOwner.Policy policy() {
        if (side) {
            return LockOwner.Policy.SIDE;
        }
        boolean parallel = view.database.isParallel()
                && !isOptimistic()
                && !isImmediate()
                && !(isSingle() && isolation == Isolation.SERIALIZABLE);
        return parallel ? LockOwner.Policy.PARALLEL : LockOwner.Policy.SERIAL;
    }

    /** Call before each statement that reads. */
    public void beforeRead(Cancellation cancellation) {
        requireWhole();
        if (view.isWriting()) {
            follow(false, cancellation);
            if (isImmediate() || begun == Statement.BeginMode.IMMEDIATE) {
                state.guardReads();
            }
        } else if (isImmediate()) {
            StackRoom.require();
            state.waitFor(cancellation);
            beginLocked(LockOwner.Policy.SERIAL);
            state.guardReads();
        } else if (!isSingle() && (isolation != Isolation.READ_COMMITTED || isOptimistic())) {
            state.pin(isolation, isOptimistic());
        }
    }

    /** Lets the next statement see what others have committed, if the isolation level wants that. */
    private void follow(boolean toWrite, Cancellation cancellation) {
        if (state.isBehind(toWrite) && !running && !broken) {
            catchUp(cancellation);
        }
    }

    private void catchUp(Cancellation cancellation) {
        StackRoom.require();
        exposed.setAside(cancellation);
        try {
            state.catchUp();
        } catch (RuntimeException | Error failure) {
            throw abort(failure);
        }
    }

    /** Gives up a snapshot that was taken for a statement which turns out to lock rows, and so may have to wait first. */
    public void dropUnreadSnapshot() {
        state.unpin();
    }

    /** Whether SELECT ... FOR UPDATE has anything to wait for or to hold. */
    public boolean locksSelectedRows() {
        return isOpen() || (view.database.isParallel() && !isReadOnly());
    }

    /** What a statement writes. */
    public enum Reach {
        /** Nothing, but it locks rows. */
        LOCKS,
        TEMPORARY,
        ROWS,
        SCHEMA
    }

    /** The work of one writing statement. */
    public interface Write<T> {
        /**
         * Does it, and makes the result now: nothing may be left to fail once the statement has taken effect. If another
         * commit turns out to have got in first, what it did is undone and it is called again.
         */
        T run(PageSource main, @Nullable PageSource temp);
    }

    /** Runs a statement that writes, whole or not at all, and commits it if no transaction is open. */
    public <T> T write(Reach reach, Cancellation cancellation, Write<T> write) {
        ConnectionContext.Counters counters = view.counters();
        long lastInsertRowid = counters.lastInsertRowid;
        long totalChanges = counters.totalChanges;
        long changes = counters.changes;
        for (int runs = 1; ; runs++) {
            int warnings = view.warnings.size();
            T result = attempt(reach, cancellation, write);
            if (result != null) {
                succeed(cancellation);
                return result;
            } else if (runs == MOST_RUNS || !state.savepoints.contains(statement)) {
                throw abort(TransactionLocks.conflict("what this statement reads, each time it ran"));
            }
            undoStatement(true);
            view.warnings.subList(warnings, view.warnings.size()).clear();
            counters.lastInsertRowid = lastInsertRowid;
            counters.totalChanges = totalChanges;
            counters.changes = changes;
        }
    }

    /** Null if the statement is stale, and must be undone and run again. */
    private <T> @Nullable T attempt(Reach reach, Cancellation cancellation, Write<T> write) {
        beginWrite(reach, cancellation);
        int warnings = view.warnings.size();
        boolean wasRunning = running;
        PageSource main = null;
        try {
            running = true;
            view.locks.stale = false;
            if (reach == Reach.SCHEMA) {
                view.locks.lock(view.locks.table.schema, LockMode.EXCLUSIVE, Patience.WAIT);
                requireNonNull(view.locks.log).makeOpaque();
                state.needHistory();
            }
            main = state.openView();
            T result = write.run(main, view.temporary.view());
            return view.locks.stale ? null : result;
        } catch (RuntimeException | Error failure) {
            if (state.isOwedToStaleness(failure)) {
                return null;
            }
            if (view.warnings.size() > warnings && ConstraintViolation.policyOf(failure) != OnConflict.FAIL) {
                view.warnings.subList(warnings, view.warnings.size()).clear();
            }
            running = wasRunning;
            throw fail(failure);
        } finally {
            running = wasRunning;
            Snapshot.release(main);
        }
    }

    /** The same for a statement that has no plan, and gives nothing back. */
    public void edit(Reach reach, Cancellation cancellation, Consumer<StatementRun> action) {
        write(reach, cancellation, (main, temp) -> {
            StatementRun run =
                    new StatementRun(view).begin(main, temp, cancellation).writing();
            action.accept(run);
            return run;
        });
    }

    private void beginWrite(Reach reach, Cancellation cancellation) {
        requireWhole();
        if (!state.isWriting()) {
            StackRoom.require();
        }
        LeakedConnections.closeAll();
        exposed.setAside(cancellation);
        state.waitFor(cancellation);
        if (reach == Reach.TEMPORARY && !view.settings.queryOnly) {
            beforeRead(cancellation);
        } else {
            requireWritable();
            boolean concurrent = begun == Statement.BeginMode.CONCURRENT;
            if (reach == Reach.SCHEMA && concurrent) {
                throw new EngineException(
                        ErrorKind.TRANSACTION_STATE, "the schema cannot be changed inside BEGIN CONCURRENT");
            } else if (isOptimistic() && (reach == Reach.ROWS || concurrent)) {
                beginOptimistic();
            } else {
                beginLocked(policy());
                follow(true, cancellation);
                if (reach == Reach.SCHEMA && state.lacksOnlySideCommits() && !running) {
                    // It may be about to alter a sequence from which it has drawn.
                    catchUp(cancellation);
                }
            }
        }
        try {
            state.beginTemp(reach == Reach.TEMPORARY);
            // A lone statement that has the database to itself is never stale, and fails with its transaction.
            if (isOpen() || view.locks.owner.policy() != LockOwner.Policy.SERIAL || !view.locks.table.isOnlyWriter()) {
                state.savepoints.push(statement);
            }
        } catch (RuntimeException | Error failure) {
            throw abort(failure);
        }
    }

    private void beginOptimistic() {
        state.pin(isolation, true);
        try {
            state.beginOptimistic();
        } catch (RuntimeException | Error failure) {
            throw abort(failure);
        }
    }

    private void beginLocked(LockOwner.Policy policy) {
        if (view.isWriting() && !state.isOptimistic()) {
            return;
        }
        try {
            state.awaitTurn(policy);
        } catch (EngineException failure) {
            throw failure.kind() == ErrorKind.CONFLICT ? abort(failure) : failure;
        }
        try {
            state.beginLocked(isSingle() ? Isolation.READ_COMMITTED : isolation, !isOpen());
        } catch (RuntimeException | Error failure) {
            throw abort(failure);
        }
    }

    private void requireWritable() {
        if (isReadOnly()) {
            throw new EngineException(
                    ErrorKind.READ_ONLY,
                    "cannot write: "
                            + (readOnlyFile ? "the database is opened read-only" : "the connection is read-only"));
        }
    }

    private void succeed(Cancellation cancellation) {
        if (isOpen()) {
            if (state.savepoints.contains(statement)) {
                releaseFrom(state.savepoints.depthOf(statement));
            }
            return;
        }
        try {
            state.savepoints.clear();
            verifyDeferred(cancellation);
            state.commit(cancellation);
        } catch (RuntimeException | Error failure) {
            state.rollback();
            throw failure;
        }
    }

    private void verifyDeferred(Cancellation cancellation) {
        if (!view.deferred().isEmpty()) {
            state.waitFor(cancellation);
            try {
                do {
                    follow(true, cancellation);
                } while (!state.verifyDeferred(cancellation));
            } catch (EngineException failure) {
                throw failure.kind() == ErrorKind.CONFLICT ? abort(failure) : failure;
            }
        }
    }

    /** Undoes a failed statement, and returns what to throw. The failure may be owed to a commit that is still syncing. */
    private RuntimeException fail(Throwable failure) {
        if (!(failure instanceof RuntimeException orderly)) {
            // An Error can strike between any two steps, even those that keep the undo log.
            return abort(failure);
        }
        try {
            state.awaitDurableBase();
        } catch (RuntimeException | Error syncFailed) {
            return abort(syncFailed);
        }
        return undo(orderly, ConstraintViolation.policyOf(failure));
    }

    /** Rolls the whole transaction back, and returns the failure with that said. */
    private EngineException abort(Throwable failure) {
        if (isOpen()) {
            // A write in auto-commit mode made sure of its room as it began.
            broken = true;
            StackRoom.require();
        }
        rollBackNow(never);
        return state.rolledBack(failure);
    }

    private void requireWhole() {
        if (broken) {
            throw abort(new EngineException(ErrorKind.TOO_BIG, "an earlier statement overflowed the thread's stack"));
        }
    }

    /** Undoes as much as {@code resolution} says, and everything if the files cannot be trusted. */
    private RuntimeException undo(RuntimeException failure, OnConflict resolution) {

        if (resolution == OnConflict.FAIL) {
            succeed(never);
        } else if (failure instanceof EngineException known
                && (known.kind() == ErrorKind.IO
                        || known.kind() == ErrorKind.DISK_FULL
                        || known.kind() == ErrorKind.CONFLICT)) {
            return abort(known);
        } else if (!isOpen() || resolution == OnConflict.ROLLBACK) {
            rollBackNow(never);
        } else if (!state.savepoints.contains(statement)) {
            return abort(failure);
        } else {
            try {
                undoStatement(false);
            } catch (EngineException aborted) {
                aborted.addSuppressed(failure);
                return aborted;
            }
        }
        return failure;
    }

    private void undoStatement(boolean keepsLocks) {
        int depth = state.savepoints.depthOf(statement);
        undoTo(depth, keepsLocks);
        releaseFrom(depth);
    }

    private void undoTo(int depth, boolean keepsLocks) {
        try {
            state.savepoints.rollbackTo(depth, keepsLocks);
            if (view.isWriting()) {
                state.rewindRowidsIfAlone();
                state.needHistory();
            }
        } catch (RuntimeException | Error failure) {
            throw abort(failure);
        }
    }

    public void begin(Statement.BeginMode mode, Cancellation cancellation) {
        if (hasBegun()) {
            throw new EngineException(ErrorKind.TRANSACTION_STATE, "cannot start a transaction within a transaction");
        }
        if (mode == Statement.BeginMode.CONCURRENT && !view.database.isConcurrent()) {
            throw new EngineException(ErrorKind.TRANSACTION_STATE, "BEGIN CONCURRENT needs journal_mode=mvcc");
        }
        // With auto-commit off, it continues a transaction that may have read, and keeps that one's snapshot.
        begun = mode;
        try {
            if (mode == Statement.BeginMode.IMMEDIATE) {
                StackRoom.require();
                requireWritable();
                state.waitFor(cancellation);
                beginLocked(LockOwner.Policy.SERIAL);
            } else if (mode == Statement.BeginMode.CONCURRENT) {
                state.pin(Isolation.READ_COMMITTED, true);
            }
        } catch (RuntimeException | Error failure) {
            begun = null;
            throw failure;
        }
    }

    /** A deferred foreign key that does not hold leaves the transaction open, as in SQLite; any other failure ends it. */
    public void commit(Cancellation cancellation) {
        requireWhole();
        if (state.isWriting()) {
            StackRoom.require();
        }
        view.locks.owner.use(view.locks.owner.statement());
        verifyDeferred(cancellation);
        exposed.end(cancellation);
        try {
            state.commit(cancellation);
        } finally {
            ended();
        }
    }

    public void commit() {
        commit(never);
    }

    public void rollback() {
        rollback(never);
    }

    public void rollback(Cancellation cancellation) {
        if (state.isWriting()) {
            StackRoom.require();
        }
        rollBackNow(cancellation);
    }

    private void rollBackNow(Cancellation cancellation) {
        exposed.end(cancellation);
        state.rollback();
        ended();
    }

    private void ended() {
        broken = false;
        batch = false;
        begun = null;
        begunBySavepoint = false;
    }

    public void requireOpen(String verb) {
        if (!isOpen()) {
            throw new EngineException(ErrorKind.TRANSACTION_STATE, "cannot " + verb + " - no transaction is active");
        }
    }

    public Savepoint savepoint(@Nullable String name) {
        if (!isOpen()) {
            begun = Statement.BeginMode.DEFERRED;
            begunBySavepoint = true;
        }
        follow(true, never);
        Savepoint mark = new Savepoint(name);
        try {
            state.savepoints.push(mark);
        } catch (RuntimeException | Error failure) {
            throw abort(failure);
        }
        return mark;
    }

    /** The newest savepoint with that name. */
    public Savepoint find(String name) {
        return state.savepoints.find(name);
    }

    public void rollbackTo(Object savepoint, Cancellation cancellation) {
        requireWhole();
        int depth = state.savepoints.depthOf(savepoint);
        exposed.setAside(cancellation);
        undoTo(depth, false);
    }

    public void release(Object savepoint, Cancellation cancellation) {
        int depth = state.savepoints.depthOf(savepoint);
        if (depth == 0 && begunBySavepoint && autoCommit) {
            commit(cancellation);
        } else {
            releaseFrom(depth);
        }
    }

    private void releaseFrom(int depth) {
        try {
            state.savepoints.releaseFrom(depth);
        } catch (RuntimeException | Error failure) {
            throw abort(failure);
        }
    }

    /** Rolls back, and drops the temporary tables. */
    public void close() {
        state.rollback();
        view.temporary.close();
    }
}
