package org.sqlrite.engine.lock;

/** What one commit of this process locked and changed. */
public final class Commit {
    public final long sequence;
    public final ChangeLog changes;
    /** The pages that it wrote. */
    public final int[] pages;

    final LockSet locks;
    /** Roughly its memory, counted in row locks. */
    final long weight;

    Commit(long sequence, ChangeLog changes, int[] pages, LockSet locks) {
        this.sequence = sequence;
        this.changes = changes;
        this.pages = pages;
        this.locks = locks;
        this.weight = 16L + locks.size() + changes.entriesInMemory() + pages.length / 4;
    }
}
