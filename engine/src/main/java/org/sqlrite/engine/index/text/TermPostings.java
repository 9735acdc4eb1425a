package org.sqlrite.engine.index.text;

import org.sqlrite.engine.btree.KeyCursor;
import org.sqlrite.engine.pager.PageSource;
import org.sqlrite.engine.value.ByteBuilder;

/** The rows that have one term. Blocks that end before the target are passed without being decoded. */
final class TermPostings extends Postings {
    private static final int STEPS_BEFORE_SEEK = 8;

    private final KeyCursor cursor = new KeyCursor();
    private final Block block = new Block();
    private final ByteBuilder key = new ByteBuilder();
    private final byte[] term;
    private boolean started;
    private boolean ended;
    private int position;

    TermPostings(PageSource pages, int root, byte[] term) {
        this.term = term;
        cursor.open(pages, root);
    }

    @Override
    boolean advance(long target) {
        if (ended || ((!started || block.last < target) && !enterBlock(target))) {
            return false;
        }
        while (block.rowids[position] < target) {
            position++;
        }
        rowid = block.rowids[position];
        frequency = block.frequencies[position];
        length = block.lengths[position];
        return true;
    }

    private boolean enterBlock(long target) {
        boolean found = started ? readHead(cursor.next()) : seek(target);
        for (int steps = 1; found && block.last < target; steps++) {
            found = steps == STEPS_BEFORE_SEEK ? seek(target) : readHead(cursor.next());
        }
        started = true;
        ended = !found;
        if (found) {
            block.readPostings(cursor);
            position = 0;
        }
        return found;
    }

    /** Goes to the last block that starts before the target or, if there is none, to the first. */
    private boolean seek(long target) {
        Block.key(term, target, key);
        return readHead(cursor.seekBelow(key.array(), key.length()))
                || readHead(cursor.seekAtLeast(key.array(), key.length()));
    }

    private boolean readHead(boolean positioned) {
        boolean belongs = positioned && Block.belongsTo(cursor, term, false);
        if (belongs) {
            block.readHead(cursor);
        }
        return belongs;
    }

    @Override
    long skipBelow(Bm25 bm25, double least) {
        if (bm25.saturation(block.largestFrequency, block.shortestLength) < least) {
            return block.last;
        }
        int last = position;
        while (last + 1 < block.count
                && bm25.saturation(block.frequencies[last + 1], block.lengths[last + 1]) < least) {
            last++;
        }
        return block.rowids[last];
    }

    @Override
    Summary summarize(Bm25 bm25) {
        long rows = 0;
        double bound = 0;
        for (boolean more = seek(Long.MIN_VALUE); more; more = readHead(cursor.next())) {
            rows += block.count;
            bound = Math.max(bound, bm25.saturation(block.largestFrequency, block.shortestLength));
        }
        return new Summary(rows, bound);
    }
}
