package org.sqlrite.engine.plan.rule;

import org.sqlrite.engine.plan.tree.Block;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.plan.tree.SortKey;
import org.sqlrite.engine.plan.tree.StatementSize;

/**
 * Makes rows with equal scores come by rowid, so that their order does not depend on the way they are read.
 *
 * <pre>
 * ORDER BY bm25_score(c, q) DESC   =&gt;   ORDER BY bm25_score(c, q) DESC, rowid
 * </pre>
 */
final class BreakScoreTies implements Rule {
    @Override
    public void apply(Block block, StatementSize size) {
        if (block.orderBy.size() == 1
                && !block.isAggregate()
                && !block.distinct
                && block.orderBy.get(0).value().isCall(Op.TextFunction.BM25_SCORE)
                && block.orderBy.get(0).value().operand(0).op() instanceof Op.Read read
                && read.source().table() != null
                && block.sources().contains(read.source())) {
            block.orderBy.add(SortKey.ascending(read.source().rowid()));
        }
    }
}
