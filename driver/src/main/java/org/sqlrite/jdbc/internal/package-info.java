/**
 * What every part of the driver shares: the lock around a session, and the table of errors. It uses only the engine. Nothing here or below is an API.
 *
 * <p>The driver adapts {@code java.sql} to the engine, with no SQL logic. Every call that reaches the engine holds its connection's lock and turns what the engine throws into an {@link java.sql.SQLException}. JDBC's wide interfaces are split into chains of classes with one job each. A connection's chain crosses the packages, so that each sees only what it needs:
 *
 * <pre>
 * GuardedConnection        here         the lock, and failures
 *   ResultOwner            result       open results
 *     ConnectionProperties connection   remembered settings, refusals
 *       JdbcConnection     connection   transactions, new statements, closing
 * </pre>
 */
@NullMarked
package org.sqlrite.jdbc.internal;

import org.jspecify.annotations.NullMarked;
