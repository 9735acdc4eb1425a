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

    private final List<Scalar> values;
    private final List<KeyField> fields;
    private final List<SearchCondition> matches = new ArrayList<>();
    private @Nullable SearchCondition low;
    private @Nullable SearchCondition high;
    private @Nullable SearchCondition prefix;
    private @Nullable SearchCondition notNull;

    /** The arguments of the scan. */
    record Parts(List<Plan.Match> matches, Plan.@Nullable Bound low, Plan.@Nullable Bound high, boolean skipNulls) {}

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

    /** Adds the value by which entries with equal keys are ordered. */
    KeySearch endingIn(Scalar rowid) {
        values.add(rowid);
        fields.add(KeyField.PLAIN);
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
        return prefix != null || matches.stream().anyMatch(match -> match.kind() == SearchCondition.Kind.IN);
    }

    /** How many times the driving loops run the search. */
    double runs(double rowsOfSubquery) {
        double runs = prefix == null ? 1 : PREFIX_RUNS;
        for (List<Integer> loop : loops()) {
            Scalar in = matches.get(loop.get(0)).term();
            runs *= in.op() instanceof Op.InList ? in.operands().size() - 1 : rowsOfSubquery;
        }
        return runs;
    }

    /** For each IN that drives the search, the fields that it pins down. */
    private Collection<List<Integer>> loops() {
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

    double rangeSelectivity() {
        if (prefix != null) {
            return TWO_BOUNDS / PREFIX_RUNS;
        }
        return low != null && high != null ? TWO_BOUNDS : low != null || high != null ? ONE_BOUND : 1;
    }

    List<Scalar> enforced() {
        return Stream.concat(matches.stream(), Stream.of(low, high, notNull))
                .filter(sarg -> sarg != null && sarg.isWholeTerm())
                .map(SearchCondition::term)
                .toList();
    }

    /** Whether the scan must run backwards to give the wanted order, or null if it cannot give it. */
    @Nullable
    Boolean direction(AccessPaths.Wanted wanted) {
        if (isDriven()) {
            return null;
        }
        Boolean reverse = null;
        int next = matches.size();
        for (SortKey key : wanted.keys()) {
            if (next == values.size() && wanted.alone()) {
                break;
            } else if (key.value().isConstant() || IntStream.range(0, next).anyMatch(i -> orders(i, key))) {
                continue;
            } else if (next == values.size() || !orders(next, key)) {
                return null;
            }
            boolean backwards = key.field().descending() != fields.get(next).descending();
            boolean nullsFit =
                    key.field().nullIsSmallest() || !key.value().asField("").nullable();
            if (!nullsFit || (reverse != null && reverse != backwards)) {
                return null;
            }
            reverse = backwards;
            next++;
        }
        return reverse != null && reverse;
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
