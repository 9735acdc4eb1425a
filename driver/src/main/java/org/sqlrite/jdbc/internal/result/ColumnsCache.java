package org.sqlrite.jdbc.internal.result;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.plan.tree.Field;

/** The descriptions of the results that a session gave lately. Used under the session's lock. */
public final class ColumnsCache {
    private static final int CACHED_RESULTS = 64;

    private final @Nullable ResultColumns[] described = new ResultColumns[CACHED_RESULTS];

    /** The engine gives the same list for every run of a plan, so its labels are indexed once. */
    public ResultColumns describe(List<Field> fields) {
        int slot = System.identityHashCode(fields) & (CACHED_RESULTS - 1);
        ResultColumns known = described[slot];
        if (known == null || !known.describes(fields)) {
            known = new ResultColumns(fields);
            described[slot] = known;
        }
        return known;
    }
}
