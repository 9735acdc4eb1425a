package org.sqlrite.engine.exec.operator;

import org.sqlrite.engine.exec.Operator;
import org.sqlrite.engine.exec.expr.Eval;

/** The rows for which a condition is true. */
final class Filter extends Operator {
    private final Operator input;
    private final Eval condition;

    Filter(Operator input, Eval condition) {
        this.input = input;
        this.condition = condition;
    }

    Operator input() {
        return input;
    }

    @Override
    public void open() {
        input.open();
    }

    @Override
    public boolean next() {
        while (input.next()) {
            if (condition.test()) {
                return true;
            }
        }
        return false;
    }
}
