/**
 * Numbered pages with snapshots, transactions and crash recovery: the header, the WAL, the cache, the freelist and
 * checkpoints. Uses {@code io} and {@code error}.
 */
@NullMarked
package org.sqlrite.engine.pager;

import org.jspecify.annotations.NullMarked;
