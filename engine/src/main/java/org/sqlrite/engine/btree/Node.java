package org.sqlrite.engine.btree;

import java.util.Arrays;
import org.sqlrite.engine.pager.Page;
import org.sqlrite.engine.pager.PageStore;

/**
 * A slotted page of a tree. Slots are in key order and grow up; cells grow down, with no gaps between them.
 *
 * <pre>
 * leaf      tag 2 | next leaf u32 | 0 u16 | count u16 | top u16 |                 slots ...  ... cells
 * interior  tag 4 | 0 u32         | 0 u16 | count u16 | top u16 | last child u32 | slots ...  ... cells
 * cell      length varint | kind u8 | body, which in a divider ends with its child u32
 * </pre>
 *
 * The page stores offsets from the start of its payload; this class gives and takes offsets into the image. Its
 * methods trust the page, which {@link Keying#load} has validated.
 */
final class Node {
    static final int SLOT = 2;
    static final int CHILD = 4;
    /** Taller than any real tree: a path this long is a cycle. */
    static final int MAX_DEPTH = 40;

    static final int COUNT = Page.PAYLOAD;
    static final int TOP = COUNT + 2;
    private static final int LAST_CHILD = TOP + 2;
    static final int LEAF_SLOTS = TOP + 2;
    private static final int INTERIOR_SLOTS = LAST_CHILD + CHILD;

    /** Bytes of an empty leaf that cells and their slots can use. */
    static final int CAPACITY = Page.SIZE - LEAF_SLOTS;

    private static final int CACHE_LINE = 64;
    private static final long EACH_SLOT = 0x0001_0001_0001_0001L;

    private Node() {}

    /**
     * Reads each cache line of the cells, so that a scan or a binary search waits for them all at once rather than one by
     * one. The caller must store the result, or the compiler drops the reads.
     */
    static int touch(byte[] node) {
        int sum = 0;
        for (int at = top(node); at < Page.SIZE; at += CACHE_LINE) {
            sum += node[at];
        }
        return sum;
    }

    /** Makes the page an empty node. */
    static void format(byte[] node, byte tag) {
        Arrays.fill(node, 0, Page.SIZE, (byte) 0);
        node[0] = tag;
        setTop(node, Page.SIZE);
    }

    static int createLeaf(PageStore store) {
        int page = store.allocate();
        format(store.edit(page), Page.LEAF);
        return page;
    }

    static boolean isLeaf(byte[] node) {
        return node[0] == Page.LEAF;
    }

    static int count(byte[] node) {
        return Page.getShort(node, COUNT);
    }

    static int next(byte[] node) {
        return Page.getInt(node, Page.NEXT);
    }

    static void setNext(byte[] node, int page) {
        Page.putInt(node, Page.NEXT, page);
    }

    static int top(byte[] node) {
        return Page.PAYLOAD + Page.getShort(node, TOP);
    }

    private static void setTop(byte[] node, int top) {
        Page.putShort(node, TOP, top - Page.PAYLOAD);
    }

    static int slots(byte[] node) {
        return isLeaf(node) ? LEAF_SLOTS : INTERIOR_SLOTS;
    }

    static int free(byte[] node) {
        return top(node) - slots(node) - SLOT * count(node);
    }

    /** Bytes taken by cells and their slots. */
    static int used(byte[] node) {
        return Page.SIZE - top(node) + SLOT * count(node);
    }

    static int cell(byte[] node, int index) {
        return cellAt(node, slots(node), index);
    }

    static int leafCell(byte[] leaf, int index) {
        return cellAt(leaf, LEAF_SLOTS, index);
    }

    static int cellAt(byte[] node, int slots, int index) {
        return Page.PAYLOAD + Page.getShort(node, slots + SLOT * index);
    }

    /** Where the cell's kind is. A cell fits a page, so its length takes one or two bytes. */
    static int kindAt(byte[] node, int cell) {
        return node[cell] >= 0 ? cell + 1 : cell + 2;
    }

    static int end(byte[] node, int cell) {
        int low = node[cell];
        return low >= 0 ? cell + 1 + low : cell + 2 + ((low & 0x7F) | node[cell + 1] << 7);
    }

    static int size(byte[] node, int cell) {
        return end(node, cell) - cell;
    }

    /** The child left of divider {@code index}, or the last child if that is the count. */
    static int child(byte[] node, int index) {
        return Page.getInt(node, childAt(node, index));
    }

    static void setChild(byte[] node, int index, int page) {
        Page.putInt(node, childAt(node, index), page);
    }

    private static int childAt(byte[] node, int index) {
        return index == count(node) ? LAST_CHILD : end(node, cellAt(node, INTERIOR_SLOTS, index)) - CHILD;
    }

    /** Inserts a cell, for which there must be room. */
    static void insert(byte[] node, int index, byte[] source, int offset, int size) {
        int count = count(node);
        int slot = slots(node) + SLOT * index;
        int cell = top(node) - size;
        System.arraycopy(source, offset, node, cell, size);
        if (index < count) {
            System.arraycopy(node, slot, node, slot + SLOT, SLOT * (count - index));
        }
        Page.putShort(node, slot, cell - Page.PAYLOAD);
        Page.putShort(node, COUNT, count + 1);
        setTop(node, cell);
    }

    /** Appends the cells {@code [from, to)} of another node. */
    static void append(byte[] node, byte[] source, int from, int to) {
        for (int i = from; i < to; i++) {
            int cell = cell(source, i);
            insert(node, count(node), source, cell, size(source, cell));
        }
    }

    /** Removes a cell and closes the gap. Freed bytes are zeroed, so deleted data does not linger in the page. */
    static void remove(byte[] node, int index) {
        int count = count(node) - 1;
        int slots = slots(node);
        int cell = cellAt(node, slots, index);
        int size = size(node, cell);
        int top = top(node);
        int end = slots + SLOT * count;
        System.arraycopy(node, slots + SLOT * (index + 1), node, slots + SLOT * index, SLOT * (count - index));
        Page.putShort(node, end, 0);
        if (cell > top) {
            System.arraycopy(node, top, node, top + size, cell - top);
            raiseSlots(node, slots, end, cell - Page.PAYLOAD, size);
        }
        Arrays.fill(node, top, top + size, (byte) 0);
        Page.putShort(node, COUNT, count);
        setTop(node, top + size);
    }

    /** Adds to each slot in the range that is below the limit, four at a time. */
    private static void raiseSlots(byte[] node, int from, int to, int limit, int amount) {
        int slot = from;
        for (; slot + Long.BYTES <= to; slot += Long.BYTES) {
            long four = Page.getLong(node, slot);
            long below = ~((four | EACH_SLOT << 15) - EACH_SLOT * limit) >>> 15 & EACH_SLOT;
            Page.putLong(node, slot, four + below * amount);
        }
        for (; slot < to; slot += SLOT) {
            int offset = Page.getShort(node, slot);
            Page.putShort(node, slot, offset < limit ? offset + amount : offset);
        }
    }
}
