package org.sqlrite.engine.plan.bind;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.function.time.DateArithmetic;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.plan.tree.Typing;
import org.sqlrite.engine.sql.ast.Expr;
import org.sqlrite.engine.sql.ast.Expr.BinaryOp;
import org.sqlrite.engine.value.DataType;
import org.sqlrite.engine.value.Dialect;
import org.sqlrite.engine.value.SqlType;

/** Binds the operators that compute: intervals in either dialect, and the checked arithmetic of the standard one. */
final class ArithmeticBinder {
    private static final Set<BinaryOp> CHECKED =
            EnumSet.of(BinaryOp.ADD, BinaryOp.SUBTRACT, BinaryOp.MULTIPLY, BinaryOp.DIVIDE, BinaryOp.REMAINDER);

    private final Binder binder;
    private final CallBinder calls;

    ArithmeticBinder(Binder binder, CallBinder calls) {
        this.binder = binder;
        this.calls = calls;
    }

    Scalar bind(Expr.Binary binary, Scope scope) {
        BinaryOp op = binary.op();
        List<Expr.Amount> after = op == BinaryOp.ADD || op == BinaryOp.SUBTRACT ? amounts(binary.right()) : List.of();
        List<Expr.Amount> before = op == BinaryOp.ADD ? amounts(binary.left()) : List.of();
        if (!after.isEmpty()) {
            return moved(binary.left(), op == BinaryOp.ADD ? after : times(after, new Expr.Literal(-1L)), scope);
        } else if (!before.isEmpty()) {
            return moved(binary.right(), before, scope);
        }
        Scalar left = binder.expressions.bind(binary.left(), scope);
        Scalar right = binder.expressions.bind(binary.right(), scope);
        binder.expect(left, Typing.hasDate(right) ? DataType.ANY : right.type());
        binder.expect(right, Typing.hasDate(left) ? DataType.ANY : left.type());
        if (binder.isStandard() && op == BinaryOp.CONCAT) {
            return Typing.infix(op, spelt(left), spelt(right));
        }
        return binder.isStandard() && CHECKED.contains(op) ? checked(op, left, right) : Typing.infix(op, left, right);
    }

    /** A BOOLEAN as the word that the standard dialect's CAST makes of it. */
    static Scalar spelt(Scalar value) {
        return value.type().kind() == SqlType.BOOLEAN
                ? new Scalar(
                        Op.Simple.CAST,
                        List.of(value),
                        DataType.declared("VARCHAR", List.of(), List.of(), Dialect.STANDARD))
                : value;
    }

    /** An interval, perhaps negated or multiplied, as its amounts. Any other expression has none. */
    private static List<Expr.Amount> amounts(Expr expr) {
        if (expr instanceof Expr.Unary unary && unary.op() == Expr.UnaryOp.NEGATE) {
            return times(amounts(unary.operand()), new Expr.Literal(-1L));
        } else if (expr instanceof Expr.Binary product && product.op() == BinaryOp.MULTIPLY) {
            List<Expr.Amount> right = amounts(product.right());
            return right.isEmpty() ? times(amounts(product.left()), product.right()) : times(right, product.left());
        }
        return expr instanceof Expr.Interval interval ? interval.amounts() : List.of();
    }

    private static List<Expr.Amount> times(List<Expr.Amount> amounts, Expr factor) {
        return amounts.stream()
                .map(each -> new Expr.Amount(each.unit(), new Expr.Binary(BinaryOp.MULTIPLY, each.count(), factor)))
                .toList();
    }

    private Scalar moved(Expr time, List<Expr.Amount> amounts, Scope scope) {
        Scalar result = binder.expressions.bind(time, scope);
        for (int i = 0; i < amounts.size(); i++) {
            Expr.Amount amount = amounts.get(i);
            // In one step, or February 29 would lose its day to the years before the months are added.
            if (amount.unit().equals("year")
                    && i + 1 < amounts.size()
                    && amounts.get(i + 1).unit().equals("month")) {
                Expr months = new Expr.Binary(BinaryOp.MULTIPLY, amount.count(), new Expr.Literal(12L));
                amount = new Expr.Amount(
                        "month",
                        new Expr.Binary(BinaryOp.ADD, months, amounts.get(++i).count()));
            }
            result = calls.scalar(
                    "dateadd",
                    List.of(Scalar.constant(amount.unit()), binder.expressions.bind(amount.count(), scope), result));
        }
        return result;
    }

    /** The arguments of {@code dateadd}, where a date becomes a timestamp unless it is sure to stay at midnight. */
    static List<Scalar> ofDateAdd(List<Scalar> arguments) {
        Scalar time = arguments.get(2);
        if (time.type().kind() != SqlType.DATE
                || (arguments.get(0).op() instanceof Op.Constant unit
                        && unit.object() instanceof String name
                        && DateArithmetic.keepsDates(name))) {
            return arguments;
        }
        return List.of(
                arguments.get(0),
                arguments.get(1),
                new Scalar(Op.Simple.CAST, List.of(time), DataType.of(SqlType.TIMESTAMP)));
    }

    static Scalar checked(BinaryOp op, Scalar left, Scalar right) {
        SqlType first = left.type().kind();
        SqlType second = right.type().kind();
        DataType type = first == SqlType.INTEGER && second == SqlType.INTEGER
                ? left.type().union(right.type())
                : Typing.arithmetic(first, second);
        if (op == BinaryOp.SUBTRACT && first == SqlType.DATE && second == SqlType.DATE) {
            type = DataType.INTEGER;
        } else if (first.isTemporal() || second.isTemporal()) {
            Scalar moved = Typing.infix(op, left, right);
            if (!(moved.op() instanceof Op.MoveByDays)) {
                throw EngineException.unsupported(
                        first + " " + op.symbol() + " " + second + " (use datediff or dateadd)");
            } else if (first.isNumber() || second.isNumber()) {
                return moved;
            }
            // Only the value tells whether the other operand is a date or a number of days.
            type = DataType.ANY;
        }
        return new Scalar(new Op.Checked(op), List.of(left, right), type);
    }
}
