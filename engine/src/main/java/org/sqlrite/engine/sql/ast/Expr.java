package org.sqlrite.engine.sql.ast;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.value.SqlType;

/** An expression as written. Grouping parentheses leave no node. */
public sealed interface Expr {
    /**
     * A constant: null, Long, Double, String, Boolean, byte[] or float[]. A minus sign before a number is folded in.
     * A number that a Long or a Double would not hold digit for digit is a BigDecimal: it acts as a REAL, but keeps
     * its digits beside a DECIMAL.
     */
    record Literal(@Nullable Object value) implements Expr {}

    /** A parameter, numbered from 1 as SQLite numbers them. */
    record Parameter(int number) implements Expr {}

    /** A column, with the qualifiers that were written. */
    record Column(@Nullable Name schema, @Nullable Name table, Name name) implements Expr {}

    /** A prefix operator. */
    record Unary(UnaryOp op, Expr operand) implements Expr {}

    /** An infix operator. ISNULL, NOTNULL, NOT NULL and IS [NOT] DISTINCT FROM become IS or IS_NOT. */
    record Binary(BinaryOp op, Expr left, Expr right) implements Expr {}

    /** A flat chain of two or more ANDs. */
    record And(List<Expr> operands) implements Expr {}

    /** A flat chain of two or more ORs. */
    record Or(List<Expr> operands) implements Expr {}

    /** {@code operand BETWEEN low AND high}. NOT BETWEEN, NOT IN and NOT LIKE are a NOT around the plain form. */
    record Between(Expr operand, Expr low, Expr high) implements Expr {}

    /** {@code operand IN (items)}; the list may be empty. */
    record InList(Expr operand, List<Expr> items) implements Expr {}

    /** {@code operand IN (query)}. {@code IN t} and {@code IN f(x)} become {@code IN (SELECT * FROM ...)}. */
    record InQuery(Expr operand, Query query) implements Expr {}

    /** A pattern match; {@code operator} is {@code like}, {@code ilike}, {@code glob}, {@code regexp} or {@code match}. */
    record Like(
            String operator,
            Expr operand,
            Expr pattern,
            @Nullable Expr escape) implements Expr {}

    /** {@code operand COLLATE collation}. */
    record Collate(Expr operand, Name collation) implements Expr {}

    /** CAST, {@code x::type}, typed literals such as {@code DATE '2024-01-01'}, and the JDBC date escapes. */
    record Cast(Expr operand, TypeName type) implements Expr {}

    /** A value as a parent key of that type takes it. SQL has no spelling for this; foreign keys are checked with it. */
    record AsParentKey(Expr operand, SqlType type) implements Expr {}

    /** A CASE, with an operand in its simple form. */
    record Case(
            @Nullable Expr operand,
            List<When> branches,
            @Nullable Expr otherwise) implements Expr {}

    /** One branch of a CASE. */
    record When(Expr condition, Expr result) {}

    /**
     * A function call. {@code count(*)} has no arguments. CURRENT_DATE, CURRENT_TIME and CURRENT_TIMESTAMP are calls of
     * the functions of those names, and {@code ->}, {@code ->>}, {@code <->}, {@code <=>} and {@code <#>} are calls of
     * functions named by the operator.
     */
    record Call(
            Name name,
            List<Expr> arguments,
            boolean distinct,
            List<OrderTerm> orderBy,
            @Nullable Expr filter,
            @Nullable Window over)
            implements Expr {}

    /** A row value of two or more items. */
    record Row(List<Expr> items) implements Expr {}

    /** A query used as a value or a row value. */
    record Subquery(Query query) implements Expr {}

    /** {@code ALL (query)}, or ANY or SOME, as the right side of a comparison. */
    record Quantified(boolean all, Query query) implements Expr {}

    /** An INTERVAL literal, as an amount of each of its units. */
    record Interval(List<Amount> amounts) implements Expr {}

    /** So many years, months, days and so on; the unit is in lower case. */
    record Amount(String unit, Expr count) {}

    /** The count of {@code FETCH ... WITH TIES}, in the place of a query's limit. */
    record WithTies(Expr count) implements Expr {}

    /** {@code EXISTS (query)}. */
    record Exists(Query query) implements Expr {}

    /** {@code RAISE(...)} in a trigger; IGNORE has no message. */
    record Raise(OnConflict action, @Nullable Expr message) implements Expr {}

    /** Prefix operators. */
    enum UnaryOp {
        NEGATE,
        PLUS,
        BIT_NOT,
        NOT
    }

    /** Infix operators, each with its usual spelling. */
    enum BinaryOp {
        CONCAT("||"),
        MULTIPLY("*"),
        DIVIDE("/"),
        REMAINDER("%"),
        ADD("+"),
        SUBTRACT("-"),
        BIT_AND("&"),
        BIT_OR("|"),
        SHIFT_LEFT("<<"),
        SHIFT_RIGHT(">>"),
        LESS("<"),
        LESS_OR_EQUAL("<="),
        GREATER(">"),
        GREATER_OR_EQUAL(">="),
        EQUAL("="),
        NOT_EQUAL("<>"),
        IS("IS"),
        IS_NOT("IS NOT");

        private final String symbol;

        BinaryOp(String symbol) {
            this.symbol = symbol;
        }

        public String symbol() {
            return symbol;
        }

        public boolean isComparison() {
            return switch (this) {
                case LESS, LESS_OR_EQUAL, GREATER, GREATER_OR_EQUAL, EQUAL, NOT_EQUAL, IS, IS_NOT -> true;
                default -> false;
            };
        }
    }
}
