package org.sqlrite.engine.exec.write;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.catalog.Trigger;
import org.sqlrite.engine.exec.expr.CompiledProgram;
import org.sqlrite.engine.plan.tree.Program;
import org.sqlrite.engine.plan.tree.Target;
import org.sqlrite.engine.sql.Identifiers;
import org.sqlrite.engine.sql.ast.Definition;
import org.sqlrite.engine.sql.ast.OnConflict;
import org.sqlrite.engine.value.Row;

/** Writes one row at a time to a table or a view, for one kind of statement. */
abstract sealed class RowWriter permits TableWriter, ViewWriter {
    final WriteContext context;
    final Row oldRow;
    final Row newRow;
    /** The triggers before the row is written, or for a view instead of that. */
    final Triggers before;

    final Triggers after;
    /** Told of each row as soon as it is written, while the old and new rows are still in place. */
    final Runnable written;

    /**
     * What to write, and how.
     *
     * @param assigned the columns that an UPDATE names; ignored for other events
     */
    record Job(
            Target target,
            Definition.Event event,
            List<Integer> assigned,
            @Nullable OnConflict onConflict,
            List<Program.Upsert> upserts,
            boolean firesTriggers) {}

    RowWriter(WriteContext context, CompiledProgram compiled, Job job, Runnable written) {
        this.context = context;
        this.written = written;
        oldRow = compiled.row(job.target.oldRow());
        newRow = compiled.row(job.target.newRow());
        before = triggers(job, false);
        after = triggers(job, true);
    }

    static RowWriter of(WriteContext context, CompiledProgram compiled, Job job, Runnable written) {
        return job.target.relation() instanceof Table
                ? new TableWriter(context, compiled, job, written)
                : new ViewWriter(context, compiled, job, written);
    }

    private Triggers triggers(Job job, boolean afterwards) {
        List<String> assigned =
                job.assigned.stream().map(job.target::columnName).toList();
        List<Trigger> matching = context.database.catalog().triggers(job.target.relation()).stream()
                .filter(trigger -> {
                    Definition.CreateTrigger definition = trigger.definition();
                    return job.firesTriggers
                            && definition.event() == job.event
                            && (definition.timing() == Definition.Timing.AFTER) == afterwards
                            && (definition.columns().isEmpty()
                                    || definition.columns().stream()
                                            .anyMatch(name -> assigned.stream()
                                                    .anyMatch(each -> Identifiers.same(each, name.text()))));
                })
                .toList();
        return new Triggers(context, job.target.relation(), oldRow, newRow, job.onConflict, matching);
    }

    /** Starts a run of the statement. */
    abstract void open();

    /** Makes the row that the first columns of {@code identity} stand for the old row, if it is still there. */
    abstract boolean load(Row identity);

    /** Inserts the new row. */
    abstract void insert();

    /** Replaces the old row by the new row, of which only the assigned columns have been set. */
    abstract void update();

    /** Deletes the old row. */
    abstract void delete();
}
