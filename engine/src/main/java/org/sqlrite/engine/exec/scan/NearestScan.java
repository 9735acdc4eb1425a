package org.sqlrite.engine.exec.scan;

import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.btree.RowCursor;
import org.sqlrite.engine.exec.Operator;
import org.sqlrite.engine.exec.StatementRun;
import org.sqlrite.engine.exec.access.RowidProbe;
import org.sqlrite.engine.exec.access.VectorIndex;
import org.sqlrite.engine.exec.expr.CompiledProgram;
import org.sqlrite.engine.exec.expr.Eval;
import org.sqlrite.engine.exec.expr.RowLimit;
import org.sqlrite.engine.exec.spill.Entries;
import org.sqlrite.engine.exec.spill.KeyOrder;
import org.sqlrite.engine.exec.spill.Sorter;
import org.sqlrite.engine.index.vector.GraphOptions;
import org.sqlrite.engine.index.vector.GraphSearch;
import org.sqlrite.engine.index.vector.RowidSet;
import org.sqlrite.engine.plan.tree.Plan;
import org.sqlrite.engine.value.ByteBuilder;
import org.sqlrite.engine.value.Collation;
import org.sqlrite.engine.value.KeyField;
import org.sqlrite.engine.value.Keys;
import org.sqlrite.engine.value.Row;
import org.sqlrite.engine.value.Value;

/**
 * A table's rows, about in order of their distance from a query, for as long as the reader wants more.
 *
 * <pre>
 * search the graph  -&gt;  search it wider, and again  -&gt;  sort all the rows that are left
 * </pre>
 *
 * The last stage is exact and includes NULLs, so every row comes in the end, however many a filter rejects.
 */
public final class NearestScan extends Operator {
    private static final int GROWTH = 4;
    private static final KeyField NULLS_LAST = new KeyField(Collation.BINARY, false, false);

    private final StatementRun run;
    private final Plan.NearestScan plan;
    private final VectorIndex index;
    private final GraphOptions options;
    private final Row row;
    private final RowidProbe probe;
    private final Eval query;
    private final Eval distance;
    private final RowLimit reach;
    private final Sorter sorter;
    private final GraphSearch search = new GraphSearch();
    private final RowidSet given = new RowidSet();
    private float @Nullable [] vector;
    private long ef;
    private long[] found = {};
    private int position;
    private @Nullable Entries rest;

    public NearestScan(CompiledProgram compiled, Plan.NearestScan plan) {
        this.run = compiled.run();
        this.plan = plan;
        index = new VectorIndex(run, plan.table(), plan.index());
        options = index.options();
        row = compiled.row(plan.source());
        probe = new RowidProbe(compiled, plan.table());
        query = compiled.compile(plan.query());
        distance = compiled.compile(plan.distance());
        reach = new RowLimit(compiled, plan.top());
        sorter = compiled.newSorter(KeyOrder.BYTES);
        compiled.onEnd(() -> rest = null);
    }

    @Override
    public void open() {
        run.noteRead(plan.table());
        Value sought = query.get();
        vector = sought.isNull() ? null : sought.asVector();
        if (vector != null) {
            options.metric().check(vector, index.dimension());
        }
        int chosen = run.connection().efSearch();
        ef = Math.max(reach.rows(), chosen > 0 ? chosen : options.efSearch());
        given.clear();
        position = found.length;
        rest = null;
    }

    @Override
    public boolean next() {
        while (rest == null) {
            while (position < found.length) {
                long rowid = found[position++];
                if (given.add(rowid)) {
                    return load(rowid);
                }
            }
            run.checkCancelled();
            if (vector == null || ef > GraphOptions.MAX_EF) {
                rest = sortTheRest();
            } else {
                found = search.nearest(index.graph(), vector, (int) ef);
                position = 0;
                ef = found.length < ef ? Long.MAX_VALUE : ef * GROWTH;
            }
        }
        return rest.next() && load(Keys.rowid(rest.bytes(), rest.keyEnd()));
    }

    private boolean load(long rowid) {
        run.tick();
        probe.loadIndexed(rowid, row, plan.index());
        return true;
    }

    private Entries sortTheRest() {
        sorter.clear();
        ByteBuilder key = new ByteBuilder();
        ByteBuilder nothing = new ByteBuilder();
        RowCursor cursor = run.open(new RowCursor(), plan.table());
        for (boolean more = cursor.first(); more; more = cursor.next()) {
            run.tick();
            if (!given.contains(cursor.rowid())) {
                cursor.load(row);
                Keys.write(distance.get(), NULLS_LAST, key.clear());
                Keys.writeRowid(cursor.rowid(), key);
                sorter.add(key, nothing);
            }
        }
        return sorter.finish();
    }
}
