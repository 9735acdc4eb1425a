package org.sqlrite.engine.plan.optimize;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A partial join order: its last step, and the totals so far over all runs.
 *
 * @param outermost whether the item is the outer loop, over a hash table of the rows of the steps before it
 * @param placed the bits of its items
 * @param tests the terms that are tested at this step
 * @param waiting the costly terms that are left for a later step
 */
record JoinPath(
        @Nullable JoinPath before,
        JoinItem item,
        Access access,
        boolean outermost,
        long placed,
        Tests tests,
        List<JoinTerm> waiting,
        Lead lead,
        double setup,
        double cost,
        double rows) {

    /**
     * The terms of one step, in the order they are tested. Those that the access enforces are among the cheap ones.
     *
     * @param runs how often the step's loop starts
     * @param rows how many rows reach the costly terms
     */
    record Tests(List<JoinTerm> cheap, List<JoinTerm> costly, double runs, double rows) {}

    /**
     * The outermost loop, which gives the rows their order.
     *
     * @param sorted how many of the goal's keys the rows are in the order of
     * @param read the share of its rows that is read before a limit is reached
     * @param single whether every step so far gives at most one row
     */
    record Lead(JoinItem item, boolean byRowid, int sorted, double read, boolean single) {
        Lead followedBy(Access access) {
            return single && access.kind() != Access.Kind.LOOKUP ? new Lead(item, byRowid, sorted, read, false) : this;
        }
    }

    double total() {
        return setup + cost;
    }
}
