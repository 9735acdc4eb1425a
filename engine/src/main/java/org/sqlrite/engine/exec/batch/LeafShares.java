package org.sqlrite.engine.exec.batch;

import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.btree.LeafRun;
import org.sqlrite.engine.btree.LeafWalk;

/** Shares of the leaves of a scan. A pipeline that starts with a search has one share, of its one empty row. */
final class LeafShares implements Shares {
    private final @Nullable LeafWalk walk;

    LeafShares(@Nullable ScanRange range) {
        walk = range == null ? null : range.walk();
    }

    @Override
    public boolean deal(Lane lane, int size) {
        lane.first.takeShare(Math.min(size, LeafRun.LONGEST));
        return walk != null && walk.hasMore();
    }

    @Override
    public boolean refill() {
        return false;
    }

    @Override
    public long dealt() {
        return walk == null ? 0 : walk.taken();
    }

    @Override
    public long left() {
        return walk == null ? 0 : walk.expected() - walk.taken();
    }
}
