package org.sqlrite.engine.plan;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.function.TableFunction;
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
    private final List<Sarg> matches = new ArrayList<>();
    private @Nullable Sarg low;
    private @Nullable Sarg high;
    private @Nullable Sarg prefix;
    private @Nullable Sarg notNull;

    /** The arguments of the scan. */
    record Parts(List<Plan.Match> matches, Plan.@Nullable Bound low, Plan.@Nullable Bound high, boolean skipNulls) {}

    KeySearch(List<Scalar> values, List<KeyField> fields, List<Sarg> sargs) {
        this.values = new ArrayList<>(values);
        this.fields = new ArrayList<>(fields);
        for (int i = 0; i < values.size() && matches.size() == i; i++) {
            Sarg match = find(sargs, i, Sarg.Kind.EQUAL, Sarg.Kind.IS);
            match = match != null ? match : find(sargs, i, Sarg.Kind.IN, Sarg.Kind.IN);
            if (match != null) {
                matches.add(match);
                continue;
            }
            low = find(sargs, i, Sarg.Kind.GREATER, Sarg.Kind.GREATER_OR_EQUAL);
            high = find(sargs, i, Sarg.Kind.LESS, Sarg.Kind.LESS_OR_EQUAL);
            prefix = low == null && high == null ? find(sargs, i, Sarg.Kind.LIKE, Sarg.Kind.GLOB) : null;
            notNull = find(sargs, i, Sarg.Kind.NOT_NULL, Sarg.Kind.NOT_NULL);
        }
    }

    /** Adds the value by which entries with equal keys are ordered. */
    KeySearch endingIn(Scalar rowid) {
        values.add(rowid);
        fields.add(KeyField.PLAIN);
        return this;
    }

    private @Nullable Sarg find(List<Sarg> sargs, int field, Sarg.Kind one, Sarg.Kind other) {
        for (Sarg sarg : sargs) {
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
        return matches.stream().anyMatch(match -> match.kind() == Sarg.Kind.IS);
    }

    boolean isDriven() {
        return prefix != null || matches.stream().anyMatch(match -> match.kind() == Sarg.Kind.IN);
    }

    /** How many times the driving loops run the search. */
    double runs(double rowsOfSubquery) {
        double runs = prefix == null ? 1 : PREFIX_RUNS;
        for (Sarg match : matches) {
            if (match.kind() == Sarg.Kind.IN) {
                runs *= match.value().op() instanceof Op.InList
                        ? match.value().operands().size() - 1
                        : rowsOfSubquery;
            }
        }
        return runs;
    }

    double rangeSelectivity() {
        if (prefix != null) {
            return TWO_BOUNDS / PREFIX_RUNS;
        }
        return low != null && high != null ? TWO_BOUNDS : low != null || high != null ? ONE_BOUND : 1;
    }

    List<Scalar> enforced() {
        return Stream.concat(matches.stream(), Stream.of(low, high, notNull))
                .filter(Objects::nonNull)
                .map(Sarg::term)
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
        for (Sarg match : matches) {
            KeyField field = KeyField.ascending(fields.get(pinned.size()).collation());
            Scalar value = match.kind() == Sarg.Kind.IN ? eachMember(match.value(), field, loops) : match.value();
            pinned.add(new Plan.Match(value, match.kind() == Sarg.Kind.IS));
        }
        Plan.Bound from = low == null ? null : new Plan.Bound(low.value(), low.kind() == Sarg.Kind.GREATER_OR_EQUAL);
        Plan.Bound to = high == null ? null : new Plan.Bound(high.value(), high.kind() == Sarg.Kind.LESS_OR_EQUAL);
        if (prefix != null) {
            TableFunction function = PrefixRanges.function(
                    prefix.kind() == Sarg.Kind.LIKE, fields.get(matches.size()).collation());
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

    /** Adds a loop over the distinct members of an IN, in order, and returns the current member. */
    private static Scalar eachMember(Scalar in, KeyField field, List<Plan> loops) {
        Source member = new Source("", List.of(Field.of("member", DataType.ANY)), null);
        Plan members = in.op() instanceof Op.InQuery query
                ? new Plan.Project(new Plan.SubqueryScan(query.query()), query.members(), member)
                : new Plan.Values(
                        member, in.operands().stream().skip(1).map(List::of).toList());
        loops.add(BlockPlanner.distinctRows(members, member, List.of(new SortKey(member.column(0), field))));
        return member.column(0);
    }
}
