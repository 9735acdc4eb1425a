/**
 * The immutable schema, its rows in {@code sqlrite_master}, and the format version that a schema needs. Uses {@code
 * index}, {@code sql} and the layers below them.
 */
@NullMarked
package org.sqlrite.engine.catalog;

import org.jspecify.annotations.NullMarked;
