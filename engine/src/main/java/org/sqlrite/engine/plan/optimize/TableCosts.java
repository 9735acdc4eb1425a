package org.sqlrite.engine.plan.optimize;

/**
 * The price of reading one table, in the units of {@link Costs}.
 *
 * @param scannedRow the next row of a scan
 * @param rowidSeek a row anywhere in the table
 * @param indexSeek a key anywhere in one of its indexes
 */
record TableCosts(double scannedRow, double rowidSeek, double indexSeek) {
    /** For a table that is not measured. They favour an index, which cannot be far wrong as the table grows. */
    static final TableCosts ASSUMED = new TableCosts(1, 4, 6);

    /** A table of up to this many rows stays in the processor's caches. */
    private static final double HOT_ROWS = 16_000;
    /** Reading one page from the file, and reading a row's share of many. */
    private static final double PAGE_READ = 80;

    private static final double STREAMED_ROW = 1;

    /** @param uncached the share of its pages that must come from the file */
    static TableCosts of(double rows, double uncached) {
        double cold = Costs.doublings(Math.min(rows / HOT_ROWS, 64));
        return new TableCosts(
                1 + STREAMED_ROW * uncached,
                5 + 3 * cold + PAGE_READ * uncached,
                7 + 2 * cold + PAGE_READ / 2 * uncached);
    }

    /** Reading rows in rowid order, which at worst passes once over each page. */
    double inRowidOrder(double rows, double tableRows) {
        return Math.min(rows * rowidSeek, rowidSeek + rows * Costs.NEAR_ROW + tableRows * scannedRow * 0.75);
    }
}
