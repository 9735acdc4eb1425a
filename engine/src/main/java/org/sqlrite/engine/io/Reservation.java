package org.sqlrite.engine.io;

import org.jspecify.annotations.Nullable;

/**
 * One holder's working memory within the {@link MemoryBudget}, for one thread at a time. The first few kilobytes are
 * free and it grows by doubling, so a small statement never touches shared state and a large one seldom does.
 */
public final class Reservation {
    private static final int FREE_BYTES = 16 * 1024;

    private final long free;
    private final long most;
    private final int parts;
    private long granted;
    private MemoryBudget.@Nullable Claim claim;

    private Reservation(long free, long most, int parts) {
        this.free = Math.min(free, most);
        this.most = most;
        this.parts = parts;
        granted = this.free;
    }

    /** For a holder of which there may be many, such as a sort: an eighth of what is left, up to {@code most} bytes. */
    public static Reservation small(long most) {
        return new Reservation(FREE_BYTES, most, 8);
    }

    /** For one of few, such as a database's writer: half of what is left, up to {@code most} bytes. */
    public static Reservation large(long most) {
        return new Reservation(FREE_BYTES, most, 2);
    }

    /** The same terms, for a holder that cannot work in less than that many bytes. */
    public Reservation atLeast(long bytes) {
        return new Reservation(bytes, Math.max(bytes, most), parts);
    }

    /** Whether the holder may keep that many bytes in all. After a refusal, a later call may still succeed. */
    public boolean covers(long bytes) {
        return bytes <= granted || (bytes <= most && growTo(bytes, Math.max(bytes, 2 * granted)));
    }

    /** Takes as much as can be had of that many bytes in all, and says how much that is. */
    public long upTo(long bytes) {
        if (bytes > granted) {
            growTo(granted + 1, bytes);
        }
        return Math.min(bytes, granted);
    }

    private boolean growTo(long least, long wanted) {
        long share = MemoryBudget.available(claim == null ? 0 : granted) / parts;
        long bytes = Math.min(wanted, Math.min(most, share));
        if (bytes < least) {
            return false;
        }
        claim = claim != null ? claim : new MemoryBudget.Claim(this);
        claim.raiseTo(bytes);
        granted = bytes;
        return true;
    }

    /** Gives everything back. The reservation can be used again. */
    public void release() {
        if (claim != null) {
            claim.release();
            claim = null;
            granted = free;
        }
    }
}
