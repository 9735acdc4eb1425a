package org.sqlrite.engine.btree;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.fail;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.sqlrite.engine.pager.PageSource;
import org.sqlrite.engine.pager.PageStore;

/** A tree of either keying behind one interface, with keys as bytes, so that one test serves both. */
final class Subject {
    private final boolean rowids;
    /** Two editors take turns, so each meets the other's changes. */
    private final List<RowTree> rowTrees = List.of(new RowTree(CellKind.ROW), new RowTree(CellKind.ROW));

    private final List<KeyTree> keyTrees = List.of(new KeyTree(), new KeyTree());
    private final RowCursor rows = new RowCursor();
    private final KeyCursor keys = new KeyCursor();
    private int turn;

    Subject(boolean rowids) {
        this.rowids = rowids;
    }

    static byte[] key(long rowid) {
        return ByteBuffer.allocate(8).putLong(rowid ^ Long.MIN_VALUE).array();
    }

    private static long rowid(byte[] key) {
        return ByteBuffer.wrap(key).getLong() ^ Long.MIN_VALUE;
    }

    void edit(PageStore store, int root) {
        rowTrees.forEach(tree -> tree.open(store, root));
        keyTrees.forEach(tree -> tree.open(store, root));
    }

    private int editor() {
        return turn++ / 7 % 2;
    }

    boolean insert(byte[] key) {
        return rowids
                ? rowTrees.get(editor()).insert(rowid(key), key, 0)
                : keyTrees.get(editor()).insert(key, key.length);
    }

    void put(byte[] key, byte[] value) {
        if (rowids) {
            rowTrees.get(editor()).put(rowid(key), value, value.length);
        } else {
            keyTrees.get(editor()).put(key, key.length, value, value.length);
        }
    }

    boolean delete(byte[] key) {
        return rowids
                ? rowTrees.get(editor()).delete(rowid(key))
                : keyTrees.get(editor()).delete(key, key.length);
    }

    void read(PageSource source, int root) {
        rows.open(source, root);
        keys.open(source, root);
    }

    boolean first() {
        return rowids ? rows.first() : keys.first();
    }

    boolean last() {
        return rowids ? rows.last() : keys.last();
    }

    boolean next() {
        return rowids ? rows.next() : keys.next();
    }

    boolean previous() {
        return rowids ? rows.previous() : keys.previous();
    }

    boolean seek(byte[] key) {
        return rowids ? rows.seek(rowid(key)) : seekAtLeast(key) && Arrays.equals(key, key());
    }

    boolean seekAtLeast(byte[] key) {
        return rowids ? rows.seekAtLeast(rowid(key)) : keys.seekAtLeast(key, key.length);
    }

    boolean seekBelow(byte[] key) {
        return rowids
                ? rowid(key) != Long.MIN_VALUE && rows.seekAtMost(rowid(key) - 1)
                : keys.seekBelow(key, key.length);
    }

    long count() {
        return rowids ? rows.count() : keys.count();
    }

    long estimate() {
        return rowids ? rows.estimate() : keys.estimate();
    }

    byte[] key() {
        return rowids
                ? key(rows.rowid())
                : Arrays.copyOfRange(keys.keyBuffer(), keys.keyOffset(), keys.keyOffset() + keys.keyLength());
    }

    byte[] value() {
        return rowids
                ? Arrays.copyOfRange(rows.buffer(), rows.offset(), rows.limit())
                : Arrays.copyOfRange(keys.valueBuffer(), keys.valueOffset(), keys.valueOffset() + keys.valueLength());
    }

    /** Fails unless the trees are sound and, with the freelist, account for every page once. */
    static void assertSound(PageSource source, int... roots) {
        BitSet claimed = new BitSet();
        source.forEachFreePage(claimed::set);
        assertEquals(source.freePages(), claimed.cardinality());
        for (int root : roots) {
            Trees.check(source, root, claimed, problem -> fail(problem));
        }
        assertEquals(dataPages(source), claimed.cardinality(), "pages in use");
    }

    static long dataPages(PageSource source) {
        return IntStream.range(1, source.pageCount())
                .filter(page -> !source.header().isChecksumPage(page))
                .count();
    }
}
