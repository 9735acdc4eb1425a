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

/** The transaction that holds the writer's turn, until {@link #commit} or {@link #rollback}. */
public final class WriteTransaction extends Transaction {
    private static final int LOG_MEMORY = 1 << 20;

    private final Pager pager;
    private final Storage storage;
    private final Snapshot start;
    private @Nullable StorageFile log;
    private @Nullable PreparedCommit prepared;

    WriteTransaction(Pager pager, Storage storage, Snapshot start, int residentPages) {
        super(storage, start, residentPages);
        this.pager = pager;
        this.storage = storage;
        this.start = start;
    }

    /** Whether no commit has changed anything between the snapshot and this transaction. */
    public boolean follows(Snapshot snapshot) {
        return start.state.edition == snapshot.state.edition;
    }

    /** Waits until the commit that this builds on is durable. Call it before showing anyone what this has read. */
    public void awaitBase() {
        pager.awaitVisible(start.state);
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
        if (value != 0 && version != Header.EXTENDED) {
            throw new EngineException(ErrorKind.MISUSE, "user_version needs the extended format");
        }
        userVersion = value;
    }

    /** Empties the database down to page 0. The caller builds it again and sets the schema root. */
    public void reset() {
        checkOpen();
        pageCount = 1;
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
        return commitPrepared();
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

    /** The rest of {@link #commit}. If it throws, the pager is {@linkplain Pager#isInDoubt in doubt}. */
    public long commitPrepared() {
        PreparedCommit commit = requireNonNull(prepared);
        prepared = null;
        try {
            try {
                pager.append(commit, dirty);
                finish();
            } catch (RuntimeException | Error e) {
                pager.doubt(e);
                finish();
                pager.passTurn();
                throw e;
            }
            pager.complete(commit.state());
        } catch (RuntimeException | Error e) {
            pager.doubt(e);
            throw e;
        }
        return commit.state().sequence;
    }

    /**
     * Appends a frame for each log record and each page that differs from the base, and returns those pages.
     * The pages' frames are the last ones appended.
     */
    int[] writeFrames(Wal wal) {
        for (int i = 0; i < logRecords; i++) {
            byte[] body = Page.blank();
            requireNonNull(log).read((long) i * Page.SIZE, body, 0, Page.SIZE);
            wal.appendPage(Frame.MVCC_RECORD, body);
        }
        int[] pages = dirty.pagesBelow(pageCount);
        int changed = 0;
        for (int page : pages) {
            byte[] image = dirty.peek(requireNonNull(dirty.find(page)));
            if (page >= start.pageCount() || !Arrays.equals(image, 0, Page.SIZE, start.read(page), 0, Page.SIZE)) {
                wal.appendPage(page, image);
                pages[changed++] = page;
            }
        }
        return changed == pages.length ? pages : Arrays.copyOf(pages, changed);
    }

    @Override
    public void rollback() {
        if (finish()) {
            try {
                if (prepared != null) {
                    prepared = null;
                    pager.abandon();
                }
            } finally {
                pager.passTurn();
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
