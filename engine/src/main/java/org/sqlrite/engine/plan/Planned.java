package org.sqlrite.engine.plan;

import java.util.List;
import java.util.Map;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.plan.tree.Environment;
import org.sqlrite.engine.plan.tree.Field;
import org.sqlrite.engine.plan.tree.Program;
import org.sqlrite.engine.value.DataType;

/**
 * A statement's program with what is known about its interface. It is immutable, and shared between connections.
 *
 * @param columns the columns that it returns; none for a write with no RETURNING
 * @param parameterTypes the types that could be inferred, by parameter index from 0
 * @param sizes the table sizes on which its join orders were based
 */
public record Planned(
        Program program, List<Field> columns, Map<Integer, DataType> parameterTypes, Map<Table, Long> sizes) {

    private static final int TOLERANCE = 4;

    /** Whether a table has grown or shrunk so much that the statement should be planned again. */
    public boolean isStale(Environment.Statistics statistics) {
        if (sizes.isEmpty()) {
            return false;
        }
        for (Map.Entry<Table, Long> size : sizes.entrySet()) {
            double ratio = Environment.Statistics.planningSize(statistics.rows(size.getKey()))
                    / Environment.Statistics.planningSize(size.getValue());
            if (ratio > TOLERANCE || ratio * TOLERANCE < 1) {
                return true;
            }
        }
        return false;
    }
}
