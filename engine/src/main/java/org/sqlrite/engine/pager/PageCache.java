package org.sqlrite.engine.pager;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.io.CacheShare;
import org.sqlrite.engine.io.MemoryBudget;
import org.sqlrite.engine.io.Storage;

/**
 * Finds the image of a page as of a commit, and keeps a bounded number of images in memory.
 *
 * <pre>
 * page 7 -> [commit 12, WAL location 3] -> [commit 9, main file] -> [commit 2, retained]
 * page 8 -> (nothing: it is in the main file)
 * </pre>
 *
 * A reader takes the first version that is not newer than its snapshot. On a hit that is all: no lock, no allocation.
 * On a miss it reads the version's location, then the file, then the location again, and starts over if a checkpoint
 * has moved the page meanwhile. The lock guards the chains and the clock, and is never held during I/O.
 *
 * <p>Before a checkpoint overwrites the main file and the WAL, it copies the versions that open snapshots still need
 * to a temporary file. So it waits for no reader and no reader waits for it.
 */
final class PageCache implements CacheShare.Cache {
    private static final int CHUNK_BITS = 10;
    private static final int CHUNK_MASK = (1 << CHUNK_BITS) - 1;
    private static final int RETAINED_MEMORY = 2 << 20;

    /** The pages that it may hold with no share of the budget, and the misses between two requests for more. */
    private static final int STEP = 16;

    /** A commit tidies a chain only as far as this many versions that are in use. A checkpoint tidies all of it. */
    private static final int VERSIONS_PRUNED = 4;
    /** To read on through fewer unwanted pages than this costs less than another call. */
    private static final int WIDEST_GAP = 4;

    private final DatabaseFiles files;
    private final MainFile main;
    private final ReentrantLock lock = new ReentrantLock();
    private final ArrayList<PageVersion> clock = new ArrayList<>();
    private volatile @Nullable PageVersion[] @Nullable [] chunks = new PageVersion[1][];
    private int hand;
    private volatile int capacity = 1;
    private final CacheShare share = new CacheShare(this);

    /** Threads race on this, which only makes a request come a little early or late. */
    private int admittedSinceRequest;

    // Only the holder of the writer's turn changes these.
    private final SpillFile retained;
    private final BitSet pagesInWal = new BitSet();
    private final BitSet pagesRetained = new BitSet();

    /** The newest commit at the last checkpoint, and how many older states that one retained pages for. */
    private long checkpointed;

    private int statesRetained;

    private volatile boolean closed;

    PageCache(DatabaseFiles files) {
        this.files = files;
        this.main = files.main;
        retained = new SpillFile(files.storage, RETAINED_MEMORY);
    }

    Storage storage() {
        return files.storage;
    }

    byte[] read(int page, long sequence) {
        PageVersion version = newest(page);
        while (version != null && version.sequence > sequence) {
            version = version.older;
        }
        if (version != null) {
            byte[] image = version.image;
            if (image != null) {
                if (!version.referenced) {
                    version.referenced = true;
                }
                return image;
            }
        }
        return load(page, sequence);
    }

    /** The pages that it could hold if no other cache wanted any. */
    long mostPages() {
        return Math.min(capacity, MemoryBudget.forCaches() / Page.SIZE);
    }

    /** See {@link PageSource#copyPassing}. Neighbours that are only in the main file share one read. */
    int copyPassing(int[] pages, int from, int to, long sequence, byte[] into, int[] offsets) {
        int room = (into.length - Long.BYTES) / Page.SIZE;
        int used = 0;
        int next = from;
        while (next < to && used < room) {
            int end = next;
            while (end < to
                    && pages[end] - pages[next] < room - used
                    && (end == next || (pages[end] > pages[end - 1] && pages[end] - pages[end - 1] <= WIDEST_GAP))
                    && isOnlyInMain(pages[end], sequence)) {
                end++;
            }
            if (end == next || !readFromMain(pages, next, end, sequence, into, used * Page.SIZE)) {
                System.arraycopy(read(pages[next], sequence), 0, into, used * Page.SIZE, Page.SIZE);
                end = next + 1;
            }
            for (int i = next; i < end; i++) {
                offsets[i] = (used + pages[i] - pages[next]) * Page.SIZE;
            }
            used += pages[end - 1] - pages[next] + 1;
            next = end;
        }
        return next;
    }

    private boolean isOnlyInMain(int page, long sequence) {
        PageVersion version = newest(page);
        while (version != null && version.sequence > sequence) {
            version = version.older;
        }
        return version == null || (version.location == PageVersion.IN_MAIN && version.image == null);
    }

    /** Like {@link #load}, it looks again after the read: a checkpoint moves a version before it overwrites it. */
    private boolean readFromMain(int[] pages, int from, int to, long sequence, byte[] into, int at) {
        boolean whole = !closed && files.readFromMain(pages, from, to, into, at);
        lock.lock();
        try {
            for (int i = from; whole && i < to; i++) {
                whole = isOnlyInMain(pages[i], sequence);
            }
            return whole && !closed;
        } finally {
            lock.unlock();
        }
    }

    /** The newest image of the page, if that is in memory. */
    byte @Nullable [] peek(int page) {
        PageVersion version = newest(page);
        return version == null ? null : version.image;
    }

    private @Nullable PageVersion newest(int page) {
        @Nullable PageVersion[] @Nullable [] all = chunks;
        int index = page >>> CHUNK_BITS;
        if (all == null || index >= all.length) {
            return null;
        }
        @Nullable PageVersion[] chunk = all[index];
        return chunk == null ? null : chunk[page & CHUNK_MASK];
    }

    private void setNewest(int page, @Nullable PageVersion version) {
        chunk(page)[page & CHUNK_MASK] = version;
    }

    private @Nullable PageVersion[] chunk(int page) {
        @Nullable PageVersion[] @Nullable [] all = requireNonNull(chunks);
        int index = page >>> CHUNK_BITS;
        if (index >= all.length) {
            all = Arrays.copyOf(all, Math.max(index + 1, all.length * 2));
            chunks = all;
        }
        if (all[index] == null) {
            all[index] = new PageVersion[CHUNK_MASK + 1];
        }
        return all[index];
    }

    private byte[] load(int page, long sequence) {
        requestRoom(1);
        while (true) {
            PageVersion version = resolve(page, sequence);
            int location = version.location;
            if (location == PageVersion.UNLINKED) {
                continue;
            }
            byte[] image = Page.blank();
            Reading reading = fetch(page, location, image);
            lock.lock();
            try {
                if (version.location == location) {
                    requireWhole(page, reading);
                    byte[] raced = version.image;
                    if (raced != null) {
                        return raced;
                    }
                    admit(version, image);
                    return image;
                }
            } finally {
                lock.unlock();
            }
        }
    }

    /** Whether the page can be read from its file, whether or not it is in memory. */
    boolean isStoredWhole(int page, long sequence) {
        while (true) {
            PageVersion version = resolve(page, sequence);
            int location = version.location;
            Reading reading = location == PageVersion.UNLINKED ? null : fetch(page, location, Page.blank());
            lock.lock();
            try {
                if (reading != null && version.location == location) {
                    forgetIfPlain(version);
                    return reading == Reading.WHOLE;
                }
            } finally {
                lock.unlock();
            }
        }
    }

    /** The version that a snapshot sees, adding one for the main file if the chain has none old enough. */
    private PageVersion resolve(int page, long sequence) {
        return resolve(page, sequence, null);
    }

    /** The same, looking only past {@code start}, a version in the chain that is too new, if one is given. */
    private PageVersion resolve(int page, long sequence, @Nullable PageVersion start) {
        lock.lock();
        try {
            PageVersion newer = start;
            PageVersion version = start == null ? newest(page) : start.older;
            while (version != null && version.sequence > sequence) {
                newer = version;
                version = version.older;
            }
            if (version == null) {
                version = new PageVersion(page, 0, PageVersion.IN_MAIN);
                link(page, newer, version);
            }
            return version;
        } finally {
            lock.unlock();
        }
    }

    private void link(int page, @Nullable PageVersion newer, @Nullable PageVersion version) {
        if (newer == null) {
            setNewest(page, version);
        } else {
            newer.older = version;
        }
    }

    private Reading fetch(int page, int location, byte[] image) {
        Reading reading = Reading.WHOLE;
        if (PageVersion.isRetained(location) && !closed) {
            retained.read(PageVersion.flipRetained(location), image);
        } else if (!closed) {
            reading = files.read(page, location, image);
        }
        if (closed) {
            throw files.isClosed() ? files.closed() : Sharing.changedByOutsider();
        }
        return reading;
    }

    private static void requireWhole(int page, Reading reading) {
        if (reading == Reading.SHORT) {
            throw missing(page);
        } else if (reading == Reading.DAMAGED) {
            throw EngineException.corrupt(page, "it fails its checksum");
        }
    }

    static EngineException missing(int page) {
        return EngineException.corrupt(page, "the file ends before it");
    }

    /** The pages that it may hold now. */
    private int limit() {
        return (int) Math.min(capacity, STEP + share.bytes() / Page.SIZE);
    }

    /** Asks for a larger share if that many more pages would not fit. Call it without the lock. */
    private void requestRoom(int pages) {
        int limit = limit();
        if (limit < capacity && (admittedSinceRequest += pages) >= STEP) {
            admittedSinceRequest = 0;
            long missing = (long) clock.size() + pages + STEP - limit;
            if (missing > 0) {
                share.grow(Math.min(missing, capacity - limit) * Page.SIZE);
            }
        }
    }

    @Override
    public long giveUp(long bytes, boolean forced) {
        int pages = (int) ((bytes + Page.SIZE - 1) / Page.SIZE);
        lock.lock();
        try {
            int limit = limit();
            if (forced) {
                shrinkTo(Math.max(0, limit - pages));
                return bytes;
            }
            for (int i = 0; i < pages && clock.size() > Math.max(0, limit - pages); i++) {
                advanceHand(true);
            }
            return Math.min(bytes, (long) Math.max(0, limit - clock.size()) * Page.SIZE);
        } finally {
            lock.unlock();
        }
    }

    private void admit(PageVersion version, byte[] image) {
        shrinkTo(limit() - 1);
        version.clockIndex = clock.size();
        clock.add(version);
        version.image = image;
    }

    private void shrinkTo(int size) {
        // Readers keep setting the bits, so the number of second chances is bounded.
        for (int chances = clock.size(); clock.size() > size; chances--) {
            advanceHand(chances > 0);
        }
    }

    /** Drops the image under the hand, unless it was read since the last round and may have a second chance. */
    private void advanceHand(boolean secondChance) {
        if (hand >= clock.size()) {
            hand = 0;
        }
        PageVersion version = clock.get(hand++);
        if (version.referenced && secondChance) {
            version.referenced = false;
        } else {
            dropImage(version);
            forgetIfPlain(version);
        }
    }

    private void dropImage(PageVersion version) {
        if (version.image != null) {
            version.image = null;
            PageVersion last = clock.remove(clock.size() - 1);
            if (last != version) {
                clock.set(version.clockIndex, last);
                last.clockIndex = version.clockIndex;
            }
        }
    }

    /** A page that is only in the main file and is not cached needs no entry. */
    private void forgetIfPlain(PageVersion version) {
        if (version.image == null
                && version.location == PageVersion.IN_MAIN
                && version.older == null
                && newest(version.page) == version) {
            version.location = PageVersion.UNLINKED;
            setNewest(version.page, null);
        }
    }

    void setCapacity(int pages) {
        lock.lock();
        try {
            capacity = Math.max(1, pages);
            shrinkTo(capacity);
        } finally {
            lock.unlock();
        }
        share.shrinkTo((long) Math.max(0, capacity - STEP) * Page.SIZE);
    }

    /** Allocates all that installing a commit's pages needs. They are ascending, at consecutive locations. */
    PageVersion[] prepare(int[] pages, long sequence, int firstLocation) {
        PageVersion[] versions = new PageVersion[pages.length];
        if (pages.length == 0) {
            return versions;
        }
        int last = pages[pages.length - 1];
        if (last >= pagesInWal.size()) {
            pagesInWal.set(last);
            pagesInWal.clear(last);
        }
        requestRoom(pages.length);
        lock.lock();
        try {
            clock.ensureCapacity(Math.min(limit(), clock.size() + pages.length));
            for (int i = 0; i < pages.length; i++) {
                chunk(pages[i]);
                versions[i] = new PageVersion(pages[i], sequence, firstLocation + i);
            }
        } finally {
            lock.unlock();
        }
        return versions;
    }

    /** Adds the version that a commit wrote to the WAL. Older versions that no live state sees are dropped. */
    void install(PageVersion version, byte @Nullable [] image, List<State> live) {
        int page = version.page;
        pagesInWal.set(page);
        lock.lock();
        try {
            version.older = newest(page);
            setNewest(page, version);
            prune(page, version, live);
            if (image != null) {
                admit(version, image);
            }
        } finally {
            lock.unlock();
        }
    }

    /**
     * Unlinks the unneeded versions of the whole chain, or, for a commit, the nearest after {@code start}. A commit
     * leaves retained versions alone, since freeing their slots may allocate.
     */
    private void prune(int page, @Nullable PageVersion start, List<State> live) {
        PageVersion newer = start;
        int left = start == null ? Integer.MAX_VALUE : VERSIONS_PRUNED;
        for (PageVersion version = start == null ? newest(page) : start.older;
                version != null && left > 0;
                version = version.older) {
            if ((start != null && PageVersion.isRetained(version.location))
                    || isSeen(page, version.sequence, newer == null ? Long.MAX_VALUE : newer.sequence, live)) {
                newer = version;
                left--;
            } else {
                link(page, newer, version.older);
                dropImage(version);
                if (PageVersion.isRetained(version.location)) {
                    retained.release(PageVersion.flipRetained(version.location));
                }
                version.location = PageVersion.UNLINKED;
            }
        }
    }

    /** Whether a live state in the range of commits {@code [from, until)} has the page. */
    private static boolean isSeen(int page, long from, long until, List<State> live) {
        for (int i = countBefore(until, live) - 1; i >= 0 && live.get(i).sequence >= from; i--) {
            Header header = live.get(i).header;
            if (page < header.pageCount() && !header.isChecksumPage(page)) {
                return true;
            }
        }
        return false;
    }

    /** How many of the ascending states are older than that commit. */
    private static int countBefore(long sequence, List<State> live) {
        int low = 0;
        for (int high = live.size(); low < high; ) {
            int middle = (low + high) >>> 1;
            if (live.get(middle).sequence < sequence) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    /**
     * Copies the WAL's pages into the main file, durably, and returns how many. Afterwards nothing refers to the WAL.
     * If it fails, every snapshot still reads what it did, and it can be run again.
     *
     * @param live the states that can be read; the last is the newest commit
     * @param stamp the main file's from now on
     */
    int checkpoint(List<State> live, Stamp stamp) {
        Header header = live.get(live.size() - 1).header;
        int pageCount = header.pageCount();
        BitSet affected = (BitSet) pagesInWal.clone();
        if (countBefore(checkpointed, live) != statesRetained) {
            // Some of the states that pages were retained for are gone.
            affected.or(pagesRetained);
        }
        statesRetained = -1;
        if (header.checksumStart() != main.header().checksumStart()) {
            // The checksums move to pages that held data.
            for (int group = 0; group < ChecksumLayout.count(header); group++) {
                affected.set(ChecksumLayout.pageOf(header.checksumStart(), group));
            }
        }
        affected.set(pageCount, Math.max(pageCount, main.pages()));
        for (int page = affected.nextSetBit(0); page >= 0; page = affected.nextSetBit(page + 1)) {
            retainOldVersions(page, page < pageCount && !header.isChecksumPage(page), live);
        }
        checkpointed = live.get(live.size() - 1).sequence;
        statesRetained = live.size() - 1;
        if (retained.isEmpty()) {
            retained.clear();
        }
        int written = 0;
        main.startCheckpoint(header);
        for (int page = pagesInWal.nextSetBit(0);
                page >= 0 && page < pageCount;
                page = pagesInWal.nextSetBit(page + 1)) {
            if (!header.isChecksumPage(page)) {
                main.write(page, contents(requireNonNull(newest(page))));
                written++;
            }
        }
        main.publish(header, stamp);
        moveToMain(live);
        return written;
    }

    /** Notes that a checkpoint has put the newest version of each page in the main file. No older one is in the WAL. */
    void moveToMain(List<State> live) {
        Header header = live.get(live.size() - 1).header;
        for (int page = pagesInWal.nextSetBit(0); page >= 0; page = pagesInWal.nextSetBit(page + 1)) {
            lock.lock();
            try {
                prune(page, null, live);
                PageVersion version = newest(page);
                if (version != null && page < header.pageCount() && !header.isChecksumPage(page)) {
                    version.location = PageVersion.IN_MAIN;
                    forgetIfPlain(version);
                }
            } finally {
                lock.unlock();
            }
        }
        pagesInWal.clear();
    }

    /** Moves every version that is still seen, except the current one, out of the main file and the WAL. */
    private void retainOldVersions(int page, boolean current, List<State> live) {

        PageVersion lastRetained = null;
        for (int i = live.size() - 1; i >= 0; ) {
            State state = live.get(i);
            if (page >= state.header.pageCount() || state.header.isChecksumPage(page)) {
                i--;
            } else if (current && i == live.size() - 1) {
                i = countBefore(resolve(page, state.sequence).sequence, live) - 1;
            } else {

                lastRetained = retain(page, state.sequence, lastRetained);
                i = countBefore(lastRetained.sequence, live) - 1;
            }
        }
        pagesRetained.set(page, lastRetained != null);

        lock.lock();
        try {
            prune(page, null, live);
        } finally {
            lock.unlock();
        }
    }

    /** Retains and returns the version that a snapshot sees, which comes after {@code newer} if that is given. */
    private PageVersion retain(int page, long sequence, @Nullable PageVersion newer) {
        pagesRetained.set(page);
        PageVersion version = resolve(page, sequence, newer);
        if (PageVersion.isRetained(version.location)) {
            return version;
        }
        int slot = retained.add(contents(version));
        lock.lock();
        try {
            // Eviction may have unlinked it meanwhile; its replacement stands for the same bytes.
            version = resolve(page, sequence, newer);
            version.location = PageVersion.flipRetained(slot);
            return version;
        } finally {
            lock.unlock();
        }
    }

    /** For the checkpoint, under which nothing else moves a page. Only versions in the main file get evicted. */
    private byte[] contents(PageVersion version) {
        byte[] image = version.image;
        if (image == null) {
            int location = version.location;
            image = Page.blank();
            requireWhole(
                    version.page,
                    fetch(version.page, location == PageVersion.UNLINKED ? PageVersion.IN_MAIN : location, image));
        }
        return image;
    }

    void close() {
        closed = true;
        lock.lock();
        try {
            while (!clock.isEmpty()) {
                dropImage(clock.get(clock.size() - 1));
            }
        } finally {
            lock.unlock();
        }
        share.shrinkTo(0);
        retained.clear();
    }
}
