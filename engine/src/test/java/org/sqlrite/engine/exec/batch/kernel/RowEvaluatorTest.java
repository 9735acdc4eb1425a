package org.sqlrite.engine.exec.batch.kernel;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.exec.StatementRun;
import org.sqlrite.engine.exec.expr.CompiledProgram;
import org.sqlrite.engine.plan.tree.Field;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.plan.tree.Source;
import org.sqlrite.engine.sql.ast.Expr;
import org.sqlrite.engine.value.BatchOverflow;
import org.sqlrite.engine.value.DataType;
import org.sqlrite.engine.value.Value;
import org.sqlrite.engine.value.ValueBatch;

/** The limits of time and memory, which show in no answer. */
class RowEvaluatorTest {
    private static final int[] ROWS = IntStream.range(0, 1000).toArray();

    private final StatementRun run = new StatementRun(null);
    private final CompiledProgram program = CompiledProgram.forRowExpressions(run);
    private final KernelResults results = new KernelResults(program, ROWS.length, 0);

    /** {@code s || s}, which makes 400 KB of a batch. */
    private RowEvaluator doubling() {
        Scalar column = new Source("t", List.of(Field.of("s", DataType.TEXT)), null).column(0);
        Scalar doubled = new Scalar(new Op.Infix(Expr.BinaryOp.CONCAT), List.of(column, column), DataType.TEXT);
        ValueBatch texts = new ValueBatch(ROWS.length).fill(Value.of("x".repeat(200)));
        Kernel[] columns = {(rows, count) -> texts};
        return new RowEvaluator(program, doubled, List.copyOf(doubled.reads()), columns, results);
    }

    @Test
    void aCancelIsSeenWithinABatch() {
        RowEvaluator evaluator = doubling();
        run.cancellation().cancel();
        assertThrows(EngineException.class, () -> evaluator.evaluate(ROWS, ROWS.length));
        assertThrows(EngineException.class, () -> evaluator.select(ROWS, ROWS.length, new int[ROWS.length]));
    }

    @Test
    void theTextsOfAllExpressionsShareOneLimitUntilTheRunEnds() {
        RowEvaluator first = doubling();
        for (RowEvaluator evaluator : List.of(first, first, first, doubling())) {
            assertEquals(400_000, evaluator.evaluate(ROWS, ROWS.length).copiedBytes());
        }
        assertThrows(BatchOverflow.class, () -> doubling().evaluate(ROWS, ROWS.length));
        program.end();
        assertEquals(400_000, first.evaluate(ROWS, ROWS.length).copiedBytes());
    }
}
