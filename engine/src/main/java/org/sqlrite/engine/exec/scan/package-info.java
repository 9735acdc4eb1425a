/** The operators that read tables, indexes and table functions. Uses {@code exec.access}. */
@NullMarked
package org.sqlrite.engine.exec.scan;

import org.jspecify.annotations.NullMarked;
