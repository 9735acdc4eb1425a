/** Ordered, HNSW and full-text indexes behind one maintenance interface. Uses {@code btree} and the layers below it. */
@NullMarked
package org.sqlrite.engine.index;

import org.jspecify.annotations.NullMarked;
