/**
 * Connections: opening one from a URL, its transactions and user-defined functions, and lending it to a pool. It may use every other internal package, and none uses it.
 */
@NullMarked
package org.sqlrite.jdbc.internal.connection;

import org.jspecify.annotations.NullMarked;
