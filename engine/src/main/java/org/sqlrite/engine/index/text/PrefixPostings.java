package org.sqlrite.engine.index.text;

import java.util.Map;
import java.util.TreeMap;
import org.sqlrite.engine.btree.KeyCursor;
import org.sqlrite.engine.pager.PageSource;

/**
 * The rows that have any term with a prefix, as if all those terms were one. A prefix may stand for any number of terms,
 * so their lists are merged a window of rows at a time, in bounded memory.
 */
final class PrefixPostings extends Postings {
    private static final int WINDOW = 32_768;

    private final KeyCursor cursor = new KeyCursor();
    private final Block block = new Block();
    private final byte[] prefix;
    private final Runnable tick;

    /** Frequency and length by rowid. */
    private final TreeMap<Long, int[]> window = new TreeMap<>();

    private boolean rowsFollow = true;

    PrefixPostings(PageSource pages, int root, byte[] prefix, Runnable tick) {
        this.prefix = prefix;
        this.tick = tick;
        cursor.open(pages, root);
    }

    @Override
    boolean advance(long target) {
        Map.Entry<Long, int[]> next = window.ceilingEntry(target);
        if (next == null && rowsFollow) {
            fill(target);
            next = window.firstEntry();
        }
        if (next == null) {
            return false;
        }
        rowid = next.getKey();
        frequency = next.getValue()[0];
        length = next.getValue()[1];
        return true;
    }

    private void fill(long from) {
        window.clear();
        rowsFollow = false;
        long to = Long.MAX_VALUE;
        boolean more = cursor.seekAtLeast(prefix, prefix.length);
        for (; more && Block.belongsTo(cursor, prefix, true); more = cursor.next()) {
            tick.run();
            block.readHead(cursor);
            if (block.last < from || block.first > to) {
                continue;
            }
            block.readPostings(cursor);
            for (int i = 0; i < block.count && block.rowids[i] <= to; i++) {
                if (block.rowids[i] >= from) {
                    int[] counts = window.computeIfAbsent(block.rowids[i], key -> new int[2]);
                    counts[0] += block.frequencies[i];
                    counts[1] = block.lengths[i];
                }
                if (window.size() > WINDOW) {
                    window.pollLastEntry();
                    to = window.lastKey();
                    rowsFollow = true;
                }
            }
        }
    }

    @Override
    Summary summarize(Bm25 bm25) {
        long rows = 0;
        double bound = 0;
        for (boolean more = advance(Long.MIN_VALUE); more; more = rowid < Long.MAX_VALUE && advance(rowid + 1)) {
            rows++;
            bound = Math.max(bound, bm25.saturation(frequency, length));
        }
        return new Summary(rows, bound);
    }
}
