package org.sqlrite.engine.exec.write;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.exec.expr.CompiledProgram;
import org.sqlrite.engine.exec.expr.Eval;
import org.sqlrite.engine.exec.spill.KeySet;
import org.sqlrite.engine.exec.spill.RowBuffer;
import org.sqlrite.engine.plan.tree.Program;
import org.sqlrite.engine.sql.ast.Definition;
import org.sqlrite.engine.value.ByteBuilder;
import org.sqlrite.engine.value.Keys;
import org.sqlrite.engine.value.Row;
import org.sqlrite.engine.value.Value;

/**
 * Chooses and takes the action of a MERGE for each row that its query finds. The standard's form decides about every row
 * before it writes any; H2's form with KEY writes as it goes.
 */
final class MergeActions {
    /** A step is a row: the rowid that was matched, the number of the action, and the values that it writes. */
    private static final int ACTION = 1;

    private static final int VALUES = 2;

    private final WriteContext context;
    private final Program.Merge merge;

    /** Where the expressions run, apart from the query so that their subqueries can start again after each write. */
    private final CompiledProgram expressions;

    private final Eval match;
    private final Eval ambiguous;
    private final Action[] actions;
    private final Row step;
    private final Row saved;
    private final RowBuffer steps;
    private final KeySet matched;
    private final ByteBuilder key = new ByteBuilder();

    private record Action(Definition.Event event, Eval condition, Eval[] values, Value[] registers, RowWriter writer) {}

    /** @param writers gives the writer for an event and the columns that it assigns */
    MergeActions(
            WriteContext context,
            CompiledProgram compiled,
            Program.Merge merge,
            BiFunction<Definition.Event, List<Integer>, RowWriter> writers) {
        this.context = context;
        this.merge = merge;
        expressions = compiled.branch();
        compiled.onEnd(expressions::end);
        match = expressions.compile(merge.match());
        ambiguous = expressions.compile(merge.ambiguous());
        actions =
                merge.branches().stream().map(branch -> action(branch, writers)).toArray(Action[]::new);
        step = new Row(VALUES + merge.target().defaults().size());
        saved = new Row(step.width());
        steps = compiled.newBuffer();
        matched = compiled.newSet();
    }

    private Action action(Program.Branch branch, BiFunction<Definition.Event, List<Integer>, RowWriter> writers) {
        boolean inserts = branch.event() == Definition.Event.INSERT;
        Program.Assignments values =
                inserts ? WriteRunner.withDefaults(branch.values(), merge.target()) : branch.values();
        RowWriter writer = writers.apply(branch.event(), inserts ? List.of() : values.columns());
        Value[] registers =
                values.columns().stream().map(writer.newRow::register).toArray(Value[]::new);
        return new Action(
                branch.event(),
                expressions.compile(branch.condition()),
                expressions.compile(values.values()),
                registers,
                writer);
    }

    List<RowWriter> writers() {
        return Arrays.stream(actions).map(Action::writer).toList();
    }

    /** Takes the query's current row. */
    void accept() {
        Value[] values = step.direct();
        Value rowid = values[0].copyFrom(match.get());
        for (int i = 0; i < actions.length; i++) {
            Action action = actions[i];
            if ((action.event == Definition.Event.INSERT) == rowid.isNull() && action.condition.test()) {
                requireOneToOne(rowid);
                values[ACTION].setLong(i);
                for (int value = 0; value < action.values.length; value++) {
                    values[VALUES + value].copyFrom(action.values[value].get());
                }
                if (merge.rowByRow()) {
                    expressions.end();
                    take(step);
                } else {
                    steps.add(values, VALUES + action.values.length);
                }
                return;
            }
        }
    }

    private void requireOneToOne(Value rowid) {
        if (rowid.isNull()) {
            return;
        }
        Keys.writeRowid(rowid.integer(), key.clear());
        if (merge.rowByRow() ? ambiguous.test() : !matched.add(key)) {
            String name = merge.target().relation().name();
            throw new EngineException(
                    ErrorKind.CARDINALITY,
                    merge.rowByRow()
                            ? "the KEY of a MERGE matches several rows of " + name
                            : "MERGE would change row " + rowid + " of " + name
                                    + " twice: several rows of the source match it");
        }
    }

    /** Takes the steps that were put off. */
    void finish() {
        for (long i = 0; i < steps.size(); i++) {
            context.run.tick();
            steps.load(i, saved);
            take(saved);
        }
    }

    private void take(Row chosen) {
        Action action = actions[(int) chosen.get(ACTION).integer()];
        if (action.event != Definition.Event.INSERT && !action.writer.load(chosen)) {
            return;
        }
        for (int i = 0; i < action.registers.length; i++) {
            action.registers[i].copyFrom(chosen.get(VALUES + i));
        }
        switch (action.event) {
            case INSERT -> action.writer.insert();
            case UPDATE -> action.writer.update();
            case DELETE -> action.writer.delete();
        }
    }
}
