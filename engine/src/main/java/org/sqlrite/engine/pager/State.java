package org.sqlrite.engine.pager;

import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import org.jspecify.annotations.Nullable;

/** The database as one commit left it, and a count of the snapshots that read it. */
final class State {
    private static final AtomicIntegerFieldUpdater<State> READERS =
            AtomicIntegerFieldUpdater.newUpdater(State.class, "readers");

    final PageCache cache;
    final long sequence;
    /** The newest commit, up to this one, that changed anything. */
    final long edition;

    final Header header;
    /** The newest commit, up to this one, that asked for a sync. This state is hidden until that one is durable. */
    final long awaits;
    /** Where the WAL ended after a commit of this process; 0 for any other state. */
    long logEnd;

    volatile @Nullable Object attachment;
    private volatile int readers;

    State(PageCache cache, long sequence, long edition, Header header, long awaits) {
        this.cache = cache;
        this.edition = edition;
        this.sequence = sequence;
        this.header = header;
        this.awaits = awaits;
    }

    void pin() {
        READERS.getAndIncrement(this);
    }

    void unpin() {
        READERS.getAndDecrement(this);
    }

    boolean isPinnedOnce() {
        return readers == 1;
    }

    boolean isPinned() {
        return readers > 0;
    }
}
