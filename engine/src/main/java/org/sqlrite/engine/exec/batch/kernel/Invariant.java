package org.sqlrite.engine.exec.batch.kernel;

import java.math.BigDecimal;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.exec.expr.CompiledProgram;
import org.sqlrite.engine.value.Value;
import org.sqlrite.engine.value.ValueBatch;

/** An expression that has the same value for every row of a pipeline. */
final class Invariant implements Kernel {
    private final Supplier<Value> source;
    private final int capacity;
    private final Value value = new Value();
    private @Nullable ValueBatch batch;
    private boolean known;
    private boolean filled;
    private boolean filledAsDecimal;

    Invariant(CompiledProgram program, Supplier<Value> source, int capacity) {
        this.source = source;
        this.capacity = capacity;
        program.onEnd(() -> {
            known = false;
            filled = false;
        });
    }

    Value value() {
        if (!known) {
            value.set(source.get());
            known = true;
        }
        return value;
    }

    @Override
    public ValueBatch evaluate(int[] rows, int count) {
        return filled(false);
    }

    /** As the other operand of a DECIMAL, where a REAL counts as the decimal that it stands for. */
    ValueBatch besideDecimal() {
        return filled(true);
    }

    private ValueBatch filled(boolean asDecimal) {
        batch = batch != null ? batch : new ValueBatch(capacity);
        if (!filled || filledAsDecimal != asDecimal) {
            batch.fill(asDecimal ? decimalIfReal(value()) : value());
            filled = true;
            filledAsDecimal = asDecimal;
        }
        return batch;
    }

    /** A DECIMAL that compares and computes beside another as the value would, or else the value. */
    static Value decimalIfReal(Value value) {
        BigDecimal digits = value.kind() == Value.REAL && Double.isFinite(value.real()) ? value.asDecimal() : null;
        return digits == null || digits.scale() < 0 ? value : new Value().setDecimal(digits);
    }
}
