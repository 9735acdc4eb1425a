package org.sqlrite.engine.exec.operator;

import org.jspecify.annotations.Nullable;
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
    /** The right side's hash table, until it is known to have rows. */
    private @Nullable HashLookup unchecked;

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
        unchecked = (right instanceof Filter filter ? filter.input() : right) instanceof HashLookup hash ? hash : null;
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
                inRight = kind == Plan.JoinKind.INNER || kind == Plan.JoinKind.LEFT;
                if (kind != Plan.JoinKind.UNMATCHED) {
                    return true;
                }
            } else if (kind == Plan.JoinKind.INNER || kind == Plan.JoinKind.MATCHED) {
                // No later row can match in an empty table either.
                if (unchecked != null && unchecked.built().isEmpty()) {
                    return false;
                }
                unchecked = null;
            } else {
                for (Row row : padded) {
                    row.setNull();
                }
                return true;
            }
        }
        return false;
    }
}
