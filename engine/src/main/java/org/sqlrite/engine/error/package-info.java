/** The one exception of the engine, and the limits past which input is refused. Uses no other package. */
@NullMarked
package org.sqlrite.engine.error;

import org.jspecify.annotations.NullMarked;
