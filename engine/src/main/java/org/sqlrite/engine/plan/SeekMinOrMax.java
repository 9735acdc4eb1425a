package org.sqlrite.engine.plan;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.value.KeyField;

/**
 * Reads one row for a lone min or max, where an index or the rowid gives the values in order.
 *
 * <pre>
 * SELECT max(a) FROM t   =&gt;   SELECT max(a) FROM (SELECT a FROM t WHERE a IS NOT NULL ORDER BY a DESC LIMIT 1)
 * </pre>
 */
final class SeekMinOrMax {
    private static final double UNSORTED_ROW = 0.1;

    private SeekMinOrMax() {}

    /** The aggregate's input, or null where the rule does not apply. */
    static @Nullable Plan apply(
            BlockPlanner planner, Block block, List<Scalar> where, Set<Op.Read> reads, double runs) {
        if (!(block.from instanceof Input.Stored stored) || !block.groupBy.isEmpty() || block.aggregates.size() != 1) {
            return null;
        }
        AggregateCall call = block.aggregates.get(0);
        if (!call.choosesRow()
                || call.filter() != null
                || !call.arguments().get(0).isMovable()) {
            return null;
        }
        Scalar value = call.arguments().get(0).bare();
        List<Scalar> terms = new ArrayList<>(where);
        terms.add(Scalar.not(Scalar.predicate(Op.Simple.IS_NULL, value)));
        SortKey key = new SortKey(value, new KeyField(call.collation(), call.is("max"), call.is("min")));
        JoinPlanner.Result rows = new JoinPlanner(planner, stored, terms, reads)
                .plan(new JoinPlanner.Goal(List.of(key), UNSORTED_ROW, 1, runs));
        return rows.ordered() ? new Plan.Limit(rows.plan(), Scalar.constant(1L), null) : null;
    }
}
