package org.sqlrite.engine.plan.rule;

import java.util.ArrayList;
import java.util.List;
import org.sqlrite.engine.function.ScalarFunction;
import org.sqlrite.engine.function.builtin.BuiltIns;
import org.sqlrite.engine.function.builtin.StandardFunctions;
import org.sqlrite.engine.plan.tree.Block;
import org.sqlrite.engine.plan.tree.Input;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.plan.tree.Source;
import org.sqlrite.engine.plan.tree.StatementSize;
import org.sqlrite.engine.sql.ast.Expr;
import org.sqlrite.engine.sql.ast.From;

/**
 * Makes an outer join inner where a later condition would drop the padded rows anyway, which frees the join order.
 *
 * <pre>
 * a LEFT JOIN b ON ... WHERE b.x = 1   =&gt;   a JOIN b ON ... WHERE b.x = 1
 * </pre>
 */
final class SimplifyOuterJoin implements Rule {
    /** Built-in functions that give NULL if an argument is NULL. */
    private static final List<String> STRICT_FUNCTIONS = List.of("like", "glob", "lower", "upper");

    @Override
    public void apply(Block block, StatementSize size) {
        block.from = block.from == null ? null : simplify(block.from, block.where);
    }

    /** @param later the conditions that each of the input's rows must go on to pass */
    private static Input simplify(Input input, List<Scalar> later) {
        if (!(input instanceof Input.Join join) || join.kind() == From.JoinKind.FULL) {
            return input;
        }
        List<Source> padded = join.right().sources();
        if (join.kind() == From.JoinKind.LEFT && later.stream().noneMatch(term -> rejectsNulls(term, padded))) {
            return new Input.Join(
                    join.kind(), simplify(join.left(), later), simplify(join.right(), join.on()), join.on());
        }
        From.JoinKind kind = join.kind() == From.JoinKind.LEFT ? From.JoinKind.INNER : join.kind();
        List<Scalar> all = new ArrayList<>(later);
        all.addAll(join.on());
        return new Input.Join(kind, simplify(join.left(), all), simplify(join.right(), all), join.on());
    }

    private static boolean rejectsNulls(Scalar term, List<Source> padded) {
        if (term.op() == Op.Simple.OR) {
            return term.operands().stream().allMatch(arm -> rejectsNulls(arm, padded));
        } else if (term.op() == Op.Simple.AND) {
            return term.operands().stream().anyMatch(part -> rejectsNulls(part, padded));
        } else if (term.op() == Op.Simple.NOT && term.operand(0).op() == Op.Simple.IS_NULL) {
            return isNull(term.operand(0).operand(0), padded);
        }
        return term.op() instanceof Op.InList ? isNull(term.operand(0), padded) : isNull(term, padded);
    }

    /** Whether the value is surely NULL when the sources are padded. */
    private static boolean isNull(Scalar value, List<Source> padded) {
        Op op = value.op();
        if (op instanceof Op.Read read) {
            return padded.contains(read.source());
        }
        boolean strict = op instanceof Op.Infix
                || op instanceof Op.MoveByDays
                || op == Op.Simple.MILLIS
                || op instanceof Op.Coerce
                || op instanceof Op.Collate
                || (op instanceof Op.Call call
                        && isStrict(call.function(), value.operands().size()))
                || (op instanceof Op.Compare compare
                        && compare.operator() != Expr.BinaryOp.IS
                        && compare.operator() != Expr.BinaryOp.IS_NOT);
        return strict && value.operands().stream().anyMatch(operand -> isNull(operand, padded));
    }

    private static boolean isStrict(ScalarFunction function, int arguments) {
        return StandardFunctions.isLike(function)
                || (STRICT_FUNCTIONS.contains(function.name())
                        && BuiltIns.registry().find(function.name(), arguments) == function);
    }
}
