package org.sqlrite.engine.plan.tree;

import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Index;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.function.ScalarFunction;
import org.sqlrite.engine.sql.ast.Expr;
import org.sqlrite.engine.sql.ast.OnConflict;
import org.sqlrite.engine.value.Collation;
import org.sqlrite.engine.value.SqlType;
import org.sqlrite.engine.value.Value;

/** The operation at one node of a {@link Scalar}. */
public sealed interface Op {
    /** Operations that need nothing but their operands. */
    enum Simple implements Op {
        NEGATE,
        /** Unary plus: keeps the value and its collation, and drops its affinity. */
        PLUS,
        BIT_NOT,
        NOT,
        IS_TRUE,
        IS_FALSE,
        IS_NULL,
        AND,
        OR,
        COALESCE,
        /** The one column that FULL JOIN USING makes of two: a COALESCE that is compared as its first operand is. */
        MERGED,
        /** A date or time as milliseconds since 1970, for comparing with a number. */
        MILLIS,
        /** As MILLIS for a date or time that was bound to a parameter; other text is left as it is. */
        BOUND_MILLIS,
        /** Pairs of condition and result, then the ELSE value. */
        CASE,
        /** A computed column of a merged subquery: keeps the value, and gives it a column's BINARY collation. */
        AS_COLUMN,
        /** To the node's type. */
        CAST
    }

    /** A constant: what {@link Value#setObject} takes, where a BigDecimal is a REAL with its written digits. */
    record Constant(@Nullable Object object) implements Op {
        /** A new register holding it. */
        public Value value() {
            return object instanceof BigDecimal digits ? new Value().setLongLiteral(digits) : Value.of(object);
        }

        /** Spelt out for the same reason as that of {@link Read}. */
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Constant that && Objects.equals(object, that.object);
        }

        @Override
        public int hashCode() {
            return Objects.hashCode(object);
        }
    }

    /** A parameter, counted from 0. */
    record Parameter(int index) implements Op {}

    /** A column of a source's current row. */
    record Read(Source source, int column) implements Op {
        // The planner keeps these in sets, and a record's own methods take long to link at their first use.
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Read that && source == that.source && column == that.column;
        }

        @Override
        public int hashCode() {
            return 31 * source.hashCode() + column;
        }
    }

    /** Arithmetic, a bit operation or concatenation. */
    record Infix(Expr.BinaryOp operator) implements Op {}

    /** The standard dialect's arithmetic, which fails on overflow of the node's type and on division by zero. */
    record Checked(Expr.BinaryOp operator) implements Op {}

    /** The first operand, a date, moved by as many days as the second. */
    record MoveByDays(boolean backwards) implements Op {}

    /** A comparison of two operands whose affinity has been applied. */
    record Compare(Expr.BinaryOp operator, Collation collation) implements Op {}

    /** Applies a column's affinity to a value that is compared with it. */
    record Coerce(SqlType affinity) implements Op {}

    /** Applies the affinity of a parent key to a child's value, in UTC so that every connection finds the same parent. */
    record AsParentKey(SqlType affinity) implements Op {}

    /** An explicit COLLATE. */
    record Collate(Collation collation) implements Op {}

    /** The first operand IN the others. */
    record InList(Collation collation) implements Op {}

    /** A scalar function. */
    record Call(ScalarFunction function, Collation collation) implements Op {}

    /** A full-text function, with the index on the column that is its first operand. */
    record FullText(TextFunction function, Table table, Index index) implements Op {}

    /** The functions that need a full-text index. */
    enum TextFunction {
        FTS_MATCH,
        BM25_SCORE,
        FTS_SNIPPET;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** Puts the first operand in the one column of {@code holder}, then evaluates the second, which reads it there. */
    record Let(Source holder) implements Op {}

    /** One column of a subquery's first row. */
    record First(Subquery query, int column) implements Nested {}

    /** Whether a subquery has a row. */
    record Exists(Subquery query) implements Nested {}

    /** The operands, as a row, IN a subquery; {@code members} are its columns with affinity applied. */
    record InQuery(Subquery query, List<Scalar> members, List<Collation> collations) implements Nested {}

    /** An operation that runs a subquery. */
    sealed interface Nested extends Op {
        Subquery query();
    }

    /** RAISE, whose operand is the message. */
    record Raise(OnConflict action) implements Op {}
}
