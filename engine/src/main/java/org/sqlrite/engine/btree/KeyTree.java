package org.sqlrite.engine.btree;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.sqlrite.engine.pager.PageStore;
import org.sqlrite.engine.value.Varint;

/** Edits a tree whose keys are byte strings in unsigned order. Keys and values may have any length. */
public final class KeyTree extends TreeEditor {
    private static final byte[] EMPTY = {};
    /** Cell length, kind, key length, prefix, chain length, first page and child. */
    private static final int MAX_DIVIDER = 2 + 1 + 5 + KeyCells.PREFIX + 5 + Overflow.LINK + Node.CHILD;

    private final byte[] cell = new byte[Overflow.THRESHOLD];
    private byte[] currentKey = EMPTY;
    private int currentLength;

    public KeyTree() {
        super(Keying.BYTES, MAX_DIVIDER);
    }

    /** Makes an empty tree and returns its root, which never changes. */
    public static int create(PageStore store) {
        return Node.createLeaf(store);
    }

    public void open(PageStore store, int root) {
        bind(store, root);
    }

    /**
     * Puts the cursor on the first key that is not less than the given one, if there is one. That spares a second descent
     * to an edit nearby that follows.
     */
    public boolean seekAtLeast(byte[] key, int keyLength, KeyCursor cursor) {
        aim(key, keyLength);
        int found = find();
        show(cursor);
        return cursor.settleForward(found >= 0 ? found : ~found);
    }

    /** Adds a key with an empty value. If it is present, changes nothing and returns false. */
    public boolean insert(byte[] key, int keyLength) {
        aim(key, keyLength);
        int found = find();
        if (found >= 0) {
            return false;
        }
        write(found, EMPTY, 0, 0);
        return true;
    }

    /** Adds an entry or replaces its value. Pages whose bytes stay the same are not touched. */
    public void put(byte[] key, int keyLength, byte[] value, int valueLength) {
        put(key, keyLength, value, 0, valueLength);
    }

    void put(byte[] key, int keyLength, byte[] value, int valueOffset, int valueLength) {
        aim(key, keyLength);
        write(find(), value, valueOffset, valueLength);
    }

    /** Returns whether the key was present. */
    public boolean delete(byte[] key, int keyLength) {
        aim(key, keyLength);
        return remove();
    }

    private void aim(byte[] key, int keyLength) {
        currentKey = key;
        currentLength = keyLength;
    }

    private void write(int found, byte[] value, int offset, int length) {
        int[] oldChain = chainOf(found);
        long body = 1L + Varint.size(currentLength) + currentLength + length;
        if (Varint.size(body) + body > Overflow.THRESHOLD) {
            ByteBuffer tail = ByteBuffer.wrap(value, offset, length);
            place(found, cell, writeSpilled(cell, KeyCells.ENTRY, currentKey, currentLength, tail, oldChain));
            return;
        }
        int at = writeHead(cell, KeyCells.ENTRY, currentKey, currentLength, currentLength, length);
        System.arraycopy(value, offset, cell, at, length);
        Overflow.free(store(), oldChain, 0);
        place(found, cell, at + length);
    }

    /** Writes a cell up to the end of its {@code local} key bytes, and returns that offset. */
    private static int writeHead(byte[] target, int kind, byte[] key, int keyLength, int local, int restLength) {
        int at = Varint.write(target, 0, 1L + Varint.size(keyLength) + local + restLength);
        target[at] = (byte) kind;
        at = Varint.write(target, at + 1, keyLength);
        System.arraycopy(key, 0, target, at, local);
        return at + local;
    }

    /** Writes a cell and its chain, and returns the cell's size. */
    private int writeSpilled(byte[] target, byte kind, byte[] key, int keyLength, ByteBuffer value, int[] oldChain) {
        int local = Math.min(keyLength, KeyCells.PREFIX);
        int total = keyLength - local + value.remaining();
        int first = Overflow.write(store(), oldChain, ByteBuffer.wrap(key, local, keyLength - local), value);
        int child = kind == KeyCells.DIVIDER ? Node.CHILD : 0;
        int rest = Varint.size(total) + Overflow.LINK + child;
        int reference = writeHead(target, kind | KeyCells.SPILLED, key, keyLength, local, rest);
        return Overflow.writeReference(target, reference, total, first) + child;
    }

    @Override
    int search(byte[] node) {
        int count = Node.count(node);
        // Ascending insertions always land past the end of the last leaf.
        if (count > 0
                && Node.next(node) == 0
                && KeyCells.compare(store(), node, Node.slots(node), count - 1, currentKey, currentLength) < 0) {
            return ~count;
        }
        return KeyCells.search(store(), node, currentKey, currentLength);
    }

    @Override
    int route(byte[] node) {
        return KeyCells.route(store(), node, currentKey, currentLength);
    }

    @Override
    byte[] divider(byte[] node, int at, int index) {
        byte[] left = at == 0 ? Arrays.copyOf(currentKey, currentLength) : KeyCells.key(store(), node, at - 1);
        byte[] right =
                at == Node.count(node) ? Arrays.copyOf(currentKey, currentLength) : KeyCells.key(store(), node, at);
        // The bound matters only if damage has put the keys out of order.
        int length = Math.min(right.length, Arrays.mismatch(left, right) + 1);
        byte[] divider = new byte[MAX_DIVIDER];
        int size = length <= KeyCells.PREFIX
                ? writeHead(divider, KeyCells.DIVIDER, right, length, length, Node.CHILD) + Node.CHILD
                : writeSpilled(divider, KeyCells.DIVIDER, right, length, ByteBuffer.wrap(EMPTY), NO_PAGES);
        return Arrays.copyOf(divider, size);
    }
}
