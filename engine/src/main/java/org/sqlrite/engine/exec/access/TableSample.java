package org.sqlrite.engine.exec.access;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.btree.RowCursor;
import org.sqlrite.engine.btree.RowidSample;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.exec.StatementRun;
import org.sqlrite.engine.exec.expr.CompiledProgram;
import org.sqlrite.engine.exec.expr.Eval;
import org.sqlrite.engine.pager.PageSource;
import org.sqlrite.engine.plan.tree.Sample;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.plan.tree.Source;
import org.sqlrite.engine.value.ByteBuilder;
import org.sqlrite.engine.value.Collation;
import org.sqlrite.engine.value.KeyField;
import org.sqlrite.engine.value.Keys;
import org.sqlrite.engine.value.Row;
import org.sqlrite.engine.value.Value;

/** Copies of some of a table's records. */
public final class TableSample implements Sample {
    private static final int MOST_BYTES = 512 * 1024;
    private static final double ASCENDING_SHARE = 0.9;
    /** With fewer pairs of equal values than this, the sample shows only that a value is not common. */
    private static final int TELLING_PAIRS = 2;

    private static final double ROWS_PER_UNCOMMON_VALUE = 10;

    private final List<Entry> entries = new ArrayList<>();
    private final long tableRows;
    private final Supplier<StatementRun> runs;
    private final Row row;
    private final Map<List<Integer>, Double> distinct = new HashMap<>();
    private final Map<Integer, Boolean> ascends = new HashMap<>();
    private final boolean whole;

    private static final class Entry {
        final long rowid;
        final byte[] record;

        Entry(long rowid, byte[] record) {
            this.rowid = rowid;
            this.record = record;
        }

        void load(Row into) {
            into.rowid().setLong(rowid);
            into.load(record, 0, record.length, 0);
        }
    }

    /**
     * Reads those of the rowids that exist.
     *
     * @param runs gives a run in which to evaluate a condition
     */
    public TableSample(PageSource pages, Table table, RowidSample drawn, long tableRows, Supplier<StatementRun> runs) {
        this.runs = runs;
        row = new Row(table.columns().size());
        RowCursor cursor = new RowCursor();
        cursor.open(pages, table.rootIn(pages));
        long bytes = 0;
        for (long rowid : drawn.rowids()) {
            if (bytes < MOST_BYTES && cursor.seek(rowid)) {
                Entry entry = new Entry(rowid, Arrays.copyOfRange(cursor.buffer(), cursor.offset(), cursor.limit()));
                // Damage shows here, where the caller expects it.
                entry.load(row);
                row.all();
                entries.add(entry);
                bytes += entry.record.length;
            }
        }
        entries.sort(Comparator.comparingLong(entry -> entry.rowid));
        whole = drawn.whole() && entries.size() == drawn.rowids().size();
        this.tableRows = whole ? entries.size() : Math.max(tableRows, entries.size());
    }

    /** The mean length of its records. */
    public double bytesPerRow() {
        return entries.stream().mapToInt(entry -> entry.record.length).average().orElse(0);
    }

    /** The integers in a column, repeats included. */
    public List<Long> integers(int column) {
        List<Long> found = new ArrayList<>();
        for (Entry entry : entries) {
            entry.load(row);
            if (row.get(column).isInteger()) {
                found.add(row.get(column).integer());
            }
        }
        return found;
    }

    @Override
    public int size() {
        return entries.size();
    }

    @Override
    public boolean isWhole() {
        return whole;
    }

    @Override
    public @Nullable BitSet matches(Scalar condition, Source source) {
        CompiledProgram compiled = CompiledProgram.forRowExpressions(runs.get());
        try {
            Eval test = compiled.compile(condition);
            Row current = compiled.row(source);
            BitSet passed = new BitSet(entries.size());
            for (int i = 0; i < entries.size(); i++) {
                entries.get(i).load(current);
                passed.set(i, test.test());
            }
            return passed;
        } catch (EngineException onARowThatTheQueryMayNeverTest) {
            return null;
        } finally {
            compiled.end();
        }
    }

    @Override
    public double distinct(List<Integer> columns) {
        return distinct.computeIfAbsent(columns, this::estimateDistinct);
    }

    /** The share of pairs that are equal is the same in the sample as in the table. */
    private double estimateDistinct(List<Integer> columns) {
        Map<ByteBuffer, Integer> seen = new HashMap<>();
        ByteBuilder key = new ByteBuilder();
        long pairs = 0;
        for (Entry entry : entries) {
            entry.load(row);
            if (columns.stream().noneMatch(column -> row.get(column).isNull())) {
                key.clear();
                columns.forEach(column -> Keys.write(row.get(column), KeyField.PLAIN, key));
                pairs += seen.merge(ByteBuffer.wrap(key.toArray()), 1, Integer::sum) - 1;
            }
        }
        double rowsPerPair = (tableRows - 1) / Math.max(1, size() * (size() - 1.0) / 2);
        double rowsPerValue = whole || pairs >= TELLING_PAIRS
                ? 1 + pairs * rowsPerPair
                : Math.min(ROWS_PER_UNCOMMON_VALUE, 1 + (pairs + 0.5) * rowsPerPair);
        return Math.max(1, tableRows / rowsPerValue);
    }

    @Override
    public boolean ascends(int column) {
        return ascends.computeIfAbsent(column, this::mostlyRises);
    }

    private boolean mostlyRises(int column) {
        Value last = new Value();
        int rises = 0;
        int falls = 0;
        for (Entry entry : entries) {
            entry.load(row);
            int order = Collation.BINARY.compare(row.get(column), last);
            rises += order > 0 ? 1 : 0;
            falls += order < 0 ? 1 : 0;
            last.copyFrom(row.get(column));
        }
        return rises >= ASCENDING_SHARE * (rises + falls);
    }
}
