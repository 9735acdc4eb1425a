package org.sqlrite.engine.plan.optimize;

/** The price of each kind of work, in units of one row scanned. They are ratios of measured times. */
final class Costs {
    static final double SORTED_ROW = 8;
    static final double GROUPED_ROW = 1;
    static final double GROUPED_IN_ORDER = 0.3;
    static final double COMPARED_ROW = 0.1;
    /** A row that a hash join passes on. */
    static final double JOINED_ROW = 1.5;

    static final double HASH_SETUP = 20;
    /** Starting a subquery, apart from what it reads. */
    static final double SUBQUERY_RUN = 3;
    /** A row found by its rowid on the page of the one before, or the next. */
    static final double NEAR_ROW = 2.5;

    /** A hash table of up to this many rows stays in the processor's caches. */
    private static final double HOT_ROWS = 4096;
    /** One of more rows than this may not fit its memory. */
    private static final double ROWS_IN_MEMORY = 400_000;

    private static final double SPILLED_ROW = 20;

    private Costs() {}

    /** Building a hash table of that many rows. */
    static double hashTable(double rows) {
        return HASH_SETUP + rows * (4 + 2 * hashProbe(rows));
    }

    /** One look-up in a hash table of that many rows. */
    static double hashProbe(double rows) {
        double spilled = rows <= ROWS_IN_MEMORY ? 0 : 1 - ROWS_IN_MEMORY / rows;
        return 0.4 + 0.25 * doublings(rows / HOT_ROWS) + SPILLED_ROW * spilled;
    }

    /** Grouping rows in a hash table, and then sorting the groups. */
    static double hashGroups(double rows, double groups) {
        return rows * hashProbe(groups) + groups * SORTED_ROW / 2;
    }

    static double doublings(double ratio) {
        return ratio <= 1 ? 0 : Math.log(ratio) / Math.log(2);
    }
}
