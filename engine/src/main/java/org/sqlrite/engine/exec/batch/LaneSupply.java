package org.sqlrite.engine.exec.batch;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.exec.Operator;
import org.sqlrite.engine.exec.expr.CompiledProgram;
import org.sqlrite.engine.exec.scan.TableScan;
import org.sqlrite.engine.exec.spill.BatchLimits;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.plan.tree.SortKey;
import org.sqlrite.engine.plan.tree.Source;

/** What a pipeline keeps from one run in batches to the next: how to make a lane, and the lanes that it has made. */
final class LaneSupply {
    /** For each row of a batch: what one operation or column holds, and what one step does with its records. */
    private static final int BYTES_PER_NODE = 16;

    private static final int BYTES_PER_STEP = 256;

    final CompiledProgram compiled;
    final List<Step> steps;
    final Set<Source> sources = new HashSet<>();
    final Outputs outputs;
    final SharedInputs shared;
    final BatchLimits limits;
    final Purity purity;
    /** The row operator of the first step if that is a scan, for its bounds. */
    final @Nullable TableScan scan;

    /** About what a lane holds, without its buffer. */
    final long laneBytes;

    /** Held weakly, so that a statement that runs often finds them and one that does not stays small. */
    private final List<WeakReference<Lane>> kept = new ArrayList<>();

    LaneSupply(CompiledProgram compiled, PipelinePlan plan, List<Operator> accesses, @Nullable Demand demand) {
        this.compiled = compiled;
        steps = plan.steps();
        outputs = new Outputs(compiled, steps, demand);
        shared = new SharedInputs(compiled, steps, accesses);
        limits = compiled.scratch().batches();
        purity = plan.purity;
        scan = accesses.get(0) instanceof TableScan table ? table : null;
        long nodes = nodes(outputs.values) + nodes(SortKey.values(outputs.key));
        for (Step step : steps) {
            step.looseColumns().forEach(read -> sources.add(read.source()));
            sources.addAll(step.padded());
            nodes += nodes(step.probes()) + nodes(step.on()) + nodes(step.after());
        }
        laneBytes = limits.rows() * (nodes * BYTES_PER_NODE + (long) steps.size() * BYTES_PER_STEP);
    }

    private static long nodes(List<Scalar> scalars) {
        return scalars.stream()
                .mapToLong(scalar -> scalar.isConstant() ? 0 : 1 + nodes(scalar.operands()))
                .sum();
    }

    Lane take() {
        while (!kept.isEmpty()) {
            Lane lane = kept.remove(kept.size() - 1).get();
            if (lane != null) {
                return lane;
            }
        }
        return new Lane(this);
    }

    void giveBack(Lane lane) {
        kept.add(new WeakReference<>(lane));
    }
}
