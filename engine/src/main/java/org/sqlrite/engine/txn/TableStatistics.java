package org.sqlrite.engine.txn;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.btree.RowCursor;
import org.sqlrite.engine.catalog.Catalog;
import org.sqlrite.engine.catalog.Index;
import org.sqlrite.engine.catalog.StatisticsTable;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.pager.PageSource;
import org.sqlrite.engine.pager.Snapshot;
import org.sqlrite.engine.plan.tree.Environment;

/** The planner's estimates, measured on the pages that the connection's next statement will read. */
final class TableStatistics implements Environment.Statistics {
    private final Supplier<Catalog> catalog;
    /** What ANALYZE found, by the names of indexes, and the table that it was read from: for main and for temp. */
    private final List<Map<String, List<Long>>> counts = List.of(new HashMap<>(), new HashMap<>());

    private final @Nullable Table[] readFrom = new Table[2];
    private final TemporaryDatabase temporary;
    private final RowCursor cursor = new RowCursor();
    private @Nullable PageSource main;

    TableStatistics(TemporaryDatabase temporary, Supplier<Catalog> catalog) {
        this.catalog = catalog;
        this.temporary = temporary;
    }

    void measure(@Nullable PageSource pages) {
        main = pages;
    }

    @Override
    public long rows(Table table) {
        PageSource pages = table.temporary() ? temporary.view() : main;
        try {
            cursor.open(requireNonNull(pages), table.rootIn(pages));
            return cursor.estimate();
        } finally {
            Snapshot.release(table.temporary() ? pages : null);
        }
    }

    @Override
    public double rowsPerKey(Index index, int fields) {
        Table inTemp = catalog.get().temp().tableOfIndex(index.name());
        boolean temp = inTemp != null && inTemp.indexes().contains(index);
        Table table = temp ? inTemp : catalog.get().main().tableOfIndex(index.name());
        List<Long> known = table == null ? null : counts(temp).get(table.sqliteName(index));
        return known == null || known.size() != index.terms().size() + 1 ? 0 : known.get(fields);
    }

    @SuppressWarnings("ReferenceEquality")
    private Map<String, List<Long>> counts(boolean temp) {
        int slot = temp ? 1 : 0;
        Table stored = StatisticsTable.in(catalog.get().schema(temp));
        Map<String, List<Long>> known = counts.get(slot);
        if (stored != readFrom[slot]) {
            known.clear();
            PageSource pages = temp ? temporary.view() : main;
            try {
                if (stored != null) {
                    StatisticsTable.read(requireNonNull(pages), stored)
                            .forEach(line -> known.put(line.index(), line.counts()));
                }
            } finally {
                Snapshot.release(temp ? pages : null);
            }
            readFrom[slot] = stored;
        }
        return known;
    }
}
