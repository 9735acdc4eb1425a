package org.sqlrite.engine.database;

import java.util.EnumSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Schema;
import org.sqlrite.engine.exec.StandInTrees;
import org.sqlrite.engine.exec.access.IndexBuilder;
import org.sqlrite.engine.exec.spill.Scratch;
import org.sqlrite.engine.exec.write.SequenceBlocks;
import org.sqlrite.engine.io.DiskStorage;
import org.sqlrite.engine.io.Storage;
import org.sqlrite.engine.lock.LockTable;
import org.sqlrite.engine.pager.Header;
import org.sqlrite.engine.pager.Pager;
import org.sqlrite.engine.pager.Snapshot;
import org.sqlrite.engine.value.Dialect;

/** One open database, shared by all the sessions on it in this JVM. Its schema travels with each pager snapshot. */
public final class Database {
    public static final int PLAIN_FORMAT = 4;

    private static final int KIB_PER_PAGE = 4;
    /** The options that belong to the database rather than to a connection. */
    private static final Set<Option> SHARED =
            EnumSet.of(Option.CACHE_SIZE, Option.WAL_AUTOCHECKPOINT, Option.JOURNAL_MODE, Option.KEEP_OPEN);

    public final Pager pager;
    public final Scratch scratch;
    public final LockTable locks;
    public final StandInTrees standIns;
    public final StatementCache statements = new StatementCache();
    public final SequenceBlocks sequences = new SequenceBlocks();

    /** By table, the highest rowid that a transaction has taken, while transactions may be concurrent. */
    public final Map<String, AtomicLong> rowids = new ConcurrentHashMap<>();
    /** The file's path; null for a database in memory. */
    public final @Nullable String path;

    public final Storage storage;
    /** Whether the file is read-only for every connection, whatever its mode. */
    public final boolean writeProtected;

    private volatile Map<Option, String> settings = Map.of();
    private volatile boolean concurrent;
    private volatile boolean parallel;
    private volatile boolean writersChosen;

    /** Whether a database in memory outlives its last connection. */
    volatile boolean keptOpen;

    public Database(Storage storage, @Nullable String path, Settings initial) {
        this.storage = storage;
        this.path = path;
        writeProtected = path != null
                && (storage.isWriteProtected(path) || storage.isWriteProtected(storage.identity(path) + "-wal"));
        boolean readOnly = path != null && (writeProtected || initial.is(Option.MODE, "ro"));
        Pager.Mode mode = readOnly
                ? Pager.Mode.READ_ONLY
                : path != null && initial.is(Option.MODE, "rw") ? Pager.Mode.READ_WRITE : Pager.Mode.CREATE;
        boolean extended = path == null
                ? !initial.is(Option.FORMAT, "compatible")
                : initial.is(Option.FORMAT, "extended")
                        || (initial.is(Option.DIALECT, "standard") && !initial.is(Option.FORMAT, "compatible"));

        // A database in memory keeps its pages there, but a sort of them may be far larger than they are.
        scratch = Scratch.over(path == null ? new DiskStorage(false) : storage);
        locks = new LockTable(path == null ? "memory" : path);
        standIns = new StandInTrees(storage, IndexBuilder::missingCompanion);
        int version = extended ? Header.EXTENDED : PLAIN_FORMAT;
        pager = path == null
                ? Pager.open(storage, "memory", mode, version)
                : Pager.openShared(storage, path, mode, version, initial.is(Option.SHARE, "on"), this::schemaOf);
        try (Snapshot snapshot = pager.snapshot()) {
            if (snapshot.attachment() == null) {
                pager.attach(schemaOf(snapshot, null));
            }
        } catch (RuntimeException | Error unreadable) {
            pager.close();
            throw unreadable;
        }
        SHARED.forEach(option -> configure(option, option.defaultValue()));
        remember(Option.WRITERS, Option.WRITERS.defaultValue());
    }

    /** The schema of a commit that this process did not make. */
    private Schema schemaOf(Snapshot snapshot, @Nullable Object previous) {
        if (previous == null) {
            standIns.forget();
        }
        Schema schema = Schema.read(snapshot, snapshot.header().schemaRoot(), false, (Schema) previous);
        rowids.keySet().removeIf(name -> schema.relation(name) == null);
        return schema;
    }

    /** Takes an option's new value, if it is one that all connections share. */
    void configure(Option option, String value) {
        switch (option) {
            case CACHE_SIZE -> {
                long size = Long.parseLong(value);
                pager.setCachePages((int) (size < 0 ? -size / KIB_PER_PAGE : size));
            }
            case WAL_AUTOCHECKPOINT -> pager.setAutoCheckpoint(Integer.parseInt(value));
            case KEEP_OPEN -> keptOpen = path == null && value.equals("on");
            case WRITERS -> {
                writersChosen = true;
                parallel = value.equals("parallel");
            }
            case JOURNAL_MODE -> concurrent = value.equals("mvcc");
            default -> {
                return;
            }
        }
        remember(option, value);
    }

    private synchronized void remember(Option option, String value) {
        Map<Option, String> changed = new HashMap<>(settings);
        changed.put(option, value);
        settings = Map.copyOf(changed);
    }

    /** The values of the shared options: a new map after each change. */
    Map<Option, String> settings() {
        return settings;
    }

    /** The operating system's files, locked as the option {@code lock} says. */
    public static Storage disk(String lock) {
        return new DiskStorage(lock.equals("native"));
    }

    public boolean isParallel() {
        return parallel;
    }

    /** Gives {@code writers} the default of the dialect, unless a connection has chosen a value. */
    public void follow(Dialect dialect) {
        if (!writersChosen) {
            boolean standard = dialect == Dialect.STANDARD;
            parallel = standard;
            remember(Option.WRITERS, standard ? "parallel" : "serial");
        }
    }

    /** Whether the journal mode is mvcc. */
    public boolean isConcurrent() {
        return concurrent;
    }

    void close() {
        try {
            standIns.close();
        } finally {
            pager.close();
        }
    }
}
