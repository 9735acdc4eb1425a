package org.sqlrite.engine.plan;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Counts a whole table from its page headers.
 *
 * <pre>
 * SELECT count(*) FROM t   =&gt;   COUNT t
 * </pre>
 */
final class CountWithoutScan {
    private CountWithoutScan() {}

    static @Nullable Plan apply(Block block, List<Scalar> where) {
        if (!(block.from instanceof Input.Stored stored)
                || !where.isEmpty()
                || !block.groupBy.isEmpty()
                || block.aggregates.size() != 1) {
            return null;
        }
        AggregateCall call = block.aggregates.get(0);
        return call.is("count") && call.scalars().isEmpty() ? new Plan.CountRows(stored.table(), block.group) : null;
    }
}
