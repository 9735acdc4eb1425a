package org.sqlrite.engine.exec.expr;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import org.sqlrite.engine.plan.tree.Op;

/** The subqueries of a program that run once, so that its rows, its batches and its threads all use the one result. */
public final class SubqueryResults {
    final Map<Op.Nested, Eval> values = new HashMap<>();
    final Map<Op.Nested, MemberSet> sets = new HashMap<>();

    SubqueryResults() {}

    /** Whether the subquery has one result for all its uses in a run. */
    public static boolean areKeptFor(Op.Nested op) {
        return op.query().outerReads().isEmpty() && op.query().isRepeatable();
    }

    /** Whether some row has needed the subquery in this run. */
    public boolean hasRun(Op.Nested op) {
        MemberSet members = sets.get(op);
        return members != null ? members.isBuilt() : requireNonNull(values.get(op)).known != null;
    }

    /** Says whether several threads may read at once the result of a subquery that {@link #hasRun}. */
    public boolean settle(Op.Nested op) {
        MemberSet members = sets.get(op);
        if (members == null) {
            // A register changes when its bytes are first asked for, and never after.
            requireNonNull(values.get(op)).get().bytes();
            return true;
        }
        return members.isShareable();
    }
}
