package org.sqlrite.engine.btree;

import org.sqlrite.engine.pager.Page;
import org.sqlrite.engine.pager.PageSource;
import org.sqlrite.engine.pager.PageStore;
import org.sqlrite.engine.value.Varint;

/** The page numbers inside one page of a tree: its sibling, its children and its overflow chains. */
public final class PageLinks {
    private PageLinks() {}

    /** Points the page's links to {@code from} at {@code to}. A page that belongs to no tree is left alone. */
    public static void redirect(PageStore store, int page, int from, int to) {
        byte[] image = store.read(page);
        if ((image[0] == Page.LEAF || image[0] == Page.OVERFLOW) && Node.next(image) == from) {
            Node.setNext(store.edit(page), to);
        }
        if (image[0] == Page.INTERIOR) {
            for (int i = 0; i <= Node.count(image); i++) {
                if (Node.child(image, i) == from) {
                    Node.setChild(store.edit(page), i, to);
                }
            }
        }
        if ((image[0] == Page.LEAF || image[0] == Page.INTERIOR) && store.read(from)[0] == Page.OVERFLOW) {
            for (int i = 0; i < Node.count(image); i++) {
                int link = chainLink(image, Node.cell(image, i));
                if (link >= 0 && Page.getInt(image, link) == from) {
                    Page.putInt(store.edit(page), link, to);
                }
            }
        }
    }

    /**
     * If the page is a leaf below the root of a rowid-keyed tree, marks the pages that link to it as changed, and returns
     * true. Reads two paths of the tree at most.
     */
    public static boolean editLinksTo(PageStore store, int root, int leaf) {
        if (store.read(leaf)[0] != Page.LEAF
                || Keying.of(store, leaf) != Keying.ROWID
                || Keying.of(store, root) != Keying.ROWID) {
            return false;
        }
        byte[] target = Keying.ROWID.load(store, leaf);
        int before = 0;
        int page = root;
        for (int depth = 0; depth < Node.MAX_DEPTH && Node.count(target) > 0; depth++) {
            byte[] node = Keying.ROWID.load(store, page);
            if (Node.isLeaf(node)) {
                break;
            }
            int index = RowCells.route(node, RowCells.rowid(target, 0));
            before = index > 0 ? Node.child(node, index - 1) : before;
            if (Node.child(node, index) == leaf) {
                store.edit(page);
                if (before != 0) {
                    store.edit(lastLeaf(store, before));
                }
                return true;
            }
            page = Node.child(node, index);
        }
        return false;
    }

    private static int lastLeaf(PageSource source, int top) {
        int page = top;
        for (int depth = 0; depth < Node.MAX_DEPTH; depth++) {
            byte[] node = Keying.ROWID.load(source, page);
            if (Node.isLeaf(node)) {
                return page;
            }
            page = Node.child(node, Node.count(node));
        }
        throw Keying.tooDeep(page);
    }

    /** Whether the root of a rowid-keyed tree is the whole of it. */
    public static boolean isWholeTree(PageSource source, int root) {
        byte[] node = Keying.ROWID.load(source, root);
        boolean whole = Node.isLeaf(node);
        for (int i = 0; whole && i < Node.count(node); i++) {
            whole = chainLink(node, Node.cell(node, i)) < 0;
        }
        return whole;
    }

    /** Where the cell has the first page of its chain, or -1. */
    private static int chainLink(byte[] node, int cell) {
        Keying keying = KeyCells.isKeyKind(node[Node.kindAt(node, cell)]) ? Keying.BYTES : Keying.ROWID;
        int reference = keying.chainAt(node, cell);
        return reference < 0 ? -1 : Varint.skip(node, reference);
    }
}
