/** Vector search against Lucene and full-text search against SQLite's FTS5, each pair in one run. */
@NullMarked
package org.sqlrite.benchmarks.search;

import org.jspecify.annotations.NullMarked;
