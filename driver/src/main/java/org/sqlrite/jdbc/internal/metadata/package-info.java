/**
 * {@link java.sql.DatabaseMetaData}: fixed facts, and listings of the catalog. It uses {@code result} and {@code convert}.
 */
@NullMarked
package org.sqlrite.jdbc.internal.metadata;

import org.jspecify.annotations.NullMarked;
