/** The one interface to files, on disk and in memory, their locks, and the budget of heap past which data moves to them. Uses only {@code error}. */
@NullMarked
package org.sqlrite.engine.io;

import org.jspecify.annotations.NullMarked;
