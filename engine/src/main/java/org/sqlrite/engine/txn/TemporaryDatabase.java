package org.sqlrite.engine.txn;

import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Schema;
import org.sqlrite.engine.io.Storage;
import org.sqlrite.engine.pager.PageSource;
import org.sqlrite.engine.pager.Pager;
import org.sqlrite.engine.pager.WriteTransaction;

/** A connection's temporary tables: a second, private database, whose transaction moves in step with the main one. */
public final class TemporaryDatabase {
    private final Storage storage;
    private @Nullable Pager pager;
    private @Nullable WriteTransaction transaction;
    private Schema committed = Schema.EMPTY;

    TemporaryDatabase(Storage storage) {
        this.storage = storage;
    }

    /** Its open transaction, if it has one. */
    @Nullable
    WriteTransaction transaction() {
        return transaction;
    }

    Schema committedSchema() {
        return committed;
    }

    /** Its pages for one statement, if there are any. The caller must release them. */
    public @Nullable PageSource view() {
        return transaction != null ? transaction : pager == null ? null : pager.snapshot();
    }

    /** Starts a transaction, if there is none and there are temporary objects or will be. Returns it if it is new. */
    @Nullable
    WriteTransaction begin(boolean creating) {
        if (transaction != null || (pager == null && !creating)) {
            return null;
        }
        pager = pager != null ? pager : Pager.temporary(storage);
        transaction = pager.begin(0, () -> {});
        return transaction;
    }

    /** Does all that can fail in a commit, while the main database can still roll back. */
    void prepare() {
        if (transaction != null) {
            transaction.prepare(null, false);
        }
    }

    void commitPrepared(Schema schema) {
        if (transaction != null) {
            transaction.commitPrepared(() -> {});
            committed = schema;
        }
    }

    /** Ends the transaction, dropping whatever it has not committed. */
    void end() {
        if (transaction != null) {
            transaction.rollback();
            transaction = null;
        }
    }

    void close() {
        if (pager != null) {
            pager.close();
        }
    }
}
