package org.sqlrite.engine.btree;

import org.sqlrite.engine.pager.Page;
import org.sqlrite.engine.pager.PageSource;

/** Reads a list of leaves one after another without caching them, and those that are neighbours in one call. */
final class PassingLeaves {
    private static final int SPAN = 32;

    private final PageSource source;
    private final byte[] span = new byte[SPAN * Page.SIZE + Long.BYTES];
    private final byte[] image = new byte[Page.SIZE + Long.BYTES];
    private final int[] pages;
    private final int[] offsets;
    private int count;
    private int next;
    private int copied;
    /** Whether the last read was of one leaf, which went straight to the image. */
    private boolean alone;

    PassingLeaves(PageSource source, int capacity) {
        this.source = source;
        pages = new int[capacity];
        offsets = new int[capacity];
    }

    /** Takes a new list, in which a leaf that comes several times running counts once. */
    void start(int[] wanted, int size) {
        count = 0;
        next = 0;
        copied = 0;
        for (int i = 0; i < size; i++) {
            if (i == 0 || wanted[i] != wanted[i - 1]) {
                pages[count++] = wanted[i];
            }
        }
    }

    /** The next leaf, which is good until the next call. Unless it was cached, it has not been validated. */
    byte[] next() {
        int page = pages[next];
        if (next >= copied) {
            if (source.isCached(page)) {
                next++;
                return Keying.ROWID.load(source, page);
            }
            int end = next + 1;
            while (end < count && pages[end] > pages[end - 1] && pages[end] - page < SPAN) {
                end++;
            }
            alone = end == next + 1;
            copied = source.copyPassing(pages, next, end, alone ? image : span, offsets);
        }
        if (!alone) {
            System.arraycopy(span, offsets[next], image, 0, Page.SIZE);
        }
        next++;
        image[Page.MARK] = 0;
        return image;
    }
}
