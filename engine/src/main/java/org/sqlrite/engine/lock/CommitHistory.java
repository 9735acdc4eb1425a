package org.sqlrite.engine.lock;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * The commits that an open transaction has not caught up with, or that are not visible yet.
 *
 * <p>Its memory is bounded. Of commits that it has had to forget, the {@link Resource}s still know the tables. Of commits
 * by other processes, nothing is known.
 */
public final class CommitHistory {
    private static final int FEW = 8;

    private final ReentrantLock lock;
    private final List<LockOwner> open;
    private final long mostWeight;
    private final ArrayDeque<Commit> commits = new ArrayDeque<>();
    private long weight;
    private volatile long newest;
    private volatile long newestOrdinary;
    private long forgottenUpTo;
    private volatile long unknownUpTo;

    /** The locks of the commits up to {@link #indexedUpTo}, each with the newest commit that had it. Made when needed. */
    private LockSet index = new LockSet();

    private long[] indexedAt = {};
    private long indexedUpTo;

    CommitHistory(ReentrantLock lock, List<LockOwner> open, long mostWeight) {
        this.lock = lock;
        this.open = open;
        this.mostWeight = mostWeight;
    }

    /** Call once no other process can commit. A commit is added here before it is the newest, so a newer one is theirs. */
    public void noteNewest(long sequence) {
        if (sequence > newest) {
            lock.lock();
            try {
                unknownUpTo = sequence > newest ? sequence : unknownUpTo;
                newest = Math.max(newest, sequence);

            } finally {
                lock.unlock();
            }
        }
    }

    /**
     * Adds the commit that the owner is about to make, and takes over its log.
     *
     * @param visible the newest commit that a new snapshot gets
     */
    public void add(LockOwner owner, long sequence, ChangeLog changes, int[] pages, long visible) {
        Commit commit = new Commit(sequence, changes, pages, owner.rows);
        LockSet next = new LockSet();
        lock.lock();
        try {
            trim(visible, owner);
            commits.add(commit);
            owner.nextRows = next;
            weight += commit.weight;
            newestOrdinary = owner.policy == LockOwner.Policy.SIDE ? newestOrdinary : sequence;
            newest = sequence;

            for (int i = 0; i < owner.grants.size(); i++) {
                Grant grant = owner.grants.get(i);
                grant.resource.usedAt = sequence;
                if (grant.mode == LockMode.EXCLUSIVE) {
                    grant.resource.exclusiveAt = sequence;
                }
                if (grant.written) {
                    grant.resource.writtenAt = sequence;
                }
            }
        } finally {
            lock.unlock();
        }
    }

    /** Leaves the owner with no row locks. */
    void release(LockOwner owner) {
        LockSet next = owner.nextRows;
        owner.hasAppended = false;
        if (next == null) {
            owner.rows.truncate(0);
        } else {
            owner.rows = next;
            owner.nextRows = null;
        }
    }

    /** Forgets what nobody needs any more. A commit does that for the ones before it, so this only frees memory sooner. */
    public void trim(long visible) {
        lock.lock();
        try {
            trim(visible, null);
        } finally {
            lock.unlock();
        }
    }

    private void trim(long visible, @Nullable LockOwner ending) {
        long wanted = visible;
        long needed = visible;
        for (int i = 0; i < open.size(); i++) {
            LockOwner owner = open.get(i);
            if (owner != ending) {
                wanted = Math.min(wanted, owner.since);
                needed = owner.needsAll ? Math.min(needed, owner.since) : needed;
            }
        }
        while (!commits.isEmpty() && commits.element().sequence <= (weight > mostWeight ? needed : wanted)) {
            Commit oldest = commits.remove();
            weight -= oldest.weight;
            forgottenUpTo = oldest.sequence;
            oldest.changes.close();
        }
        if (index.size() > 2 * weight) {
            index = new LockSet();
            indexedAt = new long[0];
            indexedUpTo = 0;
        }
    }

    /** Whether any commit since may be other than a side transaction's. */
    public boolean hasOrdinarySince(long sequence) {
        return newestOrdinary > sequence || hasUnknownSince(sequence);
    }

    /** Whether another process has committed since. */
    public boolean hasUnknownSince(long sequence) {
        return unknownUpTo > sequence;
    }

    /** Whether a later commit may have had that row or key of the table locked in one of those modes. */
    public boolean wasLockedSince(long sequence, Resource table, long key, int modes) {
        if (hasUnknownSince(sequence) || table.exclusiveAt > sequence) {
            return true;
        } else if (table.usedAt <= sequence) {
            return false;
        }
        lock.lock();
        try {
            return forgottenUpTo > sequence || isKnownLocked(sequence, key, modes);
        } finally {
            lock.unlock();
        }
    }

    /**
     * Whether a later commit is known to have locked one of the owner's rows or keys.
     *
     * @param own the modes of the owner's locks that count, against any of theirs but SHARE; with every bit set, all
     *     conflicts count
     */
    public boolean conflictsSince(long sequence, LockOwner owner, int own) {
        LockMode[] modes = LockMode.values();
        int theirs = own == -1 ? -1 : ~LockMode.SHARE.bit();
        lock.lock();
        try {
            for (int i = 0; newest > sequence && i < owner.rows.size(); i++) {
                long each = owner.rows.get(i);
                for (LockMode mode : modes) {
                    if (mode.code == (each & LockMode.CODE_MASK)
                            && (own & mode.bit()) != 0
                            && isKnownLocked(sequence, each - mode.code, mode.conflicts & theirs)) {
                        return true;
                    }
                }
            }
            return false;
        } finally {
            lock.unlock();
        }
    }

    /** Whether every commit since is here. */
    public boolean isCompleteSince(long sequence) {
        lock.lock();
        try {
            return !hasUnknownSince(sequence) && forgottenUpTo <= sequence;
        } finally {
            lock.unlock();
        }
    }

    private boolean isKnownLocked(long sequence, long key, int modes) {
        if (newest - sequence <= FEW) {
            for (Iterator<Commit> each = commits.descendingIterator(); each.hasNext(); ) {
                Commit commit = each.next();
                if (commit.sequence <= sequence) {
                    break;
                } else if ((commit.locks.modes(key) & modes) != 0) {
                    return true;
                }
            }
            return false;
        }
        updateIndex();
        for (int code = 0; code <= LockMode.CODE_MASK; code++) {
            int position = (modes >> code & 1) == 0 ? -1 : index.find(key | code);
            if (position >= 0 && indexedAt[position] > sequence) {
                return true;
            }
        }
        return false;
    }

    private void updateIndex() {
        for (Commit commit : indexedUpTo < newest ? between(indexedUpTo, newest) : List.<Commit>of()) {
            for (int i = 0; i < commit.locks.size(); i++) {
                int position = index.find(commit.locks.get(i));
                if (position < 0) {
                    position = index.size();
                    indexedAt = position < indexedAt.length ? indexedAt : Arrays.copyOf(indexedAt, 2 * position + 16);
                    index.add(commit.locks.get(i));
                }
                indexedAt[position] = commit.sequence;
            }
        }
        indexedUpTo = newest;
    }

    /**
     * The commits after the first up to the second, oldest first; or null if some are not known. The owner must have asked
     * for {@linkplain LockOwner#needCommitsSince all} of them, or they may be closed while it reads them.
     */
    public @Nullable List<Commit> completeBetween(long after, long upTo) {
        lock.lock();
        try {
            return isCompleteSince(after) ? between(after, upTo) : null;
        } finally {
            lock.unlock();
        }
    }

    private List<Commit> between(long after, long upTo) {
        ArrayDeque<Commit> found = new ArrayDeque<>();
        for (Iterator<Commit> each = commits.descendingIterator(); each.hasNext(); ) {
            Commit commit = each.next();
            if (commit.sequence <= after) {
                break;
            } else if (commit.sequence <= upTo) {
                found.addFirst(commit);
            }
        }
        return new ArrayList<>(found);
    }
}
