package org.sqlrite.engine.index.text;

import org.sqlrite.engine.btree.KeyCursor;
import org.sqlrite.engine.pager.PageSource;

/** The postings that an index holds. */
public final class StoredPostings extends PostingStream {
    private static final byte[] FIRST_BLOCK = {0};

    private final KeyCursor cursor = new KeyCursor();
    private final Block block = new Block();
    private boolean started;
    private int position;

    public StoredPostings(PageSource pages, int root) {
        cursor.open(pages, root);
    }

    @Override
    protected boolean next() {
        if (++position >= block.count) {
            if (!(started ? cursor.next() : cursor.seekAtLeast(FIRST_BLOCK, FIRST_BLOCK.length))) {
                return false;
            }
            started = true;
            term = Block.term(cursor);
            block.readHead(cursor);
            block.readPostings(cursor);
            position = 0;
        }
        rowid = block.rowids[position];
        frequency = block.frequencies[position];
        length = block.lengths[position];
        return true;
    }

    /** Whether the head of the block bounds this posting, as ranking assumes. */
    boolean isWithinBounds() {
        return frequency <= block.largestFrequency && length >= block.shortestLength;
    }
}
