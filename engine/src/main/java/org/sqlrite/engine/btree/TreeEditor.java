package org.sqlrite.engine.btree;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.pager.Page;
import org.sqlrite.engine.pager.PageStore;

/**
 * Insertion and deletion for both keyings. A subclass holds the key being worked on, and encodes cells.
 *
 * <pre>
 * deepen   [root]    ->  [root: ]-[copy]        so a root never moves
 * split    [a b c d] ->  [a b]-[c d]            one more divider in the parent
 * merge    [a]-[b]   ->  [a b]                  one fewer
 * shorten  [root: ]-[only child] -> [root]
 * </pre>
 *
 * Each of these steps leaves a valid tree. When a cell does not fit, the editor takes one step, at the lowest level
 * whose parent has room, then searches again; deletion does the same with merges. Steps are rare, so the repeated
 * search costs little, and no step has to cascade.
 */
abstract class TreeEditor {
    static final int[] NO_PAGES = {};

    private static final int UNDERFULL = Node.CAPACITY / 3;
    /** A merge leaves this much room, or the next insertion would split the page again. */
    private static final int MERGE_SLACK = Node.CAPACITY / 8;

    private static final int MAX_STEPS = 4 * Node.MAX_DEPTH;

    private final Keying keying;
    private final int maxDivider;
    private final int[] pathPages = new int[Node.MAX_DEPTH];
    private final int[] pathIndexes = new int[Node.MAX_DEPTH];
    private int leafLevel;
    private @Nullable PageStore store;
    private int root;

    /** The leaf that the last search ended on. It is still part of this tree if the store's epoch is the same. */
    private int leafPage;

    private long leafEpoch;
    /** Whether the last two searches ended on one leaf, which makes it worth trying first. */
    private boolean clustered;

    private byte[] leaf = {};
    /** See {@link Node#touch}. */
    int prefetched;

    TreeEditor(Keying keying, int maxDivider) {
        this.keying = keying;
        this.maxDivider = maxDivider;
    }

    /** The index in a leaf of the current key, or the complement of where it would go. */
    abstract int search(byte[] node);

    /** The index of the child that owns the current key. */
    abstract int route(byte[] node);

    /**
     * A divider, with any child, for splitting a leaf before cell {@code at}. If that leaves a side empty, the current
     * key must fall on that side.
     *
     * @param index where the current key would go
     */
    abstract byte[] divider(byte[] node, int at, int index);

    final void bind(PageStore newStore, int newRoot) {
        if (store != newStore || root != newRoot) {
            store = newStore;
            root = newRoot;
            leafPage = 0;
            clustered = false;
        }
    }

    final PageStore store() {
        return requireNonNull(store, "the tree is not open");
    }

    /** The leaf that {@link #find} ended on, for reading. */
    final byte[] leaf() {
        return leaf;
    }

    /** Puts the cursor on the leaf that {@link #find} ended on, where the next search starts too. */
    final void show(TreeCursor cursor) {
        clustered = true;
        cursor.open(store(), root);
        cursor.enter(leafPage, leaf);
    }

    /** Finds the leaf for the current key, and returns what {@link #search} says of it. */
    final int find() {
        PageStore pages = store();
        if (clustered && leafEpoch == pages.epoch()) {
            byte[] node = keying.load(pages, leafPage);
            if (Node.isLeaf(node)) {
                int found = search(node);
                // Between two of its keys, or past the first key of the last leaf, no other leaf can own it.
                if (found >= 0 || (~found > 0 && (~found < Node.count(node) || Node.next(node) == 0))) {
                    leaf = node;
                    return found;
                }
            }
        }
        int previous = leafPage;
        descend();
        clustered = leafPage == previous;
        if (keying == Keying.BYTES && !clustered) {
            prefetched = Node.touch(leaf);
        }
        return search(leaf);
    }

    private void descend() {
        PageStore pages = store();
        int page = root;
        for (int level = 0; level < Node.MAX_DEPTH; level++) {
            byte[] node = keying.load(pages, page);
            pathPages[level] = page;
            if (Node.isLeaf(node)) {
                leafLevel = level;
                leafPage = page;
                leafEpoch = pages.epoch();
                leaf = node;
                return;
            }
            pathIndexes[level] = route(node);
            page = Node.child(node, pathIndexes[level]);
        }
        throw Keying.tooDeep(page);
    }

    /** The overflow pages of the cell that {@link #find} returned, if it found one. */
    final int[] chainOf(int found) {
        return found < 0 ? NO_PAGES : chainOf(leaf, found);
    }

    private int[] chainOf(byte[] node, int index) {
        int reference = keying.chainAt(node, Node.cell(node, index));
        return reference < 0 ? NO_PAGES : Overflow.pages(store(), node, reference);
    }

    /** Stores a cell at the place that {@link #find} returned, replacing the one that is there. */
    final void place(int found, byte[] cell, int size) {
        if (found < 0) {
            insert(~found, cell, size);
            return;
        }
        int old = Node.leafCell(leaf, found);
        int oldSize = Node.size(leaf, old);
        if (oldSize != size) {
            Node.remove(edit(leafPage), found);
            insert(found, cell, size);
            if (size < oldSize) {
                rebalance();
            }
        } else if (!Arrays.equals(leaf, old, old + size, cell, 0, size)) {
            System.arraycopy(cell, 0, edit(leafPage), old, size);
        }
    }

    private void insert(int position, byte[] cell, int size) {
        int index = position;
        byte[] node = edit(leafPage);
        for (int steps = 0; Node.free(node) < size + Node.SLOT; steps++) {
            descend();
            makeRoom(insertionPoint(steps));
            descend();
            index = insertionPoint(steps);
            node = edit(leafPage);
        }
        Node.insert(node, index, cell, 0, size);
    }

    private int insertionPoint(int steps) {
        int found = search(leaf);
        if (found >= 0 || steps > MAX_STEPS) {
            throw EngineException.corrupt(leafPage, "its keys disagree with the dividers above it");
        }
        return ~found;
    }

    private void makeRoom(int index) {
        if (Node.count(leaf) == 0) {
            // Only a foreign writer leaves gaps, which can make an empty leaf look full.
            byte[] node = edit(leafPage);
            int next = Node.next(node);
            Node.format(node, Page.LEAF);
            Node.setNext(node, next);
            return;
        }
        int level = leafLevel;
        while (level > 0 && Node.free(load(pathPages[level - 1])) < maxDivider + Node.SLOT) {
            level--;
        }
        if (level == 0) {
            deepen();
        } else if (level == leafLevel) {
            splitLeaf(index);
        } else {
            splitInterior(level);
        }
    }

    private void deepen() {
        int child = store().allocate();
        byte[] node = edit(root);
        System.arraycopy(node, 0, store().edit(child), 0, Page.SIZE);
        Node.format(node, Page.INTERIOR);
        Node.setChild(node, 0, child);
    }

    private void splitLeaf(int index) {
        int at = leafSplitPoint(leaf, index);
        byte[] old = at < Node.count(leaf) ? leaf.clone() : leaf;
        byte[] divider = divider(old, at, index);
        int rightPage = Node.createLeaf(store());
        byte[] right = edit(rightPage);
        Node.append(right, old, at, Node.count(old));
        Node.setNext(right, Node.next(old));
        byte[] left = edit(leafPage);
        if (at < Node.count(old)) {
            Node.format(left, Page.LEAF);
            Node.append(left, old, 0, at);
        }
        Node.setNext(left, rightPage);
        addDivider(leafLevel, divider, rightPage);
    }

    /** Splits a run of ascending or descending insertions where it grows, so the pages it leaves behind are full. */
    private static int leafSplitPoint(byte[] node, int index) {
        int count = Node.count(node);
        if (count == 1 || (index == count && Node.next(node) == 0)) {
            return index;
        }
        // The cell at the top is the one that was inserted last.
        boolean followsLast = Node.leafCell(node, Math.max(0, index - 1)) == Node.top(node);
        int middle = middle(node);
        if (followsLast && (index == 0 || index > middle)) {
            return Math.min(index, count - 1);
        }
        return middle;
    }

    /** The index that halves the bytes of a node, leaving a cell on each side if there are two. */
    private static int middle(byte[] node) {
        int half = Node.used(node) / 2;
        int index = 0;
        for (int bytes = 0; bytes < half && index < Node.count(node) - 1; index++) {
            bytes += Node.size(node, Node.cell(node, index)) + Node.SLOT;
        }
        return index;
    }

    private void splitInterior(int level) {
        int page = pathPages[level];
        byte[] old = load(page).clone();
        int count = Node.count(old);
        if (count == 0) {
            throw EngineException.corrupt(page, "it has neither cells nor room");
        }
        boolean appending = pathIndexes[level] == count && Node.next(leaf) == 0;
        int at = appending ? count - 1 : middle(old);
        int rightPage = store().allocate();
        fillInterior(store().edit(rightPage), old, at + 1, count);
        fillInterior(edit(page), old, 0, at);
        int cell = Node.cell(old, at);
        addDivider(level, Arrays.copyOfRange(old, cell, Node.end(old, cell)), rightPage);
    }

    private static void fillInterior(byte[] node, byte[] source, int from, int to) {
        Node.format(node, Page.INTERIOR);
        Node.append(node, source, from, to);
        Node.setChild(node, to - from, Node.child(source, to));
    }

    /** Tells the parent that the path's node at {@code level} now has a right sibling. */
    private void addDivider(int level, byte[] divider, int rightPage) {
        int parentPage = pathPages[level - 1];
        byte[] parent = edit(parentPage);
        int index = pathIndexes[level - 1];
        if (Node.isLeaf(parent) || index > Node.count(parent) || Node.free(parent) < divider.length + Node.SLOT) {
            throw EngineException.corrupt(parentPage, "it is used twice");
        }
        Node.insert(parent, index, divider, 0, divider.length);
        Node.setChild(parent, index, pathPages[level]);
        Node.setChild(parent, index + 1, rightPage);
    }

    /** Deletes the current key, and returns whether it was there. */
    final boolean remove() {
        int found = find();
        if (found < 0) {
            return false;
        }
        int[] chain = chainOf(found);
        Node.remove(edit(leafPage), found);
        Overflow.free(store(), chain, 0);
        rebalance();
        return true;
    }

    private void rebalance() {
        if (leafPage == root || Node.used(load(leafPage)) >= UNDERFULL) {
            return;
        }
        for (int steps = 0; steps < store().pageCount(); steps++) {
            descend();
            if (!mergeOnPath()) {
                return;
            }
        }
        throw Keying.tooDeep(leafPage);
    }

    private boolean mergeOnPath() {
        for (int level = leafLevel; level > 0; level--) {
            if (Node.used(load(pathPages[level])) >= UNDERFULL) {
                return false;
            }
            int parent = pathPages[level - 1];
            int index = pathIndexes[level - 1];
            if ((index > 0 && merge(parent, index - 1)) || (index < Node.count(load(parent)) && merge(parent, index))) {
                return true;
            }
        }
        if (leafLevel == 0 || Node.count(load(root)) > 0) {
            return false;
        }
        System.arraycopy(load(pathPages[1]), 0, edit(root), 0, Page.SIZE);
        store().free(pathPages[1]);
        return true;
    }

    /** Merges the children on either side of a divider into the left one, if they fit. */
    private boolean merge(int parentPage, int index) {
        byte[] parent = load(parentPage);
        int leftPage = Node.child(parent, index);
        int rightPage = Node.child(parent, index + 1);
        byte[] left = load(leftPage);
        byte[] right = load(rightPage);
        if (left[0] != right[0] || leftPage == rightPage || leftPage == parentPage || rightPage == parentPage) {
            throw EngineException.corrupt(parentPage, "its children are not siblings");
        }
        boolean leaves = Node.isLeaf(left);
        int divider = Node.cell(parent, index);
        int dividerSize = Node.size(parent, divider);
        int needed = Node.used(right) + (leaves ? 0 : dividerSize + Node.SLOT);
        int slack = Node.count(left) == 0 || Node.count(right) == 0 ? 0 : MERGE_SLACK;
        if (needed + slack > Node.free(left)) {
            return false;
        }
        int[] dividerChain = leaves ? chainOf(parent, index) : NO_PAGES;
        left = edit(leftPage);
        if (leaves) {
            Node.append(left, right, 0, Node.count(right));
            Node.setNext(left, Node.next(right));
        } else {
            int count = Node.count(left);
            int lastChild = Node.child(left, count);
            Node.insert(left, count, parent, divider, dividerSize);
            Node.setChild(left, count, lastChild);
            Node.append(left, right, 0, Node.count(right));
            Node.setChild(left, Node.count(left), Node.child(right, Node.count(right)));
        }
        parent = edit(parentPage);
        Node.remove(parent, index);
        Node.setChild(parent, index, leftPage);
        store().free(rightPage);
        Overflow.free(store(), dividerChain, 0);
        return true;
    }

    private byte[] load(int page) {
        return keying.load(store(), page);
    }

    private byte[] edit(int page) {
        return keying.edit(store(), page);
    }
}
