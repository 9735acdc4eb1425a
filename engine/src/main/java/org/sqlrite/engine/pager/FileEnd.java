package org.sqlrite.engine.pager;

import java.util.function.IntConsumer;

/** Puts the catalog's root, or a free page, on the last page of a transaction that is about to commit. */
public final class FileEnd {
    private final Transaction store;

    FileEnd(Transaction store) {
        this.store = store;
    }

    /** Whether the transaction allocated the last page, so that only pages that it changed can link there. */
    public boolean isNew() {
        return store.highestAllocated == store.pageCount - 1;
    }

    /** Whether the transaction did no more than split a leaf: it changed that, the new last page and their parent. */
    public boolean isLoneSplit() {
        return store.dirty.pagesBelow(store.pageCount).length == 3
                && store.dirty.find(store.schemaRoot) == null
                && store.read(store.pageCount - 1)[0] == Page.LEAF;
    }

    /** Whether the last page is a trunk of the freelist. */
    public boolean isTrunk() {
        return store.read(store.pageCount - 1)[0] == Page.TRUNK;
    }

    /**
     * Exchanges the last page with the catalog's root. Every page that links to it must be among the changed ones.
     *
     * @param relink given each changed page that is not the freelist's, to point its links to the last page at the root's
     */
    public void swapWithSchemaRoot(IntConsumer relink) {
        int last = store.pageCount - 1;
        int root = store.schemaRoot;
        for (int page : store.dirty.pagesBelow(store.pageCount)) {
            if (store.read(page)[0] == Page.TRUNK) {
                Freelist.redirect(store, page, last, root);
            } else {
                relink.accept(page);
            }
        }
        if (store.freelistHead == last) {
            store.freelistHead = root;
        }
        byte[] displaced = store.read(last);
        moveSchemaRoot(last);
        System.arraycopy(displaced, 0, store.overwrite(root), 0, Page.SIZE);
    }

    /** Moves the catalog's root to a new last page, and frees the one that it had. */
    public void appendSchemaRoot() {
        int root = store.schemaRoot;
        moveSchemaRoot(store.grow());
        store.free(root);
    }

    /** Adds a last page that stays free for as long as any other is. */
    public void appendFreePage() {
        Freelist.addLast(store, store.grow());
    }

    private void moveSchemaRoot(int to) {
        byte[] image = store.read(store.schemaRoot);
        System.arraycopy(image, 0, store.overwrite(to), 0, Page.SIZE);
        store.schemaRoot = to;
        store.epoch++;
    }
}
