/**
 * The 22 queries of TPC-H against sqlite-jdbc, DuckDB and H2. Data and query text come from Trino's {@code tpch} library.
 * The figures are not audited TPC results.
 */
@NullMarked
package org.sqlrite.benchmarks.tpch;

import org.jspecify.annotations.NullMarked;
