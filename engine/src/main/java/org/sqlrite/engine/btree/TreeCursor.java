package org.sqlrite.engine.btree;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.pager.PageSource;

/**
 * Movement between leaves, for both keyings. Forward, a cursor follows the sibling chain. Leaves have no backward
 * link, so to go back it searches from the root for the leaf it is on and takes the subtree to the left.
 *
 * <p>A move that returns false leaves the cursor on no entry, and stepping from there returns false too.
 */
public abstract class TreeCursor {
    static final byte[] NO_BYTES = {};

    byte[] leaf = NO_BYTES;
    /** Cells in the leaf, or 0 when the cursor is on none. */
    int cells;

    int index;
    /** Stored only so that the compiler keeps the loads of {@link #prefetch}. */
    int prefetched;

    private final Keying keying;
    private @Nullable PageSource source;
    private int root;
    private int page;
    /** Leaves moved forward less leaves moved back, since the last search. More than there are pages is a cycle. */
    private int drift;

    TreeCursor(Keying keying) {
        this.keying = keying;
    }

    /** The index of the child that owns the key being sought. */
    abstract int route(byte[] node);

    /** Makes the first key of the current leaf the one being sought. */
    abstract void aimAtFirstKey();

    /** Decodes the cell at {@link #index}. */
    abstract void decode();

    public final void open(PageSource newSource, int newRoot) {
        source = newSource;
        root = newRoot;
        cells = 0;
        drift = 0;
    }

    final PageSource source() {
        return requireNonNull(source, "the cursor is not open");
    }

    /** The leaf that the entry is on, for naming in an error. */
    public final int page() {
        return page;
    }

    final void enter(int leafPage, byte[] node) {
        page = leafPage;
        leaf = node;
        cells = Node.count(node);
    }

    /** Enters the leaf that owns the key being sought. */
    final void descend() {
        PageSource pages = source();
        int at = root;
        for (int depth = 0; depth < Node.MAX_DEPTH; depth++) {
            byte[] node = keying.load(pages, at);
            if (Node.isLeaf(node)) {
                enter(at, node);
                drift = 0;
                return;
            }
            at = Node.child(node, route(node));
        }
        throw Keying.tooDeep(at);
    }

    private void enterFirstLeaf() {
        int at = root;
        for (int depth = 0; depth < Node.MAX_DEPTH; depth++) {
            byte[] node = keying.load(source(), at);
            if (Node.isLeaf(node)) {
                enter(at, node);
                drift = 0;
                return;
            }
            at = Node.child(node, 0);
        }
        throw Keying.tooDeep(at);
    }

    /** Enters the next leaf of the chain, which may be empty. */
    final boolean enterNextLeaf() {
        int next = Node.next(leaf);
        if (next == 0) {
            return false;
        }
        byte[] node = keying.load(source(), next);
        if (!Node.isLeaf(node) || ++drift > source().pageCount()) {
            throw EngineException.corrupt(page, "the chain of leaves has a cycle or leaves the tree");
        }
        enter(next, node);
        return true;
    }

    /** See {@link Node#touch}. */
    final void prefetch() {
        prefetched = Node.touch(leaf);
    }

    /** Goes to a cell of the current leaf or, if that is past its end, to the first entry after the leaf. */
    final boolean settleForward(int position) {
        index = position;
        while (index >= cells) {
            if (!enterNextLeaf()) {
                cells = 0;
                return false;
            }
            index = 0;
        }
        decode();
        return true;
    }

    /** Goes to a cell of the current leaf or, for -1, to the last entry before the leaf of the key being sought. */
    final boolean settleBackward(int position) {
        if (position < 0) {
            return enterLastBefore(root, 0, true);
        }
        index = position;
        decode();
        return true;
    }

    /** Goes to the last entry of a subtree; if {@code bounded}, the last before the leaf of the key being sought. */
    private boolean enterLastBefore(int subtree, int depth, boolean bounded) {
        cells = 0;
        byte[] node = keying.load(source(), subtree);
        if (depth == Node.MAX_DEPTH || -drift > source().pageCount()) {
            throw Keying.tooDeep(subtree);
        }
        if (Node.isLeaf(node)) {
            if (bounded) {
                return false;
            }
            drift--;
            enter(subtree, node);
            return cells > 0 && settleBackward(cells - 1);
        }
        int start = bounded ? route(node) : Node.count(node);
        for (int child = start; child >= 0; child--) {
            if (enterLastBefore(Node.child(node, child), depth + 1, bounded && child == start)) {
                return true;
            }
        }
        return false;
    }

    public final boolean first() {
        enterFirstLeaf();
        return settleForward(0);
    }

    public final boolean last() {
        drift = 0;
        return enterLastBefore(root, 0, false);
    }

    public final boolean previous() {
        if (cells == 0) {
            return false;
        }
        if (index == 0) {
            aimAtFirstKey();
        }
        return settleBackward(index - 1);
    }

    /** The number of entries, from the headers of the leaves. Leaves the cursor on no entry. */
    public final long count() {
        enterFirstLeaf();
        long total = cells;
        while (enterNextLeaf()) {
            total += cells;
        }
        cells = 0;
        return total;
    }

    /** Guesses the count from the fan-outs down the middle of the tree, taking a node's last child as half full. */
    public final long estimate() {
        double subtrees = 1;
        int at = root;
        for (int depth = 0; depth < Node.MAX_DEPTH; depth++) {
            byte[] node = keying.load(source(), at);
            int count = Node.count(node);
            if (Node.isLeaf(node)) {
                return (long) (subtrees * (depth == 0 ? count : Math.max(1, count)));
            }
            subtrees *= Math.max(1, count + (depth == 0 ? 0.5 : 1));
            at = Node.child(node, count / 2);
        }
        throw Keying.tooDeep(at);
    }
}
