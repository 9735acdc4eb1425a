package org.sqlrite.engine.exec.operator;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.exec.Operator;
import org.sqlrite.engine.exec.batch.Demand;
import org.sqlrite.engine.exec.batch.DemandTaker;
import org.sqlrite.engine.exec.batch.Pipeline;
import org.sqlrite.engine.exec.expr.CompiledProgram;
import org.sqlrite.engine.exec.expr.Eval;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.plan.tree.Plan;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.value.Row;

/** Evaluates a select list into a row. If it knows what else is read of its input, it leaves that work to a pipeline. */
final class Project extends Operator implements DemandTaker {
    private final Operator input;
    private final List<Scalar> scalars;
    private final Eval[] outputs;
    private final Row target;
    private @Nullable Pipeline computing;

    Project(CompiledProgram compiled, Plan.Project plan, Operator input) {
        this.input = input;
        scalars = plan.outputs();
        outputs = compiled.compile(scalars);
        target = compiled.row(plan.target());
    }

    @Override
    public void expect(Supplier<Demand> above) {
        if (input instanceof Pipeline pipeline) {
            pipeline.expect(() -> {
                Set<Op.Read> reads = new LinkedHashSet<>(above.get().reads());
                if (scalars.stream().allMatch(Demand::canCompute)) {
                    computing = pipeline;
                    return new Demand(reads, scalars, List.of());
                }
                scalars.forEach(scalar -> scalar.collectReads(reads));
                return new Demand(reads, List.of(), List.of());
            });
        }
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
        if (computing == null || !computing.loadValues(target.direct(), outputs.length)) {
            Eval.fill(target, outputs);
        }
        return true;
    }
}
