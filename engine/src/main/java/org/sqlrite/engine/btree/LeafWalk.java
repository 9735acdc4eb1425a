package org.sqlrite.engine.btree;

import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.pager.PageSource;

/** Lists the leaves that hold a range of rowids from the nodes above them, so that others can read them side by side. */
public final class LeafWalk {
    private final PageSource source;
    private final long last;

    /** The path to {@link #upcoming}: the interior nodes, and the child that was taken in each. */
    private final byte[][] nodes = new byte[Node.MAX_DEPTH][];

    private final int[] children = new int[Node.MAX_DEPTH];
    private int depth;
    private int upcoming;
    private boolean ended;
    private long taken;
    private final long expected;

    public LeafWalk(PageSource source, int root, long first, long last) {
        this.source = source;
        this.last = last;
        upcoming = root;
        double leaves = 1;
        for (byte[] node = Keying.ROWID.load(source, root);
                !Node.isLeaf(node);
                node = Keying.ROWID.load(source, upcoming)) {
            if (depth == Node.MAX_DEPTH) {
                throw Keying.tooDeep(upcoming);
            }
            int child = RowCells.route(node, first);
            leaves *= leaves > 1 ? Node.count(node) + 1 : Math.max(1, RowCells.route(node, last) - child + 1);
            nodes[depth] = node;
            children[depth++] = child;
            upcoming = Node.child(node, child);
        }
        expected = (long) leaves;
        ended = first > last;
    }

    /** About how many leaves the range has. */
    public long expected() {
        return expected;
    }

    public long taken() {
        return taken;
    }

    public boolean hasMore() {
        return !ended;
    }

    /** Puts the next leaves in the run, at most that many. */
    public void take(LeafRun run, int most) {
        run.count = 0;
        while (!ended && run.count < most) {
            if (++taken > source.pageCount()) {
                throw Keying.tooDeep(upcoming);
            }
            run.pages[run.count++] = upcoming;
            advance();
        }
        run.pages[run.count] = upcoming;
    }

    private void advance() {
        int level = depth - 1;
        while (level >= 0 && children[level] == Node.count(nodes[level])) {
            level--;
        }
        ended = level < 0 || RowCells.rowid(nodes[level], children[level]) >= last;
        upcoming = level < 0 ? 0 : Node.child(nodes[level], ++children[level]);
        for (int below = level + 1; level >= 0 && below < depth; below++) {
            nodes[below] = Keying.ROWID.load(source, upcoming);
            if (Node.isLeaf(nodes[below])) {
                throw EngineException.corrupt(upcoming, "it is a leaf above the other leaves");
            }
            children[below] = 0;
            upcoming = Node.child(nodes[below], 0);
        }
    }
}
