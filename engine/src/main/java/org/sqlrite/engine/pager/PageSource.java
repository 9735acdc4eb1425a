package org.sqlrite.engine.pager;

import java.util.function.IntConsumer;

/** One consistent view of the pages of a database. */
public interface PageSource {
    /**
     * The image of a page, which the caller must not change. The array is never reused for another page; it changes
     * only if this source is a store and that same page is edited.
     */
    byte[] read(int page);

    /** Whether reading the page is likely to need no file. */
    default boolean isCached(int page) {
        return true;
    }

    /** Whether a pass over that many pages would push its own first ones out of the cache, and all else with them. */
    default boolean outgrowsCache(long pages) {
        return false;
    }

    /**
     * Copies pages for such a pass, without caching those that can come straight from the file. It takes them from
     * {@code pages[from]} on, for as long as they fit and leave a word to spare.
     *
     * @param offsets receives where each page is, at its own index
     * @return the index after the last page that was copied
     */
    default int copyPassing(int[] pages, int from, int to, byte[] into, int[] offsets) {
        offsets[from] = 0;
        System.arraycopy(read(pages[from]), 0, into, 0, Page.SIZE);
        return from + 1;
    }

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
