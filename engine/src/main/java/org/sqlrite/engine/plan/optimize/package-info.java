/**
 * Chooses, by estimated cost, the order of joins and the way to read each table. Uses {@code plan.tree}.
 *
 * <p>A join is nested loops, built up one table at a time. Take {@code a JOIN b ON b.a = a.id WHERE b.day = ?}, with an
 * index on {@code b.day}. The first step prices a scan of {@code a} and a search of {@code b}. The second extends each:
 * after {@code a}, {@code b} can be searched or hashed; after {@code b}, {@code a} is one look-up by rowid for each row.
 * Only the cheapest few partial orders go on at each step, and each condition is tested in the first loop that has all of
 * its columns.
 */
@NullMarked
package org.sqlrite.engine.plan.optimize;

import org.jspecify.annotations.NullMarked;
