/** The list of the built-in functions, and those of text, numbers, vectors and groups. */
@NullMarked
package org.sqlrite.engine.function.builtin;

import org.jspecify.annotations.NullMarked;
