/** SQLite's date functions, which work in UTC, and the standard's, which work in the connection's zone. */
@NullMarked
package org.sqlrite.engine.function.time;

import org.jspecify.annotations.NullMarked;
