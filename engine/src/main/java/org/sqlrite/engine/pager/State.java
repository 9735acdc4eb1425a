package org.sqlrite.engine.pager;

import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import org.jspecify.annotations.Nullable;

/** The database as one commit left it, and a count of the snapshots that read it. */
final class State {
    private static final AtomicIntegerFieldUpdater<State> READERS =
            AtomicIntegerFieldUpdater.newUpdater(State.class, "readers");

    final long sequence;
    /** The newest commit, up to this one, that changed anything. */
    final long edition;

    final Header header;
    /** The newest commit, up to this one, that asked for a sync. This state is hidden until that one is durable. */
    final long awaits;

    volatile @Nullable Object attachment;
    private volatile int readers;

    State(long sequence, long edition, Header header, long awaits, @Nullable Object attachment) {
        this.edition = edition;
        this.sequence = sequence;
        this.header = header;
        this.awaits = awaits;
        this.attachment = attachment;
    }

    void pin() {
        READERS.getAndIncrement(this);
    }

    void unpin() {
        READERS.getAndDecrement(this);
    }

    boolean isPinned() {
        return readers > 0;
    }
}
