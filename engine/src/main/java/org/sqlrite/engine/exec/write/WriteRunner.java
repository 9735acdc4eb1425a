package org.sqlrite.engine.exec.write;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.exec.Operator;
import org.sqlrite.engine.exec.expr.CompiledProgram;
import org.sqlrite.engine.exec.expr.Eval;
import org.sqlrite.engine.exec.spill.RowBuffer;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.plan.tree.Plan;
import org.sqlrite.engine.plan.tree.Program;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.plan.tree.Target;
import org.sqlrite.engine.sql.ast.Definition;
import org.sqlrite.engine.value.Row;
import org.sqlrite.engine.value.Value;

/**
 * Runs an INSERT, an UPDATE, a DELETE or a MERGE. It finds all the rows before it writes any, so that no cursor ever reads a tree
 * that is changing under it.
 */
public final class WriteRunner {
    private static final Value[] NO_PARAMETERS = {};

    private final WriteContext context;
    private final CompiledProgram compiled;
    private final Program.Write program;
    private final RowWriter writer;
    private final Operator rows;
    private final Row result;
    private final @Nullable RowBuffer found;
    private final Runnable writeRow;
    private final @Nullable MergeActions merge;
    private final Eval[] returning;
    private final Value[] returned;

    /** Where RETURNING runs, apart from the rest so that its subqueries can start again after each write. */
    private final CompiledProgram returningBranch;

    private @Nullable RowBuffer sink;
    private long count;

    private WriteRunner(WriteContext context, CompiledProgram compiled, Program.Write program) {
        this.context = context;
        this.compiled = compiled;
        this.program = program;
        Target target = program.target();
        result = compiled.row(program.result());
        returningBranch = compiled.branch();
        compiled.onEnd(returningBranch::end);
        returning = returningBranch.compile(program.returning().values());
        returned = Value.array(returning.length);
        rows = compiled.compile(program.rows());
        context.insertsIfAbsent |= program instanceof Program.Merge;
        merge = program instanceof Program.Merge merging
                ? new MergeActions(context, compiled, merging, (event, assigned) -> writer(event, assigned, List.of()))
                : null;
        if (merge != null) {
            writer = merge.writers().get(0);
            writeRow = merge::accept;
        } else if (program instanceof Program.Insert insert) {
            writer = writer(Definition.Event.INSERT, List.of(), insert.upserts());
            Assigner values = new Assigner(compiled, withDefaults(insert.values(), target), writer.newRow);
            writeRow = () -> {
                values.assign();
                writer.insert();
            };
        } else if (program instanceof Program.Update update) {
            writer = writer(Definition.Event.UPDATE, update.set().columns(), List.of());
            writeRow = updater(update);
        } else {
            writer = writer(Definition.Event.DELETE, List.of(), List.of());
            writeRow = () -> {
                if (writer.load(result)) {
                    writer.delete();
                }
            };
        }
        found = (program instanceof Program.Insert insert && !insert.readsTables())
                        || (program instanceof Program.Merge merging && !merging.rowByRow())
                ? null
                : compiled.newBuffer();
    }

    public static WriteRunner of(WriteContext context, CompiledProgram compiled, Program.Write program) {
        return new WriteRunner(context, compiled, program);
    }

    /** Notes that nothing follows its runs. An INSERT of one row then knows when it can no longer fail. */
    public void runAsWholeStatement() {
        if (program instanceof Program.Insert
                && program.rows() instanceof Plan.Once
                && program.returning().values().stream().allMatch(value -> value.op() instanceof Op.Read)
                && writer instanceof TableWriter table) {
            table.endStatementWithInsert();
        }
    }

    private RowWriter writer(Definition.Event event, List<Integer> assigned, List<Program.Upsert> upserts) {
        RowWriter.Job job = new RowWriter.Job(program.target(), event, assigned, program.onConflict(), upserts, true);
        // The rows that a MERGE deletes have no keys to return.
        boolean keyless = program instanceof Program.Merge && event == Definition.Event.DELETE;
        return RowWriter.of(context, compiled, job, keyless ? () -> count++ : this::written);
    }

    /** The given values, and the default of every other column and of the rowid. */
    static Program.Assignments withDefaults(Program.Assignments given, Target target) {
        List<Integer> columns = new ArrayList<>(given.columns());
        List<Scalar> values = new ArrayList<>(given.values());
        Set<Integer> named = Set.copyOf(columns);
        for (int column = 0; column < target.defaults().size(); column++) {
            if (!named.contains(column)) {
                columns.add(column);
                values.add(target.defaults().get(column));
            }
        }
        return new Program.Assignments(columns, values);
    }

    private Runnable updater(Program.Update update) {
        Assigner set = new Assigner(compiled, update.set(), writer.newRow);
        Row scanned = update.scanned() == null ? null : compiled.row(update.scanned());
        return () -> {
            if (writer.load(result)) {
                if (scanned != null) {
                    scanned.mirror(writer.oldRow);
                }
                set.assign();
                writer.update();
            }
        };
    }

    /** Runs the statement, adds the rows of its RETURNING clause to {@code returnedRows}, and says how many rows it wrote. */
    public long run(Value[] parameters, @Nullable RowBuffer returnedRows) {
        sink = returnedRows;
        count = 0;
        compiled.bind(parameters);
        try {
            writer.open();
            long cleared = program instanceof Program.Delete delete
                            && delete.everything()
                            && returning.length == 0
                            && writer instanceof TableWriter table
                    ? table.clear()
                    : -1;
            if (cleared >= 0) {
                count = cleared;
            } else {
                writeAll();
            }
        } finally {
            sink = null;
            compiled.end();
        }
        context.database.counters().totalChanges += writer instanceof TableWriter ? count : 0;
        return count;
    }

    /** Runs it as a foreign key's action. */
    void runAction(Value[] parameters) {
        run(parameters, null);
    }

    /** Runs it as a step of a trigger, whose later steps see its count in {@code changes()}. */
    void runStep() {
        long written = run(NO_PARAMETERS, null);
        context.database.counters().changes = writer instanceof TableWriter ? written : 0;
    }

    private void writeAll() {
        if (merge != null) {
            merge.writers().forEach(RowWriter::open);
        }
        rows.open();
        while (rows.next()) {
            if (found == null) {
                writeRow.run();
            } else {
                found.add(result.all(), result.width());
            }
        }
        for (long i = 0; found != null && i < found.size(); i++) {
            context.run.tick();
            found.load(i, result);
            writeRow.run();
        }
        if (merge != null) {
            merge.finish();
        }
    }

    private void written() {
        count++;
        if (sink == null) {
            return;
        }
        try {
            sink.add(Eval.getAll(returning, returned), returned.length);
        } finally {
            if (program.returning().readsWrites()) {
                returningBranch.end();
            }
        }
    }
}
