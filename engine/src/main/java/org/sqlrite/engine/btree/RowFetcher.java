package org.sqlrite.engine.btree;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.pager.Page;
import org.sqlrite.engine.pager.PageSource;

/**
 * Finds many rows of a table by their rowids. A single search waits for memory half a dozen times, each wait depending
 * on the last. This takes each of those steps for a group of rowids before the next, so that their waits overlap.
 *
 * <p>If it goes on to read much of a table that the cache cannot hold, it stops putting leaves there.
 */
public final class RowFetcher {
    private static final int GROUP = 64;
    private static final int CACHE_LINE = 64;
    /** It may fill one part in so many of the cache with such a table. */
    private static final int CACHE_SHARES = 32;

    private final PageSource source;
    private final int root;
    private final int height;
    private final boolean outgrowsCache;
    private long leavesRead;
    private @Nullable PassingLeaves passing;
    /** Each row's leaf, and then its place. */
    private long[] byLeaf = {};

    /** By place in the group: the leaf, how far along its range of rowids the row is, and the cell that suggests. */
    private int[] pages = new int[GROUP];

    private float[] fractions = new float[GROUP];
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
        double leaves = 1;
        for (byte[] node = Keying.ROWID.load(source, root);
                !Node.isLeaf(node);
                node = Keying.ROWID.load(source, Node.child(node, 0))) {
            if (++levels == Node.MAX_DEPTH) {
                throw Keying.tooDeep(root);
            }
            leaves *= Node.count(node) + 1;
        }
        height = levels;
        outgrowsCache = source.outgrowsCache((long) leaves);
        leaf = root;
    }

    /** Copies the records of the listed rows, whose rowids are set. Drops the rows that do not exist, and counts the rest. */
    public int fetch(RowCopies copies, int[] rows, int count) {
        if (outgrowsCache && source.outgrowsCache(CACHE_SHARES * leavesRead)) {
            return fetchPassing(copies, rows, count);
        }
        // A young array takes references with no work for the collector.
        byte[][] leaves = new byte[GROUP][];
        int kept = 0;
        for (int from = 0; from < count; from += GROUP) {
            int size = Math.min(GROUP, count - from);
            for (int i = 0; i < size; i++) {
                route(copies.rowids[rows[from + i]], i);
            }
            for (int i = 0; i < size; i++) {
                leaves[i] = i > 0 && pages[i] == pages[i - 1] ? leaves[i - 1] : source.read(pages[i]);
            }
            guessCells(leaves, size);
            for (int i = 0; i < size; i++) {
                int row = rows[from + i];
                rows[kept] = row;
                kept += copy(leaves[i], pages[i], guesses[i], copies, row) ? 1 : 0;
            }
        }
        return kept;
    }

    /** Takes the rows in the order of their leaves, so that it reads each leaf once however they are mixed. */
    private int fetchPassing(RowCopies copies, int[] rows, int count) {
        if (passing == null) {
            passing = new PassingLeaves(source, rows.length);
            pages = new int[Math.max(GROUP, rows.length)];
            fractions = new float[pages.length];
            byLeaf = new long[pages.length];
        }
        for (int i = 0; i < count; i++) {
            route(copies.rowids[rows[i]], i);
            byLeaf[i] = (long) pages[i] << Integer.SIZE | i;
        }
        Arrays.sort(byLeaf, 0, count);
        for (int i = 0; i < count; i++) {
            pages[i] = (int) (byLeaf[i] >> Integer.SIZE);
        }
        passing.start(pages, count);
        byte[] node = TreeCursor.NO_BYTES;
        for (int i = 0; i < count; i++) {
            int place = (int) byLeaf[i];
            node = i > 0 && pages[i] == pages[i - 1] ? node : passing.next();
            if (!copy(node, pages[i], guess(node, fractions[place]), copies, rows[place])) {
                rows[place] = -1;
            }
        }
        int kept = 0;
        for (int i = 0; i < count; i++) {
            rows[kept] = rows[i];
            kept += rows[i] < 0 ? 0 : 1;
        }
        return kept;
    }

    private void route(long rowid, int place) {
        if (height > 0 && (rowid <= low || rowid > high)) {
            if (rowid <= parentLow || rowid > parentHigh) {
                findParent(rowid);
            }
            leaf = descend(parent, parentLow, parentHigh, rowid);
            leavesRead++;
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
        int sum = 0;
        for (int i = 0; i < size; i++) {
            sum += leaves[i][Node.COUNT] + leaves[i][Page.MARK];
        }
        for (int i = 0; i < size; i++) {
            guesses[i] = guess(Keying.ROWID.checked(leaves[i], pages[i]), fractions[i]);
        }
        for (int i = 0; i < size; i++) {
            byte[] node = leaves[i];
            int cell = Math.min(guesses[i], Page.SIZE - 2 * CACHE_LINE);
            sum += node[cell] + node[cell + CACHE_LINE] + node[cell + 2 * CACHE_LINE];
        }
        touched = sum;
    }

    /** The cell that lies that far along the leaf, or 0 if it has none. */
    private static int guess(byte[] node, float fraction) {
        int cells = Node.count(node);
        return cells == 0 ? 0 : Node.leafCell(node, Math.max(0, Math.min(cells - 1, (int) (fraction * cells))));
    }

    private boolean copy(byte[] node, int page, int guessed, RowCopies copies, int row) {
        if (!Node.isLeaf(node)) {
            throw EngineException.corrupt(page, "it is no leaf, though as deep as the others");
        }
        int cell = guessed;
        if (cell == 0 || RowCells.rowidAt(node, Node.kindAt(node, cell) + 1) != copies.rowids[row]) {
            int index = RowCells.search(node, copies.rowids[row]);
            if (index < 0) {
                Keying.ROWID.checked(node, page);
                return false;
            }
            cell = Node.leafCell(node, index);
        }
        // To validate a whole leaf for one of its rows would cost as much as reading it.
        if (node[Page.MARK] == 0 && !RowCells.isSoundRow(node, cell)) {
            Keying.ROWID.checked(node, page);
        }
        copies.add(row, source, node, page, cell);
        return true;
    }
}
