/**
 * Turns a syntax tree into an immutable plan. Uses {@code function}, {@code catalog} and the layers below them.
 *
 * <pre>
 * syntax --QueryBinder--&gt; Block --rewrite rules--&gt; Block --BlockPlanner--&gt; Plan
 *          names, types          merge, push down           JoinOrder, AccessPaths
 * </pre>
 *
 * Every table, subquery and intermediate result in a statement is a {@link org.sqlrite.engine.plan.Source}, and at run
 * time each source has one current row. A plan node is a loop that moves some sources from row to row; an expression
 * reads whichever rows are current. So a join copies nothing, and a correlated subquery simply reads an outer source.
 */
@NullMarked
package org.sqlrite.engine.plan;

import org.jspecify.annotations.NullMarked;
