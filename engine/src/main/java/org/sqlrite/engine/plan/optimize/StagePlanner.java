package org.sqlrite.engine.plan.optimize;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.plan.tree.Block;
import org.sqlrite.engine.plan.tree.Input;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.plan.tree.Plan;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.plan.tree.SortKey;
import org.sqlrite.engine.plan.tree.Source;
import org.sqlrite.engine.sql.ast.Query;
import org.sqlrite.engine.value.DataType;

/** Plans the stages of one block in SQL's order: join, group, window, project, distinct, sort, limit. */
final class StagePlanner {
    private static final double UNKNOWN_LIMIT = 100;
    private static final double ROWS_PER_GROUP = 10;
    /** The share of groups that pass a term of HAVING. */
    private static final double HAVING_SHARE = 0.1;

    private static final List<String> BLIND_TO_ORDER = List.of("count", "sum", "total", "avg", "min", "max");

    private final BlockPlanner planner;
    private final Block block;
    private final Source target;
    private final Demand demand;
    private final Plan.@Nullable Top top;
    /** The expressions with subqueries that are evaluated for each joined row, and for each group. */
    private final List<Scalar> perRow = new ArrayList<>(0);

    private final List<Scalar> perGroup = new ArrayList<>(0);
    private @Nullable JoinSizes sizes;
    /** How many keys of ORDER BY the rows are in the order of. */
    private int sorted;
    /** Whether the joined rows are in the order that the windows need. */
    private boolean sortedForWindows;

    StagePlanner(BlockPlanner planner, Block block, Source target, Demand demand) {
        this.planner = planner;
        this.block = block;
        this.target = target;
        this.demand = demand;
        this.top = top(block);
        if (planner.hasSubqueries()) {
            List<Scalar> last = block.isAggregate() ? perGroup : perRow;
            last.addAll(block.outputs);
            last.addAll(block.having);
            last.addAll(SortKey.values(block.orderBy));
            block.windows.forEach(call -> last.addAll(call.scalars()));
            perRow.addAll(SortKey.values(block.groupBy));
            block.aggregates.forEach(call -> perRow.addAll(call.scalars()));
            perRow.removeIf(value -> !value.hasSubquery());
            perGroup.removeIf(value -> !value.hasSubquery());
        }
    }

    Costed estimate() {
        if (top != null
                && block.offset != null
                && !block.keepsSkipped
                && block.from instanceof Input.Stored stored
                && LateFetch.suits(block, stored)) {
            return fetchingLate(stored);
        }
        Costed written = asItStands();
        Block other = block.groupBy.isEmpty() || planner.cautious || written.total(1) < JoinPlanner.WORTH_STUDY
                ? null
                : GroupBeforeJoin.of(block);
        Costed grouped = other == null ? written : new StagePlanner(planner, other, target, demand).estimate();
        return grouped.total(1) < written.total(1) ? grouped : written;
    }

    private Costed asItStands() {
        Costed rows = block.isAggregate() ? groups() : rows();
        double count = rows.rows();
        double cost = rows.cost();
        if (block.distinct && sizes != null && demand.counted()) {
            cost += count * Costs.GROUPED_ROW;
            count = sizes.estimates.groups(block.outputs, count);
        }
        cost += sorted < block.orderBy.size() && sorted == 0 ? count * Costs.SORTED_ROW : 0;
        return new Costed(() -> finish(rows), rows.setup(), cost, Math.min(count, expectedRows()));
    }

    /** Whether the numbers of rows matter to a choice, around this block or for a subquery in it. */
    private boolean isCounted() {
        return demand.counted()
                || ((!perRow.isEmpty() || !perGroup.isEmpty())
                        && Stream.concat(perRow.stream(), perGroup.stream())
                                .flatMap(value -> SubqueryPlanner.subqueriesOf(value).stream())
                                .anyMatch(nested -> !nested.query().outerReads().isEmpty()));
    }

    private Costed rows() {
        boolean windows = !block.windows.isEmpty();
        List<SortKey> order = windows ? WindowPasses.rankingOrder(block) : block.orderBy;
        boolean seesOrder = windows
                || !block.distinctOn.isEmpty()
                || (order.isEmpty() && (demand.seesOrder() || block.isLimited()));
        double limit = windows ? Demand.ALL : Math.min(demand.limit(), expectedRows());
        boolean ties = top != null && !block.distinct && block.locked.isEmpty();
        Demand own = new Demand(demand.runs(), limit, seesOrder, isCounted());
        if (!windows) {
            return join(block.where, new Goal(order, ties ? Goal.Use.SORT_TIES : Goal.Use.SORT, top, own));
        }
        Costed rows = join(block.where, new Goal(order, Goal.Use.SORT, order.isEmpty() ? top : null, own));
        sortedForWindows = !order.isEmpty() && sorted == order.size();
        sorted = 0;
        return rows;
    }

    private Costed join(List<Scalar> where, Goal goal) {
        if (block.from == null) {
            sorted = goal.order().size();
            return new Costed(() -> JoinBuilder.filter(new Plan.Once(), planned(where, 1)), 0, 1, 1);
        }
        JoinGraph graph = new JoinGraph(planner, block.from, where, block.pushedDown, block.reads());
        JoinPlanner.Result result = new JoinPlanner(graph, goal, block::readsAfterJoin).plan();
        sizes = result.sizes();
        sorted = result.sorted();
        return result.rows();
    }

    /** Plans the subqueries of expressions that are evaluated for that many rows in each run. */
    private List<Scalar> planned(List<Scalar> values, double rows) {
        double all = Math.max(1, rows * demand.runs());
        for (Scalar value : planner.hasSubqueries() ? values : List.<Scalar>of()) {
            planner.subqueries()
                    .plan(value, sizes == null ? SubqueryPlanner.Callers.distinct(all) : sizes.callers(all));
        }
        return values;
    }

    private Plan finish(Costed rows) {
        Plan input = rows.plan().get();
        if (top != null && sortsFirst() && !SearchPaths.isApproximate(input)) {
            planned(block.isAggregate() ? perGroup : perRow, Math.min(rows.rows(), expectedRows()));
            return projectingLate(input, top);
        }
        boolean streams = sorted == block.orderBy.size() && block.windows.isEmpty();
        planned(block.isAggregate() ? perGroup : perRow, streams ? Math.min(rows.rows(), expectedRows()) : rows.rows());
        // Rows are locked as late as they can still be told apart, so that a LIMIT spares the rest.
        boolean locksLast =
                !block.locked.isEmpty() && !block.isAggregate() && block.windows.isEmpty() && !block.distinct;
        Plan joined =
                block.isAggregate() || locksLast ? input : locking(streams ? LateFetch.avoided(block, input) : input);
        if (streams && skipsUnread()) {
            return new Plan.Project(limited(joined), block.outputs, target);
        }
        Plan plan = new Plan.Project(WindowPasses.over(block, joined, sortedForWindows), block.outputs, target);
        if (block.distinct) {
            plan = new Plan.Distinct(plan, SortKey.ascending(asWritten()));
        }
        int ordered = block.windows.isEmpty() ? sorted : WindowPasses.sortedKeys(block);
        if (top != null && SearchPaths.isApproximate(input)) {
            plan = new Plan.Head(plan, top);
            ordered = 0;
        }
        if (ordered < block.orderBy.size()) {
            plan = sort(plan, ordered, locksLast);
        }
        if (!block.distinctOn.isEmpty()) {
            plan = new Plan.Distinct(
                    plan,
                    SortKey.ascending(
                            block.distinctOn.stream().map(asWritten()::get).toList()));
        }
        plan = locksLast ? locking(plan) : plan;
        return limited(plan);
    }

    private Plan limited(Plan rows) {
        if (block.keepsSkipped) {
            return new Plan.Head(rows, requireNonNull(top));
        }
        return block.isLimited() ? new Plan.Limit(rows, block.limit, block.offset) : rows;
    }

    /** Whether OFFSET can skip rows that come in order without evaluating their select list. */
    private boolean skipsUnread() {
        return top != null
                && block.offset != null
                && !block.keepsSkipped
                && !block.distinct
                && block.locked.isEmpty()
                && block.orderBy.stream().allMatch(key -> key.value().asColumn() != null)
                && block.outputs.stream().allMatch(Scalar::isRepeatable);
    }

    /** Whether the rows must be sorted, and that can be done before the correlated subqueries of the select list run. */
    private boolean sortsFirst() {
        return planner.hasSubqueries()
                && !planner.cautious
                && sorted == 0
                && !block.orderBy.isEmpty()
                && !block.distinct
                && block.windows.isEmpty()
                && block.locked.isEmpty()
                && block.orderBy.stream().allMatch(key -> key.value().isMovable())
                && block.outputs.stream().allMatch(Scalar::isRepeatable)
                && block.outputs.stream()
                        .flatMap(output -> SubqueryPlanner.subqueriesOf(output).stream())
                        .anyMatch(nested -> !nested.query().outerReads().isEmpty());
    }

    /** Evaluates the select list only for the rows that LIMIT keeps. */
    private Plan projectingLate(Plan input, Plan.Top kept) {
        Set<Source> own = block.sources();
        List<Op.Read> carried = block.outputReads().stream()
                .filter(read -> own.contains(read.source()))
                .toList();
        Plan page = limited(new Plan.Sort(input, block.orderBy, carried, kept.limit(), kept.offset()));
        return new Plan.Project(page, block.outputs, target);
    }

    private Plan sort(Plan input, int ordered, boolean locksLast) {
        List<Scalar> outputs = block.outputs.stream().map(Scalar::bare).toList();
        List<SortKey> keys = new ArrayList<>();
        for (SortKey key : block.orderBy) {
            int position = outputs.indexOf(key.value());
            keys.add(position < 0 ? key : new SortKey(target.column(position), key.field()));
        }
        Set<Op.Read> carried = new LinkedHashSet<>(BlockPlanner.allColumns(target));
        if (locksLast) {
            block.locked.forEach(source -> source.rowid().collectReads(carried));
        }
        if (ordered > 0) {
            return new Plan.SortTies(
                    input,
                    keys.subList(0, ordered),
                    keys.subList(ordered, keys.size()),
                    List.copyOf(carried),
                    requireNonNull(top));
        }
        // The sort evaluates the counts too, so they must be sure to come out the same twice.
        boolean topN = block.distinctOn.isEmpty()
                && block.waiting != Query.Waiting.SKIP_LOCKED
                && Stream.of(block.limit, block.offset).allMatch(count -> count == null || count.isConstant());
        return new Plan.Sort(input, keys, List.copyOf(carried), topN ? block.limit : null, topN ? block.offset : null);
    }

    /** Picks the rowids first, so that the rows that OFFSET skips are never read. */
    private Costed fetchingLate(Input.Stored stored) {
        Block keys = LateFetch.picking(block, stored);
        Source picked = new Source("", keys.fields, null);
        Costed page = new StagePlanner(planner, keys, picked, demand).estimate();
        Supplier<Plan> plan = () -> {
            Plan fetch = new Plan.RowidLookup(stored.source(), stored.table(), picked.column(0));
            Plan rows = new Plan.Join(Plan.JoinKind.INNER, page.plan().get(), fetch, List.of());
            return new Plan.Project(rows, planned(block.outputs, count(block.limit)), target);
        };
        return new Costed(plan, page.setup(), page.cost(), page.rows());
    }

    private Plan locking(Plan rows) {
        return block.locked.isEmpty() ? rows : new Plan.Lock(rows, List.copyOf(block.locked), block.waiting);
    }

    /** The target's columns, each with the collation of the output that fills it. */
    private List<Scalar> asWritten() {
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

    /** How many rows LIMIT and OFFSET take together. */
    private double expectedRows() {
        double skipped = block.offset == null ? 0 : count(block.offset);
        return Math.max(1, count(block.limit)) + (skipped == Demand.ALL ? 0 : skipped);
    }

    private static double count(@Nullable Scalar count) {
        if (count == null) {
            return Demand.ALL;
        } else if (count.op() instanceof Op.Constant constant) {
            long written = constant.value().asLong();
            return written < 0 ? Demand.ALL : (double) written;
        }
        return UNKNOWN_LIMIT;
    }

    private Costed groups() {
        List<Op.Read> carried = block.carriedByGroups();
        List<SortKey> keys = new ArrayList<>(block.groupBy);
        boolean ordered = keys.isEmpty() || block.orderBy.size() <= keys.size();
        for (int i = 0; i < Math.min(keys.size(), block.orderBy.size()); i++) {
            ordered &= keys.get(i).groupsLike(block.orderBy.get(i));
            keys.set(i, ordered ? block.orderBy.get(i) : keys.get(i));
        }
        Block.Shortcut shortcut = block.locked.isEmpty() ? block.shortcut : null;
        if (shortcut instanceof Block.RowCount count) {
            sorted = block.orderBy.size();
            Plan plan = JoinBuilder.filter(new Plan.CountRows(count.table(), block.group), block.having);
            return new Costed(() -> plan, 0, InputPlanner.UNKNOWN_ROWS, 1);
        }
        Costed extreme = shortcut instanceof Block.FirstRow first ? firstRow(first.order()) : null;
        boolean showsOrder = groupsShowOrder(carried);
        boolean stopsEarly =
                ordered && !keys.isEmpty() && !showsOrder && block.having.isEmpty() && block.windows.isEmpty();
        double limit = stopsEarly ? expectedRows() * ROWS_PER_GROUP : Demand.ALL;
        Demand all = new Demand(demand.runs(), limit, showsOrder, isCounted() && !(keys.isEmpty() && perRow.isEmpty()));
        Costed rows = extreme != null ? extreme : join(block.where, new Goal(keys, Goal.Use.GROUP, null, all));
        boolean inOrder = extreme == null && sorted > 0 && sorted == keys.size();
        sorted = ordered ? block.orderBy.size() : 0;
        double groups = keys.isEmpty() || sizes == null ? 1 : sizes.estimates.groups(SortKey.values(keys), rows.rows());
        Supplier<Plan> plan = () -> {
            Set<Source> own = block.sources();
            Set<Op.Read> inputs = new LinkedHashSet<>(carried);
            block.aggregates.forEach(call -> call.scalars().forEach(scalar -> scalar.collectReads(inputs)));
            inputs.removeIf(read -> !own.contains(read.source()));
            Plan input = locking(rows.plan().get());
            planned(perRow, rows.rows());
            Plan grouped = new Plan.Aggregate(
                    input, keys, block.aggregates, block.group, carried, List.copyOf(inputs), inOrder);
            return JoinBuilder.filter(grouped, planned(block.having, groups));
        };
        double grouping =
                inOrder || keys.isEmpty() ? rows.rows() * Costs.GROUPED_ROW : Costs.hashGroups(rows.rows(), groups);
        double kept = Math.max(1, groups * Math.pow(HAVING_SHARE, block.having.size()));
        return new Costed(plan, rows.setup(), rows.cost() + grouping, kept);
    }

    /** Whether a group's result depends on the order of its rows, through a function or a column that is not grouped. */
    private boolean groupsShowOrder(List<Op.Read> carried) {
        List<Scalar> keys = SortKey.values(block.groupBy);
        return block.aggregates.stream()
                        .anyMatch(call -> BLIND_TO_ORDER.stream().noneMatch(call::is))
                || carried.stream()
                        .anyMatch(read -> !keys.contains(read.source().column(read.column())));
    }

    /**
     * The first row in that order, or null if no index or rowid gives it without a sort. With an IN list it may be more rows,
     * such as the first for each member.
     */
    private @Nullable Costed firstRow(SortKey order) {
        List<Scalar> terms = new ArrayList<>(block.where);
        terms.add(Scalar.not(Scalar.predicate(Op.Simple.IS_NULL, order.value())));
        Scalar one = Scalar.constant(1L);
        boolean byMember =
                order.value().asColumn() != null && terms.stream().anyMatch(term -> term.op() instanceof Op.InList);
        Plan.Top each = byMember ? new Plan.Top(one, null) : null;
        Costed rows = join(
                terms, new Goal(List.of(order), Goal.Use.COMPARE, each, new Demand(demand.runs(), 1, false, false)));
        if (sorted == 0) {
            return byMember ? rows : null;
        }
        return new Costed(() -> new Plan.Limit(rows.plan().get(), one, null), rows.setup(), rows.cost(), 1);
    }
}
