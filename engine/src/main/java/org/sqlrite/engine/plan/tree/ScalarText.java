package org.sqlrite.engine.plan.tree;

import java.util.List;
import java.util.stream.Collectors;

/** Prints an expression for EXPLAIN. */
public final class ScalarText {
    private static final int LONGEST_LIST = 8;

    private ScalarText() {}

    static String of(Scalar scalar) {
        Op op = scalar.op();
        List<Scalar> operands = scalar.operands();
        if (op instanceof Op.Simple simple) {
            return simple(simple, scalar);
        } else if (op instanceof Op.Constant constant) {
            return constant.value().toString();
        } else if (op instanceof Op.Parameter parameter) {
            return "?" + (parameter.index() + 1);
        } else if (op instanceof Op.Read read) {
            String column = read.source().field(read.column()).name();
            return read.source().name().isEmpty() ? column : read.source().name() + "." + column;
        } else if (op instanceof Op.Infix infix) {
            return join(operands, " " + infix.operator().symbol() + " ");
        } else if (op instanceof Op.Checked checked) {
            return join(operands, " " + checked.operator().symbol() + " ");
        } else if (op instanceof Op.MoveByDays move) {
            return join(operands, move.backwards() ? " - " : " + ");
        } else if (op instanceof Op.Compare compare) {
            return join(operands, " " + compare.operator().symbol() + " ");
        } else if (op instanceof Op.Collate collate) {
            return nested(operands.get(0)) + " COLLATE " + collate.collation();
        } else if (op instanceof Op.InList) {
            return nested(operands.get(0)) + " IN (" + list(operands.subList(1, operands.size())) + ")";
        } else if (op instanceof Op.Call call) {
            return call.function().name() + "(" + list(operands) + ")";
        } else if (op instanceof Op.FullText call) {
            return call.function() + "(" + list(operands) + ")";
        } else if (op instanceof Op.Let) {
            return of(operands.get(1)) + " WITH it = " + nested(operands.get(0));
        } else if (op instanceof Op.InQuery in) {
            return list(operands) + " IN " + in.query();
        } else if (op instanceof Op.Nested nested) {
            return (op instanceof Op.Exists ? "EXISTS " : "") + nested.query();
        }
        return op instanceof Op.Raise raise ? "RAISE(" + raise.action() + ")" : of(operands.get(0));
    }

    public static String list(List<?> items) {
        String shown = items.stream().limit(LONGEST_LIST).map(Object::toString).collect(Collectors.joining(", "));
        return items.size() > LONGEST_LIST ? shown + ", ..." : shown;
    }

    private static String simple(Op.Simple op, Scalar scalar) {
        String first = nested(scalar.operand(0));
        return switch (op) {
            case NEGATE -> "-" + first;
            case AS_COLUMN, MILLIS, BOUND_MILLIS -> first;
            case MERGED -> "COALESCE(" + list(scalar.operands()) + ")";
            case PLUS -> "+" + first;
            case BIT_NOT -> "~" + first;
            case NOT -> "NOT " + first;
            case IS_TRUE, IS_FALSE, IS_NULL -> first + " " + op.name().replace('_', ' ');
            case AND, OR -> join(scalar.operands(), " " + op + " ");
            case COALESCE, CASE -> op + "(" + list(scalar.operands()) + ")";
            case CAST -> "CAST(" + first + " AS " + scalar.type() + ")";
        };
    }

    private static String join(List<Scalar> operands, String separator) {
        String shown =
                operands.stream().limit(LONGEST_LIST).map(ScalarText::nested).collect(Collectors.joining(separator));
        return operands.size() > LONGEST_LIST ? shown + separator + "..." : shown;
    }

    private static String nested(Scalar scalar) {
        Op op = scalar.op();
        if (op instanceof Op.Coerce) {
            return nested(scalar.operand(0));
        }
        boolean loose = op instanceof Op.Infix
                || op instanceof Op.Checked
                || op instanceof Op.MoveByDays
                || op instanceof Op.Compare
                || op == Op.Simple.AND
                || op == Op.Simple.OR;
        return loose ? "(" + of(scalar) + ")" : of(scalar);
    }
}
