package org.sqlrite.engine.plan.optimize;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.function.builtin.BuiltIns;
import org.sqlrite.engine.plan.tree.IndexKeys;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.plan.tree.Plan;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.value.Collation;

/**
 * An ordered scan of an index as two ranges, one after the other. One of them has the entries with a single value in the
 * first field that is not matched, which is {@code a} here.
 *
 * <pre>
 * ORDER BY a NULLS LAST                 =&gt;   a IS NOT NULL, then a IS NULL
 * WHERE (a, b) &gt; (1, 2) ORDER BY a, b   =&gt;   a = 1 AND b &gt; 2, then a &gt; 1
 * </pre>
 */
final class SplitScan {
    private final Plan.IndexScan scan;
    private final IndexKeys keys;
    private final int field;
    /** Whether the field's values rise as the scan goes on. */
    private final boolean rises;

    private SplitScan(Plan.IndexScan scan, IndexKeys keys) {
        this.scan = scan;
        this.keys = keys;
        this.field = scan.matches().size();
        this.rises = scan.reverse() == scan.index().fields().get(field).descending();
    }

    /**
     * The two ranges, or the scan itself if it needs no splitting.
     *
     * @param terms the conditions that its rows must go on to pass
     */
    static Plan of(Plan.IndexScan scan, IndexKeys keys, boolean movesNulls, List<Scalar> terms) {
        if (scan.matches().size() == keys.values().size()) {
            return scan;
        }
        SplitScan split = new SplitScan(scan, keys);
        if (scan.low() == null && scan.high() == null) {
            return movesNulls && !scan.skipNulls() ? split.atNulls() : scan;
        }
        return split.atStart(terms);
    }

    private Plan atNulls() {
        Plan nulls = matching(new Plan.Match(Scalar.NULL, true), null, null);
        Plan others = scan.over(scan.matches(), null, null, true);
        return new Plan.Append(rises ? List.of(others, nulls) : List.of(nulls, others));
    }

    private Plan atStart(List<Scalar> terms) {
        Plan.Bound start = rises ? scan.low() : scan.high();
        Plan.Bound end = rises ? scan.high() : scan.low();
        if (start == null || end != null || !start.inclusive() || !start.value().isConstant()) {
            return scan;
        }
        for (Scalar term : terms) {
            Plan ties = ties(start.value(), required(term, start.value()));
            if (ties != null) {
                Plan.Bound past = new Plan.Bound(start.value(), false);
                return new Plan.Append(
                        List.of(ties, scan.over(scan.matches(), rises ? past : null, rises ? null : past, false)));
            }
        }
        return scan;
    }

    /** The entries that have the start's value, if one of the conditions bounds their next field. */
    private @Nullable Plan ties(Scalar start, List<SearchCondition> conditions) {
        boolean last = field + 1 == keys.values().size();
        Scalar next = last ? scan.source().rowid() : keys.values().get(field + 1);
        Collation order =
                last ? Collation.BINARY : scan.index().fields().get(field + 1).collation();
        for (SearchCondition condition : conditions) {
            if (condition.fits(next, order)
                    && condition.value().isConstant()
                    && condition.term().cannotFail()) {
                Plan.Match match = new Plan.Match(start, false);
                Plan.Bound bound = new Plan.Bound(condition.value(), true);
                Plan range = switch (condition.kind()) {
                    case GREATER, GREATER_OR_EQUAL -> matching(match, bound, null);
                    case LESS, LESS_OR_EQUAL -> matching(match, null, bound);
                    default -> null;
                };
                if (range != null) {
                    return range;
                }
            }
        }
        return null;
    }

    private Plan matching(Plan.Match match, Plan.@Nullable Bound low, Plan.@Nullable Bound high) {
        List<Plan.Match> matches = new ArrayList<>(scan.matches());
        matches.add(match);
        return scan.over(matches, low, high, false);
    }

    /** What the term requires of a row whose field has the start's value. A strict bound may stand for an inclusive one. */
    private List<SearchCondition> required(Scalar term, Scalar start) {
        if (term.op() == Op.Simple.OR) {
            List<List<SearchCondition>> arms = new ArrayList<>();
            term.split(Op.Simple.OR).forEach(arm -> arms.add(conditionsOf(arm)));
            arms.removeIf(arm -> arm.stream().anyMatch(condition -> isPast(condition, start)));
            return arms.size() == 1 ? arms.get(0) : List.of();
        }
        // A comparison of row values is a CASE that goes by the first pair that is not equal.
        Scalar first = term.op() == Op.Simple.CASE ? unequalPair(term.operand(0)) : null;
        if (first == null
                || conditionsOf(first).stream()
                        .noneMatch(each -> isOnField(each) && each.value().equals(start))) {
            return List.of();
        } else if (term.operands().size() == 3) {
            return conditionsOf(term.operand(2));
        }
        Scalar second = unequalPair(term.operand(2));
        Scalar verdict = term.operand(3);
        return second != null
                        && verdict.op() instanceof Op.Compare compare
                        && compare.collation() == ((Op.Compare) second.op()).collation()
                        && verdict.operands().equals(second.operands())
                ? conditionsOf(verdict)
                : List.of();
    }

    /** The equality in {@code (a = b) IS NOT TRUE}, if the test has that form. */
    private static @Nullable Scalar unequalPair(Scalar test) {
        Scalar pair = test.op() == Op.Simple.NOT && test.operand(0).op() == Op.Simple.IS_TRUE
                ? test.operand(0).operand(0)
                : null;
        return pair != null && pair.isEquality() ? pair : null;
    }

    /** Whether the condition lets the field have only values that the scan meets after the start. */
    private boolean isPast(SearchCondition condition, Scalar start) {
        boolean isLoosest = start.op() instanceof Op.Call call
                && call.function()
                        == BuiltIns.registry()
                                .find(
                                        rises ? "least" : "greatest",
                                        start.operands().size())
                && call.collation() == condition.collation()
                && start.operands().contains(condition.value());
        return isOnField(condition)
                && condition.kind() == (rises ? SearchCondition.Kind.GREATER : SearchCondition.Kind.LESS)
                && (isLoosest || condition.value().equals(start));
    }

    private boolean isOnField(SearchCondition condition) {
        return condition.fits(
                keys.values().get(field), scan.index().fields().get(field).collation());
    }

    private List<SearchCondition> conditionsOf(Scalar conjunction) {
        List<SearchCondition> found = new ArrayList<>();
        conjunction.split(Op.Simple.AND).forEach(term -> found.addAll(SearchCondition.of(term, scan.source())));
        return found;
    }
}
