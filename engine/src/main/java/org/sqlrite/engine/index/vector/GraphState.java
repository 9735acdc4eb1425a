package org.sqlrite.engine.index.vector;

import java.util.concurrent.ThreadLocalRandom;

/**
 * The first entry of a graph's companion tree. An empty graph has none.
 *
 * @param stamp names this version of the graph; see {@link GraphCache}
 * @param entry where searches start: the lowest rowid on the top layer
 */
record GraphState(long stamp, long nodes, long entry) {
    static final GraphState EMPTY = new GraphState(0, 0, 0);

    static GraphState fresh(long nodes, long entry) {
        return nodes == 0
                ? EMPTY
                : new GraphState(ThreadLocalRandom.current().nextLong() | Long.MIN_VALUE, nodes, entry);
    }
}
