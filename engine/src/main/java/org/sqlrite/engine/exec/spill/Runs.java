package org.sqlrite.engine.exec.spill;

import java.util.ArrayList;
import java.util.List;
import org.sqlrite.engine.io.Reservation;
import org.sqlrite.engine.io.Storage;
import org.sqlrite.engine.io.StorageFile;
import org.sqlrite.engine.value.ByteBuilder;

/**
 * Sorted runs of entries, one after another in a temporary file, and their merge. A merge needs a buffer for each run,
 * so with little memory or long keys, neighbouring runs are first merged a few at a time.
 */
final class Runs {
    private static final int SMALLEST_BUFFER = 4 * 1024;
    private static final int LARGEST_BUFFER = 16 * 1024;
    private static final int WRITE_BUFFER = 64 * 1024;

    /** When this many runs are of one generation, they are merged into one of the next. */
    private static final int FAN_IN = 128;

    private final StorageFile file;
    private final KeyOrder order;
    private final long limit;
    private final Runnable checkCancelled;
    private final List<Run> runs = new ArrayList<>();
    private long size;
    private int longestKey;

    private record Run(long start, long end, int generation) {}

    /** Only the first {@code limit} entries of each run are kept, since no others can be among the first of all. */
    Runs(Storage storage, KeyOrder order, long limit, Runnable checkCancelled) {
        this.file = storage.temporary();
        this.order = order;
        this.limit = Math.max(1, limit);
        this.checkCancelled = checkCancelled;
    }

    void add(Entries sorted) {
        runs.add(write(sorted, 0));
        while (runs.size() >= FAN_IN
                && runs.get(runs.size() - FAN_IN).generation == runs.get(runs.size() - 1).generation) {
            reduce(runs.subList(runs.size() - FAN_IN, runs.size()), 1);
        }
    }

    /** All the entries in order, read through buffers that are charged to {@code memory}. */
    Entries merge(Reservation memory) {
        long bytes = buffersFor(runs.size(), memory);
        reduce(runs, fanIn(bytes));
        return merge(runs, bytes);
    }

    void close() {
        file.close();
    }

    private long buffersFor(int count, Reservation memory) {
        return memory.upTo((long) count * Math.max(LARGEST_BUFFER, Entries.HEADER + longestKey));
    }

    private int fanIn(long bytes) {
        return (int) Math.max(2, bytes / Math.max(SMALLEST_BUFFER, Entries.HEADER + longestKey));
    }

    /** Merges neighbours, which keeps the sort stable, until at most {@code target} of these runs are left. */
    private void reduce(List<Run> some, int target) {
        if (some.size() <= target) {
            return;
        }
        int generation = some.get(0).generation + 1;
        // Held only while this thread works, so it may be more than an open result is allowed to keep.
        Reservation memory = Reservation.large(Long.MAX_VALUE);
        try {
            long bytes = buffersFor(Math.min(FAN_IN, some.size()), memory);
            for (int at = 0; some.size() > target; at = at + 2 < some.size() ? at + 1 : 0) {
                int count = Math.min(fanIn(bytes), Math.min(some.size() - at, some.size() - target + 1));
                List<Run> group = some.subList(at, at + count);
                Run merged = write(merge(group, bytes), generation);
                group.clear();
                some.add(at, merged);
            }
        } finally {
            memory.release();
        }
    }

    private Merge merge(List<Run> some, long bytes) {
        int buffer = (int) Math.max(SMALLEST_BUFFER, Math.min(LARGEST_BUFFER, bytes / some.size()));
        return new Merge(
                some.stream()
                        .map(run -> new RunReader(file, run.start, run.end, buffer))
                        .toList(),
                order);
    }

    private Run write(Entries sorted, int generation) {
        long start = size;
        ByteBuilder buffer = new ByteBuilder();
        for (long kept = 0; kept < limit && sorted.next(); kept++) {
            int length = sorted.end() - sorted.start;
            longestKey = Math.max(longestKey, sorted.keyEnd() - sorted.keyStart());
            if (buffer.length() + length > WRITE_BUFFER) {
                append(buffer.array(), 0, buffer.length());
                buffer.clear();
            }
            if (length > WRITE_BUFFER) {
                append(sorted.bytes, sorted.start, length);
            } else {
                buffer.put(sorted.bytes, sorted.start, length);
            }
        }
        append(buffer.array(), 0, buffer.length());
        return new Run(start, size, generation);
    }

    private void append(byte[] bytes, int offset, int length) {
        checkCancelled.run();
        file.write(size, bytes, offset, length);
        size += length;
    }
}
