package org.sqlrite.engine.pager;

import java.util.ArrayList;
import java.util.List;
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

    private final Runnable syncLog;
    private final ReentrantLock lock = new ReentrantLock();
    private final Condition syncEnded = lock.newCondition();
    /** Ascending. Only the holder of the writer's turn uses it. */
    private final ArrayList<State> live = new ArrayList<>();

    /** The appends that are left before all of {@link #live} is looked through again. */
    private int untilSweep;

    private volatile State visible;
    private volatile State latest;
    private long durable;
    private boolean syncing;

    Timeline(Header header, Runnable syncLog) {
        this.syncLog = syncLog;
        State opened = new State(0, 0, header, 0, null);
        visible = opened;
        latest = opened;
        live.add(opened);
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
            syncLog.run();
        } finally {
            lock.lock();
            syncing = false;
            syncEnded.signalAll();
        }
        durable = covered;
    }
}
