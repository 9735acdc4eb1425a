/**
 * Chooses, by estimated cost, the order of joins, the way to read each table, and the form of each subquery. Uses
 * {@code plan.tree}.
 *
 * <p>A join is nested loops, built up one table at a time. Take {@code a JOIN b ON b.a = a.id WHERE b.day = ?}, with an
 * index on {@code b.day}. The first step prices a scan of {@code a} and a search of {@code b}. The second extends each:
 * after {@code a}, {@code b} can be searched or hashed; after {@code b}, {@code a} is one look-up by rowid for each row.
 * A step may also turn the join round: the rows so far go into a hash table, and the new table is the outer loop. Only the
 * cheapest partial orders go on at each step. A condition is tested in the first loop that has all of its columns, unless
 * it runs a subquery and a later loop has fewer rows.
 *
 * <p>The effort follows what is at stake. A chain of look-ups by key, or one table with one useful index, is planned from
 * the schema alone. Anything else is priced from a small sample of each table, and if the best plan is still costly, again
 * from a large sample and with more orders tried. {@code JoinPlanner} decides that, {@code JoinSearch} tries the orders,
 * {@code JoinSizes} and {@code Estimates} count the rows, and {@code Costs} prices them.
 *
 * <p>Pricing builds nothing. It goes from the inner queries outwards and yields a {@code Costed}; only the winner is then
 * built, from the outside in, so that each subquery is planned for the number of times that it will run.
 */
@NullMarked
package org.sqlrite.engine.plan.optimize;

import org.jspecify.annotations.NullMarked;
