package org.sqlrite.engine.index.vector;

import java.lang.ref.SoftReference;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * The decoded nodes of a database's graphs, within a budget.
 *
 * <p>Every change to a graph writes a new random stamp in its pages, and nodes are found only by that stamp. Whatever
 * restores or copies pages, be it a snapshot, a rollback, a fork or VACUUM, thereby picks the matching nodes, and
 * nothing ever has to be invalidated.
 */
public final class GraphCache {
    private static final int VERSIONS = 32;
    private static final int HEAP_SHARES = 4;
    private static final int NODE_OVERHEAD = 96;

    private final long budget;

    /** By stamp, least recently used first. */
    private final Map<Long, Version> versions = new LinkedHashMap<>(VERSIONS, 0.75f, true);

    /**
     * @param bytes the most that the table can hold
     * @param changed the bytes of vectors that its lineage has added so far, by which versions differ in size
     * @param writer tells the transaction that made it from others; 0 if it was only read
     */
    private record Version(
            SoftReference<NodeTable> table, Object lineage, long bytes, long changed, int writer, long parent) {}

    /** With a budget of a quarter of the heap, which the collector may take back. */
    public GraphCache() {
        this(Runtime.getRuntime().maxMemory() / HEAP_SHARES);
    }

    GraphCache(long budget) {
        this.budget = budget;
    }

    public synchronized void clear() {
        versions.clear();
    }

    static long nodeBytes(int dimension, GraphOptions options) {
        return NODE_OVERHEAD + (long) dimension * Float.BYTES + (long) options.maxLinks(0) * Long.BYTES;
    }

    /** The table for a version of a graph; an empty one if that version is not known. */
    synchronized NodeTable open(GraphState state, long nodeBytes) {
        Version known = versions.get(state.stamp());
        NodeTable table = known == null ? null : known.table.get();
        if (table == null) {
            table = new NodeTable(NodeTable.slotBits(budget / nodeBytes));
            add(state, new Version(new SoftReference<>(table), table.lineage, bytes(state, table, nodeBytes), 0, 0, 0));
        }
        return table;
    }

    /**
     * Adds the version that a writer made from {@code parent}. Of a transaction's own versions only two stay: the newest,
     * and the one to which a failed statement most often returns.
     */
    synchronized void publish(int writer, GraphState parent, GraphState state, NodeTable table, long nodeBytes) {
        Version before = versions.get(parent.stamp());
        Version older = before == null ? null : versions.get(before.parent);
        if (before != null && older != null && older.writer == writer) {
            versions.remove(before.parent);
        }
        long changed = before == null ? 0 : before.changed + nodeBytes;
        long bytes = bytes(state, table, nodeBytes);
        add(state, new Version(new SoftReference<>(table), table.lineage, bytes, changed, writer, parent.stamp()));
    }

    private static long bytes(GraphState state, NodeTable table, long nodeBytes) {
        return Math.min(state.nodes(), table.slots()) * nodeBytes;
    }

    private void add(GraphState state, Version version) {
        // All empty graphs have one stamp, and no nodes to share.
        if (state.nodes() == 0) {
            return;
        }
        versions.put(state.stamp(), version);
        while (versions.size() > VERSIONS || (versions.size() > 1 && held() > budget)) {
            versions.remove(versions.keySet().iterator().next());
        }
    }

    /** An estimate: for each lineage its largest version, plus what its versions have replaced, or else their sum. */
    private long held() {
        Map<Object, long[]> lineages = new IdentityHashMap<>();
        for (Version version : versions.values()) {
            long[] totals = lineages.computeIfAbsent(version.lineage, key -> new long[] {0, 0, Long.MAX_VALUE, 0});
            totals[0] += version.bytes;
            totals[1] = Math.max(totals[1], version.bytes);
            totals[2] = Math.min(totals[2], version.changed);
            totals[3] = Math.max(totals[3], version.changed);
        }
        long sum = 0;
        for (long[] totals : lineages.values()) {
            sum += Math.min(totals[0], totals[1] + totals[3] - totals[2]);
        }
        return sum;
    }
}
