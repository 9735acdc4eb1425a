package org.sqlrite.engine.lock;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.io.Storage;
import org.sqlrite.engine.io.StorageFile;

/**
 * Which rows a transaction has changed, in order. It holds no values: those are in the transaction's pages. Consecutive
 * rowids share an entry, and all but the newest entries go to a temporary file.
 *
 * <pre>
 * entry = table u28, flags u4, count u32 | first rowid i64
 * </pre>
 */
public final class ChangeLog {
    /** The row was written while foreign keys were enforced. */
    public static final int CHECKED = 1;
    /** All rows of the table were removed. */
    public static final int CLEARED = 2;

    private static final int OPAQUE = 4;
    private static final int FLAG_BITS = 4;
    private static final int CHUNK_ENTRIES = 16_384;
    private static final int CHUNK_BYTES = 2 * Long.BYTES * CHUNK_ENTRIES;

    private final Storage storage;
    private final List<Resource> tables = new ArrayList<>(2);
    /** The entries from {@link #spilled} on; never none, if there are any at all. */
    private long[] entries = new long[4];

    private int size;
    private int spilled;
    private long rows;
    private boolean opaque;
    private boolean hasDeletions;
    private @Nullable StorageFile file;

    /** Takes one logged row. */
    public interface Visitor {
        void visit(Resource table, long rowid, int flags);
    }

    public ChangeLog(Storage storage) {
        this.storage = storage;
    }

    /** How many changes it has; a row that was changed twice counts twice. */
    public long rows() {
        return rows;
    }

    /** The tables that have, or before a rollback had, entries. */
    public List<Resource> tables() {
        return tables;
    }

    /** Whether the transaction has made a change that copying rows cannot repeat. Nothing after that is logged. */
    public boolean isOpaque() {
        return opaque;
    }

    public boolean hasDeletions() {
        return hasDeletions;
    }

    int entriesInMemory() {
        return size - spilled;
    }

    public void makeOpaque() {
        if (!opaque) {
            append((long) OPAQUE << Integer.SIZE, 0);
            opaque = true;
        }
    }

    public void add(Resource table, long rowid, int flags, boolean deletion) {
        if (opaque) {
            return;
        }
        hasDeletions |= deletion;
        int number = tables.indexOf(table);
        if (number < 0) {
            number = tables.size();
            tables.add(table);
        }
        long kind = ((long) number << FLAG_BITS | flags) << Integer.SIZE;
        int last = 2 * (size - spilled - 1);
        int count = last < 0 ? 0 : (int) entries[last];
        if (count > 0
                && count < Integer.MAX_VALUE
                && entries[last] == (kind | count)
                && entries[last + 1] + count == rowid) {
            entries[last]++;
            rows++;
        } else {
            append(kind, rowid);
        }
    }

    private void append(long kind, long rowid) {
        if (size - spilled == CHUNK_ENTRIES) {
            ByteBuffer bytes = ByteBuffer.allocate(CHUNK_BYTES);
            bytes.asLongBuffer().put(entries);
            file = file != null ? file : storage.temporary();
            file.write(2L * Long.BYTES * spilled, bytes.array(), 0, CHUNK_BYTES);
            spilled = size;
        } else if (2 * (size - spilled) == entries.length) {
            entries = Arrays.copyOf(entries, 2 * entries.length);
        }
        entries[2 * (size - spilled)] = kind | 1;
        entries[2 * (size - spilled) + 1] = rowid;
        size++;
        rows++;
    }

    private void load(int first, long[] into) {
        ByteBuffer bytes = ByteBuffer.allocate(CHUNK_BYTES);
        if (requireNonNull(file).read(2L * Long.BYTES * first, bytes.array(), 0, CHUNK_BYTES) < CHUNK_BYTES) {
            throw new EngineException(ErrorKind.IO, "a temporary file has lost a transaction's changes");
        }
        bytes.asLongBuffer().get(into);
    }

    /** The present end: the entries so far, and the count of the last. The start is 0. */
    public long position() {
        return size == 0 ? 0 : (long) size << Integer.SIZE | (int) entries[2 * (size - spilled - 1)];
    }

    public void truncate(long position) {
        int kept = (int) (position >>> Integer.SIZE);
        while (size > kept) {
            rows -= (int) entries[2 * (size - spilled - 1)];
            opaque = false;
            size--;
            if (size == spilled && size > 0) {
                spilled -= CHUNK_ENTRIES;
                load(spilled, entries);
            }
        }
        if (size > 0) {
            int last = 2 * (size - spilled - 1);
            int dropped = (int) entries[last] - (int) position;
            entries[last] -= dropped;
            rows -= dropped;
        }
    }

    /** Visits the changes between two positions. Several threads may, once nothing is added any more. */
    public void forEach(long from, long to, Visitor visitor) {
        int first = (int) (from >>> Integer.SIZE) - 1;
        int last = (int) (to >>> Integer.SIZE) - 1;
        long[] chunk = null;
        for (int entry = Math.max(0, first); entry <= last; entry++) {
            if (entry < spilled && (chunk == null || entry % CHUNK_ENTRIES == 0)) {
                chunk = chunk != null ? chunk : new long[2 * CHUNK_ENTRIES];
                load(entry - entry % CHUNK_ENTRIES, chunk);
            }
            long[] source = entry < spilled ? requireNonNull(chunk) : entries;
            int at = 2 * (entry % CHUNK_ENTRIES);
            int kind = (int) (source[at] >>> Integer.SIZE);
            int end = entry == last ? (int) to : (int) source[at];
            for (int i = entry == first ? (int) from : 0; (kind & OPAQUE) == 0 && i < end; i++) {
                visitor.visit(tables.get(kind >>> FLAG_BITS), source[at + 1] + i, kind & (CHECKED | CLEARED));
            }
        }
    }

    public void forEach(Visitor visitor) {
        forEach(0, position(), visitor);
    }

    /** Gives back its file. */
    public void close() {
        StorageFile open = file;
        file = null;
        try {
            if (open != null) {
                open.close();
            }
        } catch (EngineException unwanted) {
            // Nothing in it is needed any more.
        }
    }
}
