package org.sqlrite.engine.pager;

import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;

/** The database as of one commit, whatever is committed or checkpointed later. Threads may share one. */
public final class Snapshot implements PageSource, AutoCloseable {
    private final PageCache cache;
    final State state;
    private final long sequence;
    /** The page count, or 0 once closed, so that one comparison checks both. */
    private int limit;

    private final @Nullable Members members;
    private final int side;

    /** Takes over one pin of the state, and one read that the members have counted on that side. */
    Snapshot(State state, @Nullable Members members, int side) {
        this.cache = state.cache;
        this.members = members;
        this.side = side;
        this.state = state;
        sequence = state.sequence;
        limit = state.header.pageCount();
    }

    @Override
    public byte[] read(int page) {
        if (page < 1 || page >= limit) {
            checkOpen();
            throw Page.outOfRange(page, limit);
        }
        return cache.read(page, sequence);
    }

    @Override
    public boolean isCached(int page) {
        return cache.peek(page) != null;
    }

    @Override
    public boolean outgrowsCache(long pages) {
        return pages > cache.mostPages();
    }

    @Override
    public int copyPassing(int[] pages, int from, int to, byte[] into, int[] offsets) {
        for (int i = from; i < to; i++) {
            if (pages[i] < 1 || pages[i] >= limit) {
                checkOpen();
                throw Page.outOfRange(pages[i], limit);
            }
        }
        return cache.copyPassing(pages, from, to, sequence, into, offsets);
    }

    @Override
    public int pageCount() {
        return state.header.pageCount();
    }

    @Override
    public Header header() {
        return state.header;
    }

    /** Commits between the opening of the database and this state. */
    public long sequence() {
        return sequence;
    }

    /** What the commit published with this state. */
    public @Nullable Object attachment() {
        return state.attachment;
    }

    /** Another handle on the same state, closed separately. */
    public Snapshot duplicate() {
        checkOpen();
        state.pin();
        if (members != null) {
            members.countRead(side, 1);
        }
        return new Snapshot(state, members, side);
    }

    /** A private, writable copy that can never commit. It outlives this handle, until it is rolled back. */
    public Transaction fork() {
        return new PrivateTransaction(cache.storage(), duplicate());
    }

    /** Lets go of a statement's pages: closes them if they are a snapshot, and leaves a transaction's alone. */
    public static void release(@Nullable PageSource view) {
        if (view instanceof Snapshot snapshot) {
            snapshot.close();
        }
    }

    private void checkOpen() {
        if (limit == 0) {
            throw new EngineException(ErrorKind.CLOSED, "the snapshot is closed");
        }
    }

    /** Lets go of the state. Closing again is harmless, but two threads must not close at the same moment. */
    @Override
    public void close() {
        if (limit != 0) {
            limit = 0;
            state.unpin();
            if (members != null) {
                members.countRead(side, -1);
            }
        }
    }
}
