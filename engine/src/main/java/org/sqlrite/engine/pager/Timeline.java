package org.sqlrite.engine.pager;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;

/**
 * The order of commits, and when each becomes visible.
 *
 * <pre>
 *   pinned by snapshots      visible      written, awaiting a sync
 *      s3 ......... s7 ...... s9 --------- s10 --- s11 = latest
 * </pre>
 *
 * Readers start from {@code visible} and the next writer from {@code latest}. A committer that finds no sync under way
 * starts one, which covers everything written so far; the others wait for it. That is group commit.
 */
final class Timeline {
    private static final int RECENT_STATES = 16;

    /** The newest MVCC timestamp given out. */
    final AtomicLong clock = new AtomicLong();

    private final DatabaseFiles files;
    private final ReentrantLock lock = new ReentrantLock();
    private final Condition syncEnded = lock.newCondition();
    /** Ascending. Only the one thread that is committing, or following another process, uses it. */
    private final ArrayList<State> live = new ArrayList<>();

    /** The appends that are left before all of {@link #live} is looked through again. */
    private int untilSweep;

    private volatile State visible;
    private volatile State latest;
    private long durable;
    private boolean syncing;

    private volatile int cachePages = 1;

    /** Starts with a state that has no pages, until the first is {@linkplain #adopt adopted}. */
    Timeline(DatabaseFiles files) {
        this.files = files;
        State none = new State(new PageCache(files), -1, -1, files.main.header(), 0);
        visible = none;
        latest = none;
    }

    void setCachePages(int pages) {
        cachePages = pages;
        latest.cache.setCapacity(pages);
    }

    /**
     * Adds commits that were found in the WAL, as one state that is not visible yet.
     *
     * @param keepsCache whether they follow the newest state, rather than the main file
     */
    void adopt(Commits commits, boolean keepsCache) {
        State before = latest;
        Header header = Objects.requireNonNullElse(commits.header, keepsCache ? before.header : files.main.header());
        if (!files.salvaging || header.version() != Header.EXTENDED) {
            header.validate();
        }
        PageCache cache = before.cache;
        if (!keepsCache) {
            header = whatIsLeft(header, commits);
            cache = new PageCache(files);
            cache.setCapacity(cachePages);
            before.cache.close();
            live.clear();
        }
        long sequence = before.sequence + 1;
        List<State> readable = beforeAppend();
        for (int i = 0; i < commits.size(); i++) {
            int page = commits.page(i);
            if (page > 0 && page < header.pageCount()) {
                cache.install(new PageVersion(page, sequence, commits.firstLocation + i), null, readable);
            }
        }
        clock.accumulateAndGet(commits.clock, Math::max);
        if (files.wal.log() instanceof FrameLog frames) {
            clock.accumulateAndGet(frames.walHeader().clock(), Math::max);
        }
        append(new State(cache, sequence, sequence, header, 0));
    }

    /** Refuses a file that has been cut short, or when salvaging counts only the pages that it can still have. */
    private Header whatIsLeft(Header header, Commits commits) {
        int stored = files.main.pages();
        long most = (long) stored + commits.size() + (commits.header == null ? 0 : ChecksumLayout.count(header));
        if (header.pageCount() <= most) {
            return header;
        } else if (!files.salvaging) {
            throw PageCache.missing(stored);
        }
        files.warnings.add("the file has been cut short: it has " + stored + " of " + header.pageCount() + " pages");
        return header.withPageCount((int) most);
    }

    /** Follows an adopted state with one that has no freelist, if the Rust engine saved one that cannot be used. */
    void checkFreelist() {
        State state = latest;
        if (!files.salvaging
                && Freelist.leadsPastTheEnd(state.header, page -> state.cache.read(page, state.sequence))) {
            append(new State(state.cache, state.sequence + 1, state.edition, state.header.withLostFreelist(), 0));
        }
    }

    State pinVisible() {
        while (true) {
            State state = visible;
            state.pin();
            // If it is still visible, then live() cannot have missed the pin.
            if (state == visible) {
                return state;
            }
            state.unpin();
        }
    }

    State pinLatest() {
        while (true) {
            State state = latest;
            state.pin();
            if (state == latest) {
                return state;
            }
            state.unpin();
        }
    }

    long visibleSequence() {
        return visible.sequence;
    }

    State latest() {
        return latest;
    }

    /** Adds a commit whose frames are written. */
    void append(State state) {
        live.add(state);
        latest = state;
    }

    /**
     * As {@link #live}, with room for one more. It may still have old states that nobody reads, since looking at each of
     * them at each commit would make a commit's cost grow with the number of open results.
     */
    List<State> beforeAppend() {
        if (--untilSweep < 0) {
            untilSweep = live().size();
        } else {
            dropUnread(Math.max(0, live.size() - RECENT_STATES));
        }
        live.ensureCapacity(live.size() + 1);
        return live;
    }

    /** Every state that is being read or may yet be, ascending. */
    List<State> live() {
        dropUnread(0);
        return live;
    }

    private void dropUnread(int from) {
        long oldestOffered = visible.sequence;
        int kept = from;
        for (int i = from; i < live.size(); i++) {
            State state = live.get(i);
            if (state.sequence >= oldestOffered || state.isPinned()) {
                live.set(kept++, state);
            }
        }
        while (live.size() > kept) {
            live.remove(live.size() - 1);
        }
    }

    /** As {@link #publish}, for a state that is usually visible already. */
    void awaitVisible(State state) {
        if (state.sequence > visible.sequence) {
            publish(state);
        }
    }

    /** Returns once the state is as durable as was asked, and visible. */
    void publish(State state) {
        lock.lock();
        try {
            while (durable < state.awaits) {
                if (syncing) {
                    syncEnded.awaitUninterruptibly();
                } else {
                    sync();
                }
            }
            if (state.sequence > visible.sequence) {
                Sharing sharing = files.sharing;
                if (sharing != null) {
                    sharing.show(state);
                }
                visible = state;
            }
        } finally {
            lock.unlock();
        }
    }

    private void sync() {
        long covered = latest.sequence;
        syncing = true;
        lock.unlock();
        try {
            files.wal.sync();
        } finally {
            lock.lock();
            syncing = false;
            syncEnded.signalAll();
        }
        durable = covered;
    }
}
