/**
 * The JDBC driver for {@code jdbc:sqlrite:} URLs: adapters from {@code java.sql} to the engine, with no SQL logic.
 *
 * <p>Every call that reaches the engine holds its connection's lock and turns what the engine throws into an
 * {@link java.sql.SQLException}. JDBC's wide interfaces are split into chains of classes with one job each.
 */
@NullMarked
package org.sqlrite.jdbc;

import org.jspecify.annotations.NullMarked;
