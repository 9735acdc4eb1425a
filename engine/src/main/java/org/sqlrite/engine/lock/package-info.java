/**
 * What the transactions on one database know of each other: their locks, their waits and their recent commits. Uses
 * {@code io} and {@code error}, and knows tables only by name and rows only by number.
 *
 * <p>Say that A and B both run {@code UPDATE t SET n = n + 1 WHERE id = 7} with {@code writers=parallel}, on pages of
 * commit 9. Each shares the {@code Resource} of the database and that of {@code t}. A adds row 7 to its {@code LockSet}.
 * B finds it there and queues in the {@code LockTable}. A commits as 10: its locks and its {@code ChangeLog} go into the
 * {@code CommitHistory}, and B gets the row. B asks the history whether row 7 was locked by a commit after 9. It was, so
 * B's statement has read an old value, and is run again.
 */
@NullMarked
package org.sqlrite.engine.lock;

import org.jspecify.annotations.NullMarked;
