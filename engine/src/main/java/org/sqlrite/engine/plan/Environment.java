package org.sqlrite.engine.plan;

import org.sqlrite.engine.catalog.Catalog;
import org.sqlrite.engine.catalog.Index;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.function.FunctionRegistry;

/** What a statement is planned against. */
public record Environment(Catalog catalog, FunctionRegistry functions, Statistics statistics) {
    /** Estimates for the choice between plans. */
    public interface Statistics {
        /** About how many rows the table has. */
        long rows(Table table);

        /** How many rows share a value of the first {@code fields} fields of the index, or 0 if that is unknown. */
        double rowsPerKey(Index index, int fields);
    }
}
