package org.sqlrite.engine.plan.tree;

import java.time.ZoneId;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.sqlrite.engine.catalog.Catalog;
import org.sqlrite.engine.catalog.Index;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.function.FunctionRegistry;

/**
 * What a statement is planned against.
 *
 * @param zone the connection's time zone at the moment. No plan is kept past a change of it.
 * @param likeHeedsCase likewise, the option {@code case_sensitive_like}
 * @param countsSeconds likewise, the option {@code date_precision=seconds}
 */
public record Environment(
        Catalog catalog,
        FunctionRegistry functions,
        Statistics statistics,
        Supplier<ZoneId> zone,
        BooleanSupplier likeHeedsCase,
        BooleanSupplier countsSeconds) {
    public Environment with(Catalog other) {
        return new Environment(other, functions, statistics, zone, likeHeedsCase, countsSeconds);
    }

    public Environment with(FunctionRegistry other) {
        return new Environment(catalog, other, statistics, zone, likeHeedsCase, countsSeconds);
    }

    public Environment with(Statistics other) {
        return new Environment(catalog, functions, other, zone, likeHeedsCase, countsSeconds);
    }

    /** Estimates for the choice between plans. */
    public interface Statistics {
        /** Tables below a few rows all count alike, so that a plan made while one is empty does not depend on that. */
        static double planningSize(long rows) {
            return Math.max(20, rows);
        }

        /** About how many rows the table has. */
        long rows(Table table);

        /** How many rows share a value of the first {@code fields} fields of the index, or 0 if that is unknown. */
        double rowsPerKey(Index index, int fields);

        /** About what share of the table's pages the cache has no room for. */
        double uncachedShare(Table table);

        /** Up to {@code size} of the table's rows. */
        Sample sample(Table table, int size);

        /** For each row of that sample of {@code child}, the row of {@code parent} whose rowid the column holds. */
        Sample parents(Table child, int size, int column, Table parent);
    }
}
