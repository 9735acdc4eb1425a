package org.sqlrite.engine.exec.scan;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.exec.expr.CompiledProgram;
import org.sqlrite.engine.exec.expr.Eval;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.plan.tree.Source;
import org.sqlrite.engine.sql.ast.Expr;
import org.sqlrite.engine.value.RecordBatch;
import org.sqlrite.engine.value.Value;

/** The part of a scan's filter that a {@link RecordBatch} can test: integer columns compared with fixed integers. */
final class BatchFilter {
    private static final Set<Expr.BinaryOp> RANGE_OPERATORS = EnumSet.of(
            Expr.BinaryOp.LESS,
            Expr.BinaryOp.LESS_OR_EQUAL,
            Expr.BinaryOp.EQUAL,
            Expr.BinaryOp.GREATER_OR_EQUAL,
            Expr.BinaryOp.GREATER);

    private final List<Range> ranges = new ArrayList<>();
    /** Whether the ranges are the whole filter. */
    private boolean whole = true;

    private record Range(int column, Expr.BinaryOp operator, Eval bound) {}

    BatchFilter(CompiledProgram compiled, Source source, BitSet integers, @Nullable Scalar filter) {
        List<Scalar> terms = filter == null ? List.of() : filter.split(Op.Simple.AND);
        for (Scalar term : terms) {
            if (term.op() instanceof Op.Compare compare
                    && RANGE_OPERATORS.contains(compare.operator())
                    && term.operand(0).op() instanceof Op.Read read
                    && read.source() == source
                    && integers.get(read.column())
                    && term.operand(1).isConstant()
                    && !term.operand(1).contains(op -> op instanceof Op.Call || op == Op.Simple.CAST)) {
                ranges.add(new Range(read.column(), compare.operator(), compiled.compile(term.operand(1))));
            } else {
                whole = false;
            }
        }
    }

    /** Gives the batch the ranges as they are in this run, and says whether its records then need no other test. */
    boolean applyTo(RecordBatch batch) {
        batch.clearRanges();
        boolean complete = whole;
        for (Range range : ranges) {
            Value value = range.bound.get();
            long bound = value.integer();
            if (!value.isInteger() || bound == Long.MIN_VALUE || bound == Long.MAX_VALUE) {
                complete = false;
                continue;
            }
            switch (range.operator) {
                case LESS -> batch.restrict(range.column, Long.MIN_VALUE, bound - 1);
                case LESS_OR_EQUAL -> batch.restrict(range.column, Long.MIN_VALUE, bound);
                case GREATER -> batch.restrict(range.column, bound + 1, Long.MAX_VALUE);
                case GREATER_OR_EQUAL -> batch.restrict(range.column, bound, Long.MAX_VALUE);
                default -> batch.restrict(range.column, bound, bound);
            }
        }
        return complete;
    }
}
