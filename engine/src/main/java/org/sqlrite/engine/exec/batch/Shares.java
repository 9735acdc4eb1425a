package org.sqlrite.engine.exec.batch;

/** The work of one run of a pipeline, in pieces for lanes to take in order. */
interface Shares {
    /** Gives the lane the next share, of at most that many units, and says whether another is ready. */
    boolean deal(Lane lane, int size);

    /** Makes more ready, or returns false at the end. That may take long, so only the statement's own thread does it. */
    boolean refill();

    /** The units that have been dealt. */
    long dealt();

    /** About how many are known to be left. */
    long left();
}
