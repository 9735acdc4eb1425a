package org.sqlrite.engine.plan.optimize;

import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.plan.tree.Block;
import org.sqlrite.engine.plan.tree.Environment;
import org.sqlrite.engine.plan.tree.Source;

/** The numbers of rows on which one statement's plan rests. */
final class TableSizes {
    /** The tables that have been measured. The plan is made again when one of them has changed much. */
    final Map<Table, Long> measured = new IdentityHashMap<>(4);

    private final Environment.Statistics statistics;
    private final Map<Table, TableCosts> costs = new IdentityHashMap<>(4);
    private final Map<Source, Computed> computed = new HashMap<>();

    /** A source that is no stored table, and the blocks whose outputs are its columns, if there are any. */
    record Computed(double rows, List<Block> arms) {}

    TableSizes(Environment.Statistics statistics) {
        this.statistics = statistics;
    }

    double rows(Table table) {
        return Environment.Statistics.planningSize(measured.computeIfAbsent(table, statistics::rows));
    }

    TableCosts costs(Table table, double rows) {
        return costs.computeIfAbsent(table, each -> TableCosts.of(rows, statistics.uncachedShare(each)));
    }

    void note(Source source, double rows, List<Block> arms) {
        computed.put(source, new Computed(rows, arms));
    }

    @Nullable
    Computed computed(Source source) {
        return computed.get(source);
    }
}
