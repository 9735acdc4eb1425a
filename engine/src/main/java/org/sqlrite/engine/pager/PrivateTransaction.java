package org.sqlrite.engine.pager;

import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.io.Storage;

/** A transaction that can never commit: a fork of a snapshot, or scratch space. */
final class PrivateTransaction extends Transaction {
    /** Many can be open at once, so each gets a thirty-second of the heap, and at most 64 MB. */
    private static final int RESIDENT_PAGES = Math.min(16_384, Pager.heapPages() / 32);

    PrivateTransaction(Storage storage, @Nullable Snapshot base) {
        super(storage, base, RESIDENT_PAGES);
    }

    @Override
    public void rollback() {
        end();
    }
}
