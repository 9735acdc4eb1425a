package org.sqlrite.engine.sql.ast;

import org.jspecify.annotations.Nullable;

/**
 * One term of an ORDER BY, an index or a key. A COLLATE is part of the expression.
 *
 * @param nullsFirst null unless NULLS FIRST or NULLS LAST was written
 */
public record OrderTerm(
        Expr expr, boolean descending, @Nullable Boolean nullsFirst) {}
