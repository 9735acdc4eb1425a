/**
 * Writes rows. Uses {@code exec.operator} and the layers below it.
 *
 * <pre>
 * WriteRunner       finds the rows of an INSERT, UPDATE or DELETE
 * TableWriter       one row: triggers, conflicts, foreign keys
 * RowRules          types, generated columns, NOT NULL, CHECK
 * StoredRows        the table's tree and its indexes
 * </pre>
 *
 * <p>Take a REPLACE whose row has the unique key of a parent row. BEFORE triggers run, and the row's own rules are
 * applied. {@code UniqueConflicts} finds the old row, and a second writer deletes it, with its cascades. Since those may
 * have written anything, the keys are looked up again before the new row is stored. A child that was left without its
 * parent is only noted, and looked up when the statement ends, by which time the new row is its parent.
 */
@NullMarked
package org.sqlrite.engine.exec.write;

import org.jspecify.annotations.NullMarked;
