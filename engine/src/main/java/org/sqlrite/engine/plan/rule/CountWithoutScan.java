package org.sqlrite.engine.plan.rule;

import java.util.List;
import org.sqlrite.engine.plan.tree.AggregateCall;
import org.sqlrite.engine.plan.tree.Block;
import org.sqlrite.engine.plan.tree.Input;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.plan.tree.Source;
import org.sqlrite.engine.plan.tree.StatementSize;

/**
 * Counts a whole table from its page headers.
 *
 * <pre>
 * SELECT count(*) FROM t    =&gt;   COUNT t
 * SELECT count(id) FROM t   =&gt;   COUNT t, if id is the rowid
 * </pre>
 */
final class CountWithoutScan implements Rule {
    @Override
    public void apply(Block block, StatementSize size) {
        if (block.from instanceof Input.Stored stored
                && block.where.isEmpty()
                && block.isLoneAggregate()
                && countsEveryRow(block.aggregates.get(0), stored.source())) {
            block.shortcut = new Block.RowCount(stored.table());
        }
    }

    private static boolean countsEveryRow(AggregateCall call, Source source) {
        List<Scalar> read = call.scalars();
        return call.is("count") && call.filter() == null && (read.isEmpty() || read.equals(List.of(source.rowid())));
    }
}
