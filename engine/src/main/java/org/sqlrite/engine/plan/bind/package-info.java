/**
 * Resolves names and infers types. Uses {@code plan.tree}.
 *
 * <p>Each SELECT has a {@code Scope} of the columns that it can name, chained to the scopes of the queries around it. In
 * {@code SELECT (SELECT max(b) FROM u WHERE b < a) FROM t}, {@code b} is found in the inner scope and {@code a} in the
 * outer, which makes the subquery correlated. Clauses are bound in the order in which they may name each other: FROM,
 * the select list, ON, WHERE, GROUP BY, HAVING, ORDER BY.
 */
@NullMarked
package org.sqlrite.engine.plan.bind;

import org.jspecify.annotations.NullMarked;
