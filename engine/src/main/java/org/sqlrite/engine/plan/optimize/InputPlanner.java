package org.sqlrite.engine.plan.optimize;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.sqlrite.engine.error.Limits;
import org.sqlrite.engine.plan.tree.Block;
import org.sqlrite.engine.plan.tree.Input;
import org.sqlrite.engine.plan.tree.Plan;
import org.sqlrite.engine.plan.tree.SortKey;
import org.sqlrite.engine.plan.tree.Source;
import org.sqlrite.engine.plan.tree.Subquery;
import org.sqlrite.engine.sql.ast.Query;

/** Prices and plans the sources that are no stored tables. */
final class InputPlanner {
    static final double UNKNOWN_ROWS = 1000;
    private static final double FUNCTION_ROWS = 25;

    private final BlockPlanner planner;

    InputPlanner(BlockPlanner planner) {
        this.planner = planner;
    }

    /**
     * @param runs how often the query around it runs
     * @param counted whether the number of its rows matters
     */
    Costed estimate(Input.Leaf leaf, double runs, boolean counted) {
        Source source = leaf.source();
        Costed costed;
        List<Block> arms = leaf.blocks();
        if (leaf instanceof Input.Common common && common.body().shared != null) {
            Subquery shared = common.body().shared;
            double rows =
                    counted ? subquery(shared.block(), shared.result(), 1, true).rows() : UNKNOWN_ROWS;
            costed = each(rows, () -> new Plan.SharedScan(source, shared));
            arms = List.of(shared.block());
        } else if (leaf instanceof Input.Derived || leaf instanceof Input.Common) {
            costed = subquery(arms.get(0), source, runs, counted);
        } else if (leaf instanceof Input.Compound compound) {
            costed = compound(compound, runs, counted);
        } else if (leaf instanceof Input.Recursive recursive) {
            costed = each(UNKNOWN_ROWS, () -> recursion(recursive));
            arms = List.of();
        } else if (leaf instanceof Input.Call call) {
            costed = each(FUNCTION_ROWS, () -> new Plan.FunctionScan(source, call.function(), call.arguments()));
        } else if (leaf instanceof Input.Values values) {
            costed = each(values.rows().size(), () -> new Plan.Values(source, values.rows()));
        } else {
            costed = each(1, Plan.Once::new);
        }
        if (counted) {
            planner.sizes.note(source, costed.rows(), arms);
        }
        return costed;
    }

    /** Prices the form of a subquery that {@link PushJoinIntoSubquery} has made. */
    Costed estimateNarrowed(Input.Leaf leaf) {
        return leaf instanceof Input.Compound compound
                ? compound(compound, Demand.SOME_RUNS, true)
                : subquery(leaf.blocks().get(0), leaf.source(), Demand.SOME_RUNS, true);
    }

    private static Costed each(double rows, Supplier<Plan> plan) {
        return new Costed(plan, 0, rows, rows);
    }

    private Costed subquery(Block block, Source target, double runs, boolean counted) {
        double own = block.outerReads().isEmpty() ? 1 : Math.max(runs, Demand.SOME_RUNS);
        return planner.estimate(block, target, new Demand(own, Demand.ALL, true, counted));
    }

    private Plan recursion(Input.Recursive recursive) {
        Source target = recursive.source();
        Demand repeated = new Demand(Demand.SOME_RUNS, Demand.ALL, true, false);
        List<Plan> steps = recursive.steps().stream()
                .map(step -> planner.estimate(step, target, repeated).plan().get())
                .toList();
        return new Plan.Recursion(
                target,
                recursive.current(),
                planner.plan(recursive.seed(), target),
                new Plan.Append(steps),
                recursive.distinct(),
                recursive.order());
    }

    private Costed compound(Input.Compound compound, double runs, boolean counted) {
        List<Costed> arms = new ArrayList<>();
        double cost = 0;
        double rows = 0;
        for (int i = 0; i < compound.arms().size(); i++) {
            Costed arm = subquery(compound.arms().get(i), compound.source(), runs, counted);
            Query.SetOp operator =
                    i == 0 ? Query.SetOp.UNION_ALL : compound.operators().get(i - 1);
            arms.add(arm);
            cost += arm.total(1) + (operator == Query.SetOp.UNION_ALL ? 0 : Costs.hashTable(arm.rows()));
            rows = switch (operator) {
                case INTERSECT -> Math.min(rows, arm.rows());
                case EXCEPT -> rows;
                default -> rows + arm.rows();
            };
        }
        return new Costed(() -> combine(compound, arms), 0, cost, rows);
    }

    private static Plan combine(Input.Compound compound, List<Costed> arms) {
        Source target = compound.source();
        List<SortKey> keys = SortKey.ascending(target.columns());
        List<Query.SetOp> operators = compound.operators();
        List<Plan> pending = new ArrayList<>(List.of(arms.get(0).plan().get()));
        int depth = 0;
        for (int i = 0; i < operators.size(); i++) {
            Query.SetOp operator = operators.get(i);
            Plan arm = arms.get(i + 1).plan().get();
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
                pending = new ArrayList<>(List.of(BlockPlanner.distinctRows(append(pending), target, keys)));
            }
        }
        return append(pending);
    }

    private static Plan append(List<Plan> plans) {
        return plans.size() == 1 ? plans.get(0) : new Plan.Append(plans);
    }
}
