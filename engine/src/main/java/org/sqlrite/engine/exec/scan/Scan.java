package org.sqlrite.engine.exec.scan;

import org.sqlrite.engine.exec.Operator;

/** A loop over stored rows, which can be told to give up after so many, whether or not they passed its filter. */
public abstract class Scan extends Operator {
    private long allowance = Long.MAX_VALUE;

    Scan() {}

    public final void allow(long rows) {
        allowance = rows;
    }

    /** Whether it ended only because it was allowed no more. */
    public final boolean isCutShort() {
        return allowance < 0;
    }

    /** Counts a row, and says whether it may be read. */
    final boolean mayRead() {
        return --allowance >= 0;
    }
}
