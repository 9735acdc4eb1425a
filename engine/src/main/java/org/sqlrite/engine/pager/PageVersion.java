package org.sqlrite.engine.pager;

import org.jspecify.annotations.Nullable;

/** What one page held from one commit on. A page's versions form a chain, newest first. */
final class PageVersion {
    /** Locations from 0 up are in the WAL. */
    static final int IN_MAIN = -1;
    /** No longer in its chain; a reader must look the page up again. */
    static final int UNLINKED = -2;

    private static final int FIRST_RETAINED = -3;

    final int page;
    final long sequence;
    volatile byte @Nullable [] image;
    volatile @Nullable PageVersion older;
    /** Where the bytes are stored. It changes before that place is overwritten, and never changes back. */
    volatile int location;
    /** Its place among the cached versions, while it has an image. */
    int clockIndex;

    boolean referenced;

    PageVersion(int page, long sequence, int location) {
        this.page = page;
        this.sequence = sequence;
        this.location = location;
    }

    static boolean isRetained(int location) {
        return location <= FIRST_RETAINED;
    }

    /** Turns a slot of the file of retained pages into a location, and back. */
    static int flipRetained(int slotOrLocation) {
        return FIRST_RETAINED - slotOrLocation;
    }
}
