package org.sqlrite.engine.exec.spill;

import java.util.Arrays;
import org.sqlrite.engine.btree.KeyCursor;
import org.sqlrite.engine.btree.KeyTree;
import org.sqlrite.engine.pager.Pager;
import org.sqlrite.engine.pager.Transaction;
import org.sqlrite.engine.value.ByteBuilder;

/** The keys that did not fit in a hash table's budget, in a temporary tree. */
final class SpilledKeys {
    private final Transaction store;
    private final int root;
    private final KeyTree tree = new KeyTree();
    private final KeyCursor cursor = new KeyCursor();

    SpilledKeys(Scratch scratch) {
        store = Pager.scratch(scratch.storage());
        root = KeyTree.create(store);
        tree.open(store, root);
    }

    boolean add(ByteBuilder key) {
        return tree.insert(key.array(), key.length());
    }

    void put(ByteBuilder key, byte[] value, int length) {
        tree.put(key.array(), key.length(), value, length);
    }

    /** Moves to the first key that starts with the prefix, if there is one. */
    boolean seek(ByteBuilder prefix) {
        cursor.open(store, root);
        return cursor.seekAtLeast(prefix.array(), prefix.length()) && startsWith(prefix);
    }

    boolean next(ByteBuilder prefix) {
        return cursor.next() && startsWith(prefix);
    }

    /** It is on the entry that was found last. */
    KeyCursor cursor() {
        return cursor;
    }

    void close() {
        store.rollback();
    }

    private boolean startsWith(ByteBuilder prefix) {
        int start = cursor.keyOffset();
        return cursor.keyLength() >= prefix.length()
                && Arrays.equals(
                        cursor.keyBuffer(), start, start + prefix.length(), prefix.array(), 0, prefix.length());
    }
}
