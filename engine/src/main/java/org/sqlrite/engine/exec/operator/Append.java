package org.sqlrite.engine.exec.operator;

import org.sqlrite.engine.exec.Operator;

/** The rows of each input in turn. */
final class Append extends Operator {
    private final Operator[] inputs;
    private int current;

    Append(Operator[] inputs) {
        this.inputs = inputs;
    }

    @Override
    public void open() {
        current = 0;
        inputs[0].open();
    }

    @Override
    public boolean next() {
        while (!inputs[current].next()) {
            if (++current == inputs.length) {
                return false;
            }
            inputs[current].open();
        }
        return true;
    }
}
