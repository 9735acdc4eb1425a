/**
 * Buffers, sorts and hash tables that move to temporary files when they outgrow their share of the heap. Uses {@code
 * btree} and the layers below it.
 */
@NullMarked
package org.sqlrite.engine.exec.spill;

import org.jspecify.annotations.NullMarked;
