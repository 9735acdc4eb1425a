package org.sqlrite.engine.plan;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Relation;

/**
 * Puts the tables of a view or FROM subquery that only joins, filters and projects straight into the outer query, so
 * that their indexes serve the outer conditions and joins.
 *
 * <pre>
 * SELECT b FROM (SELECT a, b FROM t WHERE b &gt; 0) WHERE a = 1   =&gt;   SELECT b FROM t WHERE b &gt; 0 AND a = 1
 * </pre>
 */
final class MergeSimpleSubquery {
    private static final int LARGEST_OUTPUT = 30;
    private static final int MOST_TABLES = 8;

    private MergeSimpleSubquery() {}

    /** The merged form, or null where the subquery must run on its own. */
    static FromBinder.@Nullable Part apply(
            Block block, List<Field> fields, String alias, @Nullable Relation origin, boolean outerJoins) {
        if (block.from == null
                || block.isAggregate()
                || block.distinct
                || block.isLimited()
                || !block.windows.isEmpty()
                || !block.orderBy.isEmpty()
                || block.from.leaves().size() > MOST_TABLES) {
            return null;
        }
        List<Source> sources = block.from.sources();
        List<Scope.Binding> bindings = new ArrayList<>();
        for (Scalar output : block.outputs) {
            // Only a column of its own turns NULL when an outer join pads the row, or marks an aggregate as ours.
            boolean ownColumn = output.op() instanceof Op.Read read && sources.contains(read.source());
            boolean computed = !outerJoins
                    && output.isMovable()
                    && output.size() <= LARGEST_OUTPUT
                    && output.explicitCollation() == null
                    && !output.contains(op -> op instanceof Op.Call)
                    && output.reads().stream().allMatch(read -> sources.contains(read.source()))
                    && !output.isConstant();
            if (!ownColumn && !computed) {
                return null;
            }
            Scalar value = ownColumn ? output : new Scalar(Op.Simple.AS_COLUMN, List.of(output), output.type());
            bindings.add(
                    new Scope.Binding(alias, fields.get(bindings.size()).name(), value, Scope.Reach.ANYHOW, origin));
        }
        return new FromBinder.Part(block.from, bindings, block.where);
    }
}
