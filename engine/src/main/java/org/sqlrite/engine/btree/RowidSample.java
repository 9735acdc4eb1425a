package org.sqlrite.engine.btree;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import org.sqlrite.engine.pager.PageSource;

/**
 * Rowids drawn at random from a table's tree. The draw is the same each time for the same tree.
 *
 * @param rowids distinct, and in no order
 * @param whole whether they are all that the tree has
 */
public record RowidSample(List<Long> rowids, boolean whole) {
    /** A longer row would cost more to read than it tells. */
    private static final int LONGEST_ROW = 16 * 1024;

    /** Up to {@code count} rowids. */
    public static RowidSample draw(PageSource pages, int root, int count) {
        List<Integer> subtrees = subtrees(pages, root, count);
        Set<Long> rowids = new LinkedHashSet<>();
        if (subtrees.size() < count && addAll(pages, subtrees, count, rowids)) {
            return new RowidSample(List.copyOf(rowids), true);
        }
        rowids.clear();
        SplittableRandom random = new SplittableRandom(count);
        for (int i = 0; i < count; i++) {
            int page = subtrees.get(random.nextInt(subtrees.size()));
            byte[] node = Keying.ROWID.load(pages, page);
            for (int depth = 0; !Node.isLeaf(node); depth++) {
                if (depth == Node.MAX_DEPTH) {
                    throw Keying.tooDeep(page);
                }
                node = Keying.ROWID.load(pages, Node.child(node, random.nextInt(Node.count(node) + 1)));
            }
            if (Node.count(node) > 0) {
                add(pages, node, random.nextInt(Node.count(node)), rowids);
            }
        }
        return new RowidSample(List.copyOf(rowids), false);
    }

    /**
     * The highest level that has that many nodes, or else the leaves. A draw from the root would be lopsided: of a root's
     * two children, the last may hold a handful of rows.
     */
    private static List<Integer> subtrees(PageSource pages, int root, int count) {
        List<Integer> level = List.of(root);
        for (int depth = 0; level.size() < count; depth++) {
            if (depth == Node.MAX_DEPTH) {
                throw Keying.tooDeep(root);
            }
            List<Integer> below = new ArrayList<>();
            for (int page : level) {
                byte[] node = Keying.ROWID.load(pages, page);
                if (Node.isLeaf(node)) {
                    return level;
                }
                for (int child = 0; child <= Node.count(node); child++) {
                    below.add(Node.child(node, child));
                }
            }
            level = below;
        }
        return level;
    }

    /** Adds every row of the leaves, or gives up and returns false if there are more than {@code count}. */
    private static boolean addAll(PageSource pages, List<Integer> leaves, int count, Set<Long> rowids) {
        for (int page : leaves) {
            byte[] leaf = Keying.ROWID.load(pages, page);
            if (!Node.isLeaf(leaf) || rowids.size() + Node.count(leaf) > count) {
                return false;
            }
            for (int cell = 0; cell < Node.count(leaf); cell++) {
                if (!add(pages, leaf, cell, rowids)) {
                    return false;
                }
            }
        }
        return true;
    }

    private static boolean add(PageSource pages, byte[] leaf, int cell, Set<Long> rowids) {
        int chain = RowCells.chainAt(leaf, Node.leafCell(leaf, cell));
        boolean small = chain < 0 || Overflow.length(pages, leaf, chain) <= LONGEST_ROW;
        if (small) {
            rowids.add(RowCells.rowid(leaf, cell));
        }
        return small;
    }
}
