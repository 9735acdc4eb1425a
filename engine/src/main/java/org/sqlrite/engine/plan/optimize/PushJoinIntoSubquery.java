package org.sqlrite.engine.plan.optimize;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.plan.tree.Block;
import org.sqlrite.engine.plan.tree.Input;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.plan.tree.SortKey;
import org.sqlrite.engine.plan.tree.Source;
import org.sqlrite.engine.sql.ast.Query;

/**
 * Another form of a subquery in FROM, which runs for each row that it is joined to and makes only that row's matches.
 *
 * <pre>
 * a JOIN (SELECT k, sum(x) FROM b GROUP BY k) g ON g.k = a.k
 * a JOIN (SELECT k, sum(x) FROM b WHERE k = a.k GROUP BY k) g ON g.k = a.k
 * </pre>
 */
final class PushJoinIntoSubquery {
    private PushJoinIntoSubquery() {}

    /** The subquery, or UNION ALL, with those of the equalities that it can take; null if it can take none. */
    static Input.@Nullable Leaf of(Input.Leaf leaf, List<SearchCondition> equalities) {
        List<Block> arms = leaf.blocks();
        boolean deduplicated = leaf instanceof Input.Compound compound
                && compound.operators().stream().anyMatch(operator -> operator != Query.SetOp.UNION_ALL);
        if (arms.isEmpty()
                || deduplicated
                || !isRepeatable(leaf)
                || !arms.stream().allMatch(Block::takesFilters)) {
            return null;
        }
        List<Scalar> terms = equalities.stream()
                .filter(equality -> arms.stream().allMatch(arm -> canTake(arm, equality)))
                .map(SearchCondition::term)
                .toList();
        if (terms.isEmpty()) {
            return null;
        }
        Source source = leaf.source();
        List<Block> narrowed = arms.stream()
                .map(arm -> arm.withFilters(terms.stream()
                        .map(term -> term.replace(Set.of(source), read -> arm.outputs.get(read.column())))
                        .toList()))
                .toList();
        return leaf instanceof Input.Compound compound
                ? new Input.Compound(source, narrowed, compound.operators())
                : new Input.Derived(source, narrowed.get(0));
    }

    private static boolean canTake(Block arm, SearchCondition equality) {
        Op.Read column = equality.key().asColumn();
        Scalar output =
                column == null || column.column() >= arm.outputs.size() ? null : arm.outputs.get(column.column());
        return output != null && equality.term().cannotFail() && output.cannotFail() && arm.canFilterBy(output, false);
    }

    /** Whether its runs for single keys add up to what one whole run would give, and do nothing else. */
    private static boolean isRepeatable(Input input) {
        if (input instanceof Input.Join join) {
            return join.on().stream().allMatch(Scalar::isRepeatable)
                    && isRepeatable(join.left())
                    && isRepeatable(join.right());
        }
        return input instanceof Input.Stored
                || ((input instanceof Input.Derived || input instanceof Input.Common || input instanceof Input.Compound)
                        && input.blocks().stream().allMatch(PushJoinIntoSubquery::isRepeatable));
    }

    private static boolean isRepeatable(Block block) {
        List<Scalar> values = new ArrayList<>(block.outputs);
        values.addAll(block.where);
        values.addAll(block.having);
        values.addAll(SortKey.values(block.groupBy));
        values.addAll(SortKey.values(block.orderBy));
        block.aggregates.forEach(call -> values.addAll(call.scalars()));
        block.windows.forEach(call -> values.addAll(call.scalars()));
        return block.locked.isEmpty()
                && values.stream().allMatch(Scalar::isRepeatable)
                && (block.from == null || isRepeatable(block.from));
    }
}
