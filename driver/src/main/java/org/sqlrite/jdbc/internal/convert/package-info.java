/**
 * Java's values to and from the engine's, and the JDBC type of each. It knows nothing of connections.
 */
@NullMarked
package org.sqlrite.jdbc.internal.convert;

import org.jspecify.annotations.NullMarked;
