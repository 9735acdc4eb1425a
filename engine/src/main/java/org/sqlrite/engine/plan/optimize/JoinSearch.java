package org.sqlrite.engine.plan.optimize;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.plan.tree.SortKey;
import org.sqlrite.engine.plan.tree.Source;

/** Looks for the cheapest join order under one set of estimates, by extending the best partial orders an item at a time. */
final class JoinSearch {
    /** Keeps a product of many tables finite. */
    private static final double MOST_ROWS = 1e30;
    /** A step that multiplies the rows by no more than this may be a cross product though there is a join to take. */
    private static final double FEW_ROWS = 2;
    /** A loop that takes nothing from those around it is priced for this many runs, unless it is sure to have one. */
    private static final double BLIND_RUNS = 10;
    /** Such a loop tests the join's conditions on its rows one by one. */
    private static final double BLIND_ROW = 2;
    /** Matches are not spread evenly, so a limit is taken to need this many times the rows. */
    private static final double UNEVEN = 2;
    /** Likewise a scan is not counted on to meet a limit within less than this share of its table. */
    private static final double LEAST_SCANNED = 0.05;
    /** Probes that come in order save half of what they can when they are this many rows apart. */
    private static final double NEAR = 60;

    /** A key is taken to be skewed if its typical row has this many times the equals that the join finds for each row. */
    private static final double SKEW = 4;

    private static final int SHORT_LIST = 64;
    private static final int MOST_ITEMS_FOR_EVERY_START = 24;

    private final JoinGraph graph;
    private final Goal goal;
    private final JoinSizes sizes;
    private final Estimates estimates;
    private final Predicate<Access> allowed;
    private final boolean turns;
    private final Map<Placing, Step> steps = new HashMap<>();
    private final Map<JoinItem, Access> alone = new HashMap<>();
    private Map<State, JoinPath> level = new LinkedHashMap<>();

    /** An item after some of its neighbours, or as the first. */
    private record Placing(JoinItem item, long neighbours, boolean first) {}

    /**
     * What follows from a placing, whatever the order of the items before it.
     *
     * @param keys the equalities on which it can be the outer loop over a hash table; none if it cannot
     * @param fanOut the rows for each row before, with no costly term tested
     */
    private record Step(
            List<JoinTerm> cheap,
            List<JoinTerm> costly,
            List<Access> ways,
            List<SearchCondition> keys,
            double fanOut,
            boolean connected) {}

    /** Of the paths that agree in this, only the cheapest is worth extending. */
    private record State(long placed, int sorted, List<JoinTerm> waiting) {}

    /** @param allowed which ways may be used; it must allow one for each step */
    JoinSearch(JoinGraph graph, Goal goal, JoinSizes sizes, Predicate<Access> allowed) {
        this.graph = graph;
        this.goal = goal;
        this.sizes = sizes;
        this.estimates = sizes.estimates;
        this.allowed = allowed;
        this.turns = graph.items.size() > 1 && goal.runs() == 1 && graph.canHashPart();
    }

    /** @param width how many partial orders go on at each step */
    JoinPath cheapest(int width) {
        double rows = goal.limit() < Demand.ALL ? rowsInAll() : 0;
        for (JoinItem item : graph.items) {
            if (item.canFollow(0)) {
                start(item, rows);
            }
        }
        for (int placed = 1; placed < graph.items.size(); placed++) {
            List<JoinPath> paths = survivors(width);
            level = new LinkedHashMap<>();
            paths.forEach(this::extend);
        }
        return Collections.min(level.values(), Comparator.comparingDouble(this::costWithGoal));
    }

    /** The cost of a whole path, and of putting its rows in order. */
    double costWithGoal(JoinPath path) {
        if (goal.order().isEmpty() || goal.isMetBy(path.lead().sorted())) {
            boolean groups = goal.use() == Goal.Use.GROUP && !goal.order().isEmpty();
            return path.total() + (groups ? path.rows() * Costs.GROUPED_IN_ORDER : 0);
        } else if (goal.use() == Goal.Use.GROUP && !estimates.isAssumed()) {
            double each = path.rows() / goal.runs();
            return path.total()
                    + goal.runs() * Costs.hashGroups(each, estimates.groups(SortKey.values(goal.order()), each));
        }
        return path.total() + path.rows() * goal.rowCost();
    }

    /** The cheapest paths, and the cheapest for each first item, since one that begins with a large table looks bad at first. */
    private List<JoinPath> survivors(int width) {
        List<JoinPath> paths = new ArrayList<>(level.values());
        paths.sort(Comparator.comparingDouble(JoinSearch::rank));
        List<JoinPath> kept = new ArrayList<>();
        long leads = graph.items.size() > MOST_ITEMS_FOR_EVERY_START ? graph.all : 0;
        for (JoinPath path : paths) {
            if (kept.size() < width || (leads & path.lead().item().bit) == 0) {
                kept.add(path);
                leads |= path.lead().item().bit;
            }
        }
        return kept;
    }

    /** Each row will cost something in the next step. */
    private static double rank(JoinPath path) {
        return path.total() + path.rows() * Costs.JOINED_ROW;
    }

    private double rowsInAll() {
        double rows = 1;
        long placed = 0;
        for (JoinItem item : graph.items) {
            Step step = step(item, placed);
            rows = Math.min(MOST_ROWS, rows * step.fanOut * share(step.costly));
            placed |= item.bit;
        }
        return Math.max(1, rows);
    }

    private void start(JoinItem item, double rowsInAll) {
        Step step = step(item, 0);
        for (Access access : step.ways) {
            int sorted = access.order().sorted();
            double read = 1;
            if (rowsInAll > 0 && (sorted > 0 || (goal.order().isEmpty() && mayStopEarly(item, access)))) {
                double ties = sorted == goal.order().size()
                        ? 0
                        : rowsInAll
                                / estimates.groups(SortKey.values(goal.order().subList(0, sorted)), rowsInAll);
                read = Math.min(1, (goal.limit() * UNEVEN + ties) / rowsInAll);
            }
            double paid = sorted == 0 && access.kind() == Access.Kind.SCAN ? Math.max(read, LEAST_SCANNED) : read;
            paid = sorted > 0 && filtersByUnknown(access, step) ? 1 : paid;
            JoinPath.Lead lead = new JoinPath.Lead(
                    item, access.order().byRowid(), sorted, read, access.kind() == Access.Kind.LOOKUP);
            double cost = goal.runs() * Math.max(access.cost() * paid, Math.min(access.cost(), Costs.SUBQUERY_RUN));
            offer(null, item, step, access, false, lead, access.setup(), cost);
        }
    }

    /**
     * Whether it tests row after row for a value that no sample can try, and that another way would search for. If that
     * value is rare, no limit will stop it.
     */
    private boolean filtersByUnknown(Access access, Step step) {
        return !estimates.isAssumed()
                && access.enforced().stream().noneMatch(JoinSearch::namesValues)
                && step.ways.stream()
                        .filter(way -> way.kind() == Access.Kind.SEARCH)
                        .flatMap(way -> way.enforced().stream())
                        .anyMatch(term -> namesValues(term) && !estimates.canTest(term));
    }

    private static boolean namesValues(Scalar term) {
        return term.isEquality()
                || (term.op() instanceof Op.InList && term.operands().size() <= SHORT_LIST);
    }

    /** A subquery's scan that finds no match reads everything, and would do so in each run. */
    private boolean mayStopEarly(JoinItem item, Access access) {
        boolean scans = access.kind() == Access.Kind.SCAN
                || (access.kind() == Access.Kind.HASH
                        && item.equalities(graph.missing(0)).isEmpty());
        return access.kind() != Access.Kind.FED_SEARCH && (goal.runs() == 1 || !scans);
    }

    private void extend(JoinPath path) {
        boolean canJoin = false;
        for (JoinItem item : graph.items) {
            canJoin |= item.canFollow(path.placed()) && step(item, path.placed()).connected;
        }
        for (JoinItem item : graph.items) {
            Step step = item.canFollow(path.placed()) ? step(item, path.placed()) : null;
            if (step == null
                    || (canJoin && !step.connected && step.fanOut > FEW_ROWS && path.rows() > FEW_ROWS * goal.runs())) {
                continue;
            }
            for (Access access : step.ways) {
                double cost = path.cost() + loopCost(path, item, access);
                offer(
                        path,
                        item,
                        step,
                        access,
                        false,
                        path.lead().followedBy(access),
                        path.setup() + access.setup(),
                        cost);
            }
            if (!step.keys.isEmpty() && path.lead().read() == 1 && path.rows() < sizes.filtered(item)) {
                Access scan = alone(item);
                double cost = path.cost()
                        + scan.cost()
                        + sizes.filtered(item) * Costs.hashProbe(path.rows())
                        + path.rows() * step.fanOut * Costs.JOINED_ROW;
                double setup = path.setup() + scan.setup() + Costs.HASH_SETUP + Costs.hashTable(path.rows());
                offer(
                        path,
                        item,
                        step,
                        scan,
                        true,
                        new JoinPath.Lead(item, scan.order().byRowid(), 0, 1, false),
                        setup,
                        cost);
            }
        }
    }

    private double loopCost(JoinPath path, JoinItem item, Access access) {
        Access.Probe probe = access.probe();
        JoinPath.Lead lead = path.lead();
        if (probe == null) {
            boolean blind = !lead.single() && access.kind() != Access.Kind.HASH && access.kind() != Access.Kind.LOOKUP;
            return blind ? Math.max(path.rows(), BLIND_RUNS) * access.cost() * BLIND_ROW : path.rows() * access.cost();
        }
        Op.Read read = probe.value().asColumn();
        if (!lead.byRowid()
                || read == null
                || !lead.item().sources.contains(read.source())
                || !estimates.ascends(probe.value())) {
            return path.rows() * access.cost();
        }
        double gap = item.rows(estimates) * lead.read() * goal.runs() / path.rows();
        return path.rows() * (access.cost() - probe.saving() * NEAR / (NEAR + gap));
    }

    /** Adds the paths that end in this step: one that tests its costly terms now, and one that leaves them for later. */
    private void offer(
            @Nullable JoinPath before,
            JoinItem item,
            Step step,
            Access access,
            boolean outermost,
            JoinPath.Lead lead,
            double setup,
            double loops) {
        double runs = before == null ? goal.runs() : before.rows();
        long placed = item.bit | (before == null ? 0 : before.placed());
        List<JoinTerm> cheap = step.cheap;
        List<JoinTerm> costly = before == null ? List.of() : before.waiting();
        double each = step.fanOut;
        double cost = loops;
        for (JoinTerm term : step.costly) {
            if (item.on == null && access.enforces(term.searchable)) {
                cheap = plus(cheap, term);
                each *= estimates.share(term.condition);
                cost += term.searchable.op() instanceof Op.InQuery ? 0 : testing(term, runs);
            } else {
                costly = plus(costly, term);
            }
        }
        each = item.on == null && !outermost ? Math.min(each, access.rows()) : each;
        double reaching = bounded(runs * each * (before == null ? lead.read() : 1));
        if (!costly.isEmpty() && placed != graph.all && costly.stream().allMatch(term -> term.canWait)) {
            JoinPath.Tests tests = new JoinPath.Tests(cheap, List.of(), runs, reaching);
            keep(new JoinPath(before, item, access, outermost, placed, tests, costly, lead, setup, cost, reaching));
        }
        double rows = reaching;
        for (JoinTerm term : costly) {
            cost += testing(term, rows);
            rows = bounded(rows * estimates.share(term.condition));
        }
        JoinPath.Tests tests = new JoinPath.Tests(cheap, costly, runs, reaching);
        keep(new JoinPath(before, item, access, outermost, placed, tests, List.of(), lead, setup, cost, rows));
    }

    private double testing(JoinTerm term, double rows) {
        return graph.planner.subqueries().cost(term.condition, sizes.callers(rows));
    }

    private static List<JoinTerm> plus(List<JoinTerm> terms, JoinTerm term) {
        List<JoinTerm> longer = new ArrayList<>(terms);
        longer.add(term);
        return longer;
    }

    private static double bounded(double rows) {
        return Math.max(1, Math.min(MOST_ROWS, rows));
    }

    private double share(List<JoinTerm> terms) {
        return estimates.share(terms.stream().map(term -> term.condition).toList());
    }

    private void keep(JoinPath path) {
        level.merge(
                new State(path.placed(), path.lead().sorted(), path.waiting()),
                path,
                (known, other) -> rank(other) < rank(known) ? other : known);
    }

    private Access alone(JoinItem item) {
        return alone.computeIfAbsent(item, each -> each.alone(estimates));
    }

    /** A few parents with many children make the typical family large, but a join comes to each of them only once. */
    private Access evened(Access way, JoinItem item, List<SearchCondition> equalities) {
        if (estimates.isAssumed() || way.kind() != Access.Kind.SEARCH || way.rows() <= SKEW) {
            return way;
        }
        List<SearchCondition> used = equalities.stream()
                .filter(equality -> way.enforces(equality.term()))
                .toList();
        double mean = item.rows(estimates) * sizes.matching(used);
        // The columns of a composite key are seldom independent, so their mean is no better known than their typical
        // family.
        return JoinItem.hashKeys(used).size() == 1 && mean * SKEW < way.rows() ? way.finding(mean) : way;
    }

    private Step step(JoinItem item, long placed) {
        return steps.computeIfAbsent(new Placing(item, placed & item.neighbours, placed == 0), this::step);
    }

    private Step step(Placing placing) {
        JoinItem item = placing.item;
        Predicate<Source> missing = graph.missing(placing.neighbours);
        List<JoinTerm> ready = graph.ready(placing.neighbours, item);
        List<SearchCondition> equalities = item.equalities(missing);
        boolean repeated = !placing.first || goal.runs() > 1;
        List<Access> ways = new ArrayList<>();
        if (!repeated || !item.mustHash()) {
            AccessPaths.Wanted wanted = placing.first ? JoinPlanner.wanted(graph, goal) : AccessPaths.Wanted.NONE;
            ways.addAll(item.direct(missing, wanted.leading(!repeated), estimates));
        }
        ways.replaceAll(way -> evened(way, item, equalities));
        double fanOut = sizes.fanOut(item, ready, equalities);
        for (Access access : ways) {
            fanOut = access.kind() == Access.Kind.FED_SEARCH ? fanOut : Math.min(fanOut, access.rows());
        }
        List<SearchCondition> keys = JoinItem.hashKeys(equalities);
        // Where only the way to read it is open, a hash table must not test rows that an index would have kept from
        // failing.
        boolean risky = (item.on != null || graph.items.size() == 1)
                && ways.stream().anyMatch(way -> way.probe() != null && allowed.test(way))
                && !item.local().stream().allMatch(Scalar::cannotFail);
        if (repeated && item.canHash() && !risky) {
            double stored = Math.min(sizes.filtered(item), alone(item).rows());
            ways.add(item.hashed(alone(item), keys, stored, Math.max(fanOut, stored * sizes.matching(equalities))));
        }
        Access narrowed = graph.items.size() > 1 || !goal.demand().seesOrder() ? item.narrowed(keys) : null;
        if (narrowed != null) {
            ways.add(narrowed);
        }
        ways.removeIf(allowed.negate());
        boolean canTurn = turns && item.after == 0 && item.on == null && item.canHash();
        return new Step(
                ready.stream().filter(term -> !term.costly).toList(),
                ready.stream().filter(term -> term.costly).toList(),
                ways,
                canTurn ? JoinBuilder.turningKeys(equalities) : List.of(),
                item.on == null ? fanOut : JoinSizes.padded(fanOut, ready),
                (item.after & placing.neighbours) != 0 || ready.stream().anyMatch(term -> term.items != item.bit));
    }
}
