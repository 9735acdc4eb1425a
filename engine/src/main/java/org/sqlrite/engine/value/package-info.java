/** SQL values: their types, comparison and conversion, and their bytes in rows and keys. Uses {@code error} alone. */
@NullMarked
package org.sqlrite.engine.value;

import org.jspecify.annotations.NullMarked;
