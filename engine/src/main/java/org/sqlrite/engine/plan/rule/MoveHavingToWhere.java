package org.sqlrite.engine.plan.rule;

import java.util.List;
import java.util.Set;
import org.sqlrite.engine.plan.tree.Block;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.plan.tree.StatementSize;

/**
 * Tests a condition on the keys of groups before the rows are grouped, where an index may serve it.
 *
 * <pre>
 * GROUP BY a HAVING a = 1 AND count(*) &gt; 2   =&gt;   WHERE a = 1 GROUP BY a HAVING count(*) &gt; 2
 * </pre>
 */
final class MoveHavingToWhere implements Rule {
    @Override
    public void apply(Block block, StatementSize size) {
        for (Scalar term : List.copyOf(block.having)) {
            Set<Op.Read> reads = term.reads();
            if (term.cannotFail()
                    && !reads.isEmpty()
                    && reads.stream()
                            .allMatch(read -> block.canFilterBy(read.source().column(read.column()), false))) {
                block.having.remove(term);
                block.where.add(term);
            }
        }
    }
}
