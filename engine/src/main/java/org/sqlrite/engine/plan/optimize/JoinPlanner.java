package org.sqlrite.engine.plan.optimize;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Index;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.plan.tree.Input;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.plan.tree.Plan;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.sql.ast.From;

/** Plans a FROM clause with its conditions, and decides how much effort that is worth. */
final class JoinPlanner {
    /** A plan that costs less than this would gain less from a closer look than the look costs. */
    static final double WORTH_STUDY = 5_000;
    /** The search may try one more step of an order for each time that the plan costs this, which is several such tries. */
    private static final double STEP_COST = 500;

    private static final int NARROW = 2;
    private static final int WIDE = 400;
    /** A lone table of fewer rows is read as a large one would be: it costs little, and stays right as the table grows. */
    private static final double SMALL_TABLE = 1_000;

    private static final double ASSUMED_TIES = 10;

    private final BlockPlanner planner;
    private final JoinGraph graph;
    private final Goal goal;
    private final Supplier<Set<Op.Read>> later;

    /**
     * A priced join.
     *
     * @param sorted how many of the goal's keys its rows are in the order of
     */
    record Result(Costed rows, int sorted, JoinSizes sizes) {}

    /** @param later gives the columns that are read after the join */
    JoinPlanner(JoinGraph graph, Goal goal, Supplier<Set<Op.Read>> later) {
        this.planner = graph.planner;
        this.graph = graph;
        this.goal = goal;
        this.later = later;
    }

    /** Plans a join that is one item of a larger one. */
    static Plan nested(BlockPlanner planner, Input.Join join, List<Scalar> where, Set<Op.Read> reads, double runs) {
        // A padded join that takes values from the loops around it is sure to be correlated.
        Demand demand = new Demand(runs > 1 || !where.isEmpty() ? Demand.rounded(runs) : 1, Demand.ALL, true, false);
        if (join.kind() != From.JoinKind.FULL) {
            return part(planner, join, where, reads, demand).plan().get();
        }
        Input matched = new Input.Join(From.JoinKind.LEFT, join.left(), join.right(), join.on());
        Costed right = part(planner, join.right(), List.of(), reads, new Demand(demand.runs(), Demand.ALL, true, true));
        double searches = Demand.rounded(runs * Math.max(Demand.SOME_RUNS, right.rows()));
        Costed left = part(planner, join.left(), join.on(), reads, new Demand(searches, 1, false, false));
        return new Plan.Append(List.of(
                part(planner, matched, List.of(), reads, demand).plan().get(),
                new Plan.Join(
                        Plan.JoinKind.UNMATCHED,
                        right.plan().get(),
                        left.plan().get(),
                        join.left().sources())));
    }

    private static Costed part(
            BlockPlanner planner, Input from, List<Scalar> where, Set<Op.Read> reads, Demand demand) {
        JoinGraph graph = new JoinGraph(planner, from, where, List.of(), reads);
        return new JoinPlanner(graph, Goal.unordered(demand), () -> reads)
                .plan()
                .rows();
    }

    static AccessPaths.Wanted wanted(JoinGraph graph, Goal goal) {
        return goal.order().isEmpty()
                ? AccessPaths.Wanted.NONE
                : new AccessPaths.Wanted(
                        goal.order(),
                        graph.items.size() == 1,
                        goal.use() == Goal.Use.SORT_TIES || goal.use() == Goal.Use.COMPARE,
                        goal.top());
    }

    Result plan() {
        JoinPath keyed = byKeys();
        if (keyed != null) {
            return result(keyed, assumed());
        }
        JoinItem first = graph.items.get(0);
        if (graph.items.size() == 1 && first.input instanceof Input.Stored stored) {
            return loneTable(first, stored.table());
        }
        boolean counts =
                graph.items.size() > 1 || goal.runs() > 1 || goal.demand().counted() || graph.hasCostlyTerms();
        graph.items.forEach(item -> item.estimate(goal.runs(), counts));
        return counts ? measured(access -> true) : searched(assumed(), access -> true);
    }

    private JoinSizes assumed() {
        return new JoinSizes(graph, planner.assumed(), false);
    }

    /**
     * The order in which every table is one look-up by a unique key, if there is one: no estimate could better it. It may
     * also go once from a single row to its children, where nothing else could lead to them.
     */
    private @Nullable JoinPath byKeys() {
        JoinPath path = null;
        boolean mayBranch =
                goal.runs() == 1 && !goal.demand().counted() && (goal.order().isEmpty() || goal.limit() == Demand.ALL);
        for (int placed = 0; placed < graph.items.size(); placed++) {
            JoinPath longer = withLookup(path);
            if (longer == null && path != null && mayBranch) {
                longer = withChildren(path);
                mayBranch = false;
            }
            if (longer == null) {
                return null;
            }
            path = longer;
        }
        return path;
    }

    /** The path with the one table that it can search by an equality, if no other that is left has a filter of its own. */
    private @Nullable JoinPath withChildren(JoinPath before) {
        JoinPath found = null;
        for (JoinItem item : graph.items) {
            boolean joins = item.input instanceof Input.Stored
                    && item.canFollow(before.placed())
                    && !item.equalities(graph.missing(before.placed())).isEmpty();
            if (joins && found == null) {
                List<Access> ways =
                        item.direct(graph.missing(before.placed()), AccessPaths.Wanted.NONE, planner.assumed());
                ways.removeIf(way -> way.kind() == Access.Kind.SCAN);
                if (ways.size() != 1 || ways.get(0).rows() >= SMALL_TABLE) {
                    return null;
                }
                found = then(before, item, ways.get(0), ways.get(0).rows());
            } else if ((before.placed() & item.bit) == 0
                    && (joins || !item.local().isEmpty())) {
                return null;
            }
        }
        return graph.hasCostlyTerms() ? null : found;
    }

    private @Nullable JoinPath withLookup(@Nullable JoinPath before) {
        long placed = before == null ? 0 : before.placed();
        for (JoinItem item : graph.items) {
            Access access = item.canFollow(placed)
                    ? item.lookup(graph.missing(placed), before == null ? wanted(graph, goal) : AccessPaths.Wanted.NONE)
                    : null;
            if (access != null) {
                return then(before, item, access, 1);
            }
        }
        return null;
    }

    /** The path with one more step, which tests every term as soon as it can. */
    private JoinPath then(@Nullable JoinPath before, JoinItem item, Access access, double rows) {
        long placed = before == null ? 0 : before.placed();
        double runs = goal.runs();
        return new JoinPath(
                before,
                item,
                access,
                false,
                placed | item.bit,
                new JoinPath.Tests(graph.ready(placed, item), List.of(), runs, runs * rows),
                List.of(),
                before == null ? new JoinPath.Lead(item, false, access.order().sorted(), 1, false) : before.lead(),
                0,
                (before == null ? 0 : before.cost()) + runs * access.cost(),
                runs * rows);
    }

    /**
     * A lone table is read in the way that would suit it if it were large. It is measured only when there is a real choice,
     * and even then its rows keep the order of that way if the answer shows their order.
     */
    private Result loneTable(JoinItem item, Table table) {
        List<Scalar> terms = new ArrayList<>();
        graph.ready(0, item).forEach(term -> terms.add(term.condition));
        List<Access> ways = item.asWritten(terms, graph.missing(0), wanted(graph, goal));
        Access plain = ways.size() == 1
                ? ways.get(0)
                : Collections.min(ways, Comparator.comparingDouble(way -> assumedCost(way, ways, terms)));
        Predicate<Access> same = way -> way.order().walksSameAs(plain.order());
        boolean searches =
                graph.hasCostlyTerms() || (goal.runs() > 1 && (plain.probe() == null || plain.rows() >= SMALL_TABLE));
        if (planner.cautious || !(goal.demand().counted() || hasChoice(ways, plain, table))) {
            return searches
                    ? searched(assumed(), same)
                    : result(then(null, item, plain, assumedRows(plain, terms)), assumed());
        }
        boolean small = planner.rows(table) < SMALL_TABLE || hasRankedIndex(table);
        if (small && !searches && !goal.demand().counted()) {
            return result(then(null, item, plain, assumedRows(plain, terms)), assumed());
        }
        return measured(
                small ? same : goal.demand().seesOrder() ? way -> way.order().agreesWith(plain.order()) : way -> true);
    }

    private static boolean hasRankedIndex(Table table) {
        return table.indexes().stream().anyMatch(index -> index.method() != Index.Method.ORDERED);
    }

    private boolean hasChoice(List<Access> ways, Access plain, Table table) {
        boolean scans = plain.kind() == Access.Kind.SCAN;
        if (graph.hasCostlyTerms() || goal.runs() > (scans ? 1 : Demand.FEW_RUNS)) {
            return true;
        } else if (ways.size() == 1 || hasRankedIndex(table)) {
            return false;
        }
        int useful = 0;
        for (Access way : ways) {
            useful += way.kind() != Access.Kind.SCAN || way.order().sorted() > 0 ? 1 : 0;
        }
        boolean readsAll = goal.limit() == Demand.ALL
                || (!goal.order().isEmpty() && plain.order().sorted() == 0);
        boolean wide = !scans
                && plain.rows() >= SMALL_TABLE
                && readsAll
                && !goal.demand().seesOrder();
        return useful > 1
                || wide
                || (useful > 0 && goal.use() == Goal.Use.GROUP && !goal.order().isEmpty() && scans);
    }

    private double assumedRows(Access way, List<Scalar> terms) {
        return Math.max(1, way.rows() * planner.assumed().share(way.remaining(terms)));
    }

    /** Whether it searches by an equality with a value that is not known until it runs, and so may be rare. */
    private static boolean seeksUnknown(Access way) {
        return way.enforced().stream()
                .anyMatch(term -> term.isEquality()
                        && (term.sources().size() > 1 || term.contains(Op.Parameter.class::isInstance)));
    }

    private double assumedCost(Access way, List<Access> ways, List<Scalar> terms) {
        double rows = assumedRows(way, terms);
        int sorted = way.order().sorted();
        if (planner.cautious
                && sorted > 0
                && !seeksUnknown(way)
                && ways.stream().anyMatch(JoinPlanner::seeksUnknown)) {
            // No sample will correct this choice, and no limit stops a scan for a value that is rare.
            return way.cost();
        }
        if (goal.isMetBy(sorted)) {
            return way.cost() * Math.min(1, goal.limit() / rows);
        }
        double read = sorted == 0 ? 1 : Math.min(1, (goal.limit() + ASSUMED_TIES) / rows);
        return read * (way.cost() + rows * goal.rowCost());
    }

    private Result searched(JoinSizes sizes, Predicate<Access> allowed) {
        return result(new JoinSearch(graph, goal, sizes, allowed).cheapest(NARROW), sizes);
    }

    private Result measured(Predicate<Access> allowed) {
        JoinSizes rough = new JoinSizes(graph, planner.glanced(), false);
        JoinSearch quick = new JoinSearch(graph, goal, rough, allowed);
        JoinPath path = quick.cheapest(NARROW);
        double cost = quick.costWithGoal(path);
        if (cost < WORTH_STUDY) {
            return result(path, rough);
        }
        JoinSizes close = new JoinSizes(graph, planner.studied(), true);
        double items = graph.items.size();
        int width = (int) Math.max(NARROW, Math.min(WIDE, cost / (STEP_COST * items * items)));
        return result(new JoinSearch(graph, goal, close, allowed).cheapest(width), close);
    }

    private Result result(JoinPath path, JoinSizes sizes) {
        double runs = goal.runs();
        Costed rows = new Costed(
                () -> new JoinBuilder(graph, sizes).build(path, runs, later),
                path.setup(),
                path.cost() / runs,
                path.rows() / runs / path.lead().read());
        return new Result(rows, path.lead().sorted(), sizes);
    }
}
