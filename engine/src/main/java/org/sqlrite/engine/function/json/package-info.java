/** JSON text, paths, and the functions over them. */
@NullMarked
package org.sqlrite.engine.function.json;

import org.jspecify.annotations.NullMarked;
