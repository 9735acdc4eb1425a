package org.sqlrite.engine.exec.operator;

import org.sqlrite.engine.exec.Operator;
import org.sqlrite.engine.exec.expr.Eval;
import org.sqlrite.engine.value.Row;

/** Evaluates a select list into a row. */
final class Project extends Operator {
    private final Operator input;
    private final Eval[] outputs;
    private final Row target;

    Project(Operator input, Eval[] outputs, Row target) {
        this.input = input;
        this.outputs = outputs;
        this.target = target;
    }

    @Override
    public void open() {
        input.open();
    }

    @Override
    public boolean next() {
        if (!input.next()) {
            return false;
        }
        Eval.fill(target, outputs);
        return true;
    }
}
