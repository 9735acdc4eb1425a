package org.sqlrite.engine.btree;

import java.util.Arrays;
import org.sqlrite.engine.pager.Page;
import org.sqlrite.engine.pager.PageSource;
import org.sqlrite.engine.value.ByteWords;
import org.sqlrite.engine.value.Varint;

/**
 * The cells of a byte-keyed tree. A child holds the keys strictly below its divider, so the shortest prefix that sets
 * the right side apart can serve as one.
 *
 * <pre>
 * kind 16  entry            key length varint | key | value
 * kind 17  spilled entry    key length varint | up to 256 bytes of key | chain length varint | first page u32
 * kind 18  divider          key length varint | key | child u32
 * kind 19  spilled divider  as kind 17, then child u32
 * </pre>
 *
 * A chain holds the rest of the key, then the value.
 */
final class KeyCells {
    static final byte ENTRY = 16;
    static final byte DIVIDER = 18;
    /** The bit of the kind that says the cell has a chain. */
    static final int SPILLED = 1;

    static final int PREFIX = 256;

    private KeyCells() {}

    static boolean isKeyKind(byte kind) {
        return kind >= ENTRY && kind <= (DIVIDER | SPILLED);
    }

    static boolean isValid(byte[] node, int kindAt, int end, boolean leaf) {
        int kind = node[kindAt];
        int key = Keying.skipVarint(node, kindAt + 1, end);
        if ((kind & ~SPILLED) != (leaf ? ENTRY : DIVIDER) || key > end) {
            return false;
        }
        long keyLength = Varint.read(node, kindAt + 1);
        int limit = leaf ? end : end - Node.CHILD;
        if (keyLength < 0 || keyLength > Integer.MAX_VALUE) {
            return false;
        }
        if ((kind & SPILLED) == 0) {
            return leaf ? key + keyLength <= limit : key + keyLength == limit && keyLength <= PREFIX;
        }
        int chain = key + (int) Math.min(keyLength, PREFIX);
        return Keying.skipVarint(node, chain, limit) + Overflow.LINK == limit
                && Varint.read(node, chain) >= Math.max(1, keyLength - PREFIX);
    }

    static int keyLength(byte[] node, int kindAt) {
        int low = node[kindAt + 1];
        return low >= 0 ? low : (int) Varint.read(node, kindAt + 1);
    }

    static int keyAt(byte[] node, int kindAt) {
        return node[kindAt + 1] >= 0 ? kindAt + 2 : Varint.skip(node, kindAt + 1);
    }

    static int chainAt(byte[] node, int cell) {
        int kindAt = Node.kindAt(node, cell);
        return (node[kindAt] & SPILLED) == 0 ? -1 : keyAt(node, kindAt) + Math.min(keyLength(node, kindAt), PREFIX);
    }

    /** A copy of the whole key of a cell. */
    static byte[] key(PageSource source, byte[] node, int index) {
        int cell = Node.cell(node, index);
        int kindAt = Node.kindAt(node, cell);
        int length = keyLength(node, kindAt);
        int at = keyAt(node, kindAt);
        if ((node[kindAt] & SPILLED) == 0 || length <= PREFIX) {
            return Arrays.copyOfRange(node, at, at + length);
        }
        byte[] whole = Overflow.read(source, node, at + PREFIX, new byte[0], PREFIX);
        System.arraycopy(node, at, whole, 0, PREFIX);
        return whole.length == length ? whole : Arrays.copyOf(whole, length);
    }

    /** Compares a cell's key with the given one. The chain is read only if the prefix does not decide. */
    static int compare(PageSource source, byte[] node, int slots, int index, byte[] key, int length) {
        int kindAt = Node.kindAt(node, Node.cellAt(node, slots, index));
        int own = keyLength(node, kindAt);
        int at = keyAt(node, kindAt);
        if (own <= PREFIX || (node[kindAt] & SPILLED) == 0) {
            return compare(node, at, own, key, length);
        }
        int order = compare(node, at, PREFIX, key, Math.min(length, PREFIX));
        if (order != 0) {
            return order;
        }
        return length == PREFIX ? 1 : Arrays.compareUnsigned(key(source, node, index), 0, own, key, 0, length);
    }

    private static int compare(byte[] node, int at, int own, byte[] key, int length) {
        int common = Math.min(own, length);
        int i = 0;
        for (; i + Long.BYTES <= common; i += Long.BYTES) {
            long left = Page.getLong(node, at + i);
            long right = Page.getLong(key, i);
            if (left != right) {
                return Long.compareUnsigned(Long.reverseBytes(left), Long.reverseBytes(right));
            }
        }
        for (; i < common; i++) {
            if (node[at + i] != key[i]) {
                return (node[at + i] & 0xFF) - (key[i] & 0xFF);
            }
        }
        return own - length;
    }

    /** The index of the cell with the key, or the complement of where it would go. */
    static int search(PageSource source, byte[] node, byte[] key, int length) {
        int slots = Node.slots(node);
        int low = 0;
        int high = Node.count(node) - 1;
        long sought = ByteWords.prefix(key, 0, length);
        long soughtNext = ByteWords.prefix(key, Long.BYTES, length - Long.BYTES);
        while (low <= high) {
            int middle = (low + high) >>> 1;
            int kindAt = Node.kindAt(node, Node.cellAt(node, slots, middle));
            int at = keyAt(node, kindAt);
            int own = keyLength(node, kindAt);
            int order = Long.compareUnsigned(ByteWords.prefix(node, at, own), sought);
            if (order == 0) {
                order = Long.compareUnsigned(ByteWords.prefix(node, at + Long.BYTES, own - Long.BYTES), soughtNext);
                order = order != 0 ? order : compare(source, node, slots, middle, key, length);
            }
            if (order == 0) {
                return middle;
            }
            if (order < 0) {
                low = middle + 1;
            } else {
                high = middle - 1;
            }
        }
        return ~low;
    }

    /** The index of the child that owns the key. */
    static int route(PageSource source, byte[] node, byte[] key, int length) {
        int found = search(source, node, key, length);
        return found >= 0 ? found + 1 : ~found;
    }
}
