package org.sqlrite.engine.plan.tree;

import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.sql.ast.Expr;
import org.sqlrite.engine.value.Collation;
import org.sqlrite.engine.value.Conversions;
import org.sqlrite.engine.value.DataType;
import org.sqlrite.engine.value.Labels;
import org.sqlrite.engine.value.SqlType;
import org.sqlrite.engine.value.Temporals;
import org.sqlrite.engine.value.Value;

/** Infers result types, and builds comparisons with SQLite's rules of collation. */
public final class Typing {
    private static final Set<Expr.BinaryOp> ORDERING = EnumSet.of(
            Expr.BinaryOp.LESS, Expr.BinaryOp.LESS_OR_EQUAL, Expr.BinaryOp.GREATER, Expr.BinaryOp.GREATER_OR_EQUAL);

    private Typing() {}

    /** The collation by which the value is put in order: for an ENUM with no other, that of its labels. */
    public static Collation ordering(Scalar value, Collation own) {
        Labels labels = value.type().labels();
        return labels == null || own != Collation.BINARY || value.explicitCollation() != null ? own : labels.order();
    }

    /** A type that holds all of the values; a NULL literal fits any, and one of its labels fits an ENUM. */
    public static DataType common(List<Scalar> values) {
        Labels labels = values.stream()
                .flatMap(value -> Stream.ofNullable(value.type().labels()))
                .findFirst()
                .orElse(null);
        return values.stream()
                .filter(value -> !value.equals(Scalar.NULL) && !isLabel(value, labels))
                .map(Scalar::type)
                .reduce(DataType::union)
                .orElse(DataType.ANY);
    }

    private static boolean isLabel(Scalar value, @Nullable Labels labels) {
        return labels != null && value.op() instanceof Op.Constant constant && labels.contains(constant.value());
    }

    /**
     * The alternatives of a CASE, a UNION or the like, converted to one type if they are dates, times or UUIDs in several
     * spellings. A parameter, or text that spells such a value, takes the type of the others.
     */
    public static List<Scalar> unify(List<Scalar> values) {
        SqlType target = null;
        for (Scalar value : values) {
            SqlType type = value.type().kind();
            target = type.isTemporal() || type == SqlType.UUID ? Affinity.stronger(target, type) : target;
        }
        if (target == SqlType.DATE
                && values.stream()
                        .anyMatch(value -> spells(value, SqlType.TIMESTAMP) && !spells(value, SqlType.DATE))) {
            target = SqlType.TIMESTAMP;
        }
        List<Scalar> unified = new ArrayList<>(values.size());
        for (Scalar value : values) {
            SqlType type = value.type().kind();
            if (target == null || type == target || value.equals(Scalar.NULL)) {
                unified.add(value);
            } else if ((type.hasDate() && target.hasDate())
                    || value.op() instanceof Op.Parameter
                    || spells(value, target)) {
                unified.add(new Scalar(new Op.Coerce(target), List.of(value), DataType.of(target)));
            } else {
                return values;
            }
        }
        return unified;
    }

    private static boolean spells(Scalar value, SqlType type) {
        if (!(value.op() instanceof Op.Constant constant && constant.object() instanceof String text)) {
            return false;
        }
        Temporals.Parts parts = type == SqlType.DATE || type == SqlType.TIME ? Temporals.parse(text) : null;
        return (parts == null || parts.offset() == null)
                && Conversions.store(constant.value(), DataType.of(type), ZoneOffset.UTC, new Value()) != null;
    }

    /** A node whose value is one of the operands. */
    public static Scalar choice(Op op, List<Scalar> alternatives) {
        List<Scalar> unified = unify(alternatives);
        return new Scalar(op, unified, common(unified));
    }

    public static Scalar infix(Expr.BinaryOp operator, Scalar left, Scalar right) {
        boolean backwards = operator == Expr.BinaryOp.SUBTRACT;
        if ((backwards || operator == Expr.BinaryOp.ADD) && hasDate(left) && !isTemporal(right)) {
            return moved(left, right, backwards);
        } else if (operator == Expr.BinaryOp.ADD && hasDate(right) && !isTemporal(left)) {
            return moved(right, left, false);
        }
        DataType type = switch (operator) {
            case CONCAT -> DataType.TEXT;
            case BIT_AND, BIT_OR, SHIFT_LEFT, SHIFT_RIGHT -> DataType.INTEGER;
            default -> arithmetic(left.type().kind(), right.type().kind());
        };
        return new Scalar(new Op.Infix(operator), List.of(left, right), type);
    }

    /** Whether adding a number to the value moves it by days. */
    public static boolean hasDate(Scalar value) {
        SqlType affinity = value.affinity();
        return affinity != null && affinity.hasDate();
    }

    private static boolean isTemporal(Scalar value) {
        SqlType affinity = value.affinity();
        return affinity != null && affinity.isTemporal();
    }

    private static Scalar moved(Scalar date, Scalar days, boolean backwards) {
        SqlType type = date.type().kind();
        SqlType count = days.type().kind();
        boolean fraction = count == SqlType.REAL
                || (count == SqlType.DECIMAL && days.type().scale() != 0);
        // One date less another is a number, and only the value tells whether text or an untyped column is a date.
        boolean mayBeDate = days.op() instanceof Op.Constant constant
                ? Temporals.parse(constant.value().asText()) != null
                : !count.isNumber() && !(days.op() instanceof Op.Parameter);
        if (!type.hasDate() || mayBeDate) {
            type = SqlType.ANY;
        } else if (type == SqlType.DATE && fraction) {
            type = SqlType.TIMESTAMP;
        }
        return new Scalar(new Op.MoveByDays(backwards), List.of(date, days), DataType.of(type));
    }

    public static DataType arithmetic(SqlType left, SqlType right) {
        if (left == SqlType.DECIMAL || right == SqlType.DECIMAL) {
            return DataType.of(SqlType.DECIMAL);
        } else if (left == SqlType.REAL || right == SqlType.REAL) {
            return DataType.REAL;
        }
        return left.isNumber() && right.isNumber() ? DataType.INTEGER : DataType.ANY;
    }

    public static Scalar compare(Expr.BinaryOp operator, Scalar left, Scalar right) {
        SqlType affinity = Affinity.between(left, right);
        Collation collation = collation(left, right);
        if (ORDERING.contains(operator)) {
            collation = ordering(left.type().labels() == null ? right : left, collation);
        }
        Op op = new Op.Compare(operator, collation);
        return Scalar.predicate(op, Affinity.apply(left, affinity, right), Affinity.apply(right, affinity, left));
    }

    /** A COLLATE wins over a column's collation, and the left side over the right. */
    public static Collation collation(Scalar left, Scalar right) {
        Collation found = left.explicitCollation();
        found = found != null ? found : right.explicitCollation();
        found = found != null ? found : left.collation();
        return found != null ? found : right.collationOrBinary();
    }

    /** The collation of the first value that has one. */
    public static Collation firstCollation(List<Scalar> values) {
        for (Scalar value : values) {
            Collation own = value.collation();
            if (own != null) {
                return own;
            }
        }
        return Collation.BINARY;
    }
}
