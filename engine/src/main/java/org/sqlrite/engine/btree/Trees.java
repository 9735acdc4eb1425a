package org.sqlrite.engine.btree;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Consumer;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.pager.Page;
import org.sqlrite.engine.pager.PageSource;
import org.sqlrite.engine.pager.PageStore;

/** Operations on a whole tree of either keying. */
public final class Trees {
    private Trees() {}

    /** Frees every page of the tree. */
    public static void drop(PageStore store, int root) {
        freeBelow(store, root);
        store.free(root);
    }

    /** Frees every page but the root, which becomes an empty leaf. */
    public static void clear(PageStore store, int root) {
        freeBelow(store, root);
        Node.format(store.edit(root), Page.LEAF);
    }

    /** Finds all the pages first, so damage frees none. Frees from the end, so they are used again in order. */
    private static void freeBelow(PageStore store, int root) {
        BitSet pages = new BitSet();
        collect(store, Keying.of(store, root), root, 0, pages);
        pages.clear(root);
        for (int page = pages.length() - 1; page > 0; page = pages.previousSetBit(page - 1)) {
            store.free(page);
        }
    }

    private static void collect(PageSource source, Keying keying, int page, int depth, BitSet pages) {
        if (depth == Node.MAX_DEPTH) {
            throw Keying.tooDeep(page);
        }
        byte[] node = keying.load(source, page);
        claim(pages, page);
        int count = Node.count(node);
        for (int i = 0; i < count; i++) {
            claimChain(source, keying, node, i, pages);
        }
        for (int i = 0; i <= count && !Node.isLeaf(node); i++) {
            collect(source, keying, Node.child(node, i), depth + 1, pages);
        }
    }

    static void claimChain(PageSource source, Keying keying, byte[] node, int index, BitSet pages) {
        int reference = keying.chainAt(node, Node.cell(node, index));
        if (reference >= 0) {
            for (int page : Overflow.pages(source, node, reference)) {
                claim(pages, page);
            }
        }
    }

    static void claim(BitSet pages, int page) {
        if (pages.get(page)) {
            throw EngineException.corrupt(page, "it is used twice");
        }
        pages.set(page);
    }

    /** Copies a tree into full pages and returns the new root. */
    public static int copy(PageSource from, int root, PageStore to) {
        int copy = Node.createLeaf(to);
        if (Keying.of(from, root) == Keying.ROWID) {
            copyRows(from, root, to, copy);
        } else {
            copyKeys(from, root, to, copy);
        }
        return copy;
    }

    private static void copyRows(PageSource from, int root, PageStore to, int copy) {
        RowCursor cursor = new RowCursor();
        cursor.open(from, root);
        if (!cursor.first()) {
            return;
        }
        RowTree tree = new RowTree(cursor.kind());
        tree.open(to, copy);
        do {
            tree.put(cursor.rowid(), cursor.buffer(), cursor.offset(), cursor.limit() - cursor.offset());
        } while (cursor.next());
    }

    private static void copyKeys(PageSource from, int root, PageStore to, int copy) {
        KeyCursor cursor = new KeyCursor();
        cursor.open(from, root);
        KeyTree tree = new KeyTree();
        tree.open(to, copy);
        for (boolean more = cursor.first(); more; more = cursor.next()) {
            byte[] key =
                    Arrays.copyOfRange(cursor.keyBuffer(), cursor.keyOffset(), cursor.keyOffset() + cursor.keyLength());
            tree.put(key, key.length, cursor.valueBuffer(), cursor.valueOffset(), cursor.valueLength());
        }
    }

    /**
     * Verifies the structure of a tree, reporting damage instead of throwing.
     *
     * @param claimed the pages known to be in use; the tree's are added
     */
    public static void check(PageSource source, int root, BitSet claimed, Consumer<String> problems) {
        new TreeCheck(source, claimed, problems).run(root);
    }
}
