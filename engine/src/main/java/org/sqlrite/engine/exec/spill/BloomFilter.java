package org.sqlrite.engine.exec.spill;

/** Tells at the cost of one word that most keys are not in a set. Each key sets three bits of its word. */
final class BloomFilter {
    /** With so many, about one stranger in a hundred passes. */
    static final int BYTES_PER_KEY = 2;

    private final long[] words;

    BloomFilter(long bytes) {
        words = new long[(int) (bytes / Long.BYTES) + 1];
    }

    void add(long hash) {
        words[word(hash)] |= bits(hash);
    }

    boolean mayHave(long hash) {
        long bits = bits(hash);
        return (words[word(hash)] & bits) == bits;
    }

    private int word(long hash) {
        return (int) ((hash >>> Integer.SIZE) * words.length >>> Integer.SIZE);
    }

    private static long bits(long hash) {
        return 1L << (hash >>> 14) | 1L << (hash >>> 20) | 1L << (hash >>> 26);
    }
}
