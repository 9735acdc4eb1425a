package org.sqlrite.engine.plan.rule;

import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.plan.tree.AggregateCall;
import org.sqlrite.engine.plan.tree.Block;
import org.sqlrite.engine.plan.tree.Input;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.plan.tree.Scalar;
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
        if (block.from == null || !block.isLoneAggregate()) {
            return;
        }
        AggregateCall call = block.aggregates.get(0);
        if (call.choosesRow()
                && call.filter() == null
                && call.arguments().get(0).isMovable()
                && (block.from instanceof Input.Stored
                        || (block.from instanceof Input.Join
                                && isIndexed(call.arguments().get(0))))) {
            KeyField order = new KeyField(call.collation(), call.is("max"), call.is("min"));
            block.shortcut =
                    new Block.FirstRow(new SortKey(call.arguments().get(0).bare(), order));
        }
    }

    /** A join is worth planning for the order only if it may be had. */
    private static boolean isIndexed(Scalar value) {
        if (!(value.op() instanceof Op.Read read)) {
            return false;
        }
        Table table = read.source().table();
        return table != null
                && (read.column() == read.source().width()
                        || table.indexes().stream()
                                .anyMatch(index -> index.columns().contains(read.column())));
    }
}
