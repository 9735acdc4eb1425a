package org.sqlrite.engine.exec.write;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Relation;
import org.sqlrite.engine.catalog.Trigger;
import org.sqlrite.engine.error.Limits;
import org.sqlrite.engine.exec.ConnectionContext;
import org.sqlrite.engine.exec.IgnoreRow;
import org.sqlrite.engine.exec.Operator;
import org.sqlrite.engine.exec.expr.CompiledProgram;
import org.sqlrite.engine.exec.expr.Eval;
import org.sqlrite.engine.exec.operator.PlanCompiler;
import org.sqlrite.engine.plan.Planner;
import org.sqlrite.engine.plan.tree.Program;
import org.sqlrite.engine.sql.ast.OnConflict;
import org.sqlrite.engine.value.Row;

/** The triggers of one table for one event and timing. Each is planned when it first fires. */
final class Triggers {
    private final WriteContext context;
    private final Relation relation;
    private final Row oldRow;
    private final Row newRow;
    private final @Nullable OnConflict override;
    private final List<Trigger> triggers;
    private final Map<Trigger, Runnable> bodies = new IdentityHashMap<>();

    Triggers(
            WriteContext context,
            Relation relation,
            Row oldRow,
            Row newRow,
            @Nullable OnConflict override,
            List<Trigger> triggers) {
        this.context = context;
        this.relation = relation;
        this.oldRow = oldRow;
        this.newRow = newRow;
        this.override = override;
        this.triggers = triggers;
    }

    boolean isEmpty() {
        return triggers.isEmpty();
    }

    /** Runs them for the current row. False means that one said {@code RAISE(IGNORE)}. */
    boolean fire() {
        return triggers.isEmpty() || fireEach();
    }

    private boolean fireEach() {
        int depth = context.running.size();
        try {
            for (Trigger trigger : triggers) {
                if (context.database.allowsRecursiveTriggers() || !isRunning(trigger)) {
                    Limits.check("the nesting of triggers", depth + 1L, Limits.TRIGGER_DEPTH);
                    context.running.add(trigger);
                    run(bodies.computeIfAbsent(trigger, this::compile));
                    context.running.remove(depth);
                }
            }
            return true;
        } catch (IgnoreRow ignored) {
            context.running.subList(depth, context.running.size()).clear();
            return false;
        }
    }

    /** What a trigger does to the counters lasts only while it runs. */
    private void run(Runnable body) {
        ConnectionContext.Counters counters = context.database.counters();
        long lastInsertRowid = counters.lastInsertRowid;
        long inserts = counters.inserts;
        long changes = counters.changes;
        try {
            body.run();
        } finally {
            counters.lastInsertRowid = lastInsertRowid;
            counters.inserts = inserts;
            counters.changes = changes;
        }
    }

    private boolean isRunning(Trigger trigger) {
        return context.running.stream().anyMatch(each -> each.entry().equals(trigger.entry()));
    }

    private Runnable compile(Trigger trigger) {
        Planner.TriggerBody body = Planner.plan(trigger, relation, override, context.database.environment());
        Supplier<CompiledProgram> programs = () -> {
            CompiledProgram compiled = PlanCompiler.newProgram(context.run);
            compiled.share(body.oldRow(), oldRow);
            compiled.share(body.newRow(), newRow);
            return compiled;
        };
        CompiledProgram condition = programs.get();
        Eval when = body.when() == null ? null : condition.compile(body.when());
        List<Runnable> steps =
                body.steps().stream().map(step -> step(step, programs.get())).toList();
        return () -> {
            try {
                if (when != null && !when.test()) {
                    return;
                }
            } finally {
                condition.end();
            }
            steps.forEach(Runnable::run);
        };
    }

    private Runnable step(Program program, CompiledProgram compiled) {
        if (program instanceof Program.Write write) {
            WriteRunner runner = WriteRunner.of(context, compiled, write);
            return runner::runStep;
        }
        Operator rows = compiled.compile(program.rows());
        return () -> {
            try {
                rows.open();
                while (rows.next()) {
                    context.run.tick();
                }
            } finally {
                compiled.end();
            }
        };
    }
}
