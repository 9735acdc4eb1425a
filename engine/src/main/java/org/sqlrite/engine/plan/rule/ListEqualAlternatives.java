package org.sqlrite.engine.plan.rule;

import java.util.ArrayList;
import java.util.List;
import org.sqlrite.engine.plan.tree.Block;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.plan.tree.StatementSize;
import org.sqlrite.engine.value.DataType;

/**
 * Makes an IN list of a long OR of values for one key, which one loop then searches, or one hash table tests.
 *
 * <pre>
 * k = 1 OR k = 2 OR ... OR k = 100   =&gt;   k IN (1, 2, ..., 100)
 * </pre>
 */
final class ListEqualAlternatives implements Rule {
    /** A shorter OR is searched arm by arm, and gives its rows in that order. */
    private static final int LONGEST_KEPT = 64;

    @Override
    public void apply(Block block, StatementSize size) {
        block.where.replaceAll(term -> term.op() == Op.Simple.OR ? listed(term) : term);
    }

    private static Scalar listed(Scalar term) {
        List<Scalar> arms = term.split(Op.Simple.OR);
        Scalar first = arms.get(0);
        if (arms.size() <= LONGEST_KEPT || !first.isEquality()) {
            return term;
        }
        Scalar key = first.operand(first.operand(0).isConstant() ? 1 : 0);
        List<Scalar> operands = new ArrayList<>(List.of(key));
        for (Scalar arm : arms) {
            int side = arm.op().equals(first.op()) ? arm.operands().indexOf(key) : -1;
            if (side < 0
                    || !arm.operand(1 - side).isConstant()
                    || !arm.operand(1 - side).cannotFail()) {
                return term;
            }
            operands.add(arm.operand(1 - side));
        }
        return key.isMovable()
                ? new Scalar(new Op.InList(((Op.Compare) first.op()).collation()), operands, DataType.INTEGER)
                : term;
    }
}
