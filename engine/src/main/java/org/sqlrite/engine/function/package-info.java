/** What a scalar, aggregate or table function is, and the registry that finds one by name. Uses {@code value}. */
@NullMarked
package org.sqlrite.engine.function;

import org.jspecify.annotations.NullMarked;
