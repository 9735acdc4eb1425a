package org.sqlrite.engine.btree;

import java.util.BitSet;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.pager.Page;
import org.sqlrite.engine.pager.PageSource;
import org.sqlrite.engine.pager.PageStore;
import org.sqlrite.engine.value.Varint;

/** The two ways to key a tree, and the validation that lets the rest of the package trust a page. */
enum Keying {
    ROWID(1),
    BYTES(2);

    private final byte mark;

    Keying(int mark) {
        this.mark = (byte) mark;
    }

    /** Tells a tree's keying by its first cell. A tree with no cell is valid under both. */
    static Keying of(PageSource source, int root) {
        int page = root;
        for (int depth = 0; depth < Node.MAX_DEPTH; depth++) {
            byte[] node = source.read(page);
            checkHeader(node, page);
            if (Node.count(node) > 0) {
                int cell = Node.cell(node, 0);
                return cell < Page.SIZE && KeyCells.isKeyKind(node[Node.kindAt(node, cell)]) ? BYTES : ROWID;
            }
            if (Node.isLeaf(node)) {
                return ROWID;
            }
            page = Node.child(node, 0);
        }
        throw tooDeep(page);
    }

    static EngineException tooDeep(int page) {
        return EngineException.corrupt(page, "the tree has a cycle");
    }

    /** Reads a node, validating it if that has not been done since it came from the file. */
    byte[] load(PageSource source, int page) {
        return checked(source.read(page), page);
    }

    byte[] edit(PageStore store, int page) {
        return checked(store.edit(page), page);
    }

    byte[] checked(byte[] node, int page) {
        if (node[Page.MARK] != mark) {
            validate(node, page);
            node[Page.MARK] = mark;
        }
        return node;
    }

    private static void checkHeader(byte[] node, int page) {
        if (node[0] != Page.LEAF && node[0] != Page.INTERIOR) {
            throw EngineException.corrupt(page, "a tree leads to it, but its tag is " + (node[0] & 0xFF));
        }
        if (Node.top(node) > Page.SIZE || Node.free(node) < 0) {
            throw EngineException.corrupt(page, "its slots overlap its cells");
        }
    }

    private void validate(byte[] node, int page) {
        checkHeader(node, page);
        boolean leaf = Node.isLeaf(node);
        int count = Node.count(node);
        int slots = Node.slots(node);
        int top = Node.top(node);
        int previousCell = Page.SIZE;
        long previousRowid = 0;
        boolean stacked = true;
        for (int i = 0; i < count; i++) {
            int cell = Node.cellAt(node, slots, i);
            if (cell < top || cell >= Page.SIZE) {
                throw damagedCell(page, i, "lies outside the cell area");
            }
            int kindAt = Node.kindAt(node, cell);
            int end = Node.end(node, cell);
            if (end <= kindAt || end > Page.SIZE) {
                throw damagedCell(page, i, "has a wrong length");
            }
            if (!(this == ROWID
                    ? RowCells.isValid(node, kindAt, end, leaf)
                    : KeyCells.isValid(node, kindAt, end, leaf))) {
                throw damagedCell(page, i, "is malformed or of the wrong kind");
            }
            if (this == ROWID) {
                long rowid = RowCells.rowidAt(node, kindAt + 1);
                if (i > 0 && rowid <= previousRowid) {
                    throw damagedCell(page, i, "is out of order");
                }
                previousRowid = rowid;
            }
            stacked &= end <= previousCell;
            previousCell = cell;
        }
        if (!stacked) {
            checkDisjoint(node, page);
        }
    }

    /** Editing one of two cells that overlap would damage the other after it was validated. */
    private static void checkDisjoint(byte[] node, int page) {
        int count = Node.count(node);
        BitSet starts = new BitSet(Page.SIZE + 1);
        starts.set(Page.SIZE);
        for (int i = 0; i < count; i++) {
            starts.set(Node.cell(node, i));
        }
        boolean distinct = starts.cardinality() == count + 1;
        for (int i = 0; i < count; i++) {
            int cell = Node.cell(node, i);
            if (!distinct || starts.nextSetBit(cell + 1) < Node.end(node, cell)) {
                throw EngineException.corrupt(page, "its cells overlap");
            }
        }
    }

    private static EngineException damagedCell(int page, int index, String what) {
        return EngineException.corrupt(page, "cell " + index + " " + what);
    }

    /** The offset after a varint, or a number past {@code end} if the varint does not end before it. */
    static int skipVarint(byte[] node, int at, int end) {
        int limit = Math.min(end, at + Varint.MAX_BYTES);
        for (int i = at; i < limit; i++) {
            if (node[i] >= 0) {
                return i + 1;
            }
        }
        return end + 1;
    }

    /** Where the cell's reference to an overflow chain is, or -1 if it has none. */
    int chainAt(byte[] node, int cell) {
        return this == ROWID ? RowCells.chainAt(node, cell) : KeyCells.chainAt(node, cell);
    }
}
