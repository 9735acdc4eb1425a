package org.sqlrite.engine.pager;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** What a scan of the WAL found: the page at each location from some point on, up to the end of the last commit. */
final class Commits {
    final int firstLocation;
    /** The newest header among them, if any has one. */
    @Nullable
    Header header;
    /** The newest timestamp of an MVCC record, or 0. */
    long clock;
    /** Whether one of them ends where the main file's last checkpoint did. */
    boolean reachCheckpoint;

    private final @Nullable Stamp main;
    private int[] pages = {};
    private int added;
    private int size;

    Commits(Log log, @Nullable Stamp main) {
        this.firstLocation = log.locations();
        this.main = main;
    }

    /** Notes the page at the next location, or a number below 1 for anything else. */
    void add(int page) {
        if (added == pages.length) {
            pages = Arrays.copyOf(pages, Math.max(16, added * 2));
        }
        pages[added++] = page;
    }

    /** The log has moved past a commit, which has all that was added. */
    void seal(Log log) {
        size = added;
        reachCheckpoint |= main != null && main.position() == log.end && main.check() == log.check;
    }

    /** Forgets what was added since the last commit. */
    void dropUnsealed() {
        added = size;
    }

    int size() {
        return size;
    }

    int page(int index) {
        return pages[index];
    }
}
