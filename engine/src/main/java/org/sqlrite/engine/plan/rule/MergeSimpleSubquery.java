package org.sqlrite.engine.plan.rule;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.Limits;
import org.sqlrite.engine.plan.tree.Block;
import org.sqlrite.engine.plan.tree.Input;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.plan.tree.Source;
import org.sqlrite.engine.plan.tree.StatementSize;
import org.sqlrite.engine.sql.ast.From;

/**
 * Puts the tables of a view, a FROM subquery or a WITH table with one use straight into the outer query, if it only joins,
 * filters and projects, so that their indexes serve the outer conditions and joins.
 *
 * <pre>
 * SELECT b FROM (SELECT a, b FROM t WHERE b &gt; 0) WHERE a = 1   =&gt;   SELECT b FROM t WHERE b &gt; 0 AND a = 1
 * </pre>
 */
final class MergeSimpleSubquery implements Rule {
    private static final int LARGEST_OUTPUT = 30;
    private static final int MOST_TABLES = 8;

    @Override
    public void apply(Block block, StatementSize size) {
        Input from = block.from;
        if (from == null || from.leaves().stream().allMatch(leaf -> simpleQuery(leaf) == null)) {
            return;
        }
        Map<Source, List<Scalar>> merged = new HashMap<>();
        Set<Op.Read> reads = block.reads();
        int tables = from.leaves().size();
        for (Input.Leaf leaf : from.leaves()) {
            Block query = simpleQuery(leaf);
            if (query != null) {
                apply(query, size);
                int inner = requireNonNull(query.from).leaves().size();
                IntPredicate used = column -> reads.contains(new Op.Read(leaf.source(), column));
                List<Scalar> columns = columns(query, used, hasOuterJoin(from));
                if (columns != null && inner <= MOST_TABLES && tables + inner - 1 <= Limits.JOINED_TABLES) {
                    merged.put(leaf.source(), columns);
                    tables += inner - 1;
                    block.locked.addAll(query.locked);
                    block.waiting = query.locked.isEmpty() ? block.waiting : query.waiting;
                }
            }
        }
        if (!merged.isEmpty()) {
            List<Scalar> filters = new ArrayList<>();
            block.from = open(from, merged.keySet(), filters);
            block.where.addAll(0, filters);
            Function<Op.Read, Scalar> inner =
                    read -> size.reuse(requireNonNull(merged.get(read.source())).get(read.column()));
            block.replace(merged.keySet(), value -> value.replace(merged.keySet(), inner));
        }
    }

    /** The leaf's query, if it is of the kind that can be merged. */
    private static @Nullable Block simpleQuery(Input.Leaf leaf) {
        Block query = leaf instanceof Input.Derived derived
                ? derived.block()
                : leaf instanceof Input.Common common && common.body().mergeable && common.body().shared == null
                        ? common.body().block
                        : null;
        return query != null && isSimple(query) ? query : null;
    }

    private static boolean isSimple(Block block) {
        return block.from != null
                && !block.isAggregate()
                && !block.distinct
                && block.distinctOn.isEmpty()
                && !block.isLimited()
                && block.windows.isEmpty()
                && block.orderBy.isEmpty();
    }

    private static boolean hasOuterJoin(Input input) {
        return input instanceof Input.Join join
                && ((join.kind() != From.JoinKind.INNER && join.kind() != From.JoinKind.CROSS)
                        || hasOuterJoin(join.left())
                        || hasOuterJoin(join.right()));
    }

    /** What is to stand for each of the subquery's columns, or null if one must be computed by the subquery itself. */
    private static @Nullable List<Scalar> columns(Block block, IntPredicate used, boolean outerJoins) {
        List<Source> sources = requireNonNull(block.from).sources();
        List<Scalar> columns = new ArrayList<>();
        for (Scalar output : block.outputs) {
            if (!used.test(columns.size()) && output.isRepeatable()) {
                columns.add(Scalar.NULL);
                continue;
            }
            // Only a column of its own turns NULL when an outer join pads the row.
            boolean ownColumn = output.op() instanceof Op.Read read && sources.contains(read.source());
            boolean computed = !outerJoins
                    && output.isMovable()
                    && output.size() <= LARGEST_OUTPUT
                    && output.explicitCollation() == null
                    && (output.cannotFail() || !output.contains(op -> op instanceof Op.Call))
                    && sources.containsAll(output.sources())
                    && !output.isConstant();
            if (!ownColumn && !computed) {
                return null;
            }
            columns.add(ownColumn ? output : new Scalar(Op.Simple.AS_COLUMN, List.of(output), output.type()));
        }
        return columns;
    }

    /** The input with the tables of each merged subquery in its place. Their conditions are added to {@code filters}. */
    private static Input open(Input input, Set<Source> merged, List<Scalar> filters) {
        if (input instanceof Input.Join join) {
            boolean full = join.kind() == From.JoinKind.FULL;
            Input left = full ? padded(join.left(), merged) : open(join.left(), merged, filters);
            Input right = full || join.kind() == From.JoinKind.LEFT
                    ? padded(join.right(), merged)
                    : open(join.right(), merged, filters);
            return new Input.Join(join.kind(), left, right, join.on());
        } else if (merged.contains(((Input.Leaf) input).source())) {
            Block query = input.blocks().get(0);
            filters.addAll(query.where);
            return requireNonNull(query.from);
        }
        return input;
    }

    /** The conditions of a side that may be padded with NULLs must be tested before the join. */
    private static Input padded(Input side, Set<Source> merged) {
        List<Scalar> filters = new ArrayList<>();
        Input opened = open(side, merged, filters);
        opened.sources().forEach(Source::markNullExtended);
        Input oneRow = new Input.Current(new Source("", List.of(), null));
        return filters.isEmpty() ? opened : new Input.Join(From.JoinKind.INNER, opened, oneRow, filters);
    }
}
