package org.sqlrite.engine.plan.optimize;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.function.TableFunction;
import org.sqlrite.engine.plan.tree.Field;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.plan.tree.Plan;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.plan.tree.SortKey;
import org.sqlrite.engine.plan.tree.Source;
import org.sqlrite.engine.value.DataType;
import org.sqlrite.engine.value.KeyField;

/**
 * How much of an ordered key some conditions pin down: equal values for its leading fields, then a range on the next.
 * An IN list or a pattern's prefixes become a small outer loop that drives the search once for each value.
 */
final class KeySearch {
    private static final double ONE_BOUND = 1 / 4.0;
    private static final double TWO_BOUNDS = 1 / 64.0;
    private static final double PREFIX_RUNS = 4;

    private static final double SUBQUERY_ROWS = 25;
    private static final double ROWS_PER_KEY = 10;

    private final List<Scalar> values;
    private final List<KeyField> fields;
    private final List<SearchCondition> matches = new ArrayList<>();
    private @Nullable SearchCondition low;
    private @Nullable SearchCondition high;
    private @Nullable SearchCondition prefix;
    private @Nullable SearchCondition notNull;
    /** Whether the range is on the rowid that follows an index's fields. */
    private boolean boundsRowid;

    /** The arguments of the scan. */
    record Parts(List<Plan.Match> matches, Plan.@Nullable Bound low, Plan.@Nullable Bound high, boolean skipNulls) {}

    /**
     * How many of the wanted keys a scan gives the order of, and whether it must run backwards for that.
     *
     * @param movesNulls whether the NULLs of the first field that is not matched are wanted at the other end
     */
    record Direction(int sorted, boolean reverse, boolean movesNulls) {
        static final Direction UNSORTED = new Direction(0, false, false);
    }

    KeySearch(List<Scalar> values, List<KeyField> fields, List<SearchCondition> sargs) {
        this.values = new ArrayList<>(values);
        this.fields = new ArrayList<>(fields);
        for (int i = 0; i < values.size() && matches.size() == i; i++) {
            SearchCondition match = find(sargs, i, SearchCondition.Kind.EQUAL, SearchCondition.Kind.IS);
            match = match != null ? match : find(sargs, i, SearchCondition.Kind.IN, SearchCondition.Kind.IN);
            if (match != null) {
                matches.add(match);
                continue;
            }
            low = find(sargs, i, SearchCondition.Kind.GREATER, SearchCondition.Kind.GREATER_OR_EQUAL);
            high = find(sargs, i, SearchCondition.Kind.LESS, SearchCondition.Kind.LESS_OR_EQUAL);
            prefix = low == null && high == null
                    ? find(sargs, i, SearchCondition.Kind.LIKE, SearchCondition.Kind.GLOB)
                    : null;
            notNull = find(sargs, i, SearchCondition.Kind.NOT_NULL, SearchCondition.Kind.NOT_NULL);
        }
    }

    /** Adds the value by which entries with equal keys are ordered. If all before it match, the conditions may bound it. */
    KeySearch endingIn(Scalar rowid, List<SearchCondition> sargs) {
        int last = values.size();
        values.add(rowid);
        fields.add(KeyField.PLAIN);
        if (matches.size() == last) {
            low = find(sargs, last, SearchCondition.Kind.GREATER, SearchCondition.Kind.GREATER_OR_EQUAL);
            high = find(sargs, last, SearchCondition.Kind.LESS, SearchCondition.Kind.LESS_OR_EQUAL);
            // The terms are tested again, so their values are evaluated again.
            low = low != null && low.value().isMovable() ? low : null;
            high = high != null && high.value().isMovable() ? high : null;
            boundsRowid = true;
        }
        return this;
    }

    private @Nullable SearchCondition find(
            List<SearchCondition> sargs, int field, SearchCondition.Kind one, SearchCondition.Kind other) {
        for (SearchCondition sarg : sargs) {
            if ((sarg.kind() == one || sarg.kind() == other)
                    && sarg.fits(values.get(field), fields.get(field).collation())) {
                return sarg;
            }
        }
        return null;
    }

    int matched() {
        return matches.size();
    }

    boolean matchesNull() {
        return matches.stream().anyMatch(match -> match.kind() == SearchCondition.Kind.IS);
    }

    boolean isDriven() {
        for (SearchCondition match : matches) {
            if (match.kind() == SearchCondition.Kind.IN) {
                return true;
            }
        }
        return prefix != null;
    }

    /** Whether it reads less than everything. */
    boolean narrows() {
        return !matches.isEmpty() || rangeSelectivity() < 1;
    }

    Access.Kind kind(boolean unique) {
        for (SearchCondition match : matches) {
            if (match.isFed()) {
                return Access.Kind.FED_SEARCH;
            }
        }
        return unique && !isDriven() ? Access.Kind.LOOKUP : narrows() ? Access.Kind.SEARCH : Access.Kind.SCAN;
    }

    /** The first value that it takes from another source, if any, and what is saved if such values come in order. */
    Access.@Nullable Probe probe(double saving) {
        for (SearchCondition sarg : used()) {
            if (!sarg.needs().isEmpty()) {
                return new Access.Probe(sarg.value(), sarg.isEquality() ? saving : 0);
            }
        }
        return null;
    }

    private List<SearchCondition> used() {
        List<SearchCondition> used = new ArrayList<>(matches);
        for (SearchCondition bound : new @Nullable SearchCondition[] {low, high, prefix, notNull}) {
            if (bound != null) {
                used.add(bound);
            }
        }
        return used;
    }

    /** How many times the driving loops run the search. */
    double runs(Estimates estimates) {
        double runs = prefix == null ? 1 : PREFIX_RUNS;
        for (List<Integer> loop : loops()) {
            runs *= members(matches.get(loop.get(0)).term(), estimates);
        }
        return runs;
    }

    private static double members(Scalar in, Estimates estimates) {
        return in.op() instanceof Op.InQuery query
                ? (estimates.isAssumed() ? SUBQUERY_ROWS : estimates.members(query))
                : in.operands().size() - 1;
    }

    /** The cost of the subqueries that feed it. */
    double feeding(Estimates estimates) {
        double cost = 0;
        for (List<Integer> loop : estimates.isAssumed() ? List.<List<Integer>>of() : loops()) {
            cost += matches.get(loop.get(0)).term().op() instanceof Op.InQuery in ? estimates.costOfMembers(in) : 0;
        }
        return cost;
    }

    /**
     * How many rows it finds in all, where the key is not unique.
     *
     * @param rowsPerKey what ANALYZE found for the matched fields, or 0
     */
    double rows(Estimates estimates, double tableRows, double rowsPerKey, AccessPaths.Wanted wanted) {
        double assumedPerKey =
                rowsPerKey > 0 ? rowsPerKey : Math.min(tableRows, 1 + ROWS_PER_KEY / Math.max(1, matched()));
        if (estimates.isAssumed()) {
            return runs(estimates) * (matches.isEmpty() ? tableRows : assumedPerKey) * rangeSelectivity();
        }
        List<Scalar> tested = used().stream()
                .map(SearchCondition::term)
                .filter(estimates::canTest)
                .toList();
        double rows = tableRows * estimates.share(tested);
        List<Scalar> keys = matches.stream()
                .filter(match -> !tested.contains(match.term()))
                .map(SearchCondition::key)
                .toList();
        double distinct = estimates.distinct(keys);
        rows /= distinct > 0 ? distinct : tableRows / assumedPerKey;
        for (List<Integer> loop : loops()) {
            Scalar in = matches.get(loop.get(0)).term();
            rows *= tested.contains(in) ? 1 : members(in, estimates);
        }
        long guessed = Stream.of(low, high, prefix)
                .filter(bound -> bound != null && !tested.contains(bound.term()))
                .count();
        rows *= guessed == 0 ? 1 : guessed == 2 || prefix != null ? TWO_BOUNDS : ONE_BOUND;
        rows = Math.min(rows, tableRows);
        // A range is as likely to be wide, and then a scan in order soon meets a LIMIT.
        boolean mayBeWide = wanted.top() != null && matches.isEmpty() && prefix == null;
        return wanted.leads() && !mayBeWide && awaitsValue(estimates) ? hedged(rows, runs(estimates)) : rows;
    }

    /**
     * A parameter's value may find one row in each run or as many as is typical, and a query is apt to ask for a rare one.
     * A plan for the geometric mean is far off for neither, where one for the typical value reads whole tables.
     */
    private static double hedged(double typical, double runs) {
        return Math.min(typical, Math.sqrt(typical * runs));
    }

    /** Whether it searches for a value that is the same for every row, but is not known until the statement runs. */
    boolean awaitsValue(Estimates estimates) {
        return used().stream()
                .anyMatch(sarg -> sarg.needs().isEmpty() && !sarg.isFed() && !estimates.canTest(sarg.term()));
    }

    /** For each IN that drives the search, the fields that it pins down. */
    private Collection<List<Integer>> loops() {
        if (!isDriven()) {
            return List.of();
        }
        Map<Integer, List<Integer>> loops = new LinkedHashMap<>();
        List<Scalar> terms = matches.stream().map(SearchCondition::term).toList();
        for (int i = 0; i < matches.size(); i++) {
            if (matches.get(i).kind() == SearchCondition.Kind.IN) {
                loops.computeIfAbsent(terms.indexOf(terms.get(i)), first -> new ArrayList<>())
                        .add(i);
            }
        }
        return loops.values();
    }

    private double rangeSelectivity() {
        if (prefix != null) {
            return TWO_BOUNDS / PREFIX_RUNS;
        }
        return low != null && high != null ? TWO_BOUNDS : low != null || high != null ? ONE_BOUND : 1;
    }

    List<Scalar> enforced() {
        List<Scalar> enforced = new ArrayList<>();
        for (SearchCondition sarg : boundsRowid ? matches : used()) {
            if (sarg.kind() != SearchCondition.Kind.LIKE
                    && sarg.kind() != SearchCondition.Kind.GLOB
                    && isWhole(sarg.term())) {
                enforced.add(sarg.term());
            }
        }
        return enforced;
    }

    /** A search for some of the columns of a row value leaves the others to be compared. */
    private boolean isWhole(Scalar term) {
        return !(term.op() instanceof Op.InQuery in)
                || in.members().stream()
                        .allMatch(member -> matches.stream()
                                .anyMatch(match -> match.term().equals(term)
                                        && match.value().equals(member)));
    }

    Direction direction(AccessPaths.Wanted wanted) {
        return isDriven() ? Direction.UNSORTED : directionOfEachRun(wanted);
    }

    /** The direction for one run of the search, in which the loops that drive it stand still. */
    Direction directionOfEachRun(AccessPaths.Wanted wanted) {
        Boolean reverse = null;
        boolean movesNulls = false;
        int next = matches.size();
        int sorted = 0;
        for (SortKey key : wanted.keys()) {
            if (next == values.size() && wanted.alone()) {
                break;
            } else if (!key.value().isConstant() && IntStream.range(0, next).noneMatch(i -> orders(i, key))) {
                boolean misplacesNulls =
                        !key.field().nullIsSmallest() && key.value().asField("").nullable();
                boolean follows = next < values.size()
                        && orders(next, key)
                        && (!misplacesNulls || (next == matches.size() && next < values.size() - 1));
                boolean backwards =
                        follows && key.field().descending() != fields.get(next).descending();
                if (!follows || (reverse != null && reverse != backwards)) {
                    return reverse != null && wanted.sortsTies()
                            ? new Direction(sorted, reverse, movesNulls)
                            : Direction.UNSORTED;
                }
                reverse = backwards;
                movesNulls |= misplacesNulls;
                next++;
            }
            sorted++;
        }
        return new Direction(wanted.keys().size(), reverse != null && reverse, movesNulls);
    }

    private boolean orders(int field, SortKey key) {
        return key.value().equals(values.get(field))
                && (key.field().collation() == fields.get(field).collation()
                        || key.value().type().kind().isNumber());
    }

    /** The scan inside the loops that drive it. */
    Plan drive(Function<Parts, Plan> scan) {
        List<Plan> loops = new ArrayList<>();
        List<Plan.Match> pinned = new ArrayList<>();
        matches.forEach(match -> pinned.add(new Plan.Match(match.value(), match.kind() == SearchCondition.Kind.IS)));
        loops().forEach(loop -> loops.add(eachMember(loop, pinned)));
        Plan.Bound from =
                low == null ? null : new Plan.Bound(low.value(), low.kind() == SearchCondition.Kind.GREATER_OR_EQUAL);
        Plan.Bound to =
                high == null ? null : new Plan.Bound(high.value(), high.kind() == SearchCondition.Kind.LESS_OR_EQUAL);
        if (prefix != null) {
            TableFunction function = PrefixRanges.function(
                    prefix.kind() == SearchCondition.Kind.LIKE,
                    fields.get(matches.size()).collation());
            List<Field> columns = Stream.of("low", "high", "pattern", "escape")
                    .map(name -> Field.of(name, DataType.TEXT))
                    .toList();
            Source ranges = new Source("prefix", columns, null);
            List<Scalar> arguments = new ArrayList<>(prefix.term().operands());
            arguments.remove(1);
            loops.add(new Plan.FunctionScan(ranges, function, arguments));
            from = new Plan.Bound(ranges.column(0), true);
            to = new Plan.Bound(ranges.column(1), false);
        }
        Plan plan = scan.apply(new Parts(pinned, from, to, notNull != null));
        for (int i = loops.size() - 1; i >= 0; i--) {
            plan = new Plan.Join(Plan.JoinKind.INNER, loops.get(i), plan, List.of());
        }
        return plan;
    }

    /** A loop over the distinct members of an IN, in order, which pins those fields to the current member. */
    private Plan eachMember(List<Integer> pinnedFields, List<Plan.Match> pinned) {
        Source member =
                new Source("", Collections.nCopies(pinnedFields.size(), Field.of("member", DataType.ANY)), null);
        List<SortKey> keys = new ArrayList<>();
        for (int field : pinnedFields) {
            Scalar value = member.column(keys.size());
            keys.add(new SortKey(value, KeyField.ascending(fields.get(field).collation())));
            pinned.set(field, new Plan.Match(value, false));
        }
        Scalar in = matches.get(pinnedFields.get(0)).term();
        Plan members = in.op() instanceof Op.InQuery query
                ? new Plan.Project(
                        new Plan.SubqueryScan(query.query()),
                        pinnedFields.stream()
                                .map(field -> matches.get(field).value())
                                .toList(),
                        member)
                : new Plan.Values(
                        member,
                        in.operands().stream()
                                .skip(1)
                                .map(item -> Collections.nCopies(keys.size(), item))
                                .toList());
        return BlockPlanner.distinctRows(members, member, keys);
    }
}
