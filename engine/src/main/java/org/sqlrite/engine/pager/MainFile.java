package org.sqlrite.engine.pager;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.io.StorageFile;

/** The database file itself. Past its creation and its first stamp, only checkpoints write it. */
final class MainFile {
    private static final int RUN_BYTES = 32 * Page.SIZE;

    private final String path;
    private final SyncGuard guard;
    private final PageChecksums checksums = new PageChecksums(this);
    private volatile StorageFile file;
    /** Told the generation in the file and the one that is about to be, before and after each stamp is written. */
    volatile BiConsumer<Long, Long> stamping = (current, next) -> {};

    /** The header in the file, unless a write of another has failed. */
    private volatile Header stored = new Header(0, 0, 0, 0, 0);

    private boolean storedIsDurable;
    /** The stamp in the file, if it has a valid one. */
    private @Nullable Stamp found;
    /** That, or else the one that it is going to get. */
    private Stamp stamp = Stamp.fresh();
    /** A stamp whose write may have got through, although its checkpoint failed. */
    private @Nullable Stamp attempted;

    private boolean stampIsDamaged;
    private boolean stampIsDurable;

    private PageChecksums.@Nullable Update update;
    private byte[] run = {};
    private int runStart;
    private int runLength;

    MainFile(StorageFile file, String path, SyncGuard guard) {
        this.file = file;
        this.path = path;
        this.guard = guard;
    }

    /** Reads the header and the stamp, and says whether the header is intact. Only if forgiving may it not be. */
    boolean readFirstPage(boolean forgiving) {
        byte[] page = firstPage();
        stored = Header.decode(page, path, forgiving);
        storedIsDurable = false;
        found = Stamp.decode(page, Stamp.OFFSET);
        stampIsDamaged = found == null && !Stamp.isAbsent(page, Stamp.OFFSET);
        stamp = Objects.requireNonNullElse(found, stamp);
        // Later stamps are synced before any log builds on them.
        stampIsDurable = found != null && found.parent() != 0;
        attempted = null;
        checksums.forget();
        return Header.isIntact(page);
    }

    /** Another process may be writing the page, so it is read until it stands still. */
    private byte[] firstPage() {
        byte[] page = Page.blank();
        for (byte[] before = Page.ZEROS; ; before = page.clone()) {
            file.read(0, page, 0, Page.SIZE);
            if ((Header.isIntact(page) && Stamp.decode(page, Stamp.OFFSET) != null) || Arrays.equals(page, before)) {
                return page;
            }
        }
    }

    Header header() {
        return stored;
    }

    /** The stamp that the file has, or that it will get before anything is logged. */
    Stamp stamp() {
        return stamp;
    }

    boolean isStamped() {
        return found != null;
    }

    boolean hasDamagedStamp() {
        return stampIsDamaged;
    }

    /** That of the stamp which was last read or written, or 0 if there was none. */
    long generation() {
        return found == null ? 0 : found.generation();
    }

    /** That of the stamp which is in the file now, 0 if there is none, or else if it is damaged the one given. */
    long readGeneration(long ifDamaged) {
        byte[] page = firstPage();
        Stamp now = Stamp.decode(page, Stamp.OFFSET);
        return now != null ? now.generation() : Stamp.isAbsent(page, Stamp.OFFSET) ? 0 : ifDamaged;
    }

    /** Whether the file still has the stamp that this gave it or found in it, or else the same header. */
    boolean isOurs() {
        byte[] page = firstPage();
        Stamp now = Stamp.decode(page, Stamp.OFFSET);
        if (now != null) {
            return now.equals(found) || now.equals(attempted);
        }
        // A damaged stamp is written again by the next checkpoint.
        return !Stamp.isAbsent(page, Stamp.OFFSET)
                || (found == null && Page.getInt(page, 20) == stored.pageCount())
                || attempted != null;
    }

    /** Makes sure that a stamp is durable. A file with none takes that of the log beside it, if that has one. */
    void ensureStamped(@Nullable Stamp ofLog) {
        if (found == null) {
            writeStamp(ofLog == null ? stamp : Stamp.of(ofLog.id(), ofLog.generation()));
        }
        if (!stampIsDurable) {
            guard.sync(file);
            stampIsDurable = true;
        }
    }

    private void writeStamp(Stamp next) {
        byte[] bytes = new byte[Stamp.BYTES];
        next.encode(bytes, 0);
        attempted = next;
        stamping.accept(generation(), next.generation());
        file.write(Stamp.OFFSET, bytes, 0, bytes.length);
        found = next;
        stamp = next;
        attempted = null;
        stampIsDamaged = false;
        stamping.accept(generation(), generation());
    }

    /** Goes over to another handle, or the same, whose file has just been created and synced. */
    void created(StorageFile handle) {
        file = handle;
        readFirstPage(false);
        stampIsDurable = true;
    }

    int pages() {
        return (int) Math.min(Integer.MAX_VALUE, file.size() / Page.SIZE);
    }

    Reading read(int page, byte[] image) {
        if (!readUnchecked(page, image)) {
            return Reading.SHORT;
        }
        int start = stored.checksumStart();
        return start <= 0 || checksums.matches(start, page, Page.checksum(page, image))
                ? Reading.WHOLE
                : Reading.DAMAGED;
    }

    /** Reads from the first of some ascending pages to the last, and says whether each of them is whole. */
    boolean readSpan(int[] pages, int from, int to, byte[] into, int at) {
        int length = (pages[to - 1] - pages[from] + 1) * Page.SIZE;
        boolean whole = file.read((long) pages[from] * Page.SIZE, into, at, length) == length;
        int start = stored.checksumStart();
        for (int i = from; whole && start > 0 && i < to; i++) {
            int sum = Page.checksum(pages[i], into, at + (pages[i] - pages[from]) * Page.SIZE);
            whole = checksums.matches(start, pages[i], sum);
        }
        return whole;
    }

    /** Returns false if the file ends before the page does. */
    boolean readUnchecked(int page, byte[] image) {
        return file.read((long) page * Page.SIZE, image, 0, Page.SIZE) == Page.SIZE;
    }

    /** Has the next reads take their checksums from the file again. */
    void forgetChecksums() {
        checksums.forget();
    }

    /** Reports damage to page 0 and to the checksum pages of a file that no checkpoint is under way in. */
    void checkOwnPages(Consumer<String> problems) {
        Header header = stored;
        if (header.version() != Header.EXTENDED) {
            return;
        }
        byte[] page = firstPage();
        byte[] expected = Page.blank();
        header.encode(expected, 0);
        if (!Arrays.equals(page, 0, Stamp.OFFSET, expected, 0, Stamp.OFFSET)
                || (Stamp.decode(page, Stamp.OFFSET) == null && !Stamp.isAbsent(page, Stamp.OFFSET))) {
            problems.accept("page 0 is damaged");
        }
        for (int group = 0; group < ChecksumLayout.count(header); group++) {
            if (checksums.hasStrayEntry(header, group)) {
                problems.accept("page " + ChecksumLayout.pageOf(header.checksumStart(), group) + " is damaged");
            }
        }
    }

    /** Starts a checkpoint, forgetting the pages that a failed one left queued. */
    void startCheckpoint(Header header) {
        runLength = 0;
        update = header.checksumStart() == 0 ? null : checksums.update(stored, header);
    }

    /** Queues a page, so that neighbours share one write. They come in ascending order. */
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
        if (update != null) {
            update.add(page, image);
        }
    }

    void writePage(int page, byte[] image) {
        file.write((long) page * Page.SIZE, image, 0, Page.SIZE);
    }

    private void flush() {
        int length = runLength;
        runLength = 0;
        if (length > 0) {
            file.write((long) runStart * Page.SIZE, run, 0, length);
        }
    }

    /** Makes the written pages durable along with their checksums and the stamp, and only then the header and the size. */
    void publish(Header header, Stamp next) {
        flush();
        run = new byte[0];
        if (update != null) {
            update.finish();
            update = null;
        }
        writeStamp(next);
        guard.sync(file);
        stampIsDurable = true;
        long size = (long) header.pageCount() * Page.SIZE;
        if (!storedIsDurable || !header.equals(stored) || file.size() != size) {
            storedIsDurable = false;
            byte[] page = new byte[Page.SIZE];
            header.encode(page, 0);
            next.encode(page, Stamp.OFFSET);
            writePage(0, page);
            file.truncate(size);
            guard.sync(file);
            stored = header;
            storedIsDurable = true;
        }
        checksums.forget();
    }
}
