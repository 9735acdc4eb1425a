package org.sqlrite.engine.plan.rule;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.sqlrite.engine.plan.tree.Block;
import org.sqlrite.engine.plan.tree.Input;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.plan.tree.Source;
import org.sqlrite.engine.plan.tree.StatementSize;
import org.sqlrite.engine.sql.ast.From;
import org.sqlrite.engine.sql.ast.Query;

/**
 * Copies a condition on the result of a subquery that was not merged into the subquery, where an index may serve it.
 *
 * <pre>
 * SELECT * FROM (SELECT a, sum(b) FROM t GROUP BY a) WHERE a = 1   =&gt;   ... FROM t WHERE a = 1 GROUP BY a ...
 * </pre>
 */
final class PushFilterIntoSubquery implements Rule {
    private static final int LARGEST = 200;

    @Override
    public void apply(Block block, StatementSize size) {
        if (block.from != null && hasSubquery(block.from)) {
            push(block.where, block.from, size, block.pushedDown);
        }
    }

    private static boolean hasSubquery(Input input) {
        return input instanceof Input.Join join
                ? hasSubquery(join.left()) || hasSubquery(join.right())
                : !input.blocks().isEmpty();
    }

    /** @param terms the conditions that each of the input's rows must pass */
    private static void push(List<Scalar> terms, Input input, StatementSize size, List<Scalar> pushed) {
        if (input instanceof Input.Join join) {
            boolean inner = join.kind() == From.JoinKind.INNER || join.kind() == From.JoinKind.CROSS;
            List<Scalar> both =
                    inner ? Stream.concat(terms.stream(), join.on().stream()).toList() : List.of();
            push(join.kind() == From.JoinKind.LEFT ? terms : both, join.left(), size, pushed);
            push(join.kind() == From.JoinKind.LEFT ? join.on() : both, join.right(), size, pushed);
            return;
        }
        if (input.blocks().isEmpty()) {
            return;
        }
        Source result = ((Input.Leaf) input).source();
        boolean deduplicated = input instanceof Input.Compound compound
                && compound.operators().stream().anyMatch(operator -> operator != Query.SetOp.UNION_ALL);
        if (!(input instanceof Input.Recursive)
                && (!deduplicated || result.columns().stream().allMatch(Scalar::keepsEqualValuesAlike))) {
            input.blocks().forEach(block -> pushed.addAll(copy(terms, result, block, deduplicated, size)));
        }
    }

    /**
     * Gives the block those of the terms that it can take, rewritten over its own columns, and returns which.
     *
     * @param deduplicated whether a set operator around the block will treat equal rows as one
     */
    private static List<Scalar> copy(
            List<Scalar> terms, Source result, Block block, boolean deduplicated, StatementSize size) {
        List<Scalar> taken = new ArrayList<>();
        for (Scalar term : block.takesFilters() ? terms : List.<Scalar>of()) {
            if (canTake(block, term, result, deduplicated)) {
                block.where.add(size.reuse(term.replace(Set.of(result), read -> block.outputs.get(read.column()))));
                taken.add(term);
            }
        }
        return taken;
    }

    /** Whether a block that takes filters is given this term over its {@code result}. */
    static boolean canTake(Block block, Scalar term, Source result, boolean deduplicated) {
        Set<Op.Read> reads = term.reads();
        return term.isMovable()
                && term.size() <= LARGEST
                && !reads.isEmpty()
                && reads.stream()
                        .allMatch(read -> read.source() == result
                                && canFilter(block, block.outputs.get(read.column()), deduplicated));
    }

    private static boolean canFilter(Block block, Scalar output, boolean deduplicated) {
        return output.size() <= LARGEST && block.canFilterBy(output, deduplicated);
    }
}
