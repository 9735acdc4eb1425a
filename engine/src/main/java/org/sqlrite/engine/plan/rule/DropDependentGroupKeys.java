package org.sqlrite.engine.plan.rule;

import org.sqlrite.engine.plan.tree.Block;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.plan.tree.SortKey;
import org.sqlrite.engine.plan.tree.StatementSize;

/**
 * Does not group by a column after the rowid of its table, which already decides it. The groups and their order stay.
 *
 * <pre>
 * GROUP BY c.id, c.name, c.address, o.day   =&gt;   GROUP BY c.id, o.day
 * </pre>
 */
final class DropDependentGroupKeys implements Rule {
    @Override
    public void apply(Block block, StatementSize size) {
        // The keys that give ORDER BY its order stay, or the groups would be sorted again.
        int ordering = 0;
        while (ordering < Math.min(block.groupBy.size(), block.orderBy.size())
                && block.groupBy.get(ordering).groupsLike(block.orderBy.get(ordering))) {
            ordering++;
        }
        for (int i = block.groupBy.size() - 1; i >= ordering; i--) {
            if (block.groupBy.get(i).value().op() instanceof Op.Read read
                    && read.source().table() != null
                    && SortKey.values(block.groupBy.subList(0, i))
                            .contains(read.source().rowid())) {
                block.groupBy.remove(i);
            }
        }
    }
}
