package org.sqlrite.engine.exec.batch;

import java.util.Collections;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.exec.batch.kernel.Kernel;
import org.sqlrite.engine.exec.batch.kernel.KernelInputs;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.value.Value;

/** Gives kernels the columns of a frame's rows, and the values that all lanes share. */
record FrameInputs(LaneSupply supply, Frame frame) implements KernelInputs {
    @Override
    public @Nullable Kernel column(Op.Read read) {
        FrameColumns columns = frame.columnsOf(read.source());
        if (columns != null) {
            return columns.kernel(columns.step().position(read));
        } else if (supply.steps.stream()
                .noneMatch(
                        step -> step.kind() == Step.Kind.ANTI && step.padded().contains(read.source()))) {
            throw new IllegalStateException("no step gives the rows of " + read.source());
        }
        return null;
    }

    @Override
    public @Nullable Supplier<Value> invariant(Scalar scalar) {
        return Collections.disjoint(scalar.sources(), supply.sources) ? supply.shared.value(scalar)::get : null;
    }

    @Override
    public void noteSubqueries(Scalar scalar) {
        supply.shared.noteSubqueries(scalar);
    }
}
