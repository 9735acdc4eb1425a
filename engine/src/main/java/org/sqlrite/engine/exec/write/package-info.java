/**
 * Writes rows. Uses {@code exec} and the layers below it.
 *
 * <pre>
 * WriteRunner   finds the rows of an INSERT, UPDATE or DELETE
 * TableWriter   one row: triggers, conflicts, foreign keys
 * RowRules      types, generated columns, NOT NULL, CHECK
 * StoredRows    the table's tree and its indexes
 * </pre>
 */
@NullMarked
package org.sqlrite.engine.exec.write;

import org.jspecify.annotations.NullMarked;
