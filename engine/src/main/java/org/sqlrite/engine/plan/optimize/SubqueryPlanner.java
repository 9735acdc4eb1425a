package org.sqlrite.engine.plan.optimize;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.plan.tree.Plan;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.plan.tree.Subquery;

/** Prices and plans the subqueries in expressions, for the number of rows that will reach them. */
final class SubqueryPlanner {
    /** A probe that costs less than this in all is taken without pricing the set. */
    private static final double CHEAP = 500;
    /** A result is remembered if each is expected to be asked for this often. */
    private static final double REUSES = 2;

    /** A result that costs less than this is as quickly found again. */
    private static final double LEAST_REMEMBERED_COST = 10;
    /** One that costs more than this is remembered whatever is expected, as that adds little if it is never asked for again. */
    private static final double ALWAYS_REMEMBERED_COST = 200;

    private final BlockPlanner planner;
    private final Map<Scalar, Optional<SemiJoin>> semiJoins = new IdentityHashMap<>();

    /**
     * The rows that reach an expression.
     *
     * @param distinct how many values some of their columns take
     */
    record Callers(double rows, ToDoubleFunction<Set<Op.Read>> distinct) {
        static Callers distinct(double rows) {
            return new Callers(rows, reads -> rows);
        }
    }

    SubqueryPlanner(BlockPlanner planner) {
        this.planner = planner;
    }

    /** The forms of a whole term of WHERE or ON, if it is an IN or an EXISTS that may be run in another form. */
    @Nullable
    SemiJoin semiJoin(Scalar term) {
        Optional<SemiJoin> known = planner.cautious ? Optional.empty() : semiJoins.get(term);
        if (known == null) {
            known = Optional.ofNullable(SemiJoin.of(term));
            semiJoins.put(term, known);
        }
        return known.orElse(null);
    }

    /** An IN or an EXISTS as an uncorrelated IN, if it has such a form. */
    @Nullable
    Scalar asSet(Scalar test) {
        SemiJoin forms = semiJoin(test);
        return forms == null ? null : forms.members();
    }

    /** All the rows of the subquery of an IN. */
    Costed members(Subquery query) {
        double runs = query.outerReads().isEmpty() ? 1 : Demand.SOME_RUNS;
        return planner.estimate(query.block(), query.result(), new Demand(runs, Demand.ALL, false, true));
    }

    /** What it costs to test a term, in its cheaper form. */
    double cost(Scalar term, Callers callers) {
        return costAsWritten(cheaperForm(term, callers), callers);
    }

    /** The term in its cheaper form, with its subqueries planned. */
    Scalar settle(Scalar term, Callers callers) {
        Scalar form = cheaperForm(term, callers);
        plan(form, callers);
        return form;
    }

    private Scalar cheaperForm(Scalar term, Callers callers) {
        SemiJoin forms = semiJoin(term);
        Scalar probe = forms == null ? null : forms.probe();
        Scalar set = forms == null ? null : forms.set();
        if (probe == null || set == null) {
            return probe != null ? probe : term;
        }
        double probing = costAsWritten(probe, callers);
        return probing < CHEAP || probing < costAsWritten(set, callers) ? probe : set;
    }

    private double costAsWritten(Scalar value, Callers callers) {
        double cost = 0;
        for (Op.Nested nested : subqueriesOf(value)) {
            Subquery query = nested.query();
            if (!query.outerReads().isEmpty()) {
                double runs = runs(nested, callers);
                Costed each = estimate(nested, runs);
                double gathering = nested instanceof Op.InQuery ? Costs.hashTable(each.rows()) : 0;
                cost += each.total(runs) + runs * gathering + callers.rows() * Costs.SUBQUERY_RUN;
            } else if (nested instanceof Op.InQuery) {
                Costed members = members(query);
                cost += members.total(1)
                        + Costs.hashTable(members.rows())
                        + callers.rows() * Costs.hashProbe(members.rows());
            }
        }
        return cost;
    }

    /** Plans those of an expression's subqueries that have no plan yet. */
    void plan(Scalar value, Callers callers) {
        for (Op.Nested nested : subqueriesOf(value)) {
            Subquery query = nested.query();
            if (!query.isPlanned()) {
                double runs = runs(nested, callers);
                Costed chosen = estimate(nested, runs);
                Plan plan = chosen.plan().get();
                double least = runs < callers.rows() ? LEAST_REMEMBERED_COST : ALWAYS_REMEMBERED_COST;
                boolean remembers =
                        canRemember(nested) && chosen.cost() >= least && (runs < callers.rows() || !readsKey(query));
                query.setPlan(
                        remembers
                                ? new Plan.Memo(
                                        plan, List.copyOf(query.outerReads()), BlockPlanner.allColumns(query.result()))
                                : plan);
            }
        }
    }

    /** Plans a subquery of which nothing is known but whether it is correlated. */
    void plan(Subquery query) {
        if (!query.isPlanned()) {
            double runs = query.outerReads().isEmpty() ? 1 : Demand.SOME_RUNS;
            query.setPlan(planner.estimate(query.block(), query.result(), new Demand(runs, Demand.ALL, true, false))
                    .plan()
                    .get());
        }
    }

    /** How often the subquery runs: for each row, or for each distinct outer value if its results are worth remembering. */
    private double runs(Op.Nested nested, Callers callers) {
        double distinct = canRemember(nested)
                ? callers.distinct().applyAsDouble(nested.query().outerReads())
                : callers.rows();
        return distinct * REUSES <= callers.rows() ? distinct : callers.rows();
    }

    /** Whether it reads a unique key of an outer table, and so gets new values with each of that table's rows. */
    private static boolean readsKey(Subquery query) {
        return query.outerReads().stream().anyMatch(read -> Estimates.isKey(read.source(), List.of(read.column())));
    }

    private boolean canRemember(Op.Nested nested) {
        Subquery query = nested.query();
        return !(nested instanceof Op.InQuery)
                && !query.outerReads().isEmpty()
                && query.isRepeatable()
                && !planner.cautious;
    }

    private Costed estimate(Op.Nested nested, double runs) {
        Subquery query = nested.query();
        boolean in = nested instanceof Op.InQuery;
        Demand demand = new Demand(
                query.outerReads().isEmpty() ? 1 : planner.cautious ? Demand.SOME_RUNS : Demand.rounded(runs),
                in ? Demand.ALL : 1,
                nested instanceof Op.First,
                in);
        return planner.estimate(query.block(), query.result(), demand);
    }

    static List<Op.Nested> subqueriesOf(Scalar value) {
        List<Op.Nested> found = new ArrayList<>(1);
        value.contains(op -> {
            if (op instanceof Op.Nested nested) {
                found.add(nested);
            }
            return false;
        });
        return found;
    }
}
