package org.sqlrite.engine.sql.ast;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A whole query. FETCH FIRST is a limit. */
public record Query(
        List<CommonTable> with,
        Body body,
        List<OrderTerm> orderBy,
        @Nullable Expr limit,
        @Nullable Expr offset,
        @Nullable Locking locking)
        implements Statement {

    /** A query that is only a body. */
    public static Query of(Body body) {
        return new Query(List.of(), body, List.of(), null, null, null);
    }

    /** FOR UPDATE, with the names after OF. */
    public record Locking(List<QualifiedName> of, Waiting waiting) {}

    /** What FOR UPDATE does about a row that is locked. */
    public enum Waiting {
        WAIT,
        NOWAIT,
        SKIP_LOCKED
    }

    /** One table of a WITH clause. As in SQLite, the word RECURSIVE changes nothing. */
    public record CommonTable(Name name, List<Name> columns, boolean materialized, Query query) {}

    /** The part of a query between WITH and ORDER BY. */
    public sealed interface Body {}

    /** One SELECT. */
    public record Select(
            boolean distinct,
            List<Item> items,
            @Nullable From from,
            @Nullable Expr where,
            List<Expr> groupBy,
            @Nullable Expr having,
            List<NamedWindow> windows,
            List<Expr> distinctOn)
            implements Body {
        /** One with no DISTINCT ON. */
        public Select(
                boolean distinct,
                List<Item> items,
                @Nullable From from,
                @Nullable Expr where,
                List<Expr> groupBy,
                @Nullable Expr having,
                List<NamedWindow> windows) {
            this(distinct, items, from, where, groupBy, having, windows, List.of());
        }
    }

    /** A VALUES list. */
    public record Values(List<List<Expr>> rows) implements Body {}

    /**
     * Two or more arms, combined from left to right; operator i stands between arms i and i + 1. An arm in parentheses
     * becomes {@code SELECT * FROM (arm)}.
     */
    public record Compound(List<Body> arms, List<SetOp> operators) implements Body {}

    /** The operators of a compound query. */
    public enum SetOp {
        UNION,
        UNION_ALL,
        INTERSECT,
        EXCEPT
    }

    /** One entry of a WINDOW clause. */
    public record NamedWindow(Name name, Window window) {}

    /** One entry of a select list or a RETURNING clause. */
    public sealed interface Item {}

    /** {@code *} or {@code table.*}. */
    public record Star(@Nullable Name table) implements Item {}

    /** An expression; {@code text} is how it was written, which names the column when there is no alias. */
    public record Output(Expr expr, @Nullable Name alias, String text) implements Item {}
}
