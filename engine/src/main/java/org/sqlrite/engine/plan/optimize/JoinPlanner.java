package org.sqlrite.engine.plan.optimize;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.Limits;
import org.sqlrite.engine.plan.tree.Input;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.plan.tree.Plan;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.plan.tree.SortKey;
import org.sqlrite.engine.plan.tree.Source;
import org.sqlrite.engine.plan.tree.StatementSize;
import org.sqlrite.engine.sql.ast.Expr;
import org.sqlrite.engine.sql.ast.From;

/**
 * Chooses the order of a join's nested loops and the way to read each, and tests every condition in the first loop
 * that has its columns. It extends the few cheapest partial orders by one item at a time.
 */
final class JoinPlanner {
    private static final int BEAM = 12;
    private static final int NARROW_BEAM_ABOVE = 12;
    private static final double EQUALITY_SELECTIVITY = 0.1;
    private static final double OTHER_SELECTIVITY = 0.5;

    private final BlockPlanner planner;
    private final Set<Op.Read> reads;
    private final List<JoinItem> items = new ArrayList<>();
    private final Map<Source, Long> bits = new HashMap<>();
    private final List<Scalar> terms = new ArrayList<>();
    private final long[] termMasks;

    /**
     * What the caller will do with the rows.
     *
     * @param sortCost the cost of putting one row in order afterwards
     * @param limit how many rows in that order will be read
     * @param runs how often the whole join will run
     * @param top the query's LIMIT, if its rows may come from a ranked search
     */
    record Goal(List<SortKey> order, double sortCost, double limit, double runs, Plan.@Nullable Top top) {
        Goal(List<SortKey> order, double sortCost, double limit, double runs) {
            this(order, sortCost, limit, runs, null);
        }
    }

    /** A planned join, and whether its rows come in the goal's order. */
    record Result(Plan plan, boolean ordered) {}

    /** A partial order: its last step, and the totals so far. */
    private record Path(
            @Nullable Path before, int item, Access access, long placed, double cost, double rows, boolean ordered) {}

    JoinPlanner(BlockPlanner planner, Input from, List<Scalar> where, Set<Op.Read> reads) {
        planner.size.grow(StatementSize.STAGE);
        this.planner = planner;
        this.reads = reads;
        terms.addAll(where);
        flatten(from);
        long all = -1L >>> (Long.SIZE - items.size());
        termMasks = terms.stream()
                .mapToLong(term -> term.contains(Scalar::isVolatile) ? all : mask(term.reads()))
                .toArray();
    }

    /** Plans a join that is one item of a larger one. */
    static Plan nested(BlockPlanner planner, Input.Join join, List<Scalar> where, Set<Op.Read> reads, double runs) {
        Goal goal = new Goal(List.of(), 0, Double.POSITIVE_INFINITY, runs);
        if (join.kind() != From.JoinKind.FULL) {
            return new JoinPlanner(planner, join, where, reads).plan(goal).plan();
        }
        Input matched = new Input.Join(From.JoinKind.LEFT, join.left(), join.right(), join.on());
        Plan right = new JoinPlanner(planner, join.right(), List.of(), reads)
                .plan(goal)
                .plan();
        Goal inner = new Goal(List.of(), 0, 1, runs * BlockPlanner.CORRELATED_RUNS);
        Plan left = new JoinPlanner(planner, join.left(), join.on(), reads)
                .plan(inner)
                .plan();
        return new Plan.Append(List.of(
                new JoinPlanner(planner, matched, List.of(), reads).plan(goal).plan(),
                new Plan.Join(Plan.JoinKind.UNMATCHED, right, left, join.left().sources())));
    }

    private void flatten(Input input) {
        if (!(input instanceof Input.Join join) || join.kind() == From.JoinKind.FULL) {
            add(input, null);
            return;
        }
        int first = items.size();
        flatten(join.left());
        int second = items.size();
        if (join.kind() == From.JoinKind.LEFT) {
            add(join.right(), join.on());
        } else {
            flatten(join.right());
            terms.addAll(join.on());
        }
        // As in SQLite, CROSS JOIN is how a user fixes the order.
        for (int i = second; join.kind() != From.JoinKind.INNER && i < items.size(); i++) {
            items.get(i).after |= (1L << second) - (1L << first);
        }
    }

    private void add(Input input, @Nullable List<Scalar> on) {
        Limits.check("the number of tables in a join", items.size() + 1L, Limits.JOINED_TABLES);
        planner.size.grow(StatementSize.STAGE / 2);
        JoinItem item = new JoinItem(planner, input, on, reads);
        Set<Op.Read> lateral = new HashSet<>();
        input.collectReads(lateral);
        if (on != null) {
            on.forEach(term -> term.collectReads(lateral));
        }
        item.after = mask(lateral);
        item.sources.forEach(source -> bits.put(source, 1L << items.size()));
        items.add(item);
    }

    private long mask(Set<Op.Read> columns) {
        long mask = 0;
        for (Op.Read read : columns) {
            mask |= bits.getOrDefault(read.source(), 0L);
        }
        return mask;
    }

    Result plan(Goal goal) {
        for (int i = 0; i < items.size(); i++) {
            JoinItem item = items.get(i);
            long bit = 1L << i;
            List<Scalar> usable = item.on != null
                    ? item.on
                    : IntStream.range(0, terms.size())
                            .filter(t -> (termMasks[t] & bit) != 0)
                            .mapToObj(terms::get)
                            .toList();
            item.prepare(usable, items.size() > 1);
        }
        List<Path> paths = extend(null, goal);
        for (int placed = 1; placed < items.size(); placed++) {
            List<Path> longer = new ArrayList<>();
            cheapest(paths).forEach(path -> longer.addAll(extend(path, goal)));
            paths = longer;
        }
        Path best = Collections.min(paths, Comparator.comparingDouble(path -> finalCost(path, goal)));
        Plan plan = build(best);
        List<Scalar> invariant = ready(-1, 0);
        if (!invariant.isEmpty()) {
            plan = new Plan.Join(Plan.JoinKind.INNER, filter(new Plan.Once(), invariant), plan, List.of());
        }
        return new Result(plan, best.ordered);
    }

    private static double finalCost(Path path, Goal goal) {
        if (path.ordered || goal.order().isEmpty()) {
            boolean stopsEarly = path.ordered && !goal.order().isEmpty();
            return stopsEarly ? path.cost * Math.min(1, goal.limit() * goal.runs() / path.rows) : path.cost;
        }
        return path.cost + path.rows * goal.sortCost();
    }

    /** The paths worth extending: for each set of items the cheapest, and the cheapest that is in order. */
    private List<Path> cheapest(List<Path> paths) {
        paths.sort(Comparator.comparingDouble(path -> path.cost + path.rows));
        Set<List<Object>> seen = new HashSet<>();
        int width = items.size() > NARROW_BEAM_ABOVE ? 2 : BEAM;
        return paths.stream()
                .filter(path -> seen.add(List.of(path.placed, path.ordered)))
                .limit(width)
                .toList();
    }

    private List<Path> extend(@Nullable Path path, Goal goal) {
        long placed = path == null ? 0 : path.placed;
        double runs = path == null ? goal.runs() : path.rows;
        AccessPaths.Wanted wanted = path == null && !goal.order().isEmpty()
                ? new AccessPaths.Wanted(goal.order(), items.size() == 1, goal.top())
                : AccessPaths.Wanted.NONE;
        Predicate<Source> missing = source -> (bits.getOrDefault(source, 0L) & ~placed) != 0;
        List<Path> longer = new ArrayList<>();
        for (int i = 0; i < items.size(); i++) {
            JoinItem item = items.get(i);
            long now = placed | 1L << i;
            if (now == placed || (item.after & ~placed) != 0) {
                continue;
            }
            List<Scalar> tested = ready(placed, now);
            for (Access access : item.candidates(missing, wanted, runs, path != null || goal.runs() > 1)) {
                double each = item.on != null ? Math.max(1, access.rows()) : access.rows();
                double rows = Math.max(1, runs * each * selectivity(without(tested, access.enforced())));
                double cost = (path == null ? 0 : path.cost) + access.total(runs);
                boolean ordered =
                        path == null ? access.ordered() && !goal.order().isEmpty() : path.ordered;
                longer.add(new Path(path, i, access, now, cost, rows, ordered));
            }
        }
        return longer;
    }

    /** The terms that can be tested with the items {@code now} but could not with those {@code before}. */
    private List<Scalar> ready(long before, long now) {
        List<Scalar> found = new ArrayList<>();
        for (int t = 0; t < termMasks.length; t++) {
            if ((termMasks[t] & ~now) == 0 && (before == -1 || (termMasks[t] & ~before) != 0)) {
                found.add(terms.get(t));
            }
        }
        return found;
    }

    private Plan build(Path path) {
        JoinItem item = items.get(path.item);
        Plan loop = path.access.plan().get();
        List<Scalar> tested = ready(path.before == null ? 0 : path.before.placed, path.placed);
        if (item.on != null) {
            Plan matches = filter(loop, without(item.on, path.access.enforced()));
            Plan left = path.before == null ? new Plan.Once() : build(path.before);
            return filter(new Plan.Join(Plan.JoinKind.LEFT, left, matches, item.sources), tested);
        }
        loop = filter(loop, without(tested, path.access.enforced()));
        return path.before == null ? loop : new Plan.Join(Plan.JoinKind.INNER, build(path.before), loop, List.of());
    }

    static List<Scalar> without(List<Scalar> all, List<Scalar> enforced) {
        List<Scalar> rest = new ArrayList<>(all);
        rest.removeIf(term -> enforced.stream().anyMatch(each -> each == term));
        return rest;
    }

    static double selectivity(List<Scalar> filters) {
        double kept = 1;
        for (Scalar term : filters) {
            boolean equality = term.op() instanceof Op.InList
                    || (term.op() instanceof Op.Compare compare && compare.operator() == Expr.BinaryOp.EQUAL);
            kept *= equality ? EQUALITY_SELECTIVITY : OTHER_SELECTIVITY;
        }
        return kept;
    }

    /** The plan with the terms tested on its rows, those with subqueries last. */
    static Plan filter(Plan plan, List<Scalar> conditions) {
        List<Scalar> ordered = new ArrayList<>(conditions);
        ordered.sort(Comparator.comparing(term -> term.contains(op -> op instanceof Op.Nested)));
        return ordered.isEmpty() ? plan : new Plan.Filter(plan, Scalar.combine(Op.Simple.AND, ordered));
    }
}
