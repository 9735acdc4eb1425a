package org.sqlrite.engine.pager;

import org.jspecify.annotations.Nullable;

/** A page that a transaction has changed. Its contents are in {@link #image}, or else in the spill file. */
final class DirtyPage {
    final int page;
    volatile byte @Nullable [] image;
    int slot = SpillFile.NO_SLOT;
    /** Whether the slot lacks changes that the image has. */
    boolean unsaved;

    boolean referenced;
    boolean queued;
    /** The table's edit count when this page was last handed out for writing. */
    int editedAt;
    /** The newest record of this page in the undo log, or -1. */
    int undoIndex = -1;

    @Nullable
    DirtyPage nextInBucket;

    DirtyPage(int page) {
        this.page = page;
    }
}
