package org.sqlrite.engine.exec.expr;

import org.sqlrite.engine.exec.Operator;
import org.sqlrite.engine.value.Row;

/** Literal rows; one row of no values is the loop that runs once. */
public final class ValuesScan extends Operator {
    private final Row target;
    private final Eval[][] rows;
    private int next;

    public ValuesScan(Row target, Eval[][] rows) {
        this.target = target;
        this.rows = rows;
    }

    @Override
    public void open() {
        next = 0;
    }

    @Override
    public boolean next() {
        if (next == rows.length) {
            return false;
        }
        Eval.fill(target, rows[next++]);
        return true;
    }
}
