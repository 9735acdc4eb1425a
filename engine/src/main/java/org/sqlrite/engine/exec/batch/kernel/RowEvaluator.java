package org.sqlrite.engine.exec.batch.kernel;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.exec.expr.CompiledProgram;
import org.sqlrite.engine.exec.expr.Eval;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.value.Row;
import org.sqlrite.engine.value.Value;
import org.sqlrite.engine.value.ValueBatch;

/** Evaluates any expression for the rows of a batch, by making each in turn the current row of the lane's program. */
final class RowEvaluator implements Kernel, Selector {
    private final CompiledProgram program;
    private final Scalar scalar;
    private final Kernel[] columns;
    private final ValueBatch[] values;
    private final Row[] current;
    private final Value[] registers;
    private final KernelResults results;

    private @Nullable Eval eval;
    private @Nullable ValueBatch computed;

    /** @param columns a kernel for each of the {@code reads}, which are all that the expression has */
    RowEvaluator(CompiledProgram program, Scalar scalar, List<Op.Read> reads, Kernel[] columns, KernelResults results) {
        this.program = program;
        this.scalar = scalar;
        this.columns = columns;
        this.results = results;
        values = new ValueBatch[columns.length];
        current = reads.stream().map(read -> program.row(read.source())).toArray(Row[]::new);
        registers = reads.stream()
                .map(read -> program.row(read.source()).register(read.column()))
                .toArray(Value[]::new);
        // Most are stand-bys that never run. A subquery's results are shared, so only the statement's thread may
        // compile one.
        eval = scalar.contains(Op.Nested.class::isInstance) ? program.compile(scalar) : null;
    }

    @Override
    public ValueBatch evaluate(int[] rows, int count) {
        Eval expression = prepare(rows, count);
        ValueBatch out = computed != null ? computed.clear() : results.newBatch();
        computed = out;
        for (int i = 0; i < count; i++) {
            moveTo(rows[i]);
            out.put(rows[i], expression.get());
        }
        return results.checked(out);
    }

    @Override
    public int select(int[] rows, int count, int[] out) {
        Eval condition = prepare(rows, count);
        int kept = 0;
        for (int i = 0; i < count; i++) {
            moveTo(rows[i]);
            out[kept] = rows[i];
            kept += condition.test() ? 1 : 0;
        }
        return kept;
    }

    private Eval prepare(int[] rows, int count) {
        Kernel.evaluateAll(columns, rows, count, values);
        eval = eval != null ? eval : program.compile(scalar);
        // Another use of the subquery that this is a condition of may have left a row on a record.
        for (Row row : current) {
            row.direct();
        }
        return eval;
    }

    private void moveTo(int row) {
        program.run().tick();
        for (int i = 0; i < values.length; i++) {
            values[i].get(row, registers[i]);
        }
    }
}
