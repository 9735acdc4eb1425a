package org.sqlrite.engine.index.vector;

import org.jspecify.annotations.Nullable;

/**
 * The decoded nodes of one version of a graph: a hash table of fixed size, kept as a tree so that versions share all
 * that they do not change.
 *
 * <pre>
 * version 1   root --+-- branch --+-- leaf of 64 nodes
 *                    |            +-- leaf  &lt;-------+
 * version 2   root --+-- branch' -------------------+-- leaf'
 * </pre>
 *
 * A writer copies the path to a row before it changes that row. So the versions that share a leaf agree on every row
 * that hashes there, and any of them may fill or evict its slots, without a lock: a lost race only costs a reload.
 */
final class NodeTable {
    private static final int BITS = 6;
    private static final int FAN = 1 << BITS;
    private static final int PROBES = 8;

    /** The same object for all the versions that descend from one empty table. */
    final Object lineage;

    private final int slotBits;
    private final @Nullable GraphNode[] @Nullable [] @Nullable [] root;

    NodeTable(int slotBits) {
        this(new Object(), slotBits, new GraphNode[Math.max(1, (1 << slotBits) >> 2 * BITS)][][]);
    }

    private NodeTable(Object lineage, int slotBits, @Nullable GraphNode[] @Nullable [] @Nullable [] root) {
        this.lineage = lineage;
        this.slotBits = slotBits;
        this.root = root;
    }

    /** The size of table for at most that many nodes. */
    static int slotBits(long nodes) {
        return Math.max(BITS, Math.min(22, 63 - Long.numberOfLeadingZeros(Math.max(1, nodes))));
    }

    int slots() {
        return 1 << slotBits;
    }

    /** A version that can be changed without effect on this one. */
    NodeTable fork() {
        return new NodeTable(lineage, slotBits, root.clone());
    }

    /** Consecutive rowids get consecutive slots, and so never collide. */
    private int slot(long rowid) {
        return (int) (rowid + ((rowid >>> slotBits) * 0x9E3779B97F4A7C15L >>> 40)) & (slots() - 1);
    }

    @Nullable
    GraphNode get(long rowid) {
        int slot = slot(rowid);
        GraphNode[][] branch = root[slot >>> 2 * BITS];
        GraphNode[] leaf = branch == null ? null : branch[(slot >>> BITS) & (FAN - 1)];
        for (int i = 0; leaf != null && i < PROBES; i++) {
            GraphNode node = leaf[(slot + i) & (FAN - 1)];
            if (node != null && node.rowid == rowid) {
                return node;
            }
        }
        return null;
    }

    /** Remembers a node that was read from this version's pages. */
    void fill(GraphNode node) {
        int slot = slot(node.rowid);
        GraphNode[][] branch = root[slot >>> 2 * BITS];
        if (branch == null) {
            branch = new GraphNode[FAN][];
            root[slot >>> 2 * BITS] = branch;
        }
        GraphNode[] leaf = branch[(slot >>> BITS) & (FAN - 1)];
        if (leaf == null) {
            leaf = new GraphNode[FAN];
            branch[(slot >>> BITS) & (FAN - 1)] = leaf;
        }
        int probe = 0;
        while (probe < PROBES && leaf[(slot + probe) & (FAN - 1)] != null) {
            probe++;
        }
        leaf[(slot + probe % PROBES) & (FAN - 1)] = node;
    }

    /** Forgets a row that this version is about to change, and stops sharing its leaf. */
    void detach(long rowid) {
        int slot = slot(rowid);
        GraphNode[][] shared = root[slot >>> 2 * BITS];
        GraphNode[][] branch = shared == null ? new GraphNode[FAN][] : shared.clone();
        GraphNode[] old = branch[(slot >>> BITS) & (FAN - 1)];
        GraphNode[] leaf = old == null ? new GraphNode[FAN] : old.clone();
        for (int i = 0; i < PROBES; i++) {
            GraphNode node = leaf[(slot + i) & (FAN - 1)];
            if (node != null && node.rowid == rowid) {
                leaf[(slot + i) & (FAN - 1)] = null;
            }
        }
        branch[(slot >>> BITS) & (FAN - 1)] = leaf;
        root[slot >>> 2 * BITS] = branch;
    }
}
