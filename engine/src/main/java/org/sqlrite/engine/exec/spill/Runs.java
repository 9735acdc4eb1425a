package org.sqlrite.engine.exec.spill;

import java.util.ArrayList;
import java.util.List;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.io.Storage;
import org.sqlrite.engine.io.StorageFile;
import org.sqlrite.engine.value.ByteBuilder;

/** Sorted runs of entries, one after another in a temporary file, and their merge. */
final class Runs {
    private static final int BUFFER = 16 * 1024;
    /** When this many runs are of one generation, they are merged into one of the next. */
    private static final int FAN_IN = 128;

    private final StorageFile file;
    private final KeyOrder order;
    private final Runnable checkCancelled;
    private final List<Run> runs = new ArrayList<>();
    private long size;

    private record Run(long start, long end, int generation) {}

    Runs(Storage storage, KeyOrder order, Runnable checkCancelled) {
        this.file = storage.temporary();
        this.order = order;
        this.checkCancelled = checkCancelled;
    }

    void add(Entries sorted) {
        runs.add(write(sorted, 0));
        while (runs.size() >= FAN_IN
                && runs.get(runs.size() - FAN_IN).generation == runs.get(runs.size() - 1).generation) {
            List<Run> newest = runs.subList(runs.size() - FAN_IN, runs.size());
            Run merged = write(new Merge(readers(newest), order), newest.get(0).generation + 1);
            newest.clear();
            runs.add(merged);
        }
    }

    /** All the runs and the given entries, which arrived last, in order. */
    Entries mergeWith(Entries newest) {
        List<Entries> inputs = readers(runs);
        inputs.add(newest);
        return new Merge(inputs, order);
    }

    void close() {
        file.close();
    }

    private List<Entries> readers(List<Run> some) {
        List<Entries> readers = new ArrayList<>();
        some.forEach(run -> readers.add(new Reader(run)));
        return readers;
    }

    private Run write(Entries sorted, int generation) {
        long start = size;
        ByteBuilder buffer = new ByteBuilder();
        for (boolean more = true; more; ) {
            more = sorted.next();
            if (more) {
                buffer.put(sorted.bytes, sorted.start, sorted.end() - sorted.start);
            }
            if (!more || buffer.length() >= 4 * BUFFER) {
                checkCancelled.run();
                file.write(size, buffer.array(), 0, buffer.length());
                size += buffer.length();
                buffer.clear();
            }
        }
        return new Run(start, size, generation);
    }

    private final class Reader extends Entries {
        private final long stop;
        private long position;
        private int filled;

        Reader(Run run) {
            position = run.start;
            stop = run.end;
        }

        @Override
        public boolean next() {
            start = filled == 0 ? 0 : end();
            if (start == filled && position == stop) {
                return false;
            }
            require(HEADER);
            require(end() - start);
            return true;
        }

        private void require(int length) {
            if (filled - start >= length) {
                return;
            }
            byte[] target = bytes.length >= length ? bytes : new byte[Math.max(BUFFER, length)];
            System.arraycopy(bytes, start, target, 0, filled - start);
            bytes = target;
            filled -= start;
            start = 0;
            int wanted = (int) Math.min(bytes.length - filled, stop - position);
            if (file.read(position, bytes, filled, wanted) != wanted) {
                throw new EngineException(ErrorKind.IO, "a temporary file of a sort was cut short");
            }
            position += wanted;
            filled += wanted;
        }
    }
}
