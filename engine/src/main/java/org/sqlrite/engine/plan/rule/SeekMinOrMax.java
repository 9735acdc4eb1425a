package org.sqlrite.engine.plan.rule;

import org.sqlrite.engine.plan.tree.AggregateCall;
import org.sqlrite.engine.plan.tree.Block;
import org.sqlrite.engine.plan.tree.Input;
import org.sqlrite.engine.plan.tree.SortKey;
import org.sqlrite.engine.plan.tree.StatementSize;
import org.sqlrite.engine.value.KeyField;

/**
 * Reads one row for a lone min or max, where an index or the rowid gives the values in order.
 *
 * <pre>
 * SELECT max(a) FROM t   =&gt;   SELECT max(a) FROM (SELECT a FROM t WHERE a IS NOT NULL ORDER BY a DESC LIMIT 1)
 * </pre>
 */
final class SeekMinOrMax implements Rule {
    @Override
    public void apply(Block block, StatementSize size) {
        if (!(block.from instanceof Input.Stored) || !block.isLoneAggregate()) {
            return;
        }
        AggregateCall call = block.aggregates.get(0);
        if (call.choosesRow()
                && call.filter() == null
                && call.arguments().get(0).isMovable()) {
            KeyField order = new KeyField(call.collation(), call.is("max"), call.is("min"));
            block.shortcut =
                    new Block.FirstRow(new SortKey(call.arguments().get(0).bare(), order));
        }
    }
}
