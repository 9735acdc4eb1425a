package org.sqlrite.engine.lock;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A connection, as the other connections see its transaction. */
public final class LockOwner {
    /** How a transaction that writes keeps out of the others' way. */
    public enum Policy {
        /** It has the database to itself, but for other connections of its thread. */
        SERIAL,
        /** It locks rows and keys. */
        PARALLEL,
        /** It only notes its locks, and takes them when it commits. */
        OPTIMISTIC,
        /** It locks rows and keys even beside a serial one, which may be waiting for it. */
        SIDE
    }

    /** How long the current statement waits for a lock, and what it runs meanwhile, which may throw to give up. */
    public long timeoutMillis;

    public Runnable poll = () -> {};

    final List<Grant> grants = new ArrayList<>();
    LockSet rows = new LockSet();
    /** What takes the place of {@link #rows} when its transaction ends, if the history has taken those. */
    @Nullable
    LockSet nextRows;

    /** Its lock on the database, which no savepoint gives back. */
    @Nullable
    Grant turn;
    /** Null unless it writes. */
    @Nullable
    Policy policy;

    @Nullable
    Request waitingFor;

    boolean registered;
    /** Whether a search of {@link #rows} may change it. Only the connection itself uses this. */
    boolean hasAppended;
    /** Whether another connection of its thread was writing when it began to. */
    boolean nested;
    /** The commits after this one are kept for it, for as long as memory allows or {@link #needsAll} is set. */
    volatile long since;

    volatile boolean needsAll;
    volatile Thread thread = Thread.currentThread();
    String statement = "";
    long beganAt;

    /** Notes that the calling thread is about to run that statement. */
    public void use(String sql) {
        statement = sql;
        if (thread != Thread.currentThread()) {
            thread = Thread.currentThread();
        }
    }

    public String statement() {
        return statement;
    }

    public @Nullable Policy policy() {
        return policy;
    }

    public boolean isNested() {
        return nested;
    }

    /** The locks so far, for {@link LockTable#releaseTo}. */
    public long mark() {
        return (long) grants.size() << Integer.SIZE | rows.size();
    }

    /** Asks the history to keep the commits after that one; {@code all} of them, or as many as memory allows. */
    public void needCommitsSince(long sequence, boolean all) {
        if (since != sequence) {
            since = sequence;
        }
        if (needsAll != all) {
            needsAll = all;
        }
    }

    /** Its thread, its age and its last statement. */
    String describe() {
        return "thread \"" + thread.getName() + "\", open for " + ageMillis() + " ms, last statement: "
                + lastStatement();
    }

    long ageMillis() {
        return Math.max(0, System.currentTimeMillis() - beganAt);
    }

    String lastStatement() {
        String sql = statement.strip();
        return sql.length() > 200 ? sql.substring(0, 200) + "..." : sql;
    }
}
