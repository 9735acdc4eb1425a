package org.sqlrite.engine.exec.batch;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.exec.scan.IndexRange;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.plan.tree.Plan;
import org.sqlrite.engine.plan.tree.Scalar;

/** A part of a plan that can run in batches: a scan or a search, and the filters and joins above it. */
public final class PipelinePlan {
    final Purity purity;

    private final Plan plan;

    private PipelinePlan(Plan plan, Purity purity) {
        this.plan = plan;
        this.purity = purity;
    }

    /**
     * The plan as a pipeline, or null if it is none or batches could not speed it up.
     *
     * @param demanded whether the operator above names the columns that it reads
     */
    public static @Nullable PipelinePlan of(Plan plan, boolean demanded) {
        if (!gains(plan, demanded)) {
            return null;
        }
        Purity purity = new Purity();
        return isChain(plan, purity) ? new PipelinePlan(plan, purity) : null;
    }

    /** The filter as two, if a pipeline could test its first conditions but not the rest; otherwise itself. */
    public static Plan.Filter split(Plan.Filter filter) {
        Purity purity = new Purity();
        if (filter.condition().op() != Op.Simple.AND || !gains(filter, true) || !isChain(filter.input(), purity)) {
            return filter;
        }
        List<Scalar> terms = filter.condition().split(Op.Simple.AND);
        int pure = (int) terms.stream().takeWhile(purity::allows).count();
        return pure == 0 || pure == terms.size()
                ? filter
                : new Plan.Filter(
                        new Plan.Filter(filter.input(), Scalar.combine(Op.Simple.AND, terms.subList(0, pure))),
                        Scalar.combine(Op.Simple.AND, terms.subList(pure, terms.size())));
    }

    private static boolean gains(Plan plan, boolean narrowed) {
        if (plan instanceof Plan.Filter filter) {
            return gains(filter.input(), true);
        } else if (plan instanceof Plan.IndexScan scan) {
            return !scan.covering() && !IndexRange.isSingle(scan);
        }
        return plan instanceof Plan.Join || (narrowed && plan instanceof Plan.TableScan);
    }

    private static boolean isChain(Plan plan, Purity purity) {
        if (plan instanceof Plan.Filter filter) {
            return isChain(filter.input(), purity) && purity.allows(filter.condition());
        } else if (plan instanceof Plan.Join join) {
            return isSearch(join.right(), purity) && isChain(join.left(), purity);
        }
        boolean first = plan instanceof Plan.TableScan scan
                ? !scan.reverse()
                : plan instanceof Plan.IndexScan || plan instanceof Plan.RowidLookup;
        return first && purity.allows(plan);
    }

    private static boolean isSearch(Plan plan, Purity purity) {
        if (plan instanceof Plan.Filter filter) {
            return isSearch(filter.input(), purity) && purity.allows(filter.condition());
        }
        // A table that is built again for some rows of the pipeline could not serve a whole batch.
        boolean search = plan instanceof Plan.HashLookup hash
                ? hash.outerReads().isEmpty()
                : plan instanceof Plan.IndexScan || plan instanceof Plan.RowidLookup;
        return search && purity.allows(plan);
    }

    /** Its loops, the outermost first. */
    List<Step> steps() {
        List<Step> steps = new ArrayList<>();
        addSteps(plan, steps);
        return steps;
    }

    private static void addSteps(Plan plan, List<Step> steps) {
        if (plan instanceof Plan.Filter filter) {
            addSteps(filter.input(), steps);
            addConditions(filter.condition().split(Op.Simple.AND), steps);
        } else if (plan instanceof Plan.Join join) {
            addSteps(join.left(), steps);
            List<Scalar> on = new ArrayList<>();
            Plan access = unfiltered(join.right(), on);
            Step.Kind kind = switch (join.kind()) {
                case INNER -> Step.Kind.INNER;
                case LEFT -> Step.Kind.LEFT;
                case MATCHED -> Step.Kind.SEMI;
                case UNMATCHED -> Step.Kind.ANTI;
            };
            steps.add(
                    new Step(access, kind, join.padded(), kind == Step.Kind.INNER ? List.of() : on, new ArrayList<>()));
            addConditions(kind == Step.Kind.INNER ? on : List.of(), steps);
        } else {
            steps.add(new Step(plan, Step.Kind.INNER, List.of(), List.of(), new ArrayList<>()));
        }
    }

    /** What is under the plan's filters, whose conditions it adds to the list. */
    private static Plan unfiltered(Plan plan, List<Scalar> conditions) {
        if (!(plan instanceof Plan.Filter filter)) {
            return plan;
        }
        Plan access = unfiltered(filter.input(), conditions);
        conditions.addAll(filter.condition().split(Op.Simple.AND));
        return access;
    }

    private static void addConditions(List<Scalar> conditions, List<Step> steps) {
        for (Scalar condition : conditions) {
            Step search = asSearch(condition);
            if (search != null) {
                steps.add(search);
            } else {
                steps.get(steps.size() - 1).after().add(condition);
            }
        }
    }

    /** A correlated EXISTS or NOT EXISTS as a step, if its subquery is one search by rowid or index. */
    private static @Nullable Step asSearch(Scalar condition) {
        boolean negated = condition.op() == Op.Simple.NOT;
        if (!((negated ? condition.operand(0) : condition).op() instanceof Op.Exists exists)
                || exists.query().outerReads().isEmpty()
                || !(exists.query().plan() instanceof Plan.Project project)
                || !project.outputs().stream()
                        .allMatch(each -> each.op() instanceof Op.Read || each.op() instanceof Op.Constant)) {
            return null;
        }
        List<Scalar> on = new ArrayList<>();
        Plan access = unfiltered(project.input(), on);
        return access instanceof Plan.IndexScan || access instanceof Plan.RowidLookup
                ? new Step(access, negated ? Step.Kind.ANTI : Step.Kind.SEMI, List.of(), on, new ArrayList<>())
                : null;
    }
}
