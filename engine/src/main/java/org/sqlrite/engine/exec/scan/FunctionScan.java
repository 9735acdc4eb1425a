package org.sqlrite.engine.exec.scan;

import org.sqlrite.engine.exec.Operator;
import org.sqlrite.engine.exec.StatementRun;
import org.sqlrite.engine.exec.expr.CallSite;
import org.sqlrite.engine.exec.expr.CompiledProgram;
import org.sqlrite.engine.exec.expr.Eval;
import org.sqlrite.engine.function.TableFunction;
import org.sqlrite.engine.plan.tree.Plan;
import org.sqlrite.engine.value.Collation;
import org.sqlrite.engine.value.Row;
import org.sqlrite.engine.value.Value;

/** The rows of a table function. */
public final class FunctionScan extends Operator {
    private final StatementRun run;
    private final TableFunction.Rows rows;
    private final Eval[] operands;
    private final Value[] arguments;
    private final Row target;
    private final int columns;
    private long position;

    public FunctionScan(CompiledProgram compiled, Plan.FunctionScan plan) {
        run = compiled.run();
        rows = plan.function().rows().get();
        operands = compiled.compile(plan.arguments());
        arguments = Value.array(operands.length);
        target = compiled.row(plan.source());
        columns = plan.function().columns().size();
    }

    @Override
    public void open() {
        for (int i = 0; i < operands.length; i++) {
            arguments[i].copyFrom(operands[i].get());
        }
        position = 0;
        rows.open(new CallSite(run, Collation.BINARY, false), arguments);
    }

    @Override
    public boolean next() {
        run.tick();
        Value[] registers = target.direct();
        for (int i = 0; i < arguments.length; i++) {
            registers[columns + i].set(arguments[i]);
        }
        boolean found = rows.next(registers);
        target.rowid().setLong(found ? rows.rowid(++position, registers) : 0);
        return found;
    }
}
