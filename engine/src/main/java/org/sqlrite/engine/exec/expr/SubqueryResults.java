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

    /** Runs the subquery unless it has run, and says whether several threads may now read its result at once. */
    public boolean settle(Op.Nested op) {
        MemberSet members = sets.get(op);
        if (members == null) {
            // A register changes when its bytes are first asked for, and never after.
            requireNonNull(values.get(op)).get().bytes();
            return true;
        }
        members.build();
        return members.isShareable();
    }
}
