package org.sqlrite.engine.exec;

import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Index;
import org.sqlrite.engine.lock.LockMode;
import org.sqlrite.engine.lock.Patience;
import org.sqlrite.engine.value.ByteBuilder;

/** Takes one connection's locks in one table, and notes what it changes there. This one is for a table that needs neither. */
public class TableGuard {
    public static final TableGuard NONE = new TableGuard();

    protected TableGuard() {}

    /** Call before a statement writes the table. */
    public void open() {}

    /** Whether the other calls do anything now. */
    public boolean isActive() {
        return false;
    }

    public void lockRow(long rowid, LockMode mode) {}

    /** Locks a row for SELECT ... FOR UPDATE. Returns false if it is to be skipped. */
    public boolean lockSelected(long rowid, Patience patience) {
        return true;
    }

    /** @param key the key's fields as the index has them, without a rowid */
    public void lockKey(Index index, ByteBuilder key, LockMode mode) {}

    /** A new row has met an existing one. Waits for whoever is removing that row, or with an index that key of it. */
    public void awaitRival(long rowid, @Nullable Index index, ByteBuilder key) {}

    /** Waits for whoever is changing a row that is about to make the statement fail. */
    public void awaitWriter(long rowid) {}

    public void changed(long rowid, boolean deleted) {}

    /** Says whether that many rows may be removed at once, and if so counts them as locked and changed. */
    public boolean tryClear(long rows) {
        return true;
    }
}
