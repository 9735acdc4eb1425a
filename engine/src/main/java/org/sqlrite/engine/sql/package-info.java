/** The rules for names. {@code .parser} turns SQL text into the trees of {@code .ast}. */
@NullMarked
package org.sqlrite.engine.sql;

import org.jspecify.annotations.NullMarked;
