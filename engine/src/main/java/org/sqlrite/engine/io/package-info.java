/** The one interface to files, on disk and in memory, and their locks. Uses only {@code error}. */
@NullMarked
package org.sqlrite.engine.io;

import org.jspecify.annotations.NullMarked;
