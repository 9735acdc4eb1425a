package org.sqlrite.engine.exec.operator;

import org.sqlrite.engine.exec.Operator;
import org.sqlrite.engine.exec.StatementRun;
import org.sqlrite.engine.plan.tree.Plan;
import org.sqlrite.engine.value.Row;

/** Runs its right side for each row of its left. A hash join is this, with a {@link HashLookup} on the right. */
final class NestedLoopJoin extends Operator {
    private final StatementRun run;
    private final Plan.JoinKind kind;
    private final Operator left;
    private final Operator right;
    private final Row[] padded;
    private boolean inRight;

    NestedLoopJoin(StatementRun run, Plan.JoinKind kind, Operator left, Operator right, Row[] padded) {
        this.run = run;
        this.kind = kind;
        this.left = left;
        this.right = right;
        this.padded = padded;
    }

    @Override
    public void open() {
        left.open();
        inRight = false;
    }

    @Override
    public boolean next() {
        run.tick();
        if (inRight && right.next()) {
            return true;
        }
        inRight = false;
        while (left.next()) {
            right.open();
            if (right.next()) {
                inRight = kind != Plan.JoinKind.UNMATCHED;
                if (inRight) {
                    return true;
                }
            } else if (kind != Plan.JoinKind.INNER) {
                for (Row row : padded) {
                    row.setNull();
                }
                return true;
            }
        }
        return false;
    }
}
