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
            steps.get(steps.size() - 1).after().addAll(filter.condition().split(Op.Simple.AND));
        } else if (plan instanceof Plan.Join join) {
            addSteps(join.left(), steps);
            List<Scalar> on = new ArrayList<>();
            Plan access = join.right();
            while (access instanceof Plan.Filter filter) {
                on.addAll(0, filter.condition().split(Op.Simple.AND));
                access = filter.input();
            }
            steps.add(new Step(access, join.kind(), join.padded(), on, new ArrayList<>()));
        } else {
            steps.add(new Step(plan, Plan.JoinKind.INNER, List.of(), List.of(), new ArrayList<>()));
        }
    }
}
