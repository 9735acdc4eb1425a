package org.sqlrite.engine.btree;

import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.pager.Page;
import org.sqlrite.engine.value.Varint;

/**
 * The cells of a rowid-keyed tree. A child holds the rowids up to and including its divider's.
 *
 * <pre>
 * kinds 1, 4, 5, 6   rowid zigzag | payload
 * kind 2             rowid zigzag | chain length varint | first page u32     the chain holds a whole kind 1 cell
 * kind 3             rowid zigzag | child u32
 * </pre>
 */
final class RowCells {
    static final byte LOCAL = 1;
    static final byte SPILLED = 2;
    static final byte DIVIDER = 3;

    private static final int NEIGHBOURS = 3;

    private RowCells() {}

    static boolean isValid(byte[] node, int kindAt, int end, boolean leaf) {
        int kind = node[kindAt];
        int body = Keying.skipVarint(node, kindAt + 1, end);
        if (!leaf) {
            return kind == DIVIDER && body + Node.CHILD == end;
        }
        if (kind == SPILLED) {
            return Keying.skipVarint(node, body, end) + Overflow.LINK == end;
        }
        return body <= end && kind >= LOCAL && kind <= CellKind.POSTING.tag && kind != DIVIDER;
    }

    /** Whether one cell of a leaf that has not been validated is as {@link Keying} requires, apart from its neighbours. */
    static boolean isSoundRow(byte[] leaf, int cell) {
        if (Node.free(leaf) < 0 || cell < Node.top(leaf) || cell >= Page.SIZE) {
            return false;
        }
        int kindAt = Node.kindAt(leaf, cell);
        int end = Node.end(leaf, cell);
        return end > kindAt && end <= Page.SIZE && isValid(leaf, kindAt, end, true);
    }

    static int chainAt(byte[] node, int cell) {
        int kindAt = Node.kindAt(node, cell);
        return node[kindAt] == SPILLED ? Varint.skip(node, kindAt + 1) : -1;
    }

    static long rowid(byte[] node, int index) {
        return rowid(node, Node.slots(node), index);
    }

    private static long rowid(byte[] node, int slots, int index) {
        return rowidAt(node, Node.kindAt(node, Node.cellAt(node, slots, index)) + 1);
    }

    /** Decodes up to four bytes at once, with no branch on their number. */
    static long rowidAt(byte[] node, int at) {
        int word = Page.getInt(node, at);
        return Varint.shortLength(word) <= Integer.BYTES
                ? Varint.shortSigned(word)
                : Varint.unzigzag(Varint.read(node, at));
    }

    /** The offset after the rowid that starts at {@code at}. */
    static int skipRowid(byte[] node, int at) {
        int length = Varint.shortLength(Page.getInt(node, at));
        return length <= Integer.BYTES ? at + length : Varint.skip(node, at + Integer.BYTES);
    }

    /**
     * The index of the cell with the rowid, or the complement of where it would go. Rowids tend to be consecutive,
     * or else evenly spread: then a probe is interpolated and the next few are its neighbours. After that the search is
     * binary.
     */
    static int search(byte[] node, long rowid) {
        int high = Node.count(node) - 1;
        if (high < 0) {
            return ~0;
        }
        int slots = Node.slots(node);
        long first = rowid(node, slots, 0);
        if (rowid <= first) {
            return rowid == first ? 0 : ~0;
        }
        long distance = rowid - first;
        if (distance > 0 && distance <= high && rowid(node, slots, (int) distance) == rowid) {
            return (int) distance;
        }
        long last = rowid(node, slots, high);
        if (rowid >= last) {
            return rowid == last ? high : ~(high + 1);
        }
        int probe = (int) (((float) distance * high) / (float) (last - first) + 0.5f);
        int low = 1;
        high--;
        probe = Math.max(low, Math.min(high, probe));
        for (int steps = 0; low <= high; steps++) {
            boolean guessed = steps < NEIGHBOURS;
            long found = rowid(node, slots, probe);
            if (found == rowid) {
                return probe;
            }
            if (found < rowid) {
                low = probe + 1;
                probe = guessed ? low : (low + high) >>> 1;
            } else {
                high = probe - 1;
                probe = guessed ? high : (low + high) >>> 1;
            }
        }
        return ~low;
    }

    /** The index of the child that owns the rowid. */
    static int route(byte[] node, long rowid) {
        int found = search(node, rowid);
        return found >= 0 ? found : ~found;
    }

    /** Checks the cell that a chain held, and returns where its payload starts. */
    static int spilledPayload(byte[] cell, int length, long rowid, int page) {
        int kindAt = Keying.skipVarint(cell, 0, length);
        int payload = Keying.skipVarint(cell, kindAt + 1, length);
        if (payload > length
                || Varint.read(cell, 0) != length - kindAt
                || cell[kindAt] != LOCAL
                || Varint.unzigzag(Varint.read(cell, kindAt + 1)) != rowid) {
            throw EngineException.corrupt(page, "the overflow chain of row " + rowid + " does not hold that row");
        }
        return payload;
    }
}
