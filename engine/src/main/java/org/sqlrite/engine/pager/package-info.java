/**
 * Numbered pages with snapshots, transactions and crash recovery: the header, the WAL, the cache, the freelist and
 * checkpoints. Uses {@code io} and {@code error}.
 *
 * <p>A committed image never changes. Say that a reader has a snapshot of commit 9, and commit 12 changes page 7. The
 * writer edits a copy, appends it to the WAL, and puts it at the head of page 7's chain of versions in {@code PageCache}.
 * The reader walks past it to the version of commit 9. A checkpoint then copies that old version to a temporary file
 * before it overwrites page 7 in the main file, so neither waits for the other.
 */
@NullMarked
package org.sqlrite.engine.pager;

import org.jspecify.annotations.NullMarked;
