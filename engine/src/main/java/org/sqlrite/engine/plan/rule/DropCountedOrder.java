package org.sqlrite.engine.plan.rule;

import org.sqlrite.engine.plan.tree.Block;
import org.sqlrite.engine.plan.tree.Input;
import org.sqlrite.engine.plan.tree.StatementSize;

/**
 * Does not order a subquery whose rows are only counted, so that it may also be merged.
 *
 * <pre>
 * SELECT count(*) FROM (SELECT a FROM t ORDER BY b)   =&gt;   SELECT count(*) FROM (SELECT a FROM t)
 * </pre>
 */
final class DropCountedOrder implements Rule {
    @Override
    public void apply(Block block, StatementSize size) {
        if (block.from instanceof Input.Derived derived
                && block.isLoneAggregate()
                && block.aggregates.get(0).is("count")
                && derived.block().takesFilters()
                && derived.block().locked.isEmpty()
                && derived.block().orderBy.stream().allMatch(key -> key.value().isRepeatable())) {
            derived.block().orderBy.clear();
        }
    }
}
