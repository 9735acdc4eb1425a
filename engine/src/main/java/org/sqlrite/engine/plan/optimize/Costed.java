package org.sqlrite.engine.plan.optimize;

import java.util.function.Supplier;
import org.sqlrite.engine.plan.tree.Plan;

/**
 * A plan that has been priced but not built.
 *
 * @param setup paid once
 * @param cost paid each time it is run
 * @param rows given each time it is run
 */
record Costed(Supplier<Plan> plan, double setup, double cost, double rows) {
    double total(double runs) {
        return setup + runs * cost;
    }
}
