/**
 * Tests of the JDBC interfaces. Those named {@code *ConformanceTest} ask only what JDBC and standard SQL promise, and
 * run on any driver given as {@code -Dtck.url}; the rest hold what this driver adds.
 */
@NullMarked
package org.sqlrite.tck.jdbc;

import org.jspecify.annotations.NullMarked;
