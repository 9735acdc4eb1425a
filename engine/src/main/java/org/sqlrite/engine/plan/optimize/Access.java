package org.sqlrite.engine.plan.optimize;

import java.util.List;
import java.util.function.Supplier;
import org.sqlrite.engine.plan.tree.Plan;
import org.sqlrite.engine.plan.tree.Scalar;

/**
 * One way to read a source, with its estimated cost in units of one row scanned.
 *
 * @param plan builds the plan; only the chosen way is built
 * @param enforced the terms that its rows are sure to satisfy
 * @param setup paid once
 * @param cost paid each time it is run
 * @param rows given each time it is run
 * @param ordered whether the rows come in the wanted order
 */
record Access(Supplier<Plan> plan, List<Scalar> enforced, double setup, double cost, double rows, boolean ordered) {
    /** The total cost of running it that many times. */
    double total(double runs) {
        return setup + runs * cost;
    }
}
