package org.sqlrite.engine.pager;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.error.Limits;
import org.sqlrite.engine.io.DeferredFile;
import org.sqlrite.engine.io.Storage;
import org.sqlrite.engine.io.StorageFile;

/** Private pages over a snapshot, which can become a commit. */
public final class WriteTransaction extends Transaction {
    private static final int LOG_MEMORY = 1 << 20;

    private final Pager pager;
    private final Storage storage;
    private final Snapshot start;
    /** Whether it gives back this process's turn when it ends. */
    private final boolean hasTurn;
    /** The newest commit whose changes these pages have. */
    private State followed;
    /** The pages that the commits it has followed wrote. */
    private @Nullable BitSet overwritten;

    private @Nullable StorageFile log;
    private @Nullable PreparedCommit prepared;

    WriteTransaction(Pager pager, Storage storage, Snapshot start, int residentPages, boolean hasTurn) {
        super(storage, start, residentPages);
        this.pager = pager;
        this.storage = storage;
        this.start = start;
        this.hasTurn = hasTurn;
        followed = start.state;
    }

    /** Whether no commit has changed anything that these pages lack. */
    public boolean isCurrent() {
        return followed.edition == pager.latest().edition;
    }

    public long baseSequence() {
        return start.sequence();
    }

    /** Notes the pages of a later commit whose changes have been made here too, in whatever pages. */
    public void overwrite(int[] pages) {
        overwritten = overwritten != null ? overwritten : new BitSet();
        for (int page : pages) {
            overwritten.set(page);
        }
    }

    /** Notes that every commit up to that one has been dealt with like that. */
    public void follow(Snapshot newest) {
        followed = newest.state;
    }

    @Override
    State followed() {
        return followed;
    }

    @Override
    void followAgain(@Nullable State state) {
        followed = requireNonNull(state);
    }

    /** Waits until the commit that this builds on is durable. Call it before showing anyone what this has read. */
    public void awaitBase() {
        pager.awaitVisible(followed);
    }

    /** The attachment of the commit that this builds on. */
    public @Nullable Object attachment() {
        return start.attachment();
    }

    /** A new handle on the state that this started from. The caller closes it. */
    public Snapshot base() {
        return start.duplicate();
    }

    /** Raises the format version to at least the given one. */
    public void promote(int atLeast) {
        if (!Header.isSupported(atLeast)) {
            throw new EngineException(ErrorKind.MISUSE, "there is no format version " + atLeast);
        }
        version = Math.max(version, atLeast);
    }

    public void setSchemaRoot(int page) {
        schemaRoot = page;
    }

    /** Only the extended format has room for a value other than 0. */
    public void setUserVersion(int value) {
        requireRoom(value, "user_version");
        userVersion = value;
    }

    /** Only the extended format has room for a value other than 0. */
    public void setApplicationId(int value) {
        requireRoom(value, "application_id");
        applicationId = value;
    }

    /** Has releases that lack the feature refuse the file, which must be in the extended format. */
    public void enable(Feature feature) {
        requireRoom(feature.bit(), "this feature");
        features |= feature.bit();
    }

    /** Gives a copy of a database the application's numbers and the features of the original. */
    public void describeAs(Header original) {
        setUserVersion(original.userVersion());
        setApplicationId(original.applicationId());
        requireRoom(original.features(), "this feature");
        features = original.features();
    }

    private void requireRoom(int value, String what) {
        if (value != 0 && version < Header.FIRST_EXTENDED) {
            throw new EngineException(ErrorKind.MISUSE, what + " needs the extended format");
        }
    }

    /** Empties the database down to page 0. The caller builds it again and sets the schema root. */
    public void reset() {
        checkOpen();
        pageCount = 1;
        checksumStart = REBUILT;
        freelistHead = 0;
        highestAllocated = 0;
        epoch++;
    }

    /** Replaces the freelist by one of these pages. */
    public void setFreePages(BitSet pages) {
        freelistHead = 0;
        for (int page = pages.length() - 1; page > 0; page = pages.previousSetBit(page - 1)) {
            free(page);
        }
    }

    /** The end of the file, where pages can be moved about. */
    public FileEnd fileEnd() {
        checkOpen();
        return new FileEnd(this);
    }

    /** Adds an MVCC frame to the commit. The body is padded with zeros to a page. */
    public void logRecord(byte[] frameBody) {
        checkOpen();
        Limits.check("the size of an MVCC log record", frameBody.length, Page.SIZE);
        if (log == null) {
            log = new DeferredFile(storage, LOG_MEMORY);
        }
        log.write((long) logRecords * Page.SIZE, Arrays.copyOf(frameBody, Page.SIZE), 0, Page.SIZE);
        logRecords++;
    }

    /**
     * Commits and ends the transaction. On return, new snapshots see it. If this throws, the transaction is rolled
     * back, except after a failed sync: then only reopening tells whether it was kept.
     *
     * @param attachment what snapshots of the new state carry
     * @param sync whether the commit must survive a power loss before anyone sees it
     * @return the sequence of the new state
     */
    public long commit(@Nullable Object attachment, boolean sync) {
        prepare(attachment, sync);
        return commitPrepared(() -> {});
    }

    /** Does the part of {@link #commit} that needs disk or heap. Only {@link #commitPrepared} or a rollback may follow. */
    public void prepare(@Nullable Object attachment, boolean sync) {
        checkOpen();
        try {
            prepared = pager.prepare(this, attachment, sync);
        } catch (RuntimeException | Error e) {
            rollback();
            throw e;
        }
    }

    public long preparedSequence() {
        return requireNonNull(prepared).state().sequence;
    }

    /** The pages that the prepared commit writes. */
    public int[] preparedPages() {
        return requireNonNull(prepared).pages();
    }

    /**
     * The rest of {@link #commit}. If it throws, the pager is {@linkplain Pager#isInDoubt in doubt}.
     *
     * @param release run once other transactions can build on the commit, before it is synced
     */
    public long commitPrepared(Runnable release) {
        PreparedCommit commit = requireNonNull(prepared);
        prepared = null;
        try {
            pager.append(commit, dirty);
            finish();
            pager.complete(commit.state(), release);
        } catch (RuntimeException | Error e) {
            pager.doubt(e);
            finish();
            pager.releaseCommits();
            throw e;
        } finally {
            if (hasTurn) {
                pager.leaveTurn();
            }
        }
        return commit.state().sequence;
    }

    /** Whether a commit may have anything to write. */
    boolean hasChanges(State newest) {
        return !dirty.isEmpty() || logRecords > 0 || !header().equals(newest.header);
    }

    /** The header to commit. An extended file is in format 101 from now on, and has a place for its checksums. */
    Header finalHeader() {
        if (version >= Header.FIRST_EXTENDED && checksumStart <= 0) {
            version = Header.EXTENDED;
            checksumStart = pageCount;
            pageCount += ChecksumLayout.extent(checksumStart);
        }
        return header();
    }

    /** Appends the log records, if the WAL takes any, and then each page that differs from the base. Returns those pages. */
    int[] writeTo(Wal wal, State newest) {
        for (int i = 0; i < logRecords && wal.takesRecords(); i++) {
            byte[] body = Page.blank();
            requireNonNull(log).read((long) i * Page.SIZE, body, 0, Page.SIZE);
            wal.appendRecord(body);
        }
        // Checksums are only ever moved by a commit that logs every page, or that starts from none.
        boolean whole = version >= Header.FIRST_EXTENDED
                && (checksumStart == REBUILT
                        || (newest.header.checksumStart() != 0 && checksumStart != newest.header.checksumStart()));
        int[] pages = followed == start.state ? dirty.pagesBelow(pageCount) : pagesThatDiffer(newest, whole);
        int changed = 0;
        for (int page : pages) {
            DirtyPage entry = dirty.find(page);
            byte[] image = entry != null ? dirty.peek(entry) : start.read(page);
            if (wal.appendPage(page, image, whole ? null : before(page, wal, newest))) {
                pages[changed++] = page;
            }
        }
        return changed == pages.length ? pages : Arrays.copyOf(pages, changed);
    }

    /** Every page in which this may differ from a commit that it has followed but is not built on. */
    private int[] pagesThatDiffer(State newest, boolean all) {
        BitSet pages = overwritten == null ? new BitSet() : (BitSet) overwritten.clone();
        for (int page : dirty.pagesBelow(pageCount)) {
            pages.set(page);
        }
        pages.set(all ? 1 : Math.min(newest.header.pageCount(), pageCount), pageCount);
        return pages.stream()
                .filter(page -> page < pageCount && !ChecksumLayout.isChecksumPage(checksumStart, page))
                .toArray();
    }

    /** The page as it was; null to have all of it logged, which is cheaper than reading it again. */
    private static byte @Nullable [] before(int page, Wal wal, State newest) {
        if (page >= newest.header.pageCount()) {
            return null;
        }
        return wal.takesRecords() ? newest.cache.read(page, newest.sequence) : newest.cache.peek(page);
    }

    @Override
    public void rollback() {
        if (finish()) {
            try {
                if (prepared != null) {
                    prepared = null;
                    pager.abandon(null);
                }
            } finally {
                if (hasTurn) {
                    pager.leaveTurn();
                }
            }
        }
    }

    private boolean finish() {
        if (!end()) {
            return false;
        }
        if (log != null) {
            try {
                log.close();
            } catch (EngineException | VirtualMachineError e) {
                // The records are in the WAL or not wanted, and the turn must still be passed on.
            }
        }
        return true;
    }
}
