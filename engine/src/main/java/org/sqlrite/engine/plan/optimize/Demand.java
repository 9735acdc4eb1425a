package org.sqlrite.engine.plan.optimize;

/**
 * How the rows of a block will be used.
 *
 * @param runs how often it will run: 1, or for a correlated block a power of 8, so that like demands share a plan
 * @param limit how many rows will be read each time
 * @param seesOrder whether the order of the rows shows in the answer, though no ORDER BY fixes it
 * @param counted whether another choice depends on the number of rows
 */
record Demand(double runs, double limit, boolean seesOrder, boolean counted) {
    static final double ALL = Double.POSITIVE_INFINITY;
    /** A correlated block is never planned for fewer runs: if there are more than were thought, a scan in each is ruinous. */
    static final double FEW_RUNS = 8;
    /** How often a block is assumed to run when nothing tells. */
    static final double SOME_RUNS = 64;

    static final Demand RESULT = new Demand(1, ALL, true, false);

    private static final double MOST_RUNS = 1 << 24;

    /** The runs to plan a correlated block for. */
    static double rounded(double runs) {
        double rounded = FEW_RUNS;
        while (rounded * Math.sqrt(FEW_RUNS) < runs && rounded < MOST_RUNS) {
            rounded *= FEW_RUNS;
        }
        return rounded;
    }
}
