package org.sqlrite.engine.index.text;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.pager.PageSource;

/**
 * The matches of a query, best first and equals by rowid, found a batch at a time with MaxScore (Turtle and Flood, 1995).
 *
 * <pre>
 * terms by the most they can add:   the  of | river  quartz
 *                                   optional | essential
 * </pre>
 *
 * Once a batch is full, its worst score is a threshold. The weakest terms, which together cannot reach it, become
 * optional: only the rows of the other terms are candidates, and the optional lists are probed just while a candidate
 * can still get in.
 */
public final class Ranking {
    private static final int LARGEST_BATCH = 65_536;
    private static final int GROWTH = 8;

    /** Bounds are summed in another order than scores, so they may round differently. */
    private static final double SLACK = 1 - 1e-9;

    private static final Comparator<Hit> BEST_FIRST =
            (a, b) -> a.score != b.score ? Double.compare(b.score, a.score) : Long.compare(a.rowid, b.rowid);

    private final PageSource pages;
    private final int root;
    private final Bm25 bm25;
    private final Runnable tick;

    /** The terms, weakest first, and for each count of them the sum of their bounds. */
    private final int[] order;

    private final double[] weakest;
    private List<Hit> batch = List.of();
    private int batchSize;
    private int position;
    private boolean exhausted;
    private Hit current = new Hit(0, Double.POSITIVE_INFINITY);

    private record Hit(long rowid, double score) {}

    /** {@code expected} is how many rows will probably be read. */
    public Ranking(PageSource pages, int root, TextQuery query, long expected, Runnable tick) {
        this.pages = pages;
        this.root = root;
        this.tick = tick;
        bm25 = new Bm25(pages, root, query, tick);
        batchSize = (int) Math.max(1, Math.min(expected, LARGEST_BATCH));
        order = IntStream.range(0, query.terms.length)
                .boxed()
                .sorted(Comparator.comparingDouble(term -> bm25.bounds[term]))
                .mapToInt(Integer::intValue)
                .toArray();
        weakest = new double[order.length + 1];
        for (int i = 0; i < order.length; i++) {
            weakest[i + 1] = weakest[i] + bm25.bounds[order[i]];
        }
    }

    public boolean next() {
        if (position == batch.size() && !exhausted) {
            batch = new Pass().run();
            position = 0;
            exhausted = batch.size() < batchSize;
            batchSize = Math.min(LARGEST_BATCH, batchSize * GROWTH);
        }
        if (position == batch.size()) {
            return false;
        }
        current = batch.get(position++);
        return true;
    }

    public long rowid() {
        return current.rowid;
    }

    /** One walk along the lists, for the best hits that come after the current one. */
    private final class Pass {
        private final Postings[] lists = new Postings[order.length];
        private final int[] frequencies = new int[order.length];
        private final PriorityQueue<Hit> best = new PriorityQueue<>(BEST_FIRST.reversed());
        private double threshold;
        private int optional;

        List<Hit> run() {
            Arrays.setAll(lists, i -> Postings.of(pages, root, bm25.query, order[i], tick));
            // If every term is needed, the rows of the strongest are the only candidates.
            optional = bm25.query.all ? Math.max(0, lists.length - 1) : 0;
            for (Postings lead = lead(Long.MIN_VALUE); lead != null; ) {
                tick.run();
                long done = lead.rowid;
                consider(done, lead.length);
                int last = lists.length - 1;
                if (optional == last && lead == lists[last]) {
                    done = lead.skipBelow(bm25, (threshold - weakest[last]) / bm25.weights[order[last]]);
                }
                lead = done == Long.MAX_VALUE ? null : lead(done + 1);
            }
            List<Hit> hits = new ArrayList<>(best);
            hits.sort(BEST_FIRST);
            return hits;
        }

        /** The essential list with the first row at or after the target. */
        private @Nullable Postings lead(long target) {
            Postings first = null;
            for (int i = optional; i < lists.length; i++) {
                if (lists[i].advance(target) && (first == null || lists[i].rowid < first.rowid)) {
                    first = lists[i];
                }
            }
            return first;
        }

        private void consider(long rowid, int length) {
            double sum = 0;
            for (int i = lists.length - 1; i >= 0; i--) {
                if (sum + weakest[i + 1] < threshold) {
                    return;
                }
                boolean present = lists[i].advance(rowid) && lists[i].rowid == rowid;
                if (!present && bm25.query.all) {
                    return;
                }
                frequencies[order[i]] = present ? lists[i].frequency : 0;
                sum += present ? bm25.weights[order[i]] * bm25.saturation(lists[i].frequency, length) : 0;
            }
            if (sum >= threshold) {
                offer(new Hit(rowid, bm25.score(frequencies, length)));
            }
        }

        private void offer(Hit hit) {
            if (BEST_FIRST.compare(hit, current) <= 0) {
                return;
            }
            best.add(hit);
            if (best.size() > batchSize) {
                best.remove();
            }
            threshold = best.size() == batchSize ? best.element().score * SLACK : 0;
            while (optional < lists.length && weakest[optional + 1] < threshold) {
                optional++;
            }
        }
    }
}
