package org.sqlrite.engine.exec.spill;

import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.io.Reservation;
import org.sqlrite.engine.value.ByteBuilder;

/** A set of keys, none of which may be a proper prefix of another. */
public final class KeySet {
    private final Scratch scratch;
    private final Reservation memory;
    private final KeyTable table = new KeyTable();
    private @Nullable SpilledKeys spilled;

    public KeySet(Scratch scratch) {
        this.scratch = scratch;
        this.memory = scratch.reserve();
    }

    /** Adds the key, and says whether it was new. */
    public boolean add(ByteBuilder key) {
        if (table.find(key) >= 0) {
            return false;
        }
        if (spilled == null && memory.covers(table.bytes() + key.length())) {
            table.add(key);
            return true;
        }
        spilled = spilled != null ? spilled : new SpilledKeys(scratch);
        return spilled.add(key);
    }

    public boolean contains(ByteBuilder key) {
        return table.find(key) >= 0 || (spilled != null && spilled.seek(key));
    }

    /** Whether nothing has spilled, so that any number of threads may search it at once. */
    public boolean isInMemory() {
        return spilled == null;
    }

    public void clear() {
        table.clear();
        memory.release();
        if (spilled != null) {
            spilled.close();
            spilled = null;
        }
    }
}
