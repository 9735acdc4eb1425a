package org.sqlrite.engine.plan.optimize;

/** The price of each kind of work, in units of one row scanned. */
final class Costs {
    static final double SORTED_ROW = 8;
    static final double GROUPED_ROW = 1;
    static final double COMPARED_ROW = 0.1;
    /** A row that a join passes on. */
    static final double JOINED_ROW = 1;

    static final double HASH_SETUP = 20;
    /** Starting a subquery, apart from what it reads. */
    static final double SUBQUERY_RUN = 3;
    /** A row found by its rowid on the page of the one before, or the next. */
    static final double NEAR_ROW = 2;

    /** A hash table of more rows than this may not fit its memory. */
    private static final double ROWS_IN_MEMORY = 300_000;
    /** A table of more rows than this may not fit the page cache. */
    private static final double ROWS_IN_CACHE = 1_500_000;

    private static final double UNCACHED_PAGE = 40;
    private static final double SPILLED_ROW = 20;

    private Costs() {}

    /** Finding a row by its rowid, anywhere in a table of that many. */
    static double rowidSeek(double rows) {
        return 4 + 1.2 * doublings(rows / 256) + UNCACHED_PAGE * shareBeyond(ROWS_IN_CACHE, rows);
    }

    /** Finding a key anywhere in an index of that many. */
    static double indexSeek(double rows) {
        return 6 + doublings(rows / 256) + UNCACHED_PAGE / 2 * shareBeyond(ROWS_IN_CACHE, rows);
    }

    /** Building a hash table of that many rows. */
    static double hashTable(double rows) {
        return HASH_SETUP + rows * (2 + hashProbe(rows));
    }

    /** One look-up in a hash table of that many rows, which is slower once it outgrows the processor's caches. */
    static double hashProbe(double rows) {
        return 1 + 0.4 * doublings(rows / 4096) + SPILLED_ROW * shareBeyond(ROWS_IN_MEMORY, rows);
    }

    /** Grouping rows in a hash table, and then sorting the groups. */
    static double hashGroups(double rows, double groups) {
        return rows * hashProbe(groups) + groups * SORTED_ROW;
    }

    private static double doublings(double ratio) {
        return ratio <= 1 ? 0 : Math.log(ratio) / Math.log(2);
    }

    private static double shareBeyond(double capacity, double rows) {
        return rows <= capacity ? 0 : 1 - capacity / rows;
    }
}
