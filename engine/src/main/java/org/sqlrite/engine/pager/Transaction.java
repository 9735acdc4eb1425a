package org.sqlrite.engine.pager;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.io.Reservation;
import org.sqlrite.engine.io.Storage;

/**
 * Changes laid over a snapshot, or over nothing, with savepoints. Changed pages and their undo images spill to a
 * temporary file, so a transaction may be larger than the heap.
 *
 * <pre>
 * read(page):  changed, in memory  ->  changed, spilled  ->  the snapshot
 * </pre>
 *
 * One thread at a time may use it; once nothing writes any more, any number may read.
 */
public abstract sealed class Transaction implements PageStore permits WriteTransaction, PrivateTransaction {
    static final int REBUILT = -1;

    final DirtyTable dirty;
    int version;
    int pageCount;
    int schemaRoot;
    int freelistHead;
    int userVersion;
    int features;
    int applicationId;
    /** As in the header; {@link #REBUILT} once the database has been emptied, which gives up its checksum pages. */
    int checksumStart;

    int logRecords;
    /** The highest page that {@link #allocate} has handed out, or 0. */
    int highestAllocated;

    long epoch;

    private final @Nullable Snapshot base;
    private final SpillFile spill;
    private final UndoLog undo;
    private final List<Savepoint> savepoints = new ArrayList<>();
    private int depth;
    /** Where the innermost savepoint begins in the undo log; -1, which every page has passed, if there is none. */
    private int undoStart = -1;

    private boolean ended;

    /** The state outside the pages. Instances are reused. */
    private static final class Savepoint {
        int undoStart;
        int version;
        int pageCount;
        int schemaRoot;
        int freelistHead;
        int userVersion;
        int features;
        int applicationId;
        int checksumStart;
        int logRecords;
        int highestAllocated;

        @Nullable
        State followed;
    }

    /** Takes over {@code base}, and closes it at the end. */
    Transaction(Storage storage, @Nullable Snapshot base, int residentPages) {
        this.base = base;
        spill = new SpillFile(storage, 0);
        long most = (long) Math.max(DirtyTable.MIN_RESIDENT, residentPages) * Page.SIZE;
        // Most databases have one writer at a time, but any number of private transactions.
        dirty = new DirtyTable(
                spill, this instanceof WriteTransaction ? Reservation.large(most) : Reservation.small(most));
        undo = new UndoLog(dirty, spill, residentPages / 4);
        Header header = base != null ? base.header() : new Header(Header.EXTENDED, 1, 0, 0, 0);
        version = header.version();
        pageCount = header.pageCount();
        schemaRoot = header.schemaRoot();
        freelistHead = header.freelistHead();
        userVersion = header.userVersion();
        features = header.features();
        applicationId = header.applicationId();
        checksumStart = header.checksumStart();
    }

    @Override
    public final byte[] read(int page) {
        checkRange(page);
        DirtyPage entry = dirty.find(page);
        return entry != null ? dirty.image(entry) : requireNonNull(base).read(page);
    }

    @Override
    public final byte[] edit(int page) {
        checkRange(page);
        DirtyPage entry = dirty.find(page);
        if (entry == null) {
            return addDirty(page, requireNonNull(base).read(page).clone());
        }
        byte[] image = dirty.image(entry);
        if (entry.undoIndex < undoStart) {
            undo.record(entry, image);
        }
        dirty.touch(entry);
        return image;
    }

    /** Like {@link #edit}, but gives a new array of zeros: a reader may still hold the page's old one. */
    final byte[] overwrite(int page) {
        DirtyPage entry = dirty.find(page);
        byte[] image = Page.blank();
        if (entry == null) {
            return addDirty(page, image);
        }
        if (entry.undoIndex < undoStart) {
            undo.record(entry, dirty.peek(entry));
        }
        dirty.makeRoom();
        dirty.setImage(entry, image);
        dirty.touch(entry);
        return image;
    }

    private byte[] addDirty(int page, byte[] image) {
        DirtyPage entry = dirty.add(page, image);
        dirty.touch(entry);
        if (depth > 0) {
            undo.recordClean(entry);
        }
        return image;
    }

    @Override
    public final int allocate() {
        checkOpen();
        int page = freelistHead != 0 && freelistHead != Header.LOST_FREELIST ? Freelist.take(this) : grow();
        overwrite(page);
        highestAllocated = Math.max(highestAllocated, page);
        return page;
    }

    /** Adds a page to the end, which the caller must overwrite. */
    final int grow() {
        if (pageCount >= Integer.MAX_VALUE - ChecksumLayout.extent(Integer.MAX_VALUE)) {
            throw new EngineException(ErrorKind.DISK_FULL, "the database has reached its largest size, 8 TiB");
        }
        if (ChecksumLayout.isChecksumPage(checksumStart, pageCount)) {
            pageCount++;
        }
        return pageCount++;
    }

    @Override
    public final void free(int page) {
        checkRange(page);
        epoch++;
        // Mending a lost freelist finds every page that no tree uses, this one too.
        if (freelistHead != Header.LOST_FREELIST) {
            Freelist.add(this, page);
        }
    }

    @Override
    public final long epoch() {
        return epoch;
    }

    @Override
    public final int pageCount() {
        return pageCount;
    }

    @Override
    public final Header header() {
        int needed = freelistHead != 0 ? Math.max(version, Header.FREELIST_VERSION) : version;
        return new Header(
                needed,
                pageCount,
                schemaRoot,
                freelistHead,
                userVersion,
                features,
                applicationId,
                Math.max(0, checksumStart));
    }

    @Override
    public final boolean isExtended() {
        return version >= Header.FIRST_EXTENDED;
    }

    /** Opens a savepoint inside those that are open, and returns its handle. */
    public final int savepoint() {
        checkOpen();
        if (depth == savepoints.size()) {
            savepoints.add(new Savepoint());
        }
        Savepoint saved = savepoints.get(depth);
        undoStart = undo.size();
        saved.undoStart = undoStart;
        saved.version = version;
        saved.pageCount = pageCount;
        saved.schemaRoot = schemaRoot;
        saved.freelistHead = freelistHead;
        saved.userVersion = userVersion;
        saved.features = features;
        saved.applicationId = applicationId;
        saved.checksumStart = checksumStart;
        saved.logRecords = logRecords;
        saved.highestAllocated = highestAllocated;
        saved.followed = followed();
        return depth++;
    }

    /** Undoes everything since the savepoint, which stays open; later ones are dropped. Does no I/O. */
    public final void rollbackTo(int savepoint) {
        checkSavepoint(savepoint);
        Savepoint saved = savepoints.get(savepoint);
        undo.rollBack(saved.undoStart);
        depth = savepoint + 1;
        undoStart = saved.undoStart;
        version = saved.version;
        pageCount = saved.pageCount;
        schemaRoot = saved.schemaRoot;
        freelistHead = saved.freelistHead;
        userVersion = saved.userVersion;
        features = saved.features;
        applicationId = saved.applicationId;
        checksumStart = saved.checksumStart;
        logRecords = saved.logRecords;
        highestAllocated = saved.highestAllocated;
        followAgain(saved.followed);
        epoch++;
    }

    /** Drops the savepoint and later ones, keeping their changes. */
    public final void release(int savepoint) {
        checkSavepoint(savepoint);
        while (depth > savepoint) {
            depth--;
            int outerStart = depth == 0 ? -1 : savepoints.get(depth - 1).undoStart;
            undo.release(undoStart, outerStart);
            undoStart = outerStart;
        }
    }

    /** The newest commit whose changes a transaction that can commit has, which a rollback to a savepoint takes back. */
    @Nullable
    State followed() {
        return null;
    }

    void followAgain(@Nullable State state) {}

    /** Ends the transaction and drops its changes. Does nothing if it has ended. */
    public abstract void rollback();

    /** Frees what the transaction holds. Returns false if that was done before. */
    final boolean end() {
        if (ended) {
            return false;
        }
        ended = true;
        // With no pages, the range check that every access makes also catches use after the end.
        pageCount = 0;
        epoch++;
        dirty.clear();
        undo.clear();
        spill.clear();
        if (base != null) {
            base.close();
        }
        return true;
    }

    final void checkOpen() {
        if (ended) {
            throw new EngineException(ErrorKind.CLOSED, "the transaction has ended");
        }
    }

    private void checkRange(int page) {
        if (page < 1 || page >= pageCount) {
            checkOpen();
            throw Page.outOfRange(page, pageCount);
        }
    }

    private void checkSavepoint(int savepoint) {
        checkOpen();
        if (savepoint < 0 || savepoint >= depth) {
            throw new EngineException(ErrorKind.NO_SUCH_SAVEPOINT, "savepoint " + savepoint + " is not open");
        }
    }
}
