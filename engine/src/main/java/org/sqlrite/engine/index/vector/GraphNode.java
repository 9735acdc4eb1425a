package org.sqlrite.engine.index.vector;

import org.sqlrite.engine.btree.RowCursor;
import org.sqlrite.engine.index.VarintReader;
import org.sqlrite.engine.value.ByteBuilder;
import org.sqlrite.engine.value.Varint;

/**
 * A row in the graph. It never changes, so threads and versions share it. Its cell is the top layer, then for each
 * layer from 0 a count and the rowids, all as varints.
 */
final class GraphNode {
    static final long[] NO_LINKS = {};

    private static final int MOST_LINKS = 256;
    private static final int MOST_LAYERS = 64;

    final long rowid;
    final float[] vector;
    final long[][] layers;

    GraphNode(long rowid, float[] vector, long[][] layers) {
        this.rowid = rowid;
        this.vector = vector;
        this.layers = layers;
    }

    long[] links(int layer) {
        return layer < layers.length ? layers[layer] : NO_LINKS;
    }

    GraphNode withLinks(int layer, long[] links) {
        long[][] changed = layers.clone();
        changed[layer] = links;
        return new GraphNode(rowid, vector, changed);
    }

    static boolean contains(long[] links, long rowid) {
        for (long link : links) {
            if (link == rowid) {
                return true;
            }
        }
        return false;
    }

    static void encode(long[][] layers, ByteBuilder out) {
        out.putVarint(layers.length - 1);
        for (long[] links : layers) {
            out.putVarint(links.length);
            for (long link : links) {
                out.putVarint(Varint.zigzag(link));
            }
        }
    }

    /** The links in the cursor's cell. */
    static long[][] decode(RowCursor cell) {
        VarintReader in = new VarintReader().open(cell.buffer(), cell.offset(), cell.limit(), cell.page());
        long[][] layers = new long[in.atMost(MOST_LAYERS) + 1][];
        for (int layer = 0; layer < layers.length; layer++) {
            long[] links = new long[in.atMost(MOST_LINKS)];
            for (int i = 0; i < links.length; i++) {
                links[i] = Varint.unzigzag(in.next());
            }
            layers[layer] = links;
        }
        return layers;
    }
}
