/**
 * Full-text search: tokenizers, posting lists and BM25 ranking. Uses {@code btree} and the layers below it.
 *
 * <p>An index is one companion tree, in which each term's postings are cut into blocks:
 *
 * <pre>
 * (empty key)             -&gt;  documents, tokens
 * term, 0, first rowid    -&gt;  count, last rowid - first, largest frequency, shortest length,
 *                             then for each row: rowid - previous, frequency, length
 * </pre>
 *
 * A posting carries its document's length, so ranking reads nothing else, and a block's head bounds its scores, so
 * ranking can pass over it. Every document is also listed under the empty term. A change to a row rewrites one block
 * for each of its terms; nothing is cached, buffered or merged later.
 */
@NullMarked
package org.sqlrite.engine.index.text;

import org.jspecify.annotations.NullMarked;
