package org.sqlrite.engine.exec.batch;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.exec.batch.kernel.Kernel;
import org.sqlrite.engine.exec.batch.kernel.KernelCompiler;
import org.sqlrite.engine.exec.batch.kernel.KernelResults;
import org.sqlrite.engine.exec.batch.kernel.Selector;
import org.sqlrite.engine.exec.expr.CompiledProgram;
import org.sqlrite.engine.plan.tree.Plan;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.plan.tree.SortKey;
import org.sqlrite.engine.plan.tree.Source;

/** Makes the stages of one lane. */
final class StageCompiler {
    private final LaneSupply supply;
    private final CompiledProgram program;
    private final KernelResults results;
    private final FirstStage first;
    private final List<Level> levels = new ArrayList<>();

    /** A stage whose conditions are still being gathered. {@code safe} says that finding its rows cannot fail. */
    private record Level(Stage stage, KernelCompiler kernels, ConditionOrder conditions, boolean safe) {}

    StageCompiler(LaneSupply supply, CompiledProgram program) {
        this.supply = supply;
        this.program = program;
        results = new KernelResults(program, supply.limits.rows(), 2 * supply.laneBytes);
        first = new FirstStage(program.run(), frame(null, supply.scan == null ? null : supply.steps.get(0)));
        push(first, true);
        for (Step step : supply.steps) {
            if (!(step.access() instanceof Plan.TableScan)) {
                addSearch(step);
            }
            addConditions(step.after(), top().kernels, top().conditions);
        }
        levels.forEach(level -> level.stage.conditions = level.conditions.selectors());
    }

    FirstStage first() {
        return first;
    }

    /** From the first to the last. */
    List<Stage> stages() {
        return levels.stream().map(Level::stage).toList();
    }

    Stage last() {
        return top().stage;
    }

    /** A kernel for each column of the {@link Outputs}. */
    Kernel[] outputs() {
        Outputs outputs = supply.outputs;
        List<Kernel> kernels = new ArrayList<>(List.of(top().kernels.kernels(outputs.values)));
        for (Source source : outputs.records) {
            FrameColumns columns = requireNonNull(last().frame.columnsOf(source));
            kernels.addAll(List.of(columns.kernel(Step.RECORD), columns.kernel(Step.PAGE)));
        }
        if (!outputs.key.isEmpty()) {
            kernels.add(top().kernels.key(SortKey.values(outputs.key), outputs.key));
        }
        return kernels.toArray(Kernel[]::new);
    }

    private Level top() {
        return levels.get(levels.size() - 1);
    }

    private Frame frame(@Nullable Frame input, @Nullable Step step) {
        return new Frame(program, input, step, supply.limits.rows());
    }

    private KernelCompiler kernelsFor(Frame frame) {
        return new KernelCompiler(program, new FrameInputs(supply, frame), results);
    }

    private void push(Stage stage, boolean safe) {
        levels.add(new Level(stage, kernelsFor(stage.frame), new ConditionOrder(supply.shared, stage.frame), safe));
    }

    private static void addConditions(List<Scalar> conditions, KernelCompiler kernels, ConditionOrder order) {
        conditions.forEach(condition -> order.add(kernels.selector(condition), List.of(condition), 0));
    }

    private void addSearch(Step step) {
        Level input = top();
        if (step.access() instanceof Plan.HashLookup hash
                && step.needsMatch()
                && !hash.keys().isEmpty()) {
            pushKeyFilter(step, hash);
        }
        Frame frame = frame(input.stage.frame, step);
        Matcher matcher = matcher(step, frame, input.kernels);

        ConditionOrder on = new ConditionOrder(supply.shared, frame);
        addConditions(step.on(), kernelsFor(frame), on);
        if (step.onlyTests()) {
            Selector test = new SemiJoinSelector(program.run(), frame, matcher, on.selectors(), step.needsMatch());
            List<Scalar> evaluated =
                    Stream.concat(step.probes().stream(), step.on().stream()).toList();
            input.conditions.add(test, evaluated, ConditionOrder.SEARCH_COST);
            return;
        }
        push(
                new JoinStage(program.run(), frame, input.stage, matcher, on.selectors()),
                on.cannotFail(step.probes()) && on.cannotFail());
    }

    private Matcher matcher(Step step, Frame frame, KernelCompiler input) {
        if (step.access() instanceof Plan.HashLookup hash) {
            return new HashMatcher(frame, supply.shared.table(hash), input.key(step.probes(), hash.keys()));
        }
        Kernel[] probes = input.kernels(step.probes());
        return step.access() instanceof Plan.IndexScan scan
                ? new IndexMatcher(program, frame, scan, probes)
                : new RowidMatcher(program, frame, (Plan.RowidLookup) step.access(), probes[0]);
    }

    /** Tests the keys of a hash join in the first stage that has them, unless a stage in between might fail. */
    private void pushKeyFilter(Step step, Plan.HashLookup hash) {
        List<Scalar> probes = step.probes();
        if (!top().conditions.cannotFail(probes)) {
            return;
        }
        int at = levels.size() - 1;
        while (at > 0 && canPass(levels.get(at), probes)) {
            at--;
        }
        Level level = levels.get(at);
        level.conditions.add(
                new KeyFilter(supply.shared.table(hash), level.kernels.key(probes, hash.keys())), probes, 0);
    }

    private static boolean canPass(Level level, List<Scalar> probes) {
        Step step = requireNonNull(level.stage.frame.step);
        return level.safe
                && level.conditions.cannotFail()
                && probes.stream().flatMap(probe -> probe.sources().stream()).noneMatch(step::supplies);
    }
}
