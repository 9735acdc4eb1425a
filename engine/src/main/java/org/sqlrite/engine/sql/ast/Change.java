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
