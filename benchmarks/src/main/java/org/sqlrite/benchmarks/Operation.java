package org.sqlrite.benchmarks;

import java.sql.SQLException;
import java.util.SplittableRandom;

/** One thread's share of a workload. */
interface Operation {
    /** Does the work once, and returns a sum of everything that it read, which must be the same on every engine. */
    long run(SplittableRandom random) throws SQLException;
}
