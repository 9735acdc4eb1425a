package org.sqlrite.engine.index.vector;

import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import org.sqlrite.engine.btree.RowTree;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.value.Varint;

/**
 * The {@code WITH} options of an HNSW index.
 *
 * @param m the links that a new node gets in each layer
 * @param efConstruction the candidates from which those links are chosen
 * @param efSearch the candidates that a query keeps
 */
public record GraphOptions(Metric metric, int m, int efConstruction, int efSearch) {
    /** The most candidates that a search keeps. */
    public static final int MAX_EF = 4096;

    private static final int MAX_M = 64;
    private static final int MAX_LAYER = 12;
    private static final Set<String> NAMES = Set.of("metric", "m", "ef_construction", "ef_search");

    /** Reads the options, refusing unknown names and values. */
    public static GraphOptions of(Map<String, String> options) {
        for (String name : options.keySet()) {
            if (!NAMES.contains(name)) {
                throw EngineException.invalid(
                        "unknown option " + name + " of an hnsw index: use metric, m, ef_construction or ef_search");
            }
        }
        return new GraphOptions(
                Metric.ofOption(options.getOrDefault("metric", "l2")),
                number(options, "m", 16, 2, MAX_M),
                number(options, "ef_construction", 200, 1, MAX_EF),
                number(options, "ef_search", 50, 1, MAX_EF));
    }

    private static int number(Map<String, String> options, String name, int otherwise, int least, int most) {
        String text = options.get(name);
        if (text == null) {
            return otherwise;
        }
        int value = text.matches("[0-9]{1,9}") ? Integer.parseInt(text) : -1;
        if (value < least || value > most) {
            throw EngineException.invalid(
                    "the index option " + name + " takes an integer from " + least + " to " + most + ", not " + text);
        }
        return value;
    }

    int maxLinks(int layer) {
        return layer == 0 ? 2 * m : m;
    }

    /** A node's top layer: geometric, fixed by its rowid, and low enough for the fullest cell to fit a page. */
    int topLayer(long rowid) {
        double uniform = 1 - new SplittableRandom(rowid).nextDouble();
        int fitting = RowTree.MAX_UNSPILLED_PAYLOAD / (m * Varint.MAX_BYTES + 2) - 2;
        return Math.min((int) (-StrictMath.log(uniform) / StrictMath.log(m)), Math.min(MAX_LAYER, fitting));
    }
}
