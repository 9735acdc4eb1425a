package org.sqlrite.engine.index.text;

import java.nio.charset.StandardCharsets;
import org.sqlrite.engine.pager.PageSource;

/** A forward-only cursor over the rows that have one term of a query. */
abstract class Postings {
    long rowid;
    int frequency;
    int length;

    /** Goes to the first row at or after {@code target}, staying put if it is there. False if there is none. */
    abstract boolean advance(long target);

    /** Counts the rows and bounds their scores. The cursor must not be used before or after. */
    abstract Summary summarize(Bm25 bm25);

    /** The last of the next rows whose {@link Bm25#saturation} is surely below {@code least}, or else the current. */
    long skipBelow(Bm25 bm25, double least) {
        return rowid;
    }

    /** How many rows have the term, and a bound on its saturation in any of them. */
    record Summary(long rows, double bound) {}

    static Postings of(PageSource pages, int root, TextQuery query, int term, Runnable tick) {
        byte[] bytes = query.terms[term].getBytes(StandardCharsets.UTF_8);
        return query.prefix ? new PrefixPostings(pages, root, bytes, tick) : new TermPostings(pages, root, bytes);
    }
}
