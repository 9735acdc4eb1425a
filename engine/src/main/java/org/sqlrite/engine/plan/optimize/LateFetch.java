package org.sqlrite.engine.plan.optimize;

import java.util.Set;
import org.sqlrite.engine.catalog.Index;
import org.sqlrite.engine.plan.tree.Block;
import org.sqlrite.engine.plan.tree.Input;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.plan.tree.Plan;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.plan.tree.Source;

/** Keeps a block of one table from fetching rows that it can count, order or skip by an index alone. */
final class LateFetch {
    private LateFetch() {}

    /** Whether an index holds all that is needed to pick a page of rows, and the page needs more. */
    static boolean suits(Block block, Input.Stored stored) {
        if (block.orderBy.isEmpty()
                || block.orderBy.get(0).value().equals(stored.source().rowid())
                || block.isAggregate()
                || block.distinct
                || !block.windows.isEmpty()
                || !block.locked.isEmpty()
                || !block.orderBy.stream().allMatch(key -> key.value().isMovable())
                || block.outputs.stream().anyMatch(output -> output.contains(Scalar::isVolatile))) {
            return false;
        }
        Set<Op.Read> picking = picking(block, stored).reads();
        Set<Op.Read> shown = block.outputReads();
        return stored.table().indexes().stream()
                .anyMatch(index -> picking.stream().allMatch(read -> isInIndex(read, stored.source(), index))
                        && !AccessPaths.covers(index, stored.source(), shown));
    }

    private static boolean isInIndex(Op.Read read, Source source, Index index) {
        return read.source() != source
                || (index.method() == Index.Method.ORDERED
                        && (read.column() == source.width() || index.columns().contains(read.column())));
    }

    /** The block that gives the rowids of this one's rows. */
    static Block picking(Block block, Input.Stored stored) {
        Block keys = new Block();
        keys.from = stored;
        keys.where.addAll(block.where);
        keys.orderBy.addAll(block.orderBy);
        keys.limit = block.limit;
        keys.offset = block.offset;
        keys.addOutput(stored.source().rowid(), "rowid");
        return keys;
    }

    /**
     * Leaves the table alone where an index lacks only columns by which it orders or searches the rows itself. A key does
     * not give back a DECIMAL's scale, or the case of a NOCASE text.
     *
     * @param rows the block's rows, of which nothing but its select list will be evaluated
     */
    static Plan avoided(Block block, Plan rows) {
        Plan access = rows instanceof Plan.Filter filter ? filter.input() : rows;
        if (!(access instanceof Plan.IndexScan scan) || scan.covering()) {
            return rows;
        }
        Set<Op.Read> reads = block.outputReads();
        if (rows instanceof Plan.Filter filter) {
            filter.condition().collectReads(reads);
        }
        if (!AccessPaths.covers(scan.index(), scan.source(), reads)) {
            return rows;
        }
        return rows instanceof Plan.Filter filter
                ? new Plan.Filter(scan.covered(), filter.condition())
                : scan.covered();
    }
}
