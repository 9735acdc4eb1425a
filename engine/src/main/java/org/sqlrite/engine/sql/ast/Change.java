package org.sqlrite.engine.sql.ast;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A statement that writes rows. */
public sealed interface Change extends Statement {
    List<Query.CommonTable> with();

    From.Named table();

    List<Query.Item> returning();

    /**
     * INSERT or REPLACE.
     *
     * @param source null for DEFAULT VALUES. The word DEFAULT in a VALUES row is a bare column named {@code DEFAULT}.
     */
    record Insert(
            List<Query.CommonTable> with,
            @Nullable OnConflict onConflict,
            From.Named table,
            List<Name> columns,
            @Nullable Query source,
            List<Upsert> upserts,
            List<Query.Item> returning)
            implements Change {}

    /** One ON CONFLICT clause; no assignments means DO NOTHING. */
    record Upsert(
            List<OrderTerm> target,
            @Nullable Expr targetWhere,
            List<Assignment> set,
            @Nullable Expr where) {}

    /** {@code a = x}, or {@code (a, b) = row}. The word DEFAULT is a bare column named {@code DEFAULT}. */
    record Assignment(List<Name> columns, Expr value) {}

    /** UPDATE. */
    record Update(
            List<Query.CommonTable> with,
            @Nullable OnConflict onConflict,
            From.Named table,
            List<Assignment> set,
            @Nullable From from,
            @Nullable Expr where,
            List<Query.Item> returning,
            List<OrderTerm> orderBy,
            @Nullable Expr limit,
            @Nullable Expr offset)
            implements Change {}

    /** The standard's MERGE. It has no RETURNING in SQL, but is given one for generated keys. */
    record Merge(
            List<Query.CommonTable> with,
            From.Named table,
            From source,
            Expr on,
            List<When> branches,
            List<Query.Item> returning)
            implements Change {}

    /** One WHEN clause of a MERGE: an UPDATE with {@code set}, a DELETE, or an INSERT of {@code values}. */
    record When(
            Definition.Event event,
            @Nullable Expr condition,
            List<Assignment> set,
            List<Name> columns,
            List<Expr> values) {}

    /** H2's {@code MERGE INTO t (columns) KEY (key) query}. With no key it is the primary key. */
    record MergeByKey(
            List<Query.CommonTable> with,
            From.Named table,
            List<Name> columns,
            List<Name> key,
            Query source,
            List<Query.Item> returning)
            implements Change {}

    /** DELETE. TRUNCATE is a DELETE of every row. */
    record Delete(
            List<Query.CommonTable> with,
            From.Named table,
            @Nullable Expr where,
            List<Query.Item> returning,
            List<OrderTerm> orderBy,
            @Nullable Expr limit,
            @Nullable Expr offset)
            implements Change {}
}
