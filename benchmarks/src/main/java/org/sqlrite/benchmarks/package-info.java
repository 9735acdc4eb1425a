/** The same work, through JDBC alone, on this driver, sqlite-jdbc and H2. {@code Benchmarks} runs all of it. */
@NullMarked
package org.sqlrite.benchmarks;

import org.jspecify.annotations.NullMarked;
