package org.sqlrite.engine.index.text;

import org.sqlrite.engine.pager.PageSource;
import org.sqlrite.engine.value.Value;

/** The Okapi BM25 scores of one query, with the statistics that one version of an index has for its terms. */
public final class Bm25 {
    private static final double K1 = 1.5;
    private static final double B = 0.75;

    final TextQuery query;

    /** For each term: its inverse document frequency times its repeats, and the most that it adds to a score. */
    final double[] weights;

    final double[] bounds;

    private final double perToken;

    public Bm25(PageSource pages, int root, TextQuery query, Runnable tick) {
        this.query = query;
        Totals totals = Totals.read(pages, root);
        perToken = totals.tokens() == 0 ? 0 : K1 * B * totals.documents() / totals.tokens();
        weights = new double[query.terms.length];
        bounds = new double[weights.length];
        for (int i = 0; i < weights.length; i++) {
            Postings.Summary summary = Postings.of(pages, root, query, i, tick).summarize(this);
            double rarity = (totals.documents() - summary.rows() + 0.5) / (summary.rows() + 0.5);
            weights[i] = query.repeats[i] * StrictMath.log(1 + rarity);
            bounds[i] = weights[i] * summary.bound();
        }
    }

    /** The score of a text, which is exactly what ranking from the index gives its row. */
    public double score(Value text) {
        query.count(text);
        return score(query.frequencies, query.length);
    }

    double score(int[] frequencies, int length) {
        double sum = 0;
        for (int i = 0; i < weights.length; i++) {
            if (frequencies[i] > 0) {
                sum += weights[i] * saturation(frequencies[i], length);
            }
        }
        return sum;
    }

    /** The part of a term's score that depends on the document. It rises with frequency and falls with length. */
    double saturation(int frequency, int length) {
        return frequency * (K1 + 1) / (frequency + K1 * (1 - B) + perToken * length);
    }
}
