package org.sqlrite.engine.txn;

import static java.util.Objects.requireNonNull;

import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Index;
import org.sqlrite.engine.catalog.Sequence;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.database.ConnectionSettings;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.exec.TableGuard;
import org.sqlrite.engine.lock.ChangeLog;
import org.sqlrite.engine.lock.Grant;
import org.sqlrite.engine.lock.LockMode;
import org.sqlrite.engine.lock.LockOwner;
import org.sqlrite.engine.lock.LockOwner.Policy;
import org.sqlrite.engine.lock.LockTable;
import org.sqlrite.engine.lock.Patience;
import org.sqlrite.engine.lock.Resource;
import org.sqlrite.engine.value.ByteBuilder;

/**
 * One connection's locks, and what it means when a lock comes too late: when a commit that the transaction's pages do
 * not show has had the same lock.
 *
 * <pre>
 * the transaction follows commits    the statement is stale: it takes its other locks too, and is then run again
 * it keeps its snapshot              40001
 * it is optimistic                   nothing until it commits
 * </pre>
 */
final class TransactionLocks {
    static final long NEVER = Long.MAX_VALUE;

    /** In a transaction, fewer rows than this are deleted one by one, which leaves the table to others. */
    private static final long FEW_ROWS = 10_000;

    final LockOwner owner = new LockOwner();
    final LockTable table;
    /** The tables that it has read, if {@link #tracksReads}. */
    final Set<Resource> read = new HashSet<>();

    /** Null unless it writes. */
    @Nullable
    ChangeLog log;
    /** The newest commit that its pages show. */
    long seen;
    /** An older commit that it has read, and whose rows it must not overwrite if they have changed since; or {@link #NEVER}. */
    long readEarlier = NEVER;

    boolean keepsSnapshot;
    boolean tracksReads;
    boolean stale;
    /** Set while rows are copied to catch up, which have been locked and logged already. */
    boolean copying;
    /** Whether the transaction is a single statement. */
    boolean single;

    private final ConnectionSettings settings;

    TransactionLocks(LockTable table, ConnectionSettings settings) {
        this.table = table;
        this.settings = settings;
    }

    static EngineException conflict(String what) {
        return new EngineException(
                ErrorKind.CONFLICT,
                "could not serialize access: another transaction changed " + what + "; run this one again");
    }

    boolean isOptimistic() {
        return owner.policy() == Policy.OPTIMISTIC;
    }

    boolean isActive() {
        return log != null && !copying;
    }

    /** Locks a table or the schema. There is no point in going on with a statement that is stale by then. */
    Grant lock(Resource resource, LockMode mode, Patience patience) {
        int before = (int) (owner.mark() >>> Integer.SIZE);
        Grant grant =
                requireNonNull(table.lock(owner, resource, mode, patience == Patience.SKIP ? Patience.WAIT : patience));
        boolean isNew = (int) (owner.mark() >>> Integer.SIZE) > before;
        if (isNew && !isOptimistic() && (resource.wasLockedSince(seen, mode) || table.history.hasUnknownSince(seen))) {
            stale = !keepsSnapshot;
            throw keepsSnapshot ? conflict(resource.toString()) : new StaleStatement();
        }
        return grant;
    }

    /** Throws if a commit that the snapshot lacks has changed a table that the transaction has read. */
    void requireReadsCurrent(long snapshot) {
        for (Resource each : read) {
            if (each.wasChangedSince(snapshot) || table.history.hasUnknownSince(snapshot)) {
                throw conflict(each + ", which this one has read");
            }
        }
    }

    void endTransaction() {
        log = null;
        readEarlier = NEVER;
        keepsSnapshot = false;
        tracksReads = false;
        stale = false;
        copying = false;
        if (!read.isEmpty()) {
            read.clear();
        }
    }

    TableGuard guard(Table stored) {
        return stored.temporary() ? TableGuard.NONE : new Guard(table.table(stored.name()));
    }

    /** Unwinds a statement that is going to be run again. */
    static final class StaleStatement extends RuntimeException {
        private static final long serialVersionUID = 1L;

        StaleStatement() {
            super("the statement has read what another transaction has since changed", null, false, false);
        }
    }

    private final class Guard extends TableGuard {
        private final Resource resource;
        private @Nullable Grant grant;

        Guard(Resource resource) {
            this.resource = resource;
        }

        private Grant grant(Patience patience) {
            if (grant == null || !grant.isHeld()) {
                grant = lock(resource, LockMode.SHARE, patience);
            }
            return grant;
        }

        @Override
        public void open() {
            if (isActive()) {
                grant(Patience.WAIT);
            }
        }

        @Override
        public boolean isActive() {
            return TransactionLocks.this.isActive();
        }

        @Override
        public void lockRow(long rowid, LockMode mode) {
            long key = resource.rowKey(rowid);
            if (isActive() && !table.holds(owner, key, mode)) {
                if (readEarlier != NEVER && (mode == LockMode.UPDATE || mode == LockMode.EXCLUSIVE)) {
                    requireUnchangedSinceRead(key, rowid);
                }
                take(key, mode, Patience.WAIT, true, rowid, null);
            }
        }

        /** The new value may be based on what the earlier snapshot had, unless the row has been locked and read since. */
        private void requireUnchangedSinceRead(long key, long rowid) {
            if (!table.holds(owner, key, LockMode.UPDATE)
                    && !resource.name.equals(Sequence.TABLE)
                    && table.history.wasLockedSince(
                            readEarlier, resource, key, LockMode.UPDATE.bit() | LockMode.EXCLUSIVE.bit())) {
                throw conflict("row " + rowid + " of " + resource.name);
            }
        }

        @Override
        public boolean lockSelected(long rowid, Patience patience) {
            long key = resource.rowKey(rowid);
            if (!isActive() || table.holds(owner, key, LockMode.UPDATE)) {
                return true;
            }
            if (isOptimistic()) {
                changed(rowid, false);
            }
            return take(key, LockMode.UPDATE, patience, true, rowid, null);
        }

        @Override
        public void lockKey(Index index, ByteBuilder bytes, LockMode mode) {
            long key = resource.indexKey(index.name(), bytes.array(), bytes.length());
            if (!table.holds(owner, key, mode)) {
                take(key, mode, Patience.WAIT, true, 0, index.name());
            }
        }

        @Override
        public void awaitRival(long rowid, @Nullable Index index, ByteBuilder bytes) {
            long key = index == null
                    ? resource.rowKey(rowid)
                    : resource.indexKey(index.name(), bytes.array(), bytes.length());
            // With the row locked nobody else can take its key away, and whoever has the key may be waiting for the
            // row.
            if (!table.holds(owner, key, LockMode.SHARE)
                    && !table.holds(owner, resource.rowKey(rowid), LockMode.UPDATE)) {
                take(key, LockMode.SHARE, Patience.WAIT, false, rowid, index == null ? null : index.name());
            }
        }

        @Override
        public void awaitWriter(long rowid) {
            long key = resource.rowKey(rowid);
            if (isActive() && !table.holds(owner, key, LockMode.UPDATE)) {
                take(key, LockMode.UPDATE, Patience.WAIT, false, rowid, null);
            }
        }

        private boolean take(
                long key, LockMode mode, Patience patience, boolean keeps, long rowid, @Nullable String index) {
            if (!table.lockRow(grant(patience), key, mode, patience, keeps, rowid, index)) {
                return false;
            }
            if (!stale && !isOptimistic() && table.history.wasLockedSince(seen, resource, key, mode.conflicts)) {
                if (keepsSnapshot) {
                    throw conflict(index == null ? "row " + rowid + " of " + resource.name : "a key of index " + index);
                }
                stale = true;
            }
            return true;
        }

        @Override
        public void changed(long rowid, boolean deleted) {
            if (isActive()) {
                grant(Patience.WAIT).noteWrite();
                requireNonNull(log).add(resource, rowid, settings.foreignKeys ? ChangeLog.CHECKED : 0, deleted);
            }
        }

        @Override
        public boolean tryClear(long rows) {
            if (!isActive()) {
                return true;
            }
            boolean alone = owner.policy() == Policy.SERIAL && table.isOnlyWriter() && readEarlier == NEVER;
            if (!alone || (rows < FEW_ROWS && !single)) {
                return false;
            }
            lock(resource, LockMode.EXCLUSIVE, Patience.WAIT).noteWrite();
            requireNonNull(log).add(resource, 0, ChangeLog.CLEARED, true);
            return true;
        }
    }
}
