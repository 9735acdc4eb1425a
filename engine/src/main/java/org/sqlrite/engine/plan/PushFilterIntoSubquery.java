package org.sqlrite.engine.plan;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.sqlrite.engine.value.Collation;
import org.sqlrite.engine.value.SqlType;

/**
 * Copies a condition on the result of a subquery that was not merged into the subquery, where an index may serve it.
 *
 * <pre>
 * SELECT * FROM (SELECT a, sum(b) FROM t GROUP BY a) WHERE a = 1   =&gt;   ... FROM t WHERE a = 1 GROUP BY a ...
 * </pre>
 */
final class PushFilterIntoSubquery {
    private static final int LARGEST = 200;

    private PushFilterIntoSubquery() {}

    /**
     * Those of the terms that the block can take, rewritten over its own columns.
     *
     * @param deduplicated whether a set operator around the block will treat equal rows as one
     */
    static List<Scalar> apply(List<Scalar> terms, Source result, Block block, boolean deduplicated) {
        List<Scalar> pushed = new ArrayList<>();
        for (Scalar term : block.isLimited() ? List.<Scalar>of() : terms) {
            Set<Op.Read> reads = term.reads();
            if (term.isMovable()
                    && term.size() <= LARGEST
                    && !reads.isEmpty()
                    && reads.stream()
                            .allMatch(read -> read.source() == result
                                    && canFilter(block, block.outputs.get(read.column()), deduplicated))) {
                pushed.add(term.replace(result, block.outputs::get));
            }
        }
        return pushed;
    }

    /** Whether dropping rows by this output before the block groups them drops whole groups and nothing else. */
    private static boolean canFilter(Block block, Scalar output, boolean deduplicated) {
        if (!output.isMovable() || output.size() > LARGEST) {
            return false;
        }
        SortKey key = SortKey.ascending(output);
        boolean groups = deduplicated || block.isAggregate() || block.distinct || !block.windows.isEmpty();
        return (!groups || keepsEqualValuesAlike(output))
                && (!block.isAggregate() || block.groupBy.stream().anyMatch(key::groupsLike))
                && block.windows.stream()
                        .allMatch(call -> call.partitionBy().stream().anyMatch(key::groupsLike));
    }

    /** False where a condition could tell apart two values of one group, such as 'a' and 'A', or 1 and 1.0. */
    static boolean keepsEqualValuesAlike(Scalar output) {
        SqlType type = output.type().kind();
        return output.collationOrBinary() == Collation.BINARY
                && (type.isText() || (type == SqlType.INTEGER && output.op() instanceof Op.Read));
    }
}
