package org.sqlrite.engine.plan.rule;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.sqlrite.engine.function.ScalarFunction;
import org.sqlrite.engine.function.builtin.BuiltIns;
import org.sqlrite.engine.plan.tree.Block;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.plan.tree.StatementSize;
import org.sqlrite.engine.sql.ast.Expr.BinaryOp;
import org.sqlrite.engine.value.Collation;
import org.sqlrite.engine.value.DataType;

/**
 * Gives an index a place to start, for the OR with which a program asks for the page after the last row that it saw.
 *
 * <pre>
 * WHERE a &gt; ?1 OR (a = ?2 AND b &gt; ?3) ORDER BY a, b   =&gt;   ... AND a &gt;= least(?1, ?2)
 * </pre>
 */
final class BoundNextPage implements Rule {
    private static final int MOST_ARMS = 8;

    @Override
    public void apply(Block block, StatementSize size) {
        Op.Read leading =
                block.orderBy.isEmpty() ? null : block.orderBy.get(0).value().asColumn();
        for (int i = 0, written = block.where.size(); leading != null && i < written; i++) {
            Scalar term = block.where.get(i);
            List<Scalar> arms = term.op() == Op.Simple.OR ? term.split(Op.Simple.OR) : List.of();
            if (!arms.isEmpty() && arms.size() <= MOST_ARMS) {
                addBound(block, arms, leading, BinaryOp.GREATER, BinaryOp.GREATER_OR_EQUAL, "least");
                addBound(block, arms, leading, BinaryOp.LESS, BinaryOp.LESS_OR_EQUAL, "greatest");
            }
        }
    }

    /** Adds a bound on one side, if every arm has one there, and not all of them are equalities. */
    private static void addBound(
            Block block, List<Scalar> arms, Op.Read column, BinaryOp strict, BinaryOp inclusive, String loosest) {
        List<Scalar> bounds = new ArrayList<>();
        for (Scalar arm : arms) {
            arm.split(Op.Simple.AND).stream()
                    .filter(part -> compares(part, column, List.of(strict, inclusive, BinaryOp.EQUAL)))
                    .findFirst()
                    .ifPresent(bounds::add);
        }
        if (bounds.size() < arms.size() || bounds.stream().allMatch(Scalar::isEquality)) {
            return;
        }
        Scalar key = bounds.get(0).operand(0);
        Collation collation = collationOf(bounds.get(0));
        if (bounds.stream().allMatch(each -> each.operand(0).equals(key) && collationOf(each) == collation)) {
            List<Scalar> values = bounds.stream().map(each -> each.operand(1)).toList();
            ScalarFunction function =
                    (ScalarFunction) requireNonNull(BuiltIns.registry().find(loosest, values.size()));
            Scalar start = new Scalar(new Op.Call(function, collation), values, DataType.ANY);
            block.where.add(Scalar.predicate(new Op.Compare(inclusive, collation), key, start));
        }
    }

    private static boolean compares(Scalar term, Op.Read column, List<BinaryOp> operators) {
        return term.op() instanceof Op.Compare compare
                && operators.contains(compare.operator())
                && column.equals(term.operand(0).asColumn())
                && term.operand(1).isConstant()
                && term.cannotFail();
    }

    private static Collation collationOf(Scalar comparison) {
        return ((Op.Compare) comparison.op()).collation();
    }
}
