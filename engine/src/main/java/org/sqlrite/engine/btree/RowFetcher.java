package org.sqlrite.engine.btree;

import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.pager.Page;
import org.sqlrite.engine.pager.PageSource;

/**
 * Finds many rows of a table by their rowids. A single search waits for memory half a dozen times, each wait depending
 * on the last. This takes each of those steps for a group of rowids before the next, so that their waits overlap.
 */
public final class RowFetcher {
    private static final int GROUP = 64;
    private static final int CACHE_LINE = 64;

    private final PageSource source;
    private final int root;
    private final int height;

    /** By place in the group: the leaf, how far along its range of rowids the row is, and the cell that suggests. */
    private final int[] pages = new int[GROUP];

    private final float[] fractions = new float[GROUP];
    private final int[] guesses = new int[GROUP];

    /** The last leaf and the node above it, each with its rowids: above the low one, up to the high one. */
    private byte[] parent = TreeCursor.NO_BYTES;

    private long parentLow;
    private long parentHigh;
    private int leaf;
    private long low;
    private long high;

    /** Stored only so that the compiler keeps the loads of {@link #guessCells}. */
    int touched;

    /** The tree must not change while this is in use. */
    public RowFetcher(PageSource source, int root) {
        this.source = source;
        this.root = root;
        int levels = 0;
        for (byte[] node = Keying.ROWID.load(source, root);
                !Node.isLeaf(node);
                node = Keying.ROWID.load(source, Node.child(node, 0))) {
            if (++levels == Node.MAX_DEPTH) {
                throw Keying.tooDeep(root);
            }
        }
        height = levels;
        leaf = root;
    }

    /** Copies the records of the listed rows, whose rowids are set. Drops the rows that do not exist, and counts the rest. */
    public int fetch(RowCopies copies, int[] rows, int count) {
        // A young array takes references with no work for the collector.
        byte[][] leaves = new byte[GROUP][];
        int kept = 0;
        for (int from = 0; from < count; from += GROUP) {
            int size = Math.min(GROUP, count - from);
            for (int i = 0; i < size; i++) {
                route(copies.rowids[rows[from + i]], i);
            }
            for (int i = 0; i < size; i++) {
                leaves[i] = i > 0 && pages[i] == pages[i - 1] ? leaves[i - 1] : Keying.ROWID.load(source, pages[i]);
            }
            guessCells(leaves, size);
            for (int i = 0; i < size; i++) {
                int row = rows[from + i];
                rows[kept] = row;
                kept += copy(leaves[i], i, copies, row) ? 1 : 0;
            }
        }
        return kept;
    }

    private void route(long rowid, int place) {
        if (height > 0 && (rowid <= low || rowid > high)) {
            if (rowid <= parentLow || rowid > parentHigh) {
                findParent(rowid);
            }
            leaf = descend(parent, parentLow, parentHigh, rowid);
        }
        pages[place] = leaf;
        fractions[place] = ((float) (rowid - low) - 0.5f) / (float) (high - low);
    }

    private void findParent(long rowid) {
        low = Long.MIN_VALUE;
        high = Long.MAX_VALUE;
        int page = root;
        for (int level = 0; level < height; level++) {
            page = level == 0 ? root : descend(parent, low, high, rowid);
            parent = Keying.ROWID.load(source, page);
            if (Node.isLeaf(parent)) {
                throw EngineException.corrupt(page, "it is a leaf above the other leaves");
            }
        }
        parentLow = low;
        parentHigh = high;
    }

    /** The child that owns the rowid, whose range then is {@link #low} to {@link #high}. */
    private int descend(byte[] node, long nodeLow, long nodeHigh, long rowid) {
        int child = RowCells.route(node, rowid);
        low = child == 0 ? nodeLow : RowCells.rowid(node, child - 1);
        high = child == Node.count(node) ? nodeHigh : RowCells.rowid(node, child);
        return Node.child(node, child);
    }

    private void guessCells(byte[][] leaves, int size) {
        for (int i = 0; i < size; i++) {
            int cells = Node.count(leaves[i]);
            int guess = Math.max(0, Math.min(cells - 1, (int) (fractions[i] * cells)));
            guesses[i] = cells == 0 ? 0 : Node.leafCell(leaves[i], guess);
        }
        int sum = 0;
        for (int i = 0; i < size; i++) {
            sum += leaves[i][Math.min(guesses[i], Page.SIZE)] + leaves[i][Math.min(guesses[i] + CACHE_LINE, Page.SIZE)];
        }
        touched = sum;
    }

    private boolean copy(byte[] node, int place, RowCopies copies, int row) {
        if (!Node.isLeaf(node)) {
            throw EngineException.corrupt(pages[place], "it is no leaf, though as deep as the others");
        }
        int cell = guesses[place];
        if (cell == 0 || RowCells.rowidAt(node, Node.kindAt(node, cell) + 1) != copies.rowids[row]) {
            int index = RowCells.search(node, copies.rowids[row]);
            if (index < 0) {
                return false;
            }
            cell = Node.leafCell(node, index);
        }
        copies.add(row, source, node, pages[place], cell);
        return true;
    }
}
