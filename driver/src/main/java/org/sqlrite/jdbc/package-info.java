/**
 * The JDBC driver for {@code jdbc:sqlrite:} URLs, and all of its public API: {@link org.sqlrite.jdbc.SqlriteDriver}, {@link org.sqlrite.jdbc.SqlriteDataSource} and {@link org.sqlrite.jdbc.SqlriteConnection}.
 */
@NullMarked
package org.sqlrite.jdbc;

import org.jspecify.annotations.NullMarked;
