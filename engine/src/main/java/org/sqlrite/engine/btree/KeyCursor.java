package org.sqlrite.engine.btree;

/**
 * Reads a tree keyed by bytes. Keys and values are read where they lie in the page, or else from a buffer that the
 * next spilled entry overwrites. After the tree is edited, the cursor must be opened again.
 */
public final class KeyCursor extends TreeCursor {
    private byte[] target = NO_BYTES;
    private int targetLength;
    private int keyAt;
    private int keyLength;
    private int limit;
    private boolean spilled;
    /** Whether {@link #assembly} holds the key and value of this spilled entry, up to {@link #limit}. */
    private boolean assembled;

    private byte[] assembly = NO_BYTES;

    public KeyCursor() {
        super(Keying.BYTES);
    }

    public boolean next() {
        int following = index + 1;
        if (following < cells) {
            index = following;
            decode();
            return true;
        }
        return cells > 0 && settleForward(cells);
    }

    /** Goes to the first key that is not less than the given one. */
    public boolean seekAtLeast(byte[] key, int length) {
        return settleForward(locate(key, length));
    }

    /** Goes to the last key that is less than the given one. */
    public boolean seekBelow(byte[] key, int length) {
        return settleBackward(locate(key, length) - 1);
    }

    private int locate(byte[] key, int length) {
        target = key;
        targetLength = length;
        if (!isWithinLeaf(key, length)) {
            descend();
            prefetch();
        }
        int found = KeyCells.search(source(), leaf, key, length);
        return found >= 0 ? found : ~found;
    }

    /** Probes in key order seldom need to start from the root. */
    private boolean isWithinLeaf(byte[] key, int length) {
        return cells > 1
                && KeyCells.compare(source(), leaf, Node.LEAF_SLOTS, cells - 1, key, length) >= 0
                && KeyCells.compare(source(), leaf, Node.LEAF_SLOTS, 0, key, length) < 0;
    }

    @Override
    int route(byte[] node) {
        return KeyCells.route(source(), node, target, targetLength);
    }

    @Override
    void aimAtFirstKey() {
        target = KeyCells.key(source(), leaf, 0);
        targetLength = target.length;
    }

    @Override
    void decode() {
        byte[] node = leaf;
        int cell = Node.leafCell(node, index);
        int kindAt = Node.kindAt(node, cell);
        limit = Node.end(node, cell);
        spilled = node[kindAt] != KeyCells.ENTRY;
        assembled = false;
        keyLength = KeyCells.keyLength(node, kindAt);
        keyAt = KeyCells.keyAt(node, kindAt);
    }

    private byte[] assemble() {
        if (!assembled) {
            int local = Math.min(keyLength, KeyCells.PREFIX);
            assembly = Overflow.read(source(), leaf, keyAt + local, assembly, local);
            System.arraycopy(leaf, keyAt, assembly, 0, local);
            limit = local + Overflow.length(source(), leaf, keyAt + local);
            assembled = true;
        }
        return assembly;
    }

    private boolean isKeySpilled() {
        return spilled && keyLength > KeyCells.PREFIX;
    }

    public byte[] keyBuffer() {
        return isKeySpilled() ? assemble() : leaf;
    }

    public int keyOffset() {
        return isKeySpilled() ? 0 : keyAt;
    }

    public int keyLength() {
        return keyLength;
    }

    public byte[] valueBuffer() {
        return spilled ? assemble() : leaf;
    }

    public int valueOffset() {
        return spilled ? keyLength : keyAt + keyLength;
    }

    public int valueLength() {
        if (spilled) {
            assemble();
        }
        return limit - valueOffset();
    }
}
