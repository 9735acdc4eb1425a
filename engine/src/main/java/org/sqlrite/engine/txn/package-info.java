/**
 * One connection's transactions. Uses {@code database} and the layers below it.
 *
 * <pre>
 * TransactionControl   when a transaction begins and ends, and what a failed or stale statement undoes
 * TransactionState     its snapshot or its pages, and its commit
 * TransactionLocks     its locks, its log of changed rows, and whether a lock came too late; row writes reach it
 *                      through {@code exec.TableGuard}
 * CatchUp              moves its pages on to other transactions' commits
 * OptimisticCheck      whether what it wrote without locks may stand
 * SideTransaction      commits a sequence's reservation beside it
 * Savepoints           places to roll back to, over the main and the temporary database
 * ConnectionView       what statements see of all that: a schema, pages to write, settings
 * </pre>
 *
 * <p>Take {@code BEGIN; INSERT ...; INSERT ...; COMMIT}, whose second INSERT breaks a UNIQUE key. BEGIN only notes that
 * a transaction is open. The first INSERT waits for the lock on the database, and gets private pages over the newest
 * commit. Each INSERT runs under a savepoint of its own, so when the second throws, its pages and locks are put back and
 * the first one's stay. Say that the thread now commits a row on another connection, to which the database is lent.
 * COMMIT finds that commit, copies its one row into new pages over it, and hands those to the pager.
 */
@NullMarked
package org.sqlrite.engine.txn;

import org.jspecify.annotations.NullMarked;
