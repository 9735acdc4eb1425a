package org.sqlrite.engine.plan.optimize;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Index;
import org.sqlrite.engine.index.vector.GraphOptions;
import org.sqlrite.engine.plan.tree.Block;
import org.sqlrite.engine.plan.tree.Input;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.plan.tree.Plan;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.plan.tree.SortKey;
import org.sqlrite.engine.plan.tree.Source;

/**
 * The ways to read a table through a vector or a full-text index.
 *
 * <pre>
 * WHERE fts_match(c, q)                    =&gt;  the matches, in rowid order
 * ORDER BY bm25_score(c, q) DESC LIMIT k   =&gt;  the rows, best first
 * ORDER BY v &lt;-&gt; q LIMIT k                 =&gt;  the rows, about nearest first; the k that are kept are then sorted
 * </pre>
 *
 * The ranked ways go on for as long as they are read, so filters and joins above them need no special care.
 */
final class SearchPaths {
    private static final double MATCHING_SHARE = 0.01;
    private static final double TEXT_SEEK = 8;
    private static final double MATCHED_ROW = 3;
    private static final double RANKED_ROW = 4;
    private static final double NEAREST_ROW = 20;

    private final Input.Stored input;
    private final Source source;

    private final List<Scalar> terms;

    private final double tableRows;

    SearchPaths(Input.Stored input, double tableRows, List<Scalar> terms) {
        this.input = input;
        this.source = input.source();
        this.tableRows = tableRows;
        this.terms = terms;
    }

    /** Whether the first loop of a join gives its rows only roughly in order. */
    static boolean isApproximate(Plan plan) {
        return plan instanceof Plan.NearestScan
                || (plan instanceof Plan.Filter filter && isApproximate(filter.input()))
                || (plan instanceof Plan.Join join && (isApproximate(join.left()) || isApproximate(join.right())));
    }

    /** Every way that can be used while the {@code missing} sources have no row yet. */
    List<Access> candidates(Predicate<Source> missing, AccessPaths.Wanted wanted) {
        List<Access> found = new ArrayList<>();
        Plan.Top top = wanted.top();
        SortKey key = top != null && isOneKey(wanted) ? wanted.keys().get(0) : null;
        for (Index index : input.table().indexes()) {
            if (input.notIndexed()
                    || (input.indexedBy() != null && !input.indexedBy().equals(index))) {
                continue;
            }
            if (index.method() == Index.Method.FTS) {
                boolean ranked = key != null
                        && key.field().descending()
                        && isSearch(key.value(), Op.TextFunction.BM25_SCORE, index, missing);
                text(
                        index,
                        ranked ? requireNonNull(key).value() : null,
                        wanted.keys().size(),
                        top,
                        missing,
                        found);
            } else if (index.method() == Index.Method.HNSW && key != null && top != null) {
                nearest(index, key, wanted.keys().size(), top, missing, found);
            }
        }
        return found;
    }

    /** Whether the order is one key, or that and the rowid, by which both kinds of index settle ties. */
    private boolean isOneKey(AccessPaths.Wanted wanted) {
        List<SortKey> keys = wanted.keys();
        return keys.size() == 1
                || (keys.size() == 2
                        && keys.get(1).value().equals(source.rowid())
                        && !keys.get(1).field().descending());
    }

    private void text(
            Index index,
            @Nullable Scalar score,
            int keys,
            Plan.@Nullable Top top,
            Predicate<Source> missing,
            List<Access> found) {
        double rows = Math.max(1, tableRows * MATCHING_SHARE);
        for (Scalar term : terms) {
            if (isSearch(term, Op.TextFunction.FTS_MATCH, index, missing)) {
                boolean ranked = score != null && ranksAlike(term, score);
                Plan plan = new Plan.TextScan(source, input.table(), index, query(term), ranked ? top : null, false);
                Access.Order order = new Access.Order(index, false, ranked ? keys : 0);
                found.add(new Access(
                        () -> plan, List.of(term), TEXT_SEEK + rows * MATCHED_ROW, rows, Access.Kind.SEARCH, order));
            }
        }
        // With a match to test as well, most rows would be ranked only to be rejected.
        if (score != null && terms.stream().noneMatch(term -> term.isCall(Op.TextFunction.FTS_MATCH))) {
            Plan plan = new Plan.TextScan(source, input.table(), index, query(score), top, true);
            found.add(ranking(plan, index, keys, TEXT_SEEK + tableRows * RANKED_ROW));
        }
    }

    /** A way that gives every row, in the order of that many keys. */
    private Access ranking(Plan plan, Index index, int keys, double cost) {
        return new Access(
                () -> plan, List.of(), cost, tableRows, Access.Kind.SCAN, new Access.Order(index, false, keys));
    }

    /** Whether a match and a score have the same terms. Only prefixes change a score, so other modes may differ. */
    private static boolean ranksAlike(Scalar match, Scalar score) {
        return match.operands().equals(score.operands())
                || (match.operand(1).equals(score.operand(1)) && hasWholeTerms(match) && hasWholeTerms(score));
    }

    private static boolean hasWholeTerms(Scalar call) {
        return call.operands().size() == 2
                || (call.operand(2).op() instanceof Op.Constant mode
                        && ("all".equals(mode.object()) || "any".equals(mode.object())));
    }

    private void nearest(
            Index index, SortKey key, int keys, Plan.Top top, Predicate<Source> missing, List<Access> found) {
        Scalar distance = key.value();
        if (key.field().descending()
                || key.field().nullsFirst()
                || distance.metric() != GraphOptions.of(index.options()).metric()) {
            return;
        }
        for (int side = 0; side < 2; side++) {
            Scalar query = distance.operand(1 - side);
            if (distance.operand(side).equals(column(index)) && isKnown(query, missing)) {
                Plan plan = new Plan.NearestScan(source, input.table(), index, distance, query, top);
                found.add(ranking(plan, index, keys, tableRows * NEAREST_ROW));
            }
        }
    }

    private boolean isSearch(Scalar call, Op.TextFunction function, Index index, Predicate<Source> missing) {
        return call.op() instanceof Op.FullText bound
                && bound.function() == function
                && bound.index().equals(index)
                && call.operand(0).equals(column(index))
                && query(call).stream().allMatch(argument -> isKnown(argument, missing));
    }

    private static List<Scalar> query(Scalar call) {
        return call.operands().subList(1, call.operands().size());
    }

    private Scalar column(Index index) {
        return source.column(index.terms().get(0).column());
    }

    /** Whether the value can be had before the table is read, and will be the same when the query asks again. */
    private boolean isKnown(Scalar value, Predicate<Source> missing) {
        return isRepeatable(value)
                && value.reads().stream().noneMatch(read -> read.source() == source || missing.test(read.source()));
    }

    private static boolean isRepeatable(Scalar value) {
        return !value.contains(op -> Scalar.isVolatile(op)
                || (op instanceof Op.Nested nested && !isPlain(nested.query().block())));
    }

    /** Whether a subquery only picks values from one table, as in {@code (SELECT v FROM t WHERE id = ?)}. */
    private static boolean isPlain(Block block) {
        return (block.from == null || block.from instanceof Input.Stored)
                && !block.isAggregate()
                && block.windows.isEmpty()
                && Stream.of(block.offset, block.limit).allMatch(count -> count == null || count.isConstant())
                && Stream.of(block.outputs, block.where, SortKey.values(block.orderBy))
                        .flatMap(List::stream)
                        .allMatch(SearchPaths::isRepeatable);
    }
}
