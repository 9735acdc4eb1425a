/** Scalar, aggregate and table functions, found by name in a registry. Uses {@code value} and the layers below it. */
@NullMarked
package org.sqlrite.engine.function;

import org.jspecify.annotations.NullMarked;
