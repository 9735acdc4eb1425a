package org.sqlrite.engine.plan.tree;

import org.sqlrite.engine.error.Limits;

/** Counts how deep and how large a statement is once its views and aliases are written out, and refuses too much. */
public final class StatementSize {
    /** What a query or a join adds to the size of a statement: its operators are that much larger than a term. */
    public static final int STAGE = 40;

    private int depth;
    private long size;

    public StatementSize() {}

    /** Goes one level into an expression or a join. Each text's depth is bounded, but subqueries and views add theirs up. */
    public void descend() {
        Limits.check("the depth of a statement", ++depth, Limits.STATEMENT_DEPTH);
        grow(1);
    }

    public void ascend() {
        depth--;
    }

    /** Counts what the plan will hold, which a short text can make exponentially large. */
    public void grow(long terms) {
        size += terms;
        Limits.check("the size of a statement with its views and aliases written out", size, Limits.STATEMENT_SIZE);
    }

    /** Counts another use of an expression that is already bound. */
    public Scalar reuse(Scalar value) {
        grow(value.size());
        Limits.check("the depth of a statement", (long) depth + value.height(), Limits.STATEMENT_DEPTH);
        return value;
    }
}
