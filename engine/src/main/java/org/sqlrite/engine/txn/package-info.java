/**
 * One connection's transactions. Uses {@code database} and the layers below it.
 *
 * <pre>
 * TransactionControl   when a transaction begins and ends, and what a failed statement undoes
 * TransactionState     its snapshot, its pages and the writer's turn
 * Savepoints           places to roll back to, over the main and the temporary database
 * ConnectionView       what statements see of all that: a schema, pages to write, settings
 * </pre>
 *
 * <p>Take {@code BEGIN; INSERT ...; INSERT ...; COMMIT}, whose second INSERT breaks a UNIQUE key. BEGIN only notes that
 * a transaction is open. The first INSERT waits for the writer's turn, and gets private pages over the newest commit.
 * Each INSERT runs under a savepoint of its own, so when the second throws, its pages are put back and the first one's
 * stay. COMMIT checks the deferred foreign keys, and hands the pages to the pager.
 */
@NullMarked
package org.sqlrite.engine.txn;

import org.jspecify.annotations.NullMarked;
