package org.sqlrite.engine.btree;

import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.value.Row;

/**
 * Reads a tree keyed by rowid. The payload is read where it lies in the page, so moving allocates nothing. After the
 * tree is edited, the cursor must be opened again; edits to other trees do not disturb it.
 */
public final class RowCursor extends TreeCursor {
    private long target;
    private int rowidAt;
    private int offset;
    private int limit;
    /** Whether the row is in an overflow chain, and whether that has been read into {@link #assembly}. */
    private boolean spilled;

    private boolean assembled;
    private byte[] assembly = NO_BYTES;

    public RowCursor() {
        super(Keying.ROWID);
    }

    public boolean next() {
        int following = index + 1;
        if (following < cells) {
            index = following;
            decode();
            return true;
        }
        return nextLeaf();
    }

    private boolean nextLeaf() {
        if (cells == 0) {
            return false;
        }
        long last = RowCells.rowid(leaf, cells - 1);
        if (!settleForward(cells)) {
            return false;
        }
        prefetch();
        if (rowid() <= last) {
            throw EngineException.corrupt(page(), "its rows do not follow those of the leaf before it");
        }
        return true;
    }

    /** Goes to exactly this rowid. If it is absent, the cursor must be positioned again before it is stepped. */
    public boolean seek(long rowid) {
        int found = locate(rowid);
        if (found < 0) {
            return false;
        }
        index = found;
        decode();
        return true;
    }

    public boolean seekAtLeast(long rowid) {
        int found = locate(rowid);
        return settleForward(found >= 0 ? found : ~found);
    }

    public boolean seekAtMost(long rowid) {
        int found = locate(rowid);
        return settleBackward(found >= 0 ? found : ~found - 1);
    }

    /** Enters the leaf that owns the rowid and searches it. Sorted probes seldom need to start from the root. */
    private int locate(long rowid) {
        target = rowid;
        if (cells > 0) {
            if (index + 1 < cells && RowCells.rowid(leaf, index + 1) == rowid) {
                return index + 1;
            }
            int found = RowCells.search(leaf, rowid);
            if (found >= 0 || (~found > 0 && ~found < cells)) {
                return found;
            }
            long gap = rowid - RowCells.rowid(leaf, cells - 1);
            if (~found == cells && gap > 0 && gap <= 1 + cells / 4 && enterNextLeaf()) {
                index = 0;
                found = RowCells.search(leaf, rowid);
                if (found >= 0) {
                    return found;
                }
            }
        }
        descend();
        index = 0;
        return RowCells.search(leaf, rowid);
    }

    @Override
    int route(byte[] node) {
        return RowCells.route(node, target);
    }

    @Override
    void aimAtFirstKey() {
        target = RowCells.rowid(leaf, 0);
    }

    @Override
    void decode() {
        byte[] node = leaf;
        int start = Node.leafCell(node, index);
        int at = kindOffset(node, start);
        limit = cellEnd(node, start);
        spilled = node[at] == RowCells.SPILLED;
        assembled = false;
        rowidAt = at + 1;
        offset = RowCells.skipRowid(node, at + 1);
    }

    private void assemble() {
        if (!assembled) {
            int length = Overflow.length(source(), leaf, offset);
            assembly = Overflow.read(source(), leaf, offset, assembly, 0);
            offset = RowCells.spilledPayload(assembly, length, rowid(), page());
            limit = length;
            assembled = true;
        }
    }

    public long rowid() {
        return RowCells.rowidAt(leaf, rowidAt);
    }

    /** The array that holds the payload. For a spilled row it is overwritten by the next such row that is read. */
    public byte[] buffer() {
        if (spilled) {
            assemble();
            return assembly;
        }
        return leaf;
    }

    public int offset() {
        if (spilled) {
            assemble();
        }
        return offset;
    }

    /** The offset after the payload. */
    public int limit() {
        if (spilled) {
            assemble();
        }
        return limit;
    }

    /** A cell that fits in a page starts with a length of one or two bytes. */
    private static int kindOffset(byte[] node, int cell) {
        return node[cell] < 0 ? cell + 2 : cell + 1;
    }

    private static int cellEnd(byte[] node, int cell) {
        int first = node[cell];
        return first < 0 ? cell + 2 + ((first & 0x7F) | node[cell + 1] << 7) : cell + 1 + first;
    }

    /** Points the row at the current record. */
    public void load(Row row) {
        row.rowid().setLong(rowid());
        row.load(buffer(), offset(), limit(), page());
    }

    CellKind kind() {
        for (CellKind kind : CellKind.values()) {
            if (kind.tag == leaf[rowidAt - 1]) {
                return kind;
            }
        }
        return CellKind.ROW;
    }
}
