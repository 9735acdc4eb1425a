package org.sqlrite.engine.plan;

import java.math.BigDecimal;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.sql.Expr;
import org.sqlrite.engine.value.Collation;
import org.sqlrite.engine.value.DataType;
import org.sqlrite.engine.value.SqlType;

/** Infers result types, and applies SQLite's rules of affinity and collation to comparisons. */
final class Typing {
    private Typing() {}

    /** A type that holds all of the values; a NULL literal fits any. */
    static DataType common(List<Scalar> values) {
        return values.stream()
                .filter(value -> !value.equals(Scalar.NULL))
                .map(Scalar::type)
                .reduce(DataType::union)
                .orElse(DataType.ANY);
    }

    static Scalar infix(Expr.BinaryOp operator, Scalar left, Scalar right) {
        DataType type = switch (operator) {
            case CONCAT -> DataType.TEXT;
            case BIT_AND, BIT_OR, SHIFT_LEFT, SHIFT_RIGHT -> DataType.INTEGER;
            default -> arithmetic(left.type().kind(), right.type().kind());
        };
        return new Scalar(new Op.Infix(operator), List.of(left, right), type);
    }

    static DataType arithmetic(SqlType left, SqlType right) {
        if (left == SqlType.DECIMAL || right == SqlType.DECIMAL) {
            return DataType.of(SqlType.DECIMAL);
        } else if (left == SqlType.REAL || right == SqlType.REAL) {
            return DataType.REAL;
        }
        return left.isNumber() && right.isNumber() ? DataType.INTEGER : DataType.ANY;
    }

    static Scalar compare(Expr.BinaryOp operator, Scalar left, Scalar right) {
        SqlType affinity = affinity(left.affinity(), right.affinity());
        Op op = new Op.Compare(operator, collation(left, right));
        return Scalar.predicate(op, coerce(left, affinity), coerce(right, affinity));
    }

    /** A COLLATE wins over a column's collation, and the left side over the right. */
    static Collation collation(Scalar left, Scalar right) {
        Collation found = left.explicitCollation();
        found = found != null ? found : right.explicitCollation();
        found = found != null ? found : left.collation();
        return found != null ? found : right.collationOrBinary();
    }

    /** The collation of the first value that has one. */
    static Collation firstCollation(List<Scalar> values) {
        return values.stream()
                .map(Scalar::collation)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(Collation.BINARY);
    }

    /** The affinity applied to both sides of a comparison, or null for none. */
    static @Nullable SqlType affinity(@Nullable SqlType left, @Nullable SqlType right) {
        if (left == null || right == null) {
            return left == null ? right : left;
        }
        SqlType stronger = strength(left) >= strength(right) ? left : right;
        return strength(stronger) == 0 ? null : stronger;
    }

    /** Of two columns, the weaker is converted. Text, blobs and untyped columns do not convert each other. */
    private static int strength(SqlType type) {
        return switch (type) {
            case ANY, TEXT, JSON, BLOB -> 0;
            case VECTOR, UUID, TIME, DATE -> 1;
            case TIMESTAMP -> 2;
            case TIMESTAMP_WITH_TIME_ZONE -> 3;
            case UNRECOGNISED, INTEGER, REAL, BOOLEAN, DECIMAL -> 4;
        };
    }

    /** The value with the affinity applied, which takes no node where it cannot change anything. */
    static Scalar coerce(Scalar value, @Nullable SqlType affinity) {
        if (affinity == null || affinity == SqlType.ANY || value.equals(Scalar.NULL)) {
            return value;
        }
        Scalar bare = value.bare();
        SqlType type = bare.type().kind();
        boolean stored = bare.op() instanceof Op.Read read && read.source().table() != null;
        boolean certain = stored || bare.op() instanceof Op.Constant || bare.op() instanceof Op.Infix;
        boolean longLiteral = bare.op() instanceof Op.Constant constant && constant.object() instanceof BigDecimal;
        boolean unchanged = type == affinity
                || (strength(type) == 4 && strength(affinity) == 4 && !longLiteral)
                || (type.isText() && (affinity == SqlType.TEXT || affinity == SqlType.JSON));
        return certain && unchanged ? value : new Scalar(new Op.Coerce(affinity), List.of(value), DataType.ANY);
    }
}
