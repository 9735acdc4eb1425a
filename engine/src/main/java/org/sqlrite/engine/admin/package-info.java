/**
 * Statements that look after the database as a whole: PRAGMAs, schema changes as statements, integrity checks, VACUUM,
 * backup and salvage. Uses {@code txn} and the layers below it.
 */
@NullMarked
package org.sqlrite.engine.admin;

import org.jspecify.annotations.NullMarked;
