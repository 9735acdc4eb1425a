package org.sqlrite.engine.plan.optimize;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.plan.tree.Plan;
import org.sqlrite.engine.plan.tree.SortKey;

/**
 * What a block will do with its joined rows.
 *
 * @param order the order in which they would need no sort, or no hash table to group them
 * @param top the query's LIMIT, if its rows may come from a ranked search
 */
record Goal(List<SortKey> order, Use use, Plan.@Nullable Top top, Demand demand) {
    /** What is done to rows that do not come in order. */
    enum Use {
        SORT,
        /** As SORT, but rows in the order of the leading keys need only their ties sorted. */
        SORT_TIES,
        GROUP,
        /** They are compared, to find a minimum or a maximum. */
        COMPARE
    }

    static Goal unordered(Demand demand) {
        return new Goal(List.of(), Use.SORT, null, demand);
    }

    double runs() {
        return demand.runs();
    }

    double limit() {
        return demand.limit();
    }

    /** Whether rows in the order of that many keys are in order. */
    boolean isMetBy(int sorted) {
        return sorted > 0 && sorted == order.size();
    }

    /** The cost for each row that does not come in order. */
    double rowCost() {
        return order.isEmpty()
                ? 0
                : switch (use) {
                    case SORT, SORT_TIES -> Costs.SORTED_ROW;
                    case GROUP -> Costs.GROUPED_ROW;
                    case COMPARE -> Costs.COMPARED_ROW;
                };
    }
}
