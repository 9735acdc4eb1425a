package org.sqlrite.engine.lock;

import java.util.ArrayList;
import java.util.List;

/** A table, the schema or the whole database, as something to lock. It lasts as long as the database is open. */
public final class Resource {
    public final String name;

    final String description;
    final List<Grant> holders = new ArrayList<>();

    // The newest commits that had locked it at all, that had locked it exclusively, and that changed its rows.
    volatile long usedAt;
    volatile long exclusiveAt;
    volatile long writtenAt;

    private final long seed;

    Resource(String name, String description, long number) {
        this.name = name;
        this.description = description;
        this.seed = mix(number + 1);
    }

    /** The name of a row's lock. Two that happen to be equal only make a transaction wait that need not. */
    public long rowKey(long rowid) {
        return mix(rowid + seed) & ~LockMode.CODE_MASK;
    }

    /** The name of the lock on those bytes of an index's key. */
    public long indexKey(String index, byte[] bytes, int length) {
        long hash = seed ^ index.hashCode();
        for (int i = 0; i < length; i++) {
            hash = (Long.rotateLeft(hash, 23) ^ bytes[i]) * 0x9E3779B97F4A7C15L;
        }
        return mix(hash) & ~LockMode.CODE_MASK;
    }

    private static long mix(long value) {
        long mixed = (value ^ value >>> 31) * 0xD6E8FEB86659FD93L;
        mixed = (mixed ^ mixed >>> 32) * 0xD6E8FEB86659FD93L;
        return mixed ^ mixed >>> 32;
    }

    /** Whether a later commit has locked it in a way that conflicts with that mode. */
    public boolean wasLockedSince(long sequence, LockMode mode) {
        return (mode == LockMode.SHARE ? exclusiveAt : usedAt) > sequence;
    }

    /** Whether a later commit has changed its rows or its definition. */
    public boolean wasChangedSince(long sequence) {
        return writtenAt > sequence || exclusiveAt > sequence;
    }

    @Override
    public String toString() {
        return description;
    }
}
