/**
 * B+trees on slotted pages, keyed by rowid or by bytes, edited in place. Payloads are opaque. Uses {@code pager},
 * {@code value} and {@code error}.
 */
@NullMarked
package org.sqlrite.engine.btree;

import org.jspecify.annotations.NullMarked;
