package org.sqlrite.engine.pager;

import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.io.Storage;

/** A transaction that can never commit: a fork of a snapshot, or scratch space. */
final class PrivateTransaction extends Transaction {
    private static final int RESIDENT_PAGES = 16_384;

    PrivateTransaction(Storage storage, @Nullable Snapshot base) {
        super(storage, base, RESIDENT_PAGES);
    }

    @Override
    public void rollback() {
        end();
    }
}
