package org.sqlrite.engine.sql.ast;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A FROM clause, or a part of one. */
public sealed interface From {
    /** A table, a view or a table of a WITH clause. */
    record Named(
            QualifiedName name,
            @Nullable Name alias,
            @Nullable Name indexedBy,
            boolean notIndexed) implements From {}

    /** A table-valued function. */
    record Call(Name name, List<Expr> arguments, @Nullable Name alias) implements From {}

    /**
     * A query in parentheses, with the column names of {@code AS alias (a, b)} if given. A join in parentheses that
     * has an alias becomes {@code (SELECT * FROM join) AS alias}.
     */
    record Derived(Query query, @Nullable Name alias, List<Name> columns) implements From {}

    /** Joins nest to the left unless parentheses say otherwise. A comma is an INNER join. */
    record Join(
            JoinKind kind,
            boolean natural,
            From left,
            From right,
            @Nullable Expr on,
            List<Name> using) implements From {}

    /** The kinds of join. */
    enum JoinKind {
        INNER,
        CROSS,
        LEFT,
        RIGHT,
        FULL
    }
}
