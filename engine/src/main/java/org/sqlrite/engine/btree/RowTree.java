package org.sqlrite.engine.btree;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.sqlrite.engine.error.Limits;
import org.sqlrite.engine.pager.PageStore;
import org.sqlrite.engine.value.Varint;

/** Edits a tree keyed by rowid. One object serves any number of trees in turn, and several may serve one tree. */
public final class RowTree extends TreeEditor {
    private static final int MAX_CELL = Node.CAPACITY - Node.SLOT;
    private static final int MAX_DIVIDER = 2 + Varint.MAX_BYTES + Node.CHILD;

    /** The largest payload that fits a leaf whatever its rowid, and so the limit for kinds that cannot spill. */
    public static final int MAX_UNSPILLED_PAYLOAD = MAX_CELL - 3 - Varint.MAX_BYTES;

    private final CellKind kind;
    private byte[] cell = new byte[64];
    private long key;

    public RowTree(CellKind kind) {
        super(Keying.ROWID, MAX_DIVIDER);
        this.kind = kind;
    }

    /** The largest payload that fits a leaf under that rowid. */
    public static int maxUnspilledPayload(long rowid) {
        return MAX_UNSPILLED_PAYLOAD + Varint.MAX_BYTES - Varint.size(Varint.zigzag(rowid));
    }

    /** Makes an empty tree and returns its root, which never changes. */
    public static int create(PageStore store) {
        return Node.createLeaf(store);
    }

    public void open(PageStore store, int root) {
        bind(store, root);
    }

    /** Puts the cursor on the entry, if there is one. That spares a second descent to an edit of it that follows. */
    public boolean seek(long rowid, RowCursor cursor) {
        key = rowid;
        int found = find();
        show(cursor);
        return found >= 0 && cursor.settleForward(found);
    }

    /** Adds an entry. If the rowid is present, changes nothing and returns false. */
    public boolean insert(long rowid, byte[] payload, int length) {
        key = rowid;
        int found = find();
        if (found >= 0) {
            return false;
        }
        write(found, payload, 0, length);
        return true;
    }

    /** Adds an entry or replaces it. Pages whose bytes stay the same are not touched. */
    public void put(long rowid, byte[] payload, int length) {
        put(rowid, payload, 0, length);
    }

    void put(long rowid, byte[] payload, int offset, int length) {
        key = rowid;
        write(find(), payload, offset, length);
    }

    /** Returns whether the rowid was present. */
    public boolean delete(long rowid) {
        key = rowid;
        return remove();
    }

    private void write(int found, byte[] payload, int offset, int length) {
        int[] oldChain = chainOf(found);
        int head = writeHead(kind.tag, length);
        if (kind == CellKind.ROW && length > Overflow.THRESHOLD - head) {
            int first = Overflow.write(
                    store(), oldChain, ByteBuffer.wrap(cell, 0, head), ByteBuffer.wrap(payload, offset, length));
            int total = head + length;
            int reference = writeHead(RowCells.SPILLED, Varint.size(total) + Overflow.LINK);
            place(found, cell, Overflow.writeReference(cell, reference, total, first));
            return;
        }
        Limits.check("the size of an index entry", length, MAX_CELL - head);
        if (cell.length < head + length) {
            cell = Arrays.copyOf(cell, Math.min(MAX_CELL, 2 * (head + length)));
        }
        System.arraycopy(payload, offset, cell, head, length);
        Overflow.free(store(), oldChain, 0);
        place(found, cell, head + length);
    }

    /** Writes the length, kind and rowid of a cell, and returns where the rest goes. */
    private int writeHead(byte tag, int restLength) {
        long rowid = Varint.zigzag(key);
        int at = Varint.write(cell, 0, 1L + Varint.size(rowid) + restLength);
        cell[at] = tag;
        return Varint.write(cell, at + 1, rowid);
    }

    @Override
    int search(byte[] node) {
        return RowCells.search(node, key);
    }

    @Override
    int route(byte[] node) {
        return RowCells.route(node, key);
    }

    @Override
    byte[] divider(byte[] node, int at, int index) {
        // When the new row is at the split, the left side gets the whole gap, so a run of rows stays together.
        boolean gapGoesLeft = at == index && at < Node.count(node);
        long rowid = Varint.zigzag(gapGoesLeft ? RowCells.rowid(node, at) - 1 : RowCells.rowid(node, at - 1));
        byte[] divider = new byte[2 + Varint.size(rowid) + Node.CHILD];
        divider[0] = (byte) (divider.length - 1);
        divider[1] = RowCells.DIVIDER;
        Varint.write(divider, 2, rowid);
        return divider;
    }
}
