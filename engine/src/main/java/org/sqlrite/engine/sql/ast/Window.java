package org.sqlrite.engine.sql.ast;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A window definition. {@code OVER w} is a window with a base and nothing else. */
public record Window(
        @Nullable Name base,
        List<Expr> partitionBy,
        List<OrderTerm> orderBy,
        @Nullable Frame frame) {
    /** The rows around the current one that a window function sees. An end left out is CURRENT ROW. */
    public record Frame(Unit unit, Bound start, Bound end, Exclude exclude) {}

    /** One end of a frame; PRECEDING and FOLLOWING have an offset. */
    public record Bound(BoundKind kind, @Nullable Expr offset) {}

    /** What a frame's offsets count. */
    public enum Unit {
        ROWS,
        RANGE,
        GROUPS
    }

    /** The kinds of frame end, in the order of the rows they name. */
    public enum BoundKind {
        UNBOUNDED_PRECEDING,
        PRECEDING,
        CURRENT_ROW,
        FOLLOWING,
        UNBOUNDED_FOLLOWING
    }

    /** The EXCLUDE clause. */
    public enum Exclude {
        NO_OTHERS,
        CURRENT_ROW,
        GROUP,
        TIES
    }
}
