/**
 * The forms that a statement takes between its syntax and its operators: bound blocks, typed expressions and plans.
 *
 * <p>Every table, subquery and intermediate result is a {@link org.sqlrite.engine.plan.tree.Source}, and at run time
 * each source has one current row. A plan node is a loop that moves some sources from row to row; an expression reads
 * whichever rows are current. So a join copies nothing, and a correlated subquery simply reads an outer source.
 */
@NullMarked
package org.sqlrite.engine.plan.tree;

import org.jspecify.annotations.NullMarked;
