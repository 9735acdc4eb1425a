package org.sqlrite.engine.pager;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.EngineLog;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.io.MemoryFile;
import org.sqlrite.engine.io.Storage;
import org.sqlrite.engine.io.StorageFile;
import org.sqlrite.engine.io.UpgradableFile;

/** A database's main file and WAL as a pair: their creation, their locks, and whether they are still at their paths. */
final class DatabaseFiles {
    final Storage storage;
    final String path;
    final List<String> warnings = new CopyOnWriteArrayList<>();
    final SyncGuard guard = new SyncGuard();
    final MainFile main;
    final Wal wal;
    /** Whether damaged pages are given out all the same, and noted in {@link #damagedPages}. */
    final boolean salvaging;

    final Set<Integer> damagedPages = ConcurrentHashMap.newKeySet();

    volatile boolean readOnly;
    /** Null while no other process can have the files open. */
    volatile @Nullable Sharing sharing;

    private final StorageFile file;
    /** Whether the database was new and opened read-only, so that a stand-in took the place of its file. */
    private boolean unborn;

    private long fingerprint = StorageFile.DETACHED;
    /** Why the files can no longer be written, if something has happened to them. */
    private volatile @Nullable String lost;

    private volatile boolean closed;

    DatabaseFiles(Storage storage, String path, Pager.Mode mode, Storage.Access access) {
        this.storage = storage;
        this.path = path;
        salvaging = mode == Pager.Mode.SALVAGE;
        readOnly = salvaging || mode == Pager.Mode.READ_ONLY;
        // Every name of the file must lead to the same WAL.
        String identity = storage.identity(path);
        file = access == Storage.Access.READ_ONLY
                ? new UpgradableFile(storage, path, warnings::add)
                : storage.open(path, access, warnings::add);
        main = new MainFile(file, path, guard);
        Storage.Access walAccess = access == Storage.Access.CREATE ? Storage.Access.READ_WRITE : access;
        wal = new Wal(storage, identity, main, walAccess, guard, warnings::add);
    }

    /** Reads both files as if nothing were known of them, creating them if the main one is empty. */
    Commits recover(int newFileVersion) {
        long walSize = wal.openExisting();
        if (file.size() > 0 && !(walSize == Log.START && NewDatabase.isPartlyCreated(file))) {
            if (!main.readFirstPage(salvaging)) {
                warnings.add("page 0 fails its checksum, so the header may be wrong");
            }
            return new Recovery(wal, main, path, salvaging, warnings::add).run();
        }
        if (walSize > Log.START) {
            warnings.add("the database '" + path + "' is new, so the WAL found beside it is ignored; it is copied to '"
                    + wal.keepAside("orphan") + "' before it is written again");
        }
        unborn = readOnly;
        if (unborn) {
            byte[] bytes = NewDatabase.stamped(newFileVersion);
            StorageFile standIn = new MemoryFile();
            standIn.write(0, bytes, 0, bytes.length);
            main.created(standIn);
        } else {
            create(newFileVersion);
        }
        return new Commits(wal.log(), null);
    }

    boolean isUnborn() {
        return unborn;
    }

    /** The WAL comes first: a stale one must not be replayed, and an empty one marks a torn file as ours. */
    private void create(int version) {
        byte[] bytes = NewDatabase.stamped(version);
        if (file.size() > 0) {
            file.truncate(0);
            guard.sync(file);
        }
        wal.create(
                version == Header.EXTENDED
                        ? new RangeLog(requireNonNull(Stamp.decode(bytes, Stamp.OFFSET)))
                        : new FrameLog(WalHeader.fresh()));
        file.write(0, bytes, 0, bytes.length);
        guard.sync(file);
        main.created(file);
    }

    /**
     * Trades shared locks for exclusive ones, or throws and stays as it was. A writer needs both files, so taking one at
     * a time lets none in.
     */
    void makeWritable() {
        if (file instanceof UpgradableFile shared) {
            shared.reopen(Storage.Access.READ_WRITE);
            try {
                wal.makeWritable();
            } catch (EngineException refused) {
                shared.reopen(Storage.Access.READ_ONLY);
                throw refused;
            }
        }
        if (unborn) {
            create(main.header().version());
            unborn = false;
        }
    }

    /** Locks files that were opened without. */
    boolean tryLock() {
        wal.openExisting();
        return file.tryLock() && wal.tryLock();
    }

    /**
     * Reads the commits of other processes up to that position.
     *
     * @param afresh whether to start from the main file rather than from the last commit that is known
     */
    Commits readOn(boolean afresh, long end) {
        if (afresh) {
            main.readFirstPage(false);
            wal.use(null);
        }
        if (wal.log().isEmpty()) {
            wal.reopenIfDetached();
        }
        Log log = wal.log().isEmpty() && end > Log.START ? wal.readHeader() : wal.log();
        Commits found = log == null ? null : new Commits(log, null);
        if (log != null && found != null && end > log.end) {
            log.scan(new LogWindow(wal.file(), end), found, wal.path);
        }
        if (log == null || found == null || log.end != end) {
            throw new EngineException(
                    ErrorKind.CORRUPT,
                    "the WAL '" + wal.path + "' lacks commits that another process has written to it, up to byte "
                            + end);
        } else if (log != wal.log()) {
            wal.use(log);
        }
        return found;
    }

    /** Prepares to write after another process has had the turn. */
    void resume(boolean walIsReady, boolean walIsToBeKept) {
        if (!isMainOurs()) {
            throw lose("it has been overwritten");
        }
        main.readFirstPage(false);
        if (wal.log().isEmpty()) {
            wal.reopenIfDetached();
        }
        wal.resume(walIsReady, walIsToBeKept);
    }

    /** Whether the main file has the stamp that it was last given, here or by a process that shares it. */
    boolean isMainOurs() {
        Sharing others = sharing;
        return others == null ? main.isOurs() : others.isMainOurs();
    }

    /**
     * Whether the WAL is not as members would have left it, after a time in which none held the locks.
     *
     * @param quiet whether no member is, or died while it was, writing past what it had published
     */
    boolean wasWrittenByOutsider(long end, int salt, boolean quiet) {
        Log log = wal.readHeader();
        if (log == null) {
            return salt != 0;
        }
        log.scan(new LogWindow(wal.file(), Long.MAX_VALUE), new Commits(log, null), wal.path);
        if (quiet) {
            return log.salt() != salt || log.end != end;
        }
        boolean ourSalt = salt == 0 || log.salt() == salt || log.salt() == WalHeader.saltAfter(salt);
        return log instanceof FrameLog && (!ourSalt || (log.end > end && log.base == null));
    }

    /** Reads a page from the main file or from a location in the WAL. Any result may be owed to a checkpoint. */
    Reading read(int page, int location, byte[] image) {
        Reading result = location == PageVersion.IN_MAIN
                ? main.read(page, image)
                : wal.log().read(wal.file(), main, page, location, image);
        Sharing others = sharing;
        if (others != null) {
            others.afterRead();
        }
        if (result == Reading.DAMAGED && salvaging) {
            damagedPages.add(page);
            return Reading.WHOLE;
        }
        return result;
    }

    /** See {@link MainFile#readSpan}. */
    boolean readFromMain(int[] pages, int from, int to, byte[] into, int at) {
        boolean whole = main.readSpan(pages, from, to, into, at);
        Sharing others = sharing;
        if (others != null) {
            others.afterRead();
        }
        return whole;
    }

    /**
     * Looks whether both files are still the ones at their paths. That takes one {@code stat} for each, and a read of
     * the stamp if the main file has been written.
     *
     * @param fully false while another thread may be writing the files, which leaves only their names to look at
     */
    void checkInPlace(boolean fully) {
        long now = file.fingerprint();
        Sharing others = sharing;
        if (now == StorageFile.DETACHED) {
            throw lose("it has been deleted, moved or replaced");
        } else if (wal.isCutOrDetached(fully && (others == null || others.hasTurn()))) {
            throw lose("its WAL has been deleted, moved or replaced");
        } else if (now != fingerprint && !unborn && fully) {
            if (!isMainOurs()) {
                throw lose("it has been overwritten");
            }
            fingerprint = now;
        }
    }

    /** Stops all writing, and returns the error that says so. */
    EngineException lose(String reason) {
        lost = lost == null ? reason : lost;
        return lostError();
    }

    boolean isLost() {
        return lost != null;
    }

    EngineException lostError() {
        return new EngineException(
                ErrorKind.IO,
                "the database '" + path + "' takes no more commits from this connection, because " + lost
                        + " since it was opened; a new connection opens what is there now");
    }

    EngineException closed() {
        String why = lost != null ? ", because " + lost : guard.hasFailed() ? ", because a sync failed" : "";
        return new EngineException(
                ErrorKind.CLOSED,
                "the database '" + path + "' is closed" + why + (why.isEmpty() ? "" : "; open a new connection"));
    }

    /**
     * Once the main file is no longer at its path, makes sure that its WAL is neither lost nor in the way of the file
     * that is there now. Says whether the WAL should still be checkpointed, into the old file.
     *
     * @param alone whether no other process has the files open
     */
    boolean clearTheWay(boolean alone) {
        boolean ours = isMainOurs();
        if (!ours && !alone) {
            return false;
        } else if (ours && file.fingerprint() != StorageFile.DETACHED) {
            return true;
        }
        boolean walIsOurs = !wal.log().isEmpty() && wal.isOurs();
        if (walIsOurs && !wal.isDetached()) {
            String copy = wal.keepAside("orphan");
            if (ours) {
                wal.copyAside();
            } else {
                wal.create(new FrameLog(WalHeader.fresh()));
            }
            EngineLog.warn(
                    "'" + path + "' was deleted or replaced while open; its WAL is kept as '" + copy + "'", null);
        }
        return ours && walIsOurs;
    }

    boolean isClosed() {
        return closed;
    }

    void close() {
        closed = true;
        try {
            wal.close();
        } finally {
            file.close();
        }
    }
}
