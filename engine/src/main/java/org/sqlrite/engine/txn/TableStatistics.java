package org.sqlrite.engine.txn;

import static java.util.Objects.requireNonNull;

import java.lang.ref.SoftReference;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.btree.RowCursor;
import org.sqlrite.engine.btree.RowidSample;
import org.sqlrite.engine.catalog.Catalog;
import org.sqlrite.engine.catalog.Index;
import org.sqlrite.engine.catalog.StatisticsTable;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.exec.Cancellation;
import org.sqlrite.engine.exec.ConnectionContext;
import org.sqlrite.engine.exec.StatementRun;
import org.sqlrite.engine.exec.access.TableSample;
import org.sqlrite.engine.pager.Page;
import org.sqlrite.engine.pager.PageSource;
import org.sqlrite.engine.pager.Snapshot;
import org.sqlrite.engine.plan.tree.Environment;
import org.sqlrite.engine.plan.tree.Sample;

/** The planner's estimates, measured on the pages that the connection's next statement will read. */
final class TableStatistics implements Environment.Statistics {
    /** A sample is drawn again once its table has grown or shrunk by this factor. */
    private static final double DRIFT = 1.5;
    /** Rows may also change while their number stays, so a sample serves only so many plans. */
    private static final int USES = 2000;

    private static final int BYTES_PER_CELL = 8;
    private static final double LEAST_CACHED = 0.05;

    private final ConnectionContext connection;
    private final Supplier<Catalog> catalog;
    /** What ANALYZE found, by the names of indexes, and the table that it was read from: for main and for temp. */
    private final List<Map<String, List<Long>>> counts = List.of(new HashMap<>(), new HashMap<>());

    private final @Nullable Table[] readFrom = new Table[2];
    private final TemporaryDatabase temporary;
    private final RowCursor cursor = new RowCursor();
    private @Nullable PageSource main;

    private final Map<SampleKey, Drawn> samples = new HashMap<>();
    private @Nullable Catalog sampled;

    /** @param parentRoot with {@code column}, for the parents of a sample; otherwise 0 */
    private record SampleKey(boolean temporary, int root, int size, int column, int parentRoot) {}

    private static final class Drawn {
        /** Held softly, because no budget counts it. */
        final SoftReference<TableSample> sample;

        final long tableRows;
        int uses;

        Drawn(TableSample sample, long tableRows) {
            this.sample = new SoftReference<>(sample);
            this.tableRows = tableRows;
        }
    }

    TableStatistics(TemporaryDatabase temporary, ConnectionContext connection) {
        this.connection = connection;
        this.catalog = () -> connection.environment().catalog();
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

    @Override
    public double uncachedShare(Table table) {
        PageSource pages = main;
        if (table.temporary() || pages == null || !pages.outgrowsCache(pages.pageCount())) {
            return 0;
        }
        double bytes = rows(table) * (sample(table, Sample.SMALL).bytesPerRow() + BYTES_PER_CELL);
        double cached = 1;
        while (cached > LEAST_CACHED && pages.outgrowsCache((long) (cached * bytes / Page.SIZE))) {
            cached *= 0.75;
        }
        return 1 - cached;
    }

    @Override
    public TableSample sample(Table table, int size) {
        SampleKey key = new SampleKey(table.temporary(), table.root(), size, 0, 0);
        return sample(key, table, table, pages -> RowidSample.draw(pages, table.rootIn(pages), size));
    }

    @Override
    public Sample parents(Table child, int size, int column, Table parent) {
        int parentRoot = parent.temporary() ? -parent.root() : parent.root();
        SampleKey key = new SampleKey(child.temporary(), child.root(), size, column, parentRoot);
        return sample(
                key, child, parent, pages -> new RowidSample(sample(child, size).integers(column), false));
    }

    /** @param watched the table whose size tells when the sample is out of date */
    @SuppressWarnings("ReferenceEquality")
    private TableSample sample(SampleKey key, Table watched, Table table, Function<PageSource, RowidSample> draw) {
        if (sampled != catalog.get()) {
            samples.clear();
            sampled = catalog.get();
        }
        long rows = rows(watched);
        Drawn drawn = samples.get(key);
        boolean fresh = drawn != null
                && rows <= DRIFT * drawn.tableRows
                && DRIFT * rows >= drawn.tableRows
                && drawn.uses++ < USES;
        TableSample sample = drawn != null && fresh ? drawn.sample.get() : null;
        if (sample == null) {
            sample = read(table, draw);
            samples.put(key, new Drawn(sample, rows));
        }
        return sample;
    }

    private TableSample read(Table table, Function<PageSource, RowidSample> draw) {
        PageSource pages = requireNonNull(table.temporary() ? temporary.view() : main);
        Supplier<StatementRun> runs =
                () -> new StatementRun(connection).begin(requireNonNull(main), null, new Cancellation());
        try {
            return new TableSample(pages, table, draw.apply(pages), rows(table), runs);
        } catch (EngineException failure) {
            if (failure.kind() != ErrorKind.CORRUPT) {
                throw failure;
            }
            // The query may have no need of the damaged page. If it has, it reports the damage itself.
            return new TableSample(pages, table, new RowidSample(List.of(), false), 0, runs);
        } finally {
            Snapshot.release(table.temporary() ? pages : null);
        }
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
