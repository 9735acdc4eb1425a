/**
 * What the driver calls: a {@link org.sqlrite.engine.Session} for each connection, a {@link org.sqlrite.engine.Command}
 * for each statement, and a {@link org.sqlrite.engine.Cursor} for each result. It may use every package below it.
 *
 * <p>Nothing under {@code org.sqlrite.engine} is for applications, whose interface is JDBC; it may change at any time.
 */
@NullMarked
package org.sqlrite.engine;

import org.jspecify.annotations.NullMarked;
