package org.sqlrite.engine.plan.rule;

import java.util.ArrayList;
import java.util.List;
import org.sqlrite.engine.plan.tree.Block;
import org.sqlrite.engine.plan.tree.Input;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.plan.tree.SortKey;
import org.sqlrite.engine.plan.tree.Source;
import org.sqlrite.engine.plan.tree.StatementSize;
import org.sqlrite.engine.sql.ast.Query;

/**
 * Takes from a subquery that was not merged, or from each arm of a UNION ALL, only the rows that could be among the first,
 * so that an index may give them.
 *
 * <pre>
 * SELECT a FROM t UNION ALL SELECT b FROM u ORDER BY 1 LIMIT 5
 * (SELECT a FROM t ORDER BY a LIMIT 5) UNION ALL (SELECT b FROM u ORDER BY b LIMIT 5) ORDER BY 1 LIMIT 5
 * </pre>
 */
final class PushLimitIntoSubquery implements Rule {
    @Override
    public void apply(Block block, StatementSize size) {
        if (!keepsFirstRows(block) || !(block.from instanceof Input.Leaf leaf) || !appendsItsBlocks(leaf)) {
            return;
        }
        Source result = leaf.source();
        if (!block.orderBy.stream()
                .allMatch(key -> key.value().op() instanceof Op.Read read && read.source() == result)) {
            return;
        }
        for (Block inner : leaf.blocks()) {
            List<SortKey> order = new ArrayList<>();
            for (SortKey key : block.orderBy) {
                order.add(new SortKey(
                        inner.outputs.get(((Op.Read) key.value().op()).column()).bare(), key.field()));
            }
            // Its own order settles ties.
            order.addAll(inner.orderBy);
            if (canStopEarly(inner, order)
                    && block.where.stream()
                            .allMatch(term -> PushFilterIntoSubquery.canTake(inner, term, result, false))) {
                inner.orderBy.clear();
                inner.orderBy.addAll(order);
                inner.limit = block.limit;
                inner.offset = block.offset;
                inner.keepsSkipped = true;
            }
        }
    }

    private static boolean keepsFirstRows(Block block) {
        return block.limit != null
                && block.limit.isConstant()
                && (block.offset == null || block.offset.isConstant())
                && !block.isAggregate()
                && block.windows.isEmpty()
                && !block.distinct
                && block.distinctOn.isEmpty();
    }

    private static boolean appendsItsBlocks(Input.Leaf leaf) {
        return leaf instanceof Input.Compound compound
                ? compound.operators().stream().allMatch(operator -> operator == Query.SetOp.UNION_ALL)
                : leaf instanceof Input.Derived || leaf instanceof Input.Common;
    }

    /** The keys must be columns or constants, since a limit would make an order by distance an approximate search. */
    private static boolean canStopEarly(Block block, List<SortKey> order) {
        return block.takesFilters()
                && block.locked.isEmpty()
                && block.waiting != Query.Waiting.SKIP_LOCKED
                && block.outputs.stream().allMatch(Scalar::isRepeatable)
                && !order.isEmpty()
                && order.stream()
                        .allMatch(key ->
                                key.value().asColumn() != null || key.value().isConstant());
    }
}
