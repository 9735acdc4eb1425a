package org.sqlrite.engine.index.vector;

import java.util.Arrays;

/** A best-first walk of a graph, with buffers that serve one search after another. */
public final class GraphSearch {
    private static final int FLOATS_PER_LINE = 16;
    private static final int FIRST = 64;

    /** Stored only so that the compiler keeps the loads that warm the processor's cache. */
    float prefetched;

    private final RowidSet visited = new RowidSet();
    private final float[] ranks = new float[4];

    /** The nodes that have entered the pool, and after them those about to be measured. */
    private GraphNode[] met = new GraphNode[FIRST];

    private int metCount;

    /** The nearest so far, in order: 32 bits that sort as the rank, a position in {@link #met}, and an "expanded" bit. */
    private long[] pool = new long[FIRST];

    private int size;

    /** The rowids of up to {@code ef} rows near the query, nearest first, and equals by rowid. */
    public long[] nearest(Graph graph, float[] query, int ef) {
        try {
            GraphState state = graph.refresh();
            if (state.nodes() == 0) {
                return GraphNode.NO_LINKS;
            }
            float[] prepared = graph.options.metric().prepare(query);
            walk(graph, prepared, descend(graph, prepared, graph.node(state.entry()), 0), 0, ef);
            long[] rowids = new long[size];
            for (int start = 0, i = 0; i < size; i++) {
                rowids[i] = node(i).rowid;
                if (i + 1 == size || rank(i + 1) != rank(i)) {
                    Arrays.sort(rowids, start, i + 1);
                    start = i + 1;
                }
            }
            return rowids;
        } finally {
            graph.release();
            release();
        }
    }

    /** Lets go of the nodes that were met. */
    void release() {
        Arrays.fill(met, null);
    }

    /** Walks greedily through the layers above {@code layer}, and returns where to start in that one. */
    GraphNode descend(Graph graph, float[] query, GraphNode entry, int layer) {
        GraphNode nearest = entry;
        for (int above = entry.layers.length - 1; above > layer; above--) {
            walk(graph, query, nearest, above, 1);
            nearest = node(0);
        }
        return nearest;
    }

    /** Fills the pool with the {@code ef} nearest nodes that can be found in one layer. */
    void walk(Graph graph, float[] query, GraphNode start, int layer, int ef) {
        Metric metric = graph.options.metric();
        pool = pool.length > ef ? pool : new long[ef + 1];
        visited.clear();
        visited.add(start.rowid);
        size = 0;
        metCount = 0;
        // Every node is ranked by the same loop, so that equal vectors get equal ranks.
        metric.rankFour(query, start.vector, start.vector, start.vector, start.vector, ranks);
        offer(start, ranks[0], ef);
        for (int next = 0; next < size; ) {
            if ((pool[next] & 1) != 0) {
                next++;
                continue;
            }
            pool[next] |= 1;
            int first = metCount;
            int end = gather(graph, node(next).links(layer));
            for (int i = first; i < end; i += ranks.length) {
                metric.rankFour(
                        query, vector(i, end), vector(i + 1, end), vector(i + 2, end), vector(i + 3, end), ranks);
                for (int j = i; j < Math.min(end, i + ranks.length); j++) {
                    next = Math.min(next, offer(met[j], ranks[j - i], ef));
                }
            }
        }
    }

    /** A group of four that is not full repeats its last vector. */
    private float[] vector(int position, int end) {
        return met[Math.min(position, end - 1)].vector;
    }

    /** Finds all the unvisited nodes before any is measured, so that their cache misses overlap. */
    private int gather(Graph graph, long[] links) {
        if (met.length < metCount + links.length) {
            met = Arrays.copyOf(met, 2 * (metCount + links.length));
        }
        int end = metCount;
        for (long link : links) {
            if (visited.add(link)) {
                met[end++] = graph.node(link);
            }
        }
        float sum = 0;
        for (int i = metCount; i < end; i++) {
            float[] vector = met[i].vector;
            sum += vector[0] + vector[Math.min(FLOATS_PER_LINE, vector.length - 1)];
        }
        prefetched = sum;
        return end;
    }

    /** Returns the position that the node takes in the pool, which is {@code ef} if it is too far. */
    private int offer(GraphNode node, float rank, int ef) {
        long entry = (long) flipNegative(Float.floatToIntBits(rank)) << Integer.SIZE | (long) metCount << 1;
        if (size == ef && entry > pool[size - 1]) {
            return ef;
        }
        met[metCount++] = node;
        int position = ~Arrays.binarySearch(pool, 0, size, entry);
        System.arraycopy(pool, position, pool, position + 1, size - position);
        pool[position] = entry;
        size = Math.min(ef, size + 1);
        return position;
    }

    /** Turns a float's bits into an int that sorts the same way, and back. */
    private static int flipNegative(int bits) {
        return bits ^ (bits >> 31 & Integer.MAX_VALUE);
    }

    int size() {
        return size;
    }

    GraphNode node(int position) {
        return met[(int) pool[position] >>> 1];
    }

    float rank(int position) {
        return Float.intBitsToFloat(flipNegative((int) (pool[position] >> Integer.SIZE)));
    }
}
