package org.sqlrite.engine.io;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;

/**
 * A disk that can lose power or fail at any operation. What was synced is safe. Of the rest, a power loss keeps any
 * subset, sector by sector, so writes are dropped, reordered and torn. A file whose directory was not synced may vanish.
 */
public final class SimulatedDisk implements Storage {
    private static final int SECTOR = 512;

    private final Map<String, Contents> files = new TreeMap<>();
    private final List<String> operations = new ArrayList<>();
    private int failAt = Integer.MAX_VALUE;
    private ErrorKind failure = ErrorKind.IO;
    private boolean lasting;
    private boolean countReads;
    private Predicate<String> ignoredSyncs = path -> false;
    private volatile Runnable beforeSync = () -> {};
    private Runnable beforeOperation = () -> {};
    private boolean failedWriteIsWhole;
    private int openTemporaries;

    /** A write, or with no bytes a truncation. */
    private record Unsynced(long position, byte[] bytes) {
        void applyTo(MemoryFile file) {
            if (bytes.length == 0) {
                file.truncate(position);
            } else {
                file.write(position, bytes, 0, bytes.length);
            }
        }
    }

    private static final class Contents {
        final MemoryFile visible = new MemoryFile();
        final MemoryFile durable = new MemoryFile();
        final List<Unsynced> unsynced = new ArrayList<>();
        boolean listed;
    }

    /** Makes operation {@code number}, counted from 0, fail; if {@code lasting}, every later one too. */
    public synchronized void failAt(int number, ErrorKind kind, boolean lasting) {
        failAt = number;
        failure = kind;
        this.lasting = lasting;
    }

    /** Stops the disk at an operation. Follow it with {@link #afterPowerLoss}. */
    public void cutPowerAt(int number) {
        failAt(number, ErrorKind.IO, true);
    }

    /** Makes reads count as operations, so that they can fail too. */
    public synchronized void countReads() {
        countReads = true;
    }

    public void repair() {
        failAt(Integer.MAX_VALUE, ErrorKind.IO, false);
    }

    /** Makes syncs do nothing, to show that a test notices. The predicate gets a path, or "directory". */
    public synchronized void ignoreSyncs(Predicate<String> which) {
        ignoredSyncs = which;
    }

    /** Runs at the start of each sync of a file, and may block. */
    public void beforeSync(Runnable action) {
        beforeSync = action;
    }

    /** Runs before each operation, when {@link #afterPowerLoss} shows what cutting the power there would leave. */
    public synchronized void beforeOperation(Runnable action) {
        beforeOperation = action;
    }

    /** Makes that operation, a write, report a failure although all of it was written. */
    public synchronized void failAfterWriting(int number) {
        failAt(number, ErrorKind.IO, false);
        failedWriteIsWhole = true;
    }

    /** Every operation so far, such as "write db-wal". */
    public synchronized List<String> operations() {
        return List.copyOf(operations);
    }

    public synchronized int openTemporaries() {
        return openTemporaries;
    }

    public synchronized byte[] bytes(String path) {
        return bytesOf(files.get(path).visible);
    }

    /** Replaces a file, durably. */
    public synchronized void put(String path, byte[] bytes) {
        Contents contents = new Contents();
        contents.visible.write(0, bytes, 0, bytes.length);
        contents.durable.write(0, bytes, 0, bytes.length);
        contents.listed = true;
        files.put(path, contents);
    }

    /** A new disk with one of the states in which a power loss could leave this one. */
    public synchronized SimulatedDisk afterPowerLoss(Random random) {
        SimulatedDisk after = new SimulatedDisk();
        files.forEach((path, contents) -> {
            if (contents.listed || random.nextBoolean()) {
                MemoryFile file = new MemoryFile();
                byte[] durable = bytesOf(contents.durable);
                file.write(0, durable, 0, durable.length);
                double kept = new double[] {0, 0.5, 0.5, 0.9, 1}[random.nextInt(5)];
                for (Unsynced change : contents.unsynced) {
                    if (random.nextDouble() < kept) {
                        change.applyTo(file);
                    } else if (kept > 0 && random.nextBoolean()) {
                        tear(change, file, random);
                    }
                }
                after.put(path, bytesOf(file));
            }
        });
        return after;
    }

    private static void tear(Unsynced write, MemoryFile file, Random random) {
        long end = write.position + write.bytes.length;
        if (write.bytes.length > 0 && end > file.size() && random.nextBoolean()) {
            file.write(end - 1, new byte[1], 0, 1);
        }
        double kept = random.nextBoolean() ? 0.5 : 0.95;
        for (long at = write.position; at < end; ) {
            int length = (int) Math.min(end - at, SECTOR - at % SECTOR);
            if (random.nextDouble() < kept) {
                file.write(at, write.bytes, (int) (at - write.position), length);
            }
            at += length;
        }
    }

    private static byte[] bytesOf(StorageFile file) {
        byte[] bytes = new byte[(int) file.size()];
        file.read(0, bytes, 0, bytes.length);
        return bytes;
    }

    private void perform(String operation) {
        beforeOperation.run();
        int number = operations.size();
        operations.add(operation);
        if (number == failAt || (lasting && number > failAt)) {
            throw new EngineException(failure, "simulated failure of operation " + number + ": " + operation);
        }
    }

    @Override
    public synchronized StorageFile open(String path, Access access, Consumer<String> warnings) {
        if (!files.containsKey(path)) {
            if (access != Access.CREATE) {
                throw new EngineException(ErrorKind.CANNOT_OPEN, "cannot open '" + path + "': no such file");
            }
            perform("create " + path);
            files.put(path, new Contents());
        }
        return new Handle(path, files.get(path), false);
    }

    @Override
    public synchronized boolean exists(String path) {
        return files.containsKey(path);
    }

    @Override
    public synchronized void delete(String path) {
        perform("delete " + path);
        files.remove(path);
    }

    @Override
    public synchronized void syncDirectory(String path) {
        perform("sync directory");
        if (!ignoredSyncs.test("directory")) {
            files.values().forEach(contents -> contents.listed = true);
        }
    }

    @Override
    public synchronized StorageFile temporary() {
        perform("create temporary");
        openTemporaries++;
        return new Handle("temporary", new Contents(), true);
    }

    @Override
    public String identity(String path) {
        return path;
    }

    private final class Handle implements StorageFile {
        private final String path;
        private final Contents contents;
        private final boolean temporary;
        private boolean closed;

        Handle(String path, Contents contents, boolean temporary) {
            this.path = path;
            this.contents = contents;
            this.temporary = temporary;
        }

        @Override
        public int read(long position, byte[] bytes, int offset, int length) {
            synchronized (SimulatedDisk.this) {
                if (countReads) {
                    perform("read " + path);
                }
            }
            return contents.visible.read(position, bytes, offset, length);
        }

        @Override
        public void write(long position, byte[] bytes, int offset, int length) {
            synchronized (SimulatedDisk.this) {
                int written = length;
                try {
                    perform("write " + path);
                } catch (EngineException e) {
                    // The write that fails first gets half way.
                    if (!failedWriteIsWhole) {
                        written = operations.size() - 1 == failAt ? length / 2 / SECTOR * SECTOR : 0;
                    }
                    throw e;
                } finally {
                    if (written > 0) {
                        change(new Unsynced(position, Arrays.copyOfRange(bytes, offset, offset + written)));
                    }
                }
            }
        }

        private void change(Unsynced change) {
            change.applyTo(contents.visible);
            if (!temporary) {
                contents.unsynced.add(change);
            }
        }

        @Override
        public long size() {
            return contents.visible.size();
        }

        @Override
        public void truncate(long size) {
            synchronized (SimulatedDisk.this) {
                if (size < size()) {
                    perform("truncate " + path);
                    change(new Unsynced(size, new byte[0]));
                }
            }
        }

        @Override
        public void sync() {
            beforeSync.run();
            synchronized (SimulatedDisk.this) {
                perform("sync " + path);
                if (!ignoredSyncs.test(path)) {
                    contents.unsynced.forEach(change -> change.applyTo(contents.durable));
                    contents.unsynced.clear();
                }
            }
        }

        @Override
        public void close() {
            synchronized (SimulatedDisk.this) {
                openTemporaries -= temporary && !closed ? 1 : 0;
                closed = true;
            }
        }
    }
}
