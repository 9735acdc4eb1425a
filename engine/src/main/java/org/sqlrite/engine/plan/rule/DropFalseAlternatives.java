package org.sqlrite.engine.plan.rule;

import java.util.List;
import org.sqlrite.engine.plan.tree.Block;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.plan.tree.StatementSize;
import org.sqlrite.engine.sql.ast.Expr.BinaryOp;

/**
 * Takes out the false arm with which a query builder begins an OR, and which would keep the others from an index.
 *
 * <pre>
 * WHERE 1 = 0 OR a = 1 OR b = 2   =&gt;   WHERE a = 1 OR b = 2
 * </pre>
 */
final class DropFalseAlternatives implements Rule {
    @Override
    public void apply(Block block, StatementSize size) {
        for (int i = 0; i < block.where.size(); i++) {
            Scalar term = block.where.get(i);
            List<Scalar> arms = term.op() == Op.Simple.OR ? term.split(Op.Simple.OR) : List.of();
            List<Scalar> rest = arms.isEmpty()
                    ? arms
                    : arms.stream().filter(arm -> !isFalse(arm)).toList();
            if (!rest.isEmpty() && rest.size() < arms.size()) {
                block.where.remove(i);
                block.where.addAll(i, Scalar.combine(Op.Simple.OR, rest).split(Op.Simple.AND));
            }
        }
    }

    private static boolean isFalse(Scalar arm) {
        if (arm.op() instanceof Op.Compare compare
                && arm.operand(0).op() instanceof Op.Constant left
                && arm.operand(1).op() instanceof Op.Constant right
                && left.object() instanceof Long one
                && right.object() instanceof Long other) {
            return compare.operator() == (one.equals(other) ? BinaryOp.NOT_EQUAL : BinaryOp.EQUAL);
        }
        return arm.op() instanceof Op.Constant constant
                && (Boolean.FALSE.equals(constant.object()) || Long.valueOf(0).equals(constant.object()));
    }
}
