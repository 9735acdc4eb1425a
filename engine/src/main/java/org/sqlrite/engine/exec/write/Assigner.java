package org.sqlrite.engine.exec.write;

import org.sqlrite.engine.exec.expr.CompiledProgram;
import org.sqlrite.engine.exec.expr.Eval;
import org.sqlrite.engine.plan.tree.Program;
import org.sqlrite.engine.value.Row;
import org.sqlrite.engine.value.Value;

/** Evaluates values into columns of a row. It copies them, since they may point into pages that are about to change. */
final class Assigner {
    private final Value[] registers;
    private final Eval[] values;

    Assigner(CompiledProgram compiled, Program.Assignments assignments, Row row) {
        registers = assignments.columns().stream().map(row::register).toArray(Value[]::new);
        values = compiled.compile(assignments.values());
    }

    void assign() {
        for (int i = 0; i < registers.length; i++) {
            registers[i].copyFrom(values[i].get());
        }
    }
}
