package org.sqlrite.engine.pager;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.io.StorageFile;

/** The database file itself, which only creation and checkpoints write. */
final class MainFile {
    private static final int NEW_SIZE = 2 * Page.SIZE;
    private static final int RUN_BYTES = 32 * Page.SIZE;

    private volatile StorageFile file;
    private final SyncGuard guard;
    /** The header that the file is known to hold durably. */
    private @Nullable Header stored;

    private byte[] run = {};
    private int runStart;
    private int runLength;

    MainFile(StorageFile file, SyncGuard guard) {
        this.file = file;
        this.guard = guard;
    }

    /** A header, and an empty leaf as the root of the schema. */
    static byte[] newDatabase(int version) {
        byte[] bytes = new byte[NEW_SIZE];
        new Header(version, 2, 1, 0, 0).encode(bytes, 0);
        bytes[Page.SIZE] = Page.LEAF;
        Page.putShort(bytes, Page.SIZE + Page.PAYLOAD + 2, Page.SIZE - Page.PAYLOAD);
        return bytes;
    }

    /** Whether the file is a new database with parts missing, as a power loss during creation leaves it. */
    static boolean isPartlyCreated(StorageFile file) {
        if (file.size() > NEW_SIZE) {
            return false;
        }
        byte[] found = new byte[NEW_SIZE];
        boolean partial = file.read(0, found, 0, NEW_SIZE) < NEW_SIZE;
        byte[] whole = newDatabase(found[Header.VERSION_OFFSET] == Header.EXTENDED ? Header.EXTENDED : 4);
        byte[] zeros = new byte[Header.BYTES];
        for (int at = 0; at < NEW_SIZE; at += Page.SIZE) {
            // All that is not zero lies at the start of a page, in one sector, which is there or is not.
            if (Arrays.equals(found, at, at + Header.BYTES, zeros, 0, Header.BYTES)) {
                partial = true;
                System.arraycopy(whole, at, found, at, Header.BYTES);
            }
        }
        return partial && Arrays.equals(found, whole);
    }

    static Header readHeader(StorageFile file, String path) {
        byte[] bytes = new byte[Header.BYTES];
        file.read(0, bytes, 0, bytes.length);
        return Header.decode(bytes, path);
    }

    /** Goes over to a file with the same contents. */
    void moveTo(StorageFile same) {
        file = same;
    }

    int pages() {
        return (int) Math.min(Integer.MAX_VALUE, file.size() / Page.SIZE);
    }

    /** Returns false if the file ends before the page does. */
    boolean read(int page, byte[] image) {
        return file.read((long) page * Page.SIZE, image, 0, Page.SIZE) == Page.SIZE;
    }

    /** Queues a page, so that neighbours share one write. */
    void write(int page, byte[] image) {
        if (runLength == RUN_BYTES || page != runStart + runLength / Page.SIZE) {
            flush();
            runStart = page;
        }
        if (runLength == run.length) {
            run = Arrays.copyOf(run, Math.max(Page.SIZE, runLength * 2));
        }
        System.arraycopy(image, 0, run, runLength, Page.SIZE);
        runLength += Page.SIZE;
    }

    private void flush() {
        int length = runLength;
        runLength = 0;
        if (length > 0) {
            file.write((long) runStart * Page.SIZE, run, 0, length);
        }
    }

    /** Forgets the pages that a failed checkpoint left queued. */
    void discardQueued() {
        runLength = 0;
    }

    /** Makes the written pages durable, and only then the header and the size. */
    void publish(Header header) {
        flush();
        run = new byte[0];
        guard.sync(file);
        long size = (long) header.pageCount() * Page.SIZE;
        if (!header.equals(stored) || file.size() != size) {
            stored = null;
            byte[] page = new byte[Page.SIZE];
            header.encode(page, 0);
            file.write(0, page, 0, Page.SIZE);
            file.truncate(size);
            guard.sync(file);
            stored = header;
        }
    }
}
