package org.sqlrite.engine.plan.optimize;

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
import org.sqlrite.engine.plan.tree.Block;
import org.sqlrite.engine.plan.tree.Environment;
import org.sqlrite.engine.plan.tree.Input;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.plan.tree.Plan;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.plan.tree.SortKey;
import org.sqlrite.engine.plan.tree.Source;
import org.sqlrite.engine.plan.tree.StatementSize;
import org.sqlrite.engine.plan.tree.Subquery;
import org.sqlrite.engine.plan.tree.WindowCall;
import org.sqlrite.engine.sql.ast.Query;
import org.sqlrite.engine.value.DataType;

/** Plans the stages of a block in SQL's order: join, group, window, project, distinct, sort, limit. */
public final class BlockPlanner {
    /** How often a correlated subquery is assumed to run. */
    static final double CORRELATED_RUNS = 100;
    /** The size assumed for a table that is read alone, so that its plan stays good however it grows. */
    private static final double LARGE_TABLE = 1_000_000;

    private static final double SORTED_ROW = 8;
    private static final double HASHED_ROW = 1;
    private static final double COMPARED_ROW = 0.1;
    private static final double UNKNOWN_LIMIT = 100;

    final Environment environment;
    final StatementSize size;
    private final Map<Table, Long> sizes = new IdentityHashMap<>();

    public BlockPlanner(Environment environment, StatementSize size) {
        this.environment = environment;
        this.size = size;
    }

    /** The table sizes on which a join order was based. */
    public Map<Table, Long> sizes() {
        return sizes;
    }

    double rows(Table table, boolean measure) {
        return measure
                ? Environment.Statistics.planningSize(sizes.computeIfAbsent(table, environment.statistics()::rows))
                : LARGE_TABLE;
    }

    /** Gives a subquery its plan. */
    public void plan(Subquery query) {
        query.setPlan(plan(query.block(), query.result(), query.outerReads().isEmpty() ? 1 : CORRELATED_RUNS));
    }

    /** The block's rows, in the columns of {@code target}, for a query that runs about that many times. */
    public Plan plan(Block block, Source target, double runs) {
        List<Scalar> where = block.where;
        Set<Op.Read> reads = block.reads();
        Plan.Top top = top(block);
        JoinPlanner.Result rows;
        if (block.isAggregate()) {
            rows = aggregate(block, where, reads, runs);
        } else {
            List<SortKey> order = block.windows.isEmpty() ? block.orderBy : List.of();
            rows = join(block, where, reads, new JoinPlanner.Goal(order, SORTED_ROW, expectedRows(block), runs, top));
        }
        // Rows are locked as late as they can still be told apart, so that a LIMIT spares the rest.
        boolean locksLast =
                !block.locked.isEmpty() && !block.isAggregate() && block.windows.isEmpty() && !block.distinct;
        Plan joined = block.isAggregate() || locksLast ? rows.plan() : locking(block, rows.plan());
        Plan plan = new Plan.Project(windows(block, joined), block.outputs, target);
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
            boolean topN = block.distinctOn.isEmpty()
                    && block.waiting != Query.Waiting.SKIP_LOCKED
                    && Stream.of(block.limit, block.offset).allMatch(count -> count == null || count.isConstant());
            Set<Op.Read> carried = new LinkedHashSet<>(allColumns(target));
            if (locksLast) {
                block.locked.forEach(source -> source.rowid().collectReads(carried));
            }
            plan = new Plan.Sort(
                    plan, keys, List.copyOf(carried), topN ? block.limit : null, topN ? block.offset : null);
        }
        if (!block.distinctOn.isEmpty()) {
            plan = new Plan.Distinct(
                    plan,
                    SortKey.ascending(block.distinctOn.stream()
                            .map(asWritten(block, target)::get)
                            .toList()));
        }
        plan = locksLast ? locking(block, plan) : plan;
        return block.isLimited() ? new Plan.Limit(plan, block.limit, block.offset) : plan;
    }

    private static Plan locking(Block block, Plan rows) {
        return block.locked.isEmpty() ? rows : new Plan.Lock(rows, List.copyOf(block.locked), block.waiting);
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
        return block.limit != null
                        && block.distinctOn.isEmpty()
                        && block.waiting != Query.Waiting.SKIP_LOCKED
                        && block.limit.isConstant()
                        && (block.offset == null || block.offset.isConstant())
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
        List<Op.Read> carried = block.carriedByGroups();
        List<SortKey> keys = new ArrayList<>(block.groupBy);
        boolean ordered = keys.isEmpty() || block.orderBy.size() <= keys.size();
        for (int i = 0; i < Math.min(keys.size(), block.orderBy.size()); i++) {
            ordered &= keys.get(i).groupsLike(block.orderBy.get(i));
            keys.set(i, ordered ? block.orderBy.get(i) : keys.get(i));
        }
        Plan plan;
        Block.Shortcut shortcut = block.locked.isEmpty() ? block.shortcut : null;
        if (shortcut instanceof Block.RowCount count) {
            plan = new Plan.CountRows(count.table(), block.group);
        } else {
            Plan extreme =
                    shortcut instanceof Block.FirstRow first ? firstRow(block, first.order(), reads, runs) : null;
            JoinPlanner.Result rows = extreme != null
                    ? new JoinPlanner.Result(extreme, false)
                    : join(block, where, reads, new JoinPlanner.Goal(keys, HASHED_ROW, Double.POSITIVE_INFINITY, runs));
            Set<Op.Read> inputs = new LinkedHashSet<>(carried);
            block.aggregates.forEach(call -> call.scalars().forEach(scalar -> scalar.collectReads(inputs)));
            inputs.removeIf(read -> !own.contains(read.source()));
            plan = new Plan.Aggregate(
                    locking(block, rows.plan()),
                    keys,
                    block.aggregates,
                    block.group,
                    carried,
                    List.copyOf(inputs),
                    rows.ordered());
        }
        return new JoinPlanner.Result(JoinPlanner.filter(plan, block.having), ordered);
    }

    /** The first row in that order, or null if no index or rowid gives it without a sort. */
    private @Nullable Plan firstRow(Block block, SortKey order, Set<Op.Read> reads, double runs) {
        List<Scalar> terms = new ArrayList<>(block.where);
        terms.add(Scalar.not(Scalar.predicate(Op.Simple.IS_NULL, order.value())));
        JoinPlanner.Result rows =
                join(block, terms, reads, new JoinPlanner.Goal(List.of(order), COMPARED_ROW, 1, runs));
        return rows.ordered() ? new Plan.Limit(rows.plan(), Scalar.constant(1L), null) : null;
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

    /** Plans a source that is no stored table. */
    Plan leaf(Input.Leaf leaf) {
        Source source = leaf.source();
        if (leaf instanceof Input.Derived derived) {
            return subquery(derived.block(), source);
        } else if (leaf instanceof Input.Common common) {
            Subquery shared = common.body().shared;
            return shared != null ? new Plan.SharedScan(source, shared) : subquery(common.body().block, source);
        } else if (leaf instanceof Input.Call call) {
            return new Plan.FunctionScan(source, call.function(), call.arguments());
        } else if (leaf instanceof Input.Values values) {
            return new Plan.Values(source, values.rows());
        } else if (leaf instanceof Input.Compound compound) {
            return compound(compound);
        } else if (leaf instanceof Input.Recursive recursive) {
            List<Plan> steps = recursive.steps().stream()
                    .map(step -> plan(step, source, CORRELATED_RUNS))
                    .toList();
            return new Plan.Recursion(
                    source,
                    recursive.current(),
                    plan(recursive.seed(), source, 1),
                    new Plan.Append(steps),
                    recursive.distinct(),
                    recursive.order());
        }
        return new Plan.Once();
    }

    private Plan subquery(Block block, Source target) {
        return plan(block, target, block.outerReads().isEmpty() ? 1 : CORRELATED_RUNS);
    }

    private Plan compound(Input.Compound compound) {
        Source target = compound.source();
        List<SortKey> keys = SortKey.ascending(target.columns());
        List<Query.SetOp> operators = compound.operators();
        List<Plan> pending = new ArrayList<>(List.of(subquery(compound.arms().get(0), target)));
        int depth = 0;
        for (int i = 0; i < operators.size(); i++) {
            Query.SetOp operator = operators.get(i);
            Plan arm = subquery(compound.arms().get(i + 1), target);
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
