/**
 * The engine's interface: a {@link org.sqlrite.engine.Session} for each connection, over one {@code Database} for each
 * file in the JVM. It owns transactions, and may use every package below it.
 *
 * <p>Nothing under {@code org.sqlrite.engine} is for applications, whose interface is JDBC; it may change at any time.
 */
@NullMarked
package org.sqlrite.engine;

import org.jspecify.annotations.NullMarked;
