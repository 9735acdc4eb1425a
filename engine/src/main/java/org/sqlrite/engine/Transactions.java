package org.sqlrite.engine;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.exec.Cancellation;
import org.sqlrite.engine.sql.Identifiers;
import org.sqlrite.engine.sql.OnConflict;
import org.sqlrite.engine.sql.Statement;

/** When one connection's transactions begin and end, and what a failed statement undoes. */
final class Transactions {
    private final Work work;
    private final boolean readOnlyFile;
    private final Work.Mark statement = new Work.Mark(null);
    /** The open results that read uncommitted pages, and so must be set aside before those pages change. */
    private final List<StreamingCursor> exposed = new ArrayList<>();

    private final Cancellation never = new Cancellation();
    private boolean autoCommit = true;
    /** How SQL opened the current transaction; null if it did not. */
    private Statement.@Nullable BeginMode begun;
    /** Whether SAVEPOINT opened it, so that releasing that savepoint commits. */
    private boolean begunBySavepoint;

    /** Whether a statement failed half-way with too little stack left to roll back, so that the next call has to. */
    private boolean broken;

    boolean readOnly;
    boolean repeatableRead;

    Transactions(Work work) {
        this.work = work;
        this.readOnlyFile = work.preferences.get(Option.MODE).equals("ro");
    }

    boolean isOpen() {
        return !autoCommit || begun != null;
    }

    boolean wasBegunBySql() {
        return begun != null;
    }

    boolean isReadOnly() {
        return readOnly || readOnlyFile;
    }

    boolean hasPendingWork() {
        return work.isWriting() || work.isPinned() || !work.marks().isEmpty();
    }

    void setAutoCommit(boolean on) {
        if (on && isOpen()) {
            commit(never);
        }
        autoCommit = on;
    }

    /** Whether writes go to a private fork: after BEGIN CONCURRENT, and in JDBC transactions in mvcc mode. */
    private boolean isConcurrent() {
        return begun == Statement.BeginMode.CONCURRENT
                || work.changeLog() != null
                || (!autoCommit && begun == null && work.database.isConcurrent());
    }

    private boolean mustBeCurrent() {
        return repeatableRead && begun != Statement.BeginMode.CONCURRENT;
    }

    /** Call before each statement that reads. */
    void beforeRead() {
        requireWhole();
        if (isOpen() && (repeatableRead || isConcurrent())) {
            work.pin();
        }
    }

    /** SELECT ... FOR UPDATE: keeps other writers out until the transaction ends. Says whether the view has changed. */
    boolean lock(Cancellation cancellation) {
        if (!isOpen() || work.holdsTurn() || begun == Statement.BeginMode.CONCURRENT) {
            return false;
        }
        requireWritable();
        StackRoom.require();
        setAsideResults(cancellation);
        takeTurn(cancellation);
        return true;
    }

    /** What a statement writes. */
    enum Reach {
        TEMPORARY,
        ROWS,
        SCHEMA
    }

    /** Takes what a writing statement needs. It must then {@link #succeed} or {@link #fail}. */
    void beginWrite(Reach reach, Cancellation cancellation) {
        requireWhole();
        if (!work.isWriting()) {
            StackRoom.require();
        }
        Abandoned.closeAll();
        setAsideResults(cancellation);
        if (reach == Reach.TEMPORARY) {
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
            work.beginTemp(reach == Reach.TEMPORARY);
            if (isOpen()) {
                work.push(statement);
            }
        } catch (RuntimeException | Error failure) {
            throw abort(failure);
        }
    }

    private void fork() {
        try {
            work.fork();
        } catch (Error fatal) {
            throw abort(fatal);
        }
    }

    private void takeTurn(Cancellation cancellation) {
        boolean hadWork = hasPendingWork();
        try {
            work.takeTurn(cancellation, mustBeCurrent());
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

    void succeed(Cancellation cancellation) {
        if (isOpen()) {
            releaseFrom(work.marks().size() - 1);
            return;
        }
        try {
            work.verifyDeferred(cancellation);
            work.commit(cancellation, false);
        } catch (RuntimeException | Error failure) {
            work.rollback();
            throw failure;
        }
    }

    /** Undoes a failed statement, and returns what to throw. The failure may be owed to a commit that is still syncing. */
    RuntimeException fail(Throwable failure, OnConflict resolution) {
        if (!(failure instanceof RuntimeException orderly)) {
            // An Error can strike between any two steps, even those that keep the undo log.
            return abort(failure);
        }
        try {
            work.awaitDurableBase();
        } catch (RuntimeException | Error syncFailed) {
            return abort(syncFailed);
        }
        return undo(orderly, resolution);
    }

    /** Rolls the whole transaction back, and returns the failure with that said. */
    private EngineException abort(Throwable failure) {
        if (isOpen()) {
            // A write in auto-commit mode made sure of its room as it began.
            broken = true;
            StackRoom.require();
        }
        rollBackNow(never);
        return work.rolledBack(failure);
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
                work.rollbackTo(work.marks().size() - 1);
                work.releaseFrom(work.marks().size() - 1);
            } catch (RuntimeException | Error undoFailed) {
                EngineException aborted = abort(undoFailed);
                aborted.addSuppressed(failure);
                return aborted;
            }
        }
        return failure;
    }

    void begin(Statement.BeginMode mode, Cancellation cancellation) {
        if (begun != null || work.isWriting() || !work.marks().isEmpty()) {
            throw new EngineException(ErrorKind.TRANSACTION_STATE, "cannot start a transaction within a transaction");
        }
        if (mode == Statement.BeginMode.CONCURRENT && !work.database.isConcurrent()) {
            throw new EngineException(ErrorKind.TRANSACTION_STATE, "BEGIN CONCURRENT needs journal_mode=mvcc");
        }
        work.rollback();
        if (mode == Statement.BeginMode.IMMEDIATE) {
            StackRoom.require();
            requireWritable();
            work.takeTurn(cancellation, false);
        } else if (mode == Statement.BeginMode.CONCURRENT) {
            work.pin();
        }
        begun = mode;
    }

    /** A deferred foreign key that does not hold leaves the transaction open, as in SQLite; any other failure ends it. */
    void commit(Cancellation cancellation) {
        requireWhole();
        if (work.isWriting()) {
            StackRoom.require();
        }
        work.verifyDeferred(cancellation);
        endResults(cancellation);
        try {
            work.commit(cancellation, mustBeCurrent());
        } finally {
            ended();
        }
    }

    void commit() {
        commit(never);
    }

    void rollback() {
        rollback(never);
    }

    void rollback(Cancellation cancellation) {
        if (work.isWriting()) {
            StackRoom.require();
        }
        rollBackNow(cancellation);
    }

    private void rollBackNow(Cancellation cancellation) {
        endResults(cancellation);
        work.rollback();
        ended();
    }

    private void ended() {
        broken = false;
        begun = null;
        begunBySavepoint = false;
    }

    void requireOpen(String verb) {
        if (!isOpen()) {
            throw new EngineException(ErrorKind.TRANSACTION_STATE, "cannot " + verb + " - no transaction is active");
        }
    }

    Work.Mark savepoint(@Nullable String name) {
        if (!isOpen()) {
            begun = Statement.BeginMode.DEFERRED;
            begunBySavepoint = true;
        }
        Work.Mark mark = new Work.Mark(name);
        try {
            work.push(mark);
        } catch (RuntimeException | Error failure) {
            throw abort(failure);
        }
        return mark;
    }

    /** The newest savepoint with that name. */
    Work.Mark find(String name) {
        for (int i = work.marks().size() - 1; i >= 0; i--) {
            String candidate = work.marks().get(i).name;
            if (candidate != null && Identifiers.same(candidate, name)) {
                return work.marks().get(i);
            }
        }
        throw new EngineException(ErrorKind.NO_SUCH_SAVEPOINT, "no such savepoint: " + name);
    }

    void rollbackTo(Object savepoint, Cancellation cancellation) {
        requireWhole();
        int depth = depthOf(savepoint);
        setAsideResults(cancellation);
        try {
            work.rollbackTo(depth);
        } catch (RuntimeException | Error failure) {
            throw abort(failure);
        }
    }

    void release(Object savepoint, Cancellation cancellation) {
        int depth = depthOf(savepoint);
        if (depth == 0 && begunBySavepoint && autoCommit) {
            commit(cancellation);
        } else {
            releaseFrom(depth);
        }
    }

    private void releaseFrom(int depth) {
        try {
            work.releaseFrom(depth);
        } catch (RuntimeException | Error failure) {
            throw abort(failure);
        }
    }

    private int depthOf(Object savepoint) {
        int depth = work.marks().lastIndexOf(savepoint);
        if (depth < 0) {
            throw new EngineException(
                    ErrorKind.NO_SUCH_SAVEPOINT,
                    "the savepoint was released or rolled back, or is another connection's");
        }
        return depth;
    }

    void expose(StreamingCursor cursor) {
        exposed.add(cursor);
    }

    void conceal(StreamingCursor cursor) {
        exposed.remove(exposed.lastIndexOf(cursor));
    }

    /** Each result leaves the list as it lets go of its pages. */
    private void setAsideResults(Cancellation cancellation) {
        while (!exposed.isEmpty()) {
            exposed.get(exposed.size() - 1).setAside(cancellation);
        }
    }

    /** The transaction is about to end: sets aside the results that outlast it, and closes the others unread. */
    private void endResults(Cancellation cancellation) {
        for (int i = exposed.size() - 1; i >= 0; i--) {
            if (exposed.get(i).isHeld()) {
                exposed.get(i).setAside(cancellation);
            }
        }
        while (!exposed.isEmpty()) {
            exposed.get(exposed.size() - 1).expire();
        }
    }
}
