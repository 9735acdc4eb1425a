/**
 * Nearest-neighbour search with a hierarchical navigable small-world graph (Malkov and Yashunin, 2018). Uses
 * {@code btree} and the layers below it.
 *
 * <pre>
 * layer 2   a ------------------- f        few nodes, long links
 * layer 1   a ------ c ---- e --- f
 * layer 0   a -- b - c - d - e -- f - g    every row
 * </pre>
 *
 * A search walks greedily down the upper layers, then keeps the {@code ef} nearest nodes it meets in layer 0. Links are
 * in the tree that the file format specifies, vectors in the table's rows, and all else in the companion tree. Every
 * change goes straight to those pages, so transactions need nothing from this package.
 */
@NullMarked
package org.sqlrite.engine.index.vector;

import org.jspecify.annotations.NullMarked;
