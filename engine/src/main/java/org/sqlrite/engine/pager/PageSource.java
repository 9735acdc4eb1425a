package org.sqlrite.engine.pager;

import java.util.function.IntConsumer;

/** One consistent view of the pages of a database. */
public interface PageSource {
    /**
     * The image of a page, which the caller must not change. The array is never reused for another page; it changes
     * only if this source is a store and that same page is edited.
     */
    byte[] read(int page);

    /** Pages in the database, the header included. */
    int pageCount();

    Header header();

    /** Pages on the freelist, its trunks included. */
    default int freePages() {
        return Freelist.count(this);
    }

    /** Visits every page on the freelist, its trunks included. */
    default void forEachFreePage(IntConsumer action) {
        Freelist.forEach(this, action);
    }
}
