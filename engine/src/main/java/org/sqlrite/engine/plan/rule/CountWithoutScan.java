package org.sqlrite.engine.plan.rule;

import org.sqlrite.engine.plan.tree.Block;
import org.sqlrite.engine.plan.tree.Input;
import org.sqlrite.engine.plan.tree.StatementSize;

/**
 * Counts a whole table from its page headers.
 *
 * <pre>
 * SELECT count(*) FROM t   =&gt;   COUNT t
 * </pre>
 */
final class CountWithoutScan implements Rule {
    @Override
    public void apply(Block block, StatementSize size) {
        if (block.from instanceof Input.Stored stored
                && block.where.isEmpty()
                && block.isLoneAggregate()
                && block.aggregates.get(0).is("count")
                && block.aggregates.get(0).scalars().isEmpty()) {
            block.shortcut = new Block.RowCount(stored.table());
        }
    }
}
