package org.sqlrite.engine.btree;

import java.util.Arrays;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.pager.Page;
import org.sqlrite.engine.pager.PageSource;
import org.sqlrite.engine.value.ByteWords;
import org.sqlrite.engine.value.Varint;

/**
 * Reads the rows of a {@link LeafRun} in batches, by copying whole leaves and listing their cells where they lie.
 *
 * <p>A leaf may come straight from the file, so the listing makes the checks that {@link Keying} would, and turns to
 * that only for a leaf that is out of the ordinary. It also holds each leaf to the chain that a cursor would follow.
 */
public final class LeafReader {
    /** So many stay in the processor's nearest cache while a batch passes over them, once for each column. */
    private static final int LEAVES_IN_BATCH = 8;
    /** So many share a call to the operating system. */
    private static final int LEAVES_FROM_FILE = 32;

    private static final int SPILLED_BYTES_IN_BATCH = 64 * 1024;

    private final PageSource source;
    private final boolean passing;
    private final boolean listsRowids;
    private final RowCopies copies;
    private final LeafRun run;
    private final int[] offsets = new int[LeafRun.LONGEST];

    /** The run's leaves before this one have been copied, the latest of them to the bytes before {@link #copiedEnd}. */
    private int copied;

    private int copiedEnd;

    /** The next cell to list, and what the one before it had. */
    private int leaf;

    private int cell;
    private int previousCell;
    private long previousRowid;

    /** Stored only so that the compiler keeps the loads of {@link #copyCached}. */
    int touched;

    /**
     * @param leaves about how many the whole scan reads
     * @param withRowids whether the copies must have their rowids
     */
    public LeafReader(PageSource source, long leaves, boolean withRowids, LeafRun run, RowCopies copies) {
        this.source = source;
        this.passing = source.outgrowsCache(leaves);
        this.listsRowids = withRowids || passing;
        this.run = run;
        this.copies = copies;
    }

    /** Starts on the leaves that the run has now. */
    public void start() {
        copied = 0;
        leaf = 0;
        cell = 0;
        previousRowid = Long.MIN_VALUE;
    }

    public boolean hasMore() {
        return leaf < run.count;
    }

    /** Makes the next rows those of the copies, and returns their number: at most {@code room}, and perhaps none. */
    public int read(int room) {
        if (leaf == copied) {
            copyLeaves();
        }
        copies.bytes.setLength(copiedEnd);
        int stop = Math.min(copied, leaf + LEAVES_IN_BATCH);
        int size = 0;
        while (leaf < stop && size < room && !isFull()) {
            size = list(size, room);
        }
        return size;
    }

    private void copyLeaves() {
        int count = Math.min(run.count - leaf, passing ? LEAVES_FROM_FILE : LEAVES_IN_BATCH);
        int room = passing ? LEAVES_FROM_FILE : count;
        byte[] bytes = copies.bytes.clear().reserve(room * Page.SIZE + Long.BYTES);
        if (passing) {
            copied = source.copyPassing(run.pages, leaf, leaf + count, bytes, offsets);
        } else {
            copyCached(count, bytes);
        }
        copiedEnd = offsets[copied - 1] + Page.SIZE;
    }

    /** It touches every leaf before it copies one, so as to wait for memory once rather than for each. */
    private void copyCached(int count, byte[] bytes) {
        byte[][] images = new byte[count][];
        for (int i = 0; i < count; i++) {
            images[i] = source.read(run.pages[leaf + i]);
        }
        int sum = 0;
        for (byte[] image : images) {
            sum += image[0] + image[Page.SIZE / 2] + image[Page.MARK];
        }
        touched = sum;
        for (int i = 0; i < count; i++) {
            offsets[leaf + i] = i * Page.SIZE;
            byte[] node = Keying.ROWID.checked(images[i], run.pages[leaf + i]);
            if (!listsRowids && Node.count(node) > 0) {
                requireAfter(previousRowid, RowCells.rowid(node, 0));
                previousRowid = RowCells.rowid(node, Node.count(node) - 1);
            }
            System.arraycopy(node, 0, bytes, i * Page.SIZE, Page.SIZE);
        }
        copied = leaf + count;
    }

    private void requireAfter(long previous, long rowid) {
        if (rowid <= previous) {
            throw EngineException.corrupt(run.pages[leaf], "the rows from there on are out of order");
        }
    }

    private boolean isFull() {
        return copies.bytes.length() - copiedEnd > SPILLED_BYTES_IN_BATCH;
    }

    /** Lists cells of the current leaf as the rows from {@code from} on, and returns the row after them. */
    private int list(int from, int room) {
        byte[] bytes = copies.array();
        int base = offsets[leaf];
        int page = run.pages[leaf];
        int cells = Page.getShort(bytes, base + Node.COUNT);
        int top = Page.PAYLOAD + Page.getShort(bytes, base + Node.TOP);
        if (bytes[base] != Page.LEAF
                || Page.getInt(bytes, base + Page.NEXT) != run.pages[leaf + 1]
                || top > Page.SIZE
                || Node.LEAF_SLOTS + Node.SLOT * cells > top) {
            throw EngineException.corrupt(page, "it is not the leaf that its parent takes it for");
        }
        previousCell = cell == 0 ? base + Page.SIZE : previousCell;
        int to = Math.min(room, from + cells - cell);
        Arrays.fill(copies.pages, from, to, page);
        if (listsRowids ? !listCells(bytes, base, top, from, to) : !listRanges(bytes, base, from, to)) {
            to = copyUnusual(page, from, to);
            previousRowid = listsRowids ? copies.rowids[to - 1] : previousRowid;
        }
        cell += to - from;
        if (cell == cells) {
            leaf++;
            cell = 0;
        }
        return to;
    }

    /** For a validated leaf. Returns whether every cell holds its own record, after a rowid of at most five bytes. */
    private boolean listRanges(byte[] bytes, int base, int from, int to) {
        int[] starts = copies.starts;
        int[] ends = copies.ends;
        int slots = base + Node.LEAF_SLOTS + Node.SLOT * (cell - from);
        int fault = 0;
        for (int row = from; row < to; row++) {
            int at = base + Page.PAYLOAD + Page.getShort(bytes, slots + Node.SLOT * row);
            long word = Page.getLong(bytes, at);
            int length = (int) word & 0xFF;
            if (length < 0x80) {
                word >>>= Byte.SIZE;
                at++;
            } else {
                length = length & 0x7F | (int) word >>> 1 & 0x7F80;
                word >>>= 2 * Byte.SIZE;
                at += 2;
            }
            int rowidLength = ByteWords.first(~word & 0x808080808000L);
            fault |= ((int) word & 0xFF ^ RowCells.LOCAL) | (rowidLength & Long.BYTES);
            starts[row] = at + 1 + rowidLength;
            ends[row] = at + length;
        }
        return fault == 0;
    }

    /** Returns whether every cell holds its own record, and lies within the page and below the one before it. */
    private boolean listCells(byte[] bytes, int base, int top, int from, int to) {
        long[] rowids = copies.rowids;
        int[] starts = copies.starts;
        int[] ends = copies.ends;
        int slots = base + Node.LEAF_SLOTS + Node.SLOT * (cell - from);
        int before = previousCell;
        long last = previousRowid;
        int fault = 0;
        for (int row = from; row < to; row++) {
            int at = base + Page.PAYLOAD + Page.getShort(bytes, slots + Node.SLOT * row);
            long word = Page.getLong(bytes, at);
            int longer = (int) word >>> 7 & 1;
            int kindAt = at + 1 + longer;
            int end = kindAt + ((int) word & 0x7F | (int) word >>> 1 & 0x7F80 & -longer);
            word >>>= Byte.SIZE << longer;
            int body = (int) (word >>> Byte.SIZE);
            int length = Varint.shortLength(body);
            long rowid = Varint.shortSigned(body);
            int start = kindAt + 1 + length;
            if (length > Integer.BYTES) {
                rowid = RowCells.rowidAt(bytes, kindAt + 1);
                start = RowCells.skipRowid(bytes, kindAt + 1);
            }
            requireAfter(last, rowid);
            fault |= (before - end) | (end - start) | -((int) word & 0xFF ^ RowCells.LOCAL);
            rowids[row] = rowid;
            starts[row] = start;
            ends[row] = end;
            before = at;
            last = rowid;
        }
        previousCell = before;
        previousRowid = last;
        return fault >= 0 && before >= base + top;
    }

    /** Validates the leaf and lists those rows again, copying any that are in overflow chains while there is room. */
    private int copyUnusual(int page, int from, int to) {
        byte[] node = Keying.ROWID.load(source, page);
        for (int row = from; row < to; row++) {
            int at = Node.leafCell(node, cell + row - from);
            int kindAt = Node.kindAt(node, at);
            copies.rowids[row] = RowCells.rowidAt(node, kindAt + 1);
            copies.starts[row] = offsets[leaf] + RowCells.skipRowid(node, kindAt + 1);
            if (node[kindAt] == RowCells.SPILLED) {
                copies.add(row, source, node, page, at);
                if (isFull()) {
                    return row + 1;
                }
            }
        }
        return to;
    }
}
