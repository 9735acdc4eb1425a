package org.sqlrite.engine.txn;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Catalog;
import org.sqlrite.engine.database.LeakedConnections;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.exec.Cancellation;
import org.sqlrite.engine.exec.ConstraintViolation;
import org.sqlrite.engine.exec.StatementRun;
import org.sqlrite.engine.pager.PageSource;
import org.sqlrite.engine.pager.Snapshot;
import org.sqlrite.engine.sql.ast.OnConflict;
import org.sqlrite.engine.sql.ast.Statement;

/** When one connection's transactions begin and end, and what a failed statement undoes. */
public final class TransactionControl {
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

    public boolean readOnly;
    public boolean repeatableRead;

    public TransactionControl(ConnectionView view) {
        this.view = view;
        this.state = new TransactionState(view);
        this.readOnlyFile = view.isFileReadOnly();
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
    }

    /** Whether writes go to a private fork: after BEGIN CONCURRENT, and in JDBC transactions in mvcc mode. */
    private boolean isConcurrent() {
        return begun == Statement.BeginMode.CONCURRENT
                || view.changeLog() != null
                || (!autoCommit && begun == null && view.database.isConcurrent() && !view.settings.immediate);
    }

    /** Whether a query must {@link #lock} as FOR UPDATE does, because of transaction_mode. */
    public boolean locksToRead() {
        return view.settings.immediate && !autoCommit && begun == null && !isReadOnly();
    }

    private boolean mustBeCurrent() {
        return repeatableRead && begun != Statement.BeginMode.CONCURRENT;
    }

    /** Call before each statement that reads. */
    public void beforeRead() {
        requireWhole();
        if (isOpen() && (repeatableRead || isConcurrent())) {
            state.pin();
        }
    }

    /** SELECT ... FOR UPDATE: keeps other writers out until the transaction ends. Says whether the view has changed. */
    public boolean lock(Cancellation cancellation) {
        if (!isOpen() || view.holdsTurn() || begun == Statement.BeginMode.CONCURRENT) {
            return false;
        }
        requireWritable();
        StackRoom.require();
        exposed.setAside(cancellation);
        takeTurn(cancellation);
        return true;
    }

    /** What a statement writes. */
    public enum Reach {
        TEMPORARY,
        ROWS,
        SCHEMA
    }

    /** The work of one writing statement. */
    public interface Write<T> {
        /** Does it, and makes the result now: nothing may be left to fail once the statement has taken effect. */
        T run(PageSource main, @Nullable PageSource temp);
    }

    /** Runs a statement that writes, whole or not at all, and commits it if no transaction is open. */
    public <T> T write(Reach reach, Cancellation cancellation, Write<T> write) {
        beginWrite(reach, cancellation);
        int warnings = view.warnings.size();
        PageSource main = null;
        T result;
        try {
            main = state.openView();
            result = write.run(main, view.temporary.view());
        } catch (RuntimeException | Error failure) {
            if (view.warnings.size() > warnings && ConstraintViolation.policyOf(failure) != OnConflict.FAIL) {
                view.warnings.subList(warnings, view.warnings.size()).clear();
            }
            throw fail(failure);
        } finally {
            Snapshot.release(main);
        }
        succeed(cancellation);
        return result;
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
        if (reach == Reach.TEMPORARY && !view.settings.queryOnly) {
            beforeRead();
        } else {
            requireWritable();
            if (reach == Reach.SCHEMA && begun == Statement.BeginMode.CONCURRENT) {
                throw new EngineException(
                        ErrorKind.TRANSACTION_STATE, "the schema cannot be changed inside BEGIN CONCURRENT");
            } else if (reach == Reach.ROWS && isConcurrent()) {
                fork();
            } else {
                takeTurn(cancellation);
            }
        }
        try {
            state.beginTemp(reach == Reach.TEMPORARY);
            if (isOpen()) {
                state.savepoints.push(statement);
            }
        } catch (RuntimeException | Error failure) {
            throw abort(failure);
        }
    }

    private void fork() {
        try {
            state.fork();
        } catch (Error fatal) {
            throw abort(fatal);
        }
    }

    private void takeTurn(Cancellation cancellation) {
        boolean hadWork = hasPendingWork();
        try {
            state.takeTurn(cancellation, mustBeCurrent());
        } catch (EngineException failure) {
            if (hadWork && !hasPendingWork()) {
                ended();
            }
            throw failure;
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
            releaseFrom(state.savepoints.depthOf(statement));
            return;
        }
        try {
            state.verifyDeferred(cancellation);
            state.commit(cancellation, false);
        } catch (RuntimeException | Error failure) {
            state.rollback();
            throw failure;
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
                && (known.kind() == ErrorKind.IO || known.kind() == ErrorKind.DISK_FULL)) {
            return abort(known);
        } else if (!isOpen() || resolution == OnConflict.ROLLBACK) {
            rollBackNow(never);
        } else {
            try {
                state.savepoints.rollbackTo(state.savepoints.depthOf(statement));
                state.savepoints.releaseFrom(state.savepoints.depthOf(statement));
            } catch (RuntimeException | Error undoFailed) {
                EngineException aborted = abort(undoFailed);
                aborted.addSuppressed(failure);
                return aborted;
            }
        }
        return failure;
    }

    public void begin(Statement.BeginMode mode, Cancellation cancellation) {
        if (hasBegun()) {
            throw new EngineException(ErrorKind.TRANSACTION_STATE, "cannot start a transaction within a transaction");
        }
        if (mode == Statement.BeginMode.CONCURRENT && !view.database.isConcurrent()) {
            throw new EngineException(ErrorKind.TRANSACTION_STATE, "BEGIN CONCURRENT needs journal_mode=mvcc");
        }
        state.rollback();
        if (mode == Statement.BeginMode.IMMEDIATE) {
            StackRoom.require();
            requireWritable();
            state.takeTurn(cancellation, false);
        } else if (mode == Statement.BeginMode.CONCURRENT) {
            state.pin();
        }
        begun = mode;
    }

    /** A deferred foreign key that does not hold leaves the transaction open, as in SQLite; any other failure ends it. */
    public void commit(Cancellation cancellation) {
        requireWhole();
        if (state.isWriting()) {
            StackRoom.require();
        }
        state.verifyDeferred(cancellation);
        exposed.end(cancellation);
        try {
            state.commit(cancellation, mustBeCurrent());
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
        try {
            state.savepoints.rollbackTo(depth);
        } catch (RuntimeException | Error failure) {
            throw abort(failure);
        }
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
