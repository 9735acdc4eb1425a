package org.sqlrite.engine.plan;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.error.Limits;
import org.sqlrite.engine.sql.Query;
import org.sqlrite.engine.value.DataType;

/** Plans the stages of a block in SQL's order: join, group, window, project, distinct, sort, limit. */
final class BlockPlanner {
    /** How often a correlated subquery is assumed to run. */
    static final double CORRELATED_RUNS = 100;
    /** The size assumed for a table that is read alone, so that its plan stays good however it grows. */
    private static final double LARGE_TABLE = 1_000_000;

    private static final double SORTED_ROW = 8;
    private static final double HASHED_ROW = 1;
    private static final double UNKNOWN_LIMIT = 100;

    private final Binder binder;
    private final Map<Table, Long> sizes = new IdentityHashMap<>();

    BlockPlanner(Binder binder) {
        this.binder = binder;
    }

    Binder binder() {
        return binder;
    }

    /** The table sizes on which a join order was based. */
    Map<Table, Long> sizes() {
        return sizes;
    }

    double rows(Table table, boolean measure) {
        return measure
                ? Planned.planningSize(sizes.computeIfAbsent(table, binder.environment.statistics()::rows))
                : LARGE_TABLE;
    }

    /** Plans every subquery that the binder has met. */
    void planSubqueries() {
        for (int i = 0; i < binder.subqueries.size(); i++) {
            Subquery query = binder.subqueries.get(i);
            double runs = query.outerReads().isEmpty() ? 1 : CORRELATED_RUNS;
            query.setPlan(plan(query.block(), query.result(), List.of(), runs));
        }
    }

    /** The block's rows, with the extra conditions, in the columns of {@code target}. */
    Plan plan(Block block, Source target, List<Scalar> extra, double runs) {
        SearchPaths.breakTies(block);
        List<Scalar> where = new ArrayList<>(block.where);
        where.addAll(extra);
        extra.forEach(binder::reuse);
        Set<Op.Read> reads = block.reads();
        extra.forEach(term -> term.collectReads(reads));
        Plan.Top top = top(block);
        JoinPlanner.Result rows;
        if (block.isAggregate()) {
            rows = aggregate(block, where, reads, runs);
        } else {
            List<SortKey> order = block.windows.isEmpty() ? block.orderBy : List.of();
            rows = join(block, where, reads, new JoinPlanner.Goal(order, SORTED_ROW, expectedRows(block), runs, top));
        }
        Plan plan = new Plan.Project(windows(block, rows.plan()), block.outputs, target);
        if (block.distinct) {
            plan = new Plan.Distinct(plan, SortKey.ascending(asWritten(block, target)));
        }
        boolean ordered = rows.ordered() && block.windows.isEmpty();
        if (top != null && SearchPaths.isApproximate(rows.plan())) {
            plan = new Plan.Head(plan, top);
            ordered = false;
        }
        if (!block.orderBy.isEmpty() && !ordered) {
            List<Scalar> outputs = block.outputs.stream().map(Scalar::bare).toList();
            List<SortKey> keys = new ArrayList<>();
            for (SortKey key : block.orderBy) {
                int position = outputs.indexOf(key.value());
                keys.add(position < 0 ? key : new SortKey(target.column(position), key.field()));
            }
            // The sort evaluates the counts too, so they must be sure to come out the same twice.
            boolean topN = Stream.of(block.limit, block.offset).allMatch(count -> count == null || count.isConstant());
            plan = new Plan.Sort(plan, keys, allColumns(target), topN ? block.limit : null, topN ? block.offset : null);
        }
        return block.isLimited() ? new Plan.Limit(plan, block.limit, block.offset) : plan;
    }

    /** The target's columns, each with the collation of the output that fills it. */
    private static List<Scalar> asWritten(Block block, Source target) {
        return IntStream.range(0, target.width())
                .mapToObj(i -> new Scalar(
                        new Op.Collate(block.outputs.get(i).collationOrBinary()),
                        List.of(target.column(i)),
                        DataType.ANY))
                .toList();
    }

    private static Plan.@Nullable Top top(Block block) {
        return block.limit != null && block.limit.isConstant() && (block.offset == null || block.offset.isConstant())
                ? new Plan.Top(block.limit, block.offset)
                : null;
    }

    private static double expectedRows(Block block) {
        if (block.limit == null) {
            return Double.POSITIVE_INFINITY;
        }
        long written = block.limit.op() instanceof Op.Constant constant
                ? constant.value().asLong()
                : 0;
        return written > 0 ? written : written < 0 ? Double.POSITIVE_INFINITY : UNKNOWN_LIMIT;
    }

    private JoinPlanner.Result join(Block block, List<Scalar> where, Set<Op.Read> reads, JoinPlanner.Goal goal) {
        return block.from == null
                ? new JoinPlanner.Result(JoinPlanner.filter(new Plan.Once(), where), true)
                : new JoinPlanner(this, block.from, where, reads).plan(goal);
    }

    private JoinPlanner.Result aggregate(Block block, List<Scalar> where, Set<Op.Read> reads, double runs) {
        Set<Source> own = block.from == null ? Set.of() : block.sources();
        List<Op.Read> carried = block.groupedReads().stream()
                .filter(read -> own.contains(read.source()) && read.source() != block.group && !isWindow(block, read))
                .toList();
        List<SortKey> keys = new ArrayList<>(block.groupBy);
        boolean ordered = keys.isEmpty() || block.orderBy.size() <= keys.size();
        for (int i = 0; i < Math.min(keys.size(), block.orderBy.size()); i++) {
            ordered &= keys.get(i).groupsLike(block.orderBy.get(i));
            keys.set(i, ordered ? block.orderBy.get(i) : keys.get(i));
        }
        Plan plan = carried.isEmpty() ? CountWithoutScan.apply(block, where) : null;
        if (plan == null) {
            Plan extreme = carried.isEmpty() ? SeekMinOrMax.apply(this, block, where, reads, runs) : null;
            JoinPlanner.Result rows = extreme != null
                    ? new JoinPlanner.Result(extreme, false)
                    : join(block, where, reads, new JoinPlanner.Goal(keys, HASHED_ROW, Double.POSITIVE_INFINITY, runs));
            Set<Op.Read> inputs = new LinkedHashSet<>(carried);
            block.aggregates.forEach(call -> call.scalars().forEach(scalar -> scalar.collectReads(inputs)));
            inputs.removeIf(read -> !own.contains(read.source()));
            plan = new Plan.Aggregate(
                    rows.plan(), keys, block.aggregates, block.group, carried, List.copyOf(inputs), rows.ordered());
        }
        return new JoinPlanner.Result(JoinPlanner.filter(plan, block.having), ordered);
    }

    private static boolean isWindow(Block block, Op.Read read) {
        return block.windows.stream().anyMatch(call -> call.result() == read.source());
    }

    /** One sort and one pass for each distinct window. The first one written runs last, and so orders the result. */
    private static Plan windows(Block block, Plan input) {
        Map<List<List<SortKey>>, List<WindowCall>> byWindow = new LinkedHashMap<>();
        for (WindowCall call : block.windows) {
            byWindow.computeIfAbsent(List.of(call.partitionBy(), call.orderBy()), key -> new ArrayList<>())
                    .add(call);
        }
        Limits.check("the number of different windows in a query", byWindow.size(), Limits.NESTING);
        List<List<WindowCall>> passes = new ArrayList<>(byWindow.values());
        Plan plan = input;
        for (int pass = passes.size() - 1; pass >= 0; pass--) {
            Set<Op.Read> needed = block.finalReads();
            Set<Source> present = block.sources();
            for (List<WindowCall> calls : passes.subList(0, pass + 1)) {
                for (WindowCall call : calls) {
                    call.scalars().forEach(scalar -> scalar.collectReads(needed));
                    present.remove(call.result());
                }
            }
            List<Op.Read> carried = needed.stream()
                    .filter(read -> present.contains(read.source()))
                    .toList();
            WindowCall first = passes.get(pass).get(0);
            List<SortKey> keys = new ArrayList<>(first.partitionBy());
            keys.addAll(first.orderBy());
            plan = new Plan.Windowed(
                    keys.isEmpty() ? plan : new Plan.Sort(plan, keys, carried, null, null), passes.get(pass), carried);
        }
        return plan;
    }

    /** Plans a source that is no stored table. The terms read only that source, and are still tested afterwards. */
    Plan leaf(Input.Leaf leaf, List<Scalar> terms) {
        Source source = leaf.source();
        if (leaf instanceof Input.Derived derived) {
            return subquery(derived.block(), source, terms, false);
        } else if (leaf instanceof Input.Common common) {
            Subquery shared = common.table().shared;
            return shared != null
                    ? new Plan.SharedScan(source, shared)
                    : subquery(requireNonNull(common.table().block), source, terms, false);
        } else if (leaf instanceof Input.Call call) {
            return new Plan.FunctionScan(source, call.function(), call.arguments());
        } else if (leaf instanceof Input.Values values) {
            return new Plan.Values(source, values.rows());
        } else if (leaf instanceof Input.Compound compound) {
            return compound(compound, terms);
        } else if (leaf instanceof Input.Recursive recursive) {
            List<Plan> steps = recursive.steps().stream()
                    .map(step -> plan(step, source, List.of(), CORRELATED_RUNS))
                    .toList();
            return new Plan.Recursion(
                    source,
                    recursive.current(),
                    plan(recursive.seed(), source, List.of(), 1),
                    new Plan.Append(steps),
                    recursive.distinct(),
                    recursive.order());
        }
        return new Plan.Once();
    }

    private Plan subquery(Block block, Source target, List<Scalar> terms, boolean deduplicated) {
        double runs = block.outerReads().isEmpty() ? 1 : CORRELATED_RUNS;
        return plan(block, target, PushFilterIntoSubquery.apply(terms, target, block, deduplicated), runs);
    }

    private Plan compound(Input.Compound compound, List<Scalar> terms) {
        Source target = compound.source();
        List<SortKey> keys = SortKey.ascending(target.columns());
        List<Query.SetOp> operators = compound.operators();
        boolean deduplicated = operators.stream().anyMatch(operator -> operator != Query.SetOp.UNION_ALL);
        boolean pushable =
                !deduplicated || target.columns().stream().allMatch(PushFilterIntoSubquery::keepsEqualValuesAlike);
        List<Scalar> pushed = pushable ? terms : List.of();
        List<Plan> pending = new ArrayList<>(List.of(subquery(compound.arms().get(0), target, pushed, deduplicated)));
        int depth = 0;
        for (int i = 0; i < operators.size(); i++) {
            Query.SetOp operator = operators.get(i);
            Plan arm = subquery(compound.arms().get(i + 1), target, pushed, deduplicated);
            if (operator == Query.SetOp.INTERSECT || operator == Query.SetOp.EXCEPT) {
                Limits.check("the number of INTERSECT and EXCEPT operators", ++depth, Limits.EXPRESSION_DEPTH);
                Plan filtered = new Plan.SetFilter(append(pending), arm, keys, operator == Query.SetOp.INTERSECT);
                pending = new ArrayList<>(List.of(filtered));
            } else {
                pending.add(arm);
            }
            // One removal of duplicates serves a whole run of operators that need it.
            boolean lastOfRun = i + 1 == operators.size() || operators.get(i + 1) == Query.SetOp.UNION_ALL;
            if (operator != Query.SetOp.UNION_ALL && lastOfRun) {
                Limits.check("the number of set operators", ++depth, Limits.EXPRESSION_DEPTH);
                pending = new ArrayList<>(List.of(distinctRows(append(pending), target, keys)));
            }
        }
        return append(pending);
    }

    private static Plan append(List<Plan> plans) {
        return plans.size() == 1 ? plans.get(0) : new Plan.Append(plans);
    }

    /** The distinct rows that the input puts in the source, in key order. */
    static Plan distinctRows(Plan input, Source source, List<SortKey> keys) {
        List<Op.Read> columns = allColumns(source);
        return new Plan.Aggregate(input, keys, List.of(), new Source("", List.of(), null), columns, columns, false);
    }

    private static List<Op.Read> allColumns(Source source) {
        return IntStream.range(0, source.width())
                .mapToObj(i -> new Op.Read(source, i))
                .toList();
    }
}
