package org.sqlrite.engine.plan.tree;

import java.math.BigDecimal;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.function.builtin.BuiltIns;
import org.sqlrite.engine.value.DataType;
import org.sqlrite.engine.value.SqlType;

/**
 * Decides how the two sides of a comparison are converted. SQLite's rules hold for its own types: only a column or a
 * CAST has an affinity. The types that SQLite lacks belong to the value, so {@code max(at)}, {@code coalesce(at, ?)}
 * and {@code at + 1} are compared as {@code at} is.
 */
public final class Affinity {
    /** The functions whose result is one of their arguments. */
    private static final Set<String> CHOOSERS = Set.of("min", "max", "least", "greatest", "nvl");

    /** The functions whose result is their first argument, or NULL. */
    private static final Set<String> PASSERS = Set.of("nullif", "likely", "unlikely", "likelihood");

    private Affinity() {}

    /** The type to which values compared with this one are converted, or null for none. */
    static @Nullable SqlType of(Scalar value) {
        Op op = value.op();
        SqlType found;
        if (op instanceof Op.Read read) {
            found = read.source().field(read.column()).affinity();
        } else if (op instanceof Op.First first) {
            found = first.query().result().field(first.column()).affinity();
        } else if (op == Op.Simple.CAST) {
            found = value.type().kind();
        } else if (value.isWrapper()) {
            found = of(value.operand(0));
        } else {
            found = carried(alternatives(value));
            found = found == null && op == Op.Simple.MERGED ? of(value.operand(0)) : found;
        }
        SqlType type = value.type().kind();
        boolean typed = type.isTemporal() || type == SqlType.UUID || type == SqlType.DECIMAL;
        return typed && (found == null || found == SqlType.ANY) ? type : found;
    }

    /** The operands from which the node takes its value. */
    private static List<Scalar> alternatives(Scalar value) {
        Op op = value.op();
        List<Scalar> operands = value.operands();
        if (op == Op.Simple.COALESCE || op == Op.Simple.MERGED || choosesAmongArguments(op)) {
            return operands;
        } else if (op == Op.Simple.CASE) {
            return IntStream.range(0, operands.size())
                    .filter(i -> i % 2 == 1 || i == operands.size() - 1)
                    .mapToObj(operands::get)
                    .toList();
        } else if (op instanceof Op.Let) {
            return operands.subList(1, 2);
        }
        boolean first = op == Op.Simple.PLUS || op instanceof Op.MoveByDays || isBuiltIn(op, PASSERS);
        return first ? operands.subList(0, 1) : List.of();
    }

    public static boolean choosesAmongArguments(Op op) {
        return isBuiltIn(op, CHOOSERS);
    }

    private static boolean isBuiltIn(Op op, Set<String> names) {
        return op instanceof Op.Call call
                && names.contains(call.function().name())
                && BuiltIns.registry()
                                .find(call.function().name(), call.function().minArguments())
                        == call.function();
    }

    /** The affinity of a value that is any one of these: the strongest among those that SQLite lacks. */
    public static @Nullable SqlType carried(List<Scalar> alternatives) {
        SqlType strongest = null;
        boolean numbers = true;
        for (Scalar value : alternatives) {
            SqlType affinity = of(value);
            if (affinity != null && isOwn(affinity) && (strongest == null || rank(affinity) > rank(strongest))) {
                strongest = affinity;
            }
            numbers &=
                    value.type().kind().isNumber() || value.equals(Scalar.NULL) || value.op() instanceof Op.Parameter;
        }
        // Beside text, a number's affinity would make '007' equal to '7'.
        return strongest != null && strongest.isNumber() && !numbers ? null : strongest;
    }

    /** Whether the type is one that SQLite lacks. */
    static boolean isOwn(SqlType type) {
        return switch (type) {
            case ANY, UNRECOGNISED, INTEGER, REAL, TEXT, JSON, BLOB -> false;
            case BOOLEAN, DECIMAL, UUID, DATE, TIME, TIMESTAMP, TIMESTAMP_WITH_TIME_ZONE, VECTOR -> true;
        };
    }

    /** The affinity applied to both sides of a comparison, or null for none. */
    public static @Nullable SqlType between(Scalar left, Scalar right) {
        SqlType first = of(left);
        SqlType second = of(right);
        // SQLite's programs keep times in TEXT columns and compare them with the clock, by way of an index.
        if ((first == SqlType.TEXT && isClock(right)) || (second == SqlType.TEXT && isClock(left))) {
            return SqlType.TEXT;
        }
        // Either type puts dates and times in the same order, and only this one lets an index of the dates serve.
        if (isDateBesideFixedTime(left, right) || isDateBesideFixedTime(right, left)) {
            return SqlType.DATE;
        }
        return stronger(first, second);
    }

    private static boolean isDateBesideFixedTime(Scalar date, Scalar time) {
        return of(date) == SqlType.DATE
                && of(time) == SqlType.TIMESTAMP
                && date.contains(Op.Read.class::isInstance)
                && !time.contains(Op.Read.class::isInstance);
    }

    private static boolean isClock(Scalar value) {
        return value.op() instanceof Op.Call call && call.function().name().startsWith("current_");
    }

    public static @Nullable SqlType stronger(@Nullable SqlType left, @Nullable SqlType right) {
        if (left == null || right == null) {
            return left == null ? right : left;
        }
        SqlType stronger = rank(left) >= rank(right) ? left : right;
        return rank(stronger) == 0 ? null : stronger;
    }

    /** Of two columns, the lower is converted. Text, blobs and untyped columns do not convert each other. */
    private static int rank(SqlType type) {
        return switch (type) {
            case ANY, TEXT, JSON, BLOB -> 0;
            case VECTOR -> 1;
            case UUID -> 2;
            case UNRECOGNISED -> 3;
            case TIME -> 4;
            case DATE -> 5;
            case TIMESTAMP -> 6;
            case TIMESTAMP_WITH_TIME_ZONE -> 7;
            case INTEGER, REAL -> 8;
            case DECIMAL -> 9;
            case BOOLEAN -> 10;
        };
    }

    /** The value as it is compared with {@code other} under the affinity. */
    public static Scalar apply(Scalar value, @Nullable SqlType affinity, Scalar other) {
        if (affinity == null && other.type().kind().countsMillis() && mayBeBound(value)) {
            return new Scalar(Op.Simple.BOUND_MILLIS, List.of(value), DataType.ANY);
        }
        return apply(value, affinity);
    }

    /** Whether it may be a parameter's value, which no stored column is. */
    private static boolean mayBeBound(Scalar value) {
        return value.type().kind() == SqlType.ANY && value.contains(Affinity::mayHaveOtherType);
    }

    /** Whether the node's value comes from where no declared type was enforced. */
    private static boolean mayHaveOtherType(Op op) {
        return op instanceof Op.Parameter
                || op instanceof Op.First
                || (op instanceof Op.Read read && read.source().table() == null);
    }

    /** The value with the affinity applied, which takes no node where it cannot change anything. */
    public static Scalar apply(Scalar value, @Nullable SqlType affinity) {
        if (affinity == null || affinity == SqlType.ANY || value.equals(Scalar.NULL)) {
            return value;
        }
        SqlType own = affinity.countsMillis() ? of(value) : null;
        if (own != null && own.isTemporal()) {
            return new Scalar(Op.Simple.MILLIS, List.of(value), DataType.ANY);
        }
        Scalar bare = value.bare();
        boolean stored = bare.op() instanceof Op.Read read && read.source().table() != null;
        boolean certain = stored
                || bare.op() instanceof Op.Constant
                || bare.op() instanceof Op.Infix
                || bare.op() instanceof Op.Checked
                || (isOwn(affinity) && bare.type().kind() == affinity && !bare.contains(Affinity::mayHaveOtherType));
        boolean longLiteral = bare.op() instanceof Op.Constant constant && constant.object() instanceof BigDecimal;
        return certain && !longLiteral && changesNothing(bare.type().kind(), affinity)
                ? value
                : new Scalar(new Op.Coerce(affinity), List.of(value), DataType.ANY);
    }

    /** Whether the node converts a value that a rewrite has shown to need no converting. */
    static boolean isIdle(Scalar node) {
        if (node.op() instanceof Op.Coerce coerce) {
            return node.type().kind() == SqlType.ANY && apply(node.operand(0), coerce.affinity()) == node.operand(0);
        }
        return node.op() == Op.Simple.BOUND_MILLIS && !mayBeBound(node.operand(0));
    }

    /** Whether every value of a column of the type compares the same with the affinity applied. */
    static boolean changesNothing(SqlType type, SqlType affinity) {
        return type == affinity
                || affinity == SqlType.ANY
                || (type.isNumber() && (affinity.isNumber() || affinity == SqlType.UNRECOGNISED))
                || (type == SqlType.UNRECOGNISED && affinity.countsMillis())
                || (type == SqlType.DATE && affinity == SqlType.UNRECOGNISED)
                || (type.isText() && (affinity == SqlType.TEXT || affinity == SqlType.JSON));
    }
}
