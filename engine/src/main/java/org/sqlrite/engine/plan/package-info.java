/**
 * Turns a syntax tree into an immutable plan. Uses {@code function}, {@code catalog} and the layers below them.
 *
 * <pre>
 * syntax --.bind--&gt; Block --.rule--&gt; Block --.optimize--&gt; Plan        all of them types of .tree
 *      names, types       merge, push down      join order, indexes
 * </pre>
 *
 * <p>Take {@code SELECT name FROM adults WHERE id = 7}, with the view {@code SELECT * FROM person WHERE age >= 18}.
 * Binding gives a block over a block. The first rule merges the two into one over {@code person}, with both conditions.
 * The optimizer sees that one of them names a rowid, and plans a look-up of that row with a filter on its age.
 */
@NullMarked
package org.sqlrite.engine.plan;

import org.jspecify.annotations.NullMarked;
