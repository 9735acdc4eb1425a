package org.sqlrite.engine.exec.batch.kernel;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.sqlrite.engine.exec.expr.CompiledProgram;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.plan.tree.SortKey;
import org.sqlrite.engine.sql.ast.Expr;
import org.sqlrite.engine.value.Value;

/** Compiles expressions to run on one set of rows. */
public final class KernelCompiler {
    /** A longer IN list is quicker as a set. */
    private static final int COMPARED_LIST = 8;

    private final CompiledProgram program;
    private final KernelInputs inputs;
    private final KernelResults results;
    private final int capacity;

    public KernelCompiler(CompiledProgram program, KernelInputs inputs, KernelResults results) {
        this.program = program;
        this.inputs = inputs;
        this.results = results;
        this.capacity = results.capacity;
    }

    public static Scalar scalarOf(Op.Read read) {
        return new Scalar(read, List.of(), read.source().field(read.column()).type());
    }

    /** Whether it is a LIKE with no ESCAPE. */
    public static boolean isLike(Scalar scalar) {
        return scalar.op() instanceof Op.Call call
                && call.function().name().equals("like")
                && scalar.operands().size() == 2;
    }

    public Kernel[] kernels(List<Scalar> scalars) {
        return scalars.stream().map(this::kernel).toArray(Kernel[]::new);
    }

    /** The key that the values make, in the manner of those sort keys. */
    public KeyKernel key(List<Scalar> values, List<SortKey> keys) {
        return new KeyKernel(kernels(values), keys, capacity);
    }

    private Kernel kernel(Scalar scalar) {
        Op op = scalar.op();
        if (scalar.isWrapper() || op == Op.Simple.PLUS) {
            return kernel(scalar.operand(0));
        }
        Supplier<Value> invariant = inputs.invariant(scalar);
        if (invariant != null) {
            return new Invariant(program, invariant, capacity);
        } else if (op instanceof Op.Read read) {
            Kernel column = inputs.column(read);
            return column != null ? column : kernel(Scalar.NULL);
        } else if (op instanceof Op.Infix infix && ArithmeticKernel.computes(infix.operator())) {
            return arithmetic(scalar, infix.operator(), Long.SIZE);
        } else if (op instanceof Op.Checked checked) {
            return arithmetic(scalar, checked.operator(), scalar.type().bits());
        }
        return op == Op.Simple.CASE ? choice(scalar.operands()) : byRows(scalar);
    }

    private Kernel arithmetic(Scalar scalar, Expr.BinaryOp operator, int bits) {
        return new ArithmeticKernel(
                operator, bits, kernel(scalar.operand(0)), kernel(scalar.operand(1)), byRows(scalar), capacity);
    }

    private Kernel choice(List<Scalar> operands) {
        Selector[] conditions = new Selector[operands.size() / 2];
        Kernel[] branches = new Kernel[conditions.length + 1];
        Arrays.setAll(conditions, i -> selector(operands.get(2 * i)));
        Arrays.setAll(branches, i -> kernel(operands.get(Math.min(2 * i + 1, operands.size() - 1))));
        return new CaseKernel(conditions, branches, results);
    }

    private RowEvaluator byRows(Scalar scalar) {
        inputs.noteSubqueries(scalar);
        List<Op.Read> reads = List.copyOf(scalar.reads());
        Kernel[] columns = kernels(reads.stream().map(KernelCompiler::scalarOf).toList());
        return new RowEvaluator(program, scalar, reads, columns, results);
    }

    private Selector[] selectors(List<Scalar> conditions) {
        return conditions.stream().map(this::selector).toArray(Selector[]::new);
    }

    public Selector selector(Scalar condition) {
        if (condition.op() == Op.Simple.AND) {
            return conjunction(selectors(condition.operands()));
        } else if (condition.op() == Op.Simple.OR) {
            return new Disjunction(selectors(condition.operands()), capacity);
        } else if (isShortList(condition)) {
            Op equal = new Op.Compare(Expr.BinaryOp.EQUAL, ((Op.InList) condition.op()).collation());
            Stream<Scalar> items = condition.operands().stream().skip(1);
            return new Disjunction(
                    selectors(items.map(item -> Scalar.predicate(equal, condition.operand(0), item))
                            .toList()),
                    capacity);
        }
        boolean negated = condition.op() == Op.Simple.NOT;
        Scalar test = negated ? condition.operand(0) : condition;
        if (test.op() == Op.Simple.IS_NULL) {
            Kernel operand = kernel(test.operand(0));
            return (rows, count, out) -> operand.evaluate(rows, count).selectNulls(!negated, rows, count, out);
        } else if (isLike(test) && kernel(test.operand(0)) instanceof Invariant pattern) {
            return new LikeSelector(
                    program, (Op.Call) test.op(), pattern, kernel(test.operand(1)), !negated, byRows(condition));
        } else if (test.op() instanceof Op.Compare compare && Comparison.outcomesOf(compare.operator()) != 0) {
            int outcomes = Comparison.outcomesOf(compare.operator());
            return new Comparison(
                    program,
                    negated ? Comparison.negate(outcomes) : outcomes,
                    compare.collation(),
                    kernel(test.operand(0)),
                    kernel(test.operand(1)),
                    capacity);
        }
        return byRows(condition);
    }

    private static boolean isShortList(Scalar condition) {
        return condition.op() instanceof Op.InList
                && condition.operands().size() <= 1 + COMPARED_LIST
                && condition.operand(0).bare().op() instanceof Op.Read;
    }

    private static Selector conjunction(Selector[] terms) {
        return (rows, count, out) -> {
            int kept = Selector.run(terms[0], rows, count, out);
            for (int i = 1; i < terms.length && kept > 0; i++) {
                kept = Selector.run(terms[i], out, kept, out);
            }
            return kept;
        };
    }
}
