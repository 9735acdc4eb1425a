package org.sqlrite.engine.exec.scan;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.btree.RowCursor;
import org.sqlrite.engine.exec.StatementRun;
import org.sqlrite.engine.exec.expr.CompiledProgram;
import org.sqlrite.engine.exec.expr.Eval;
import org.sqlrite.engine.plan.tree.Plan;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.value.Collation;
import org.sqlrite.engine.value.Row;
import org.sqlrite.engine.value.Value;

/** A table's rows in rowid order, with the scan's filter tested in the same loop. */
public final class TableScan extends Scan {

    private final StatementRun run;
    private final Plan.TableScan plan;
    private final RowCursor cursor = new RowCursor();
    private final Row row;
    private final @Nullable Eval low;
    private final @Nullable Eval high;
    private final @Nullable Eval filter;
    private final boolean reverse;

    private long first;
    private long last;
    private boolean started;

    public TableScan(CompiledProgram compiled, Plan.TableScan plan, @Nullable Scalar condition) {
        this.run = compiled.run();
        this.plan = plan;
        this.row = compiled.row(plan.source());
        this.low = plan.low() == null ? null : compiled.compile(plan.low().value());
        this.high = plan.high() == null ? null : compiled.compile(plan.high().value());
        this.filter = condition == null ? null : compiled.compile(condition);

        this.reverse = plan.reverse();
    }

    @Override
    public void open() {
        started = false;
        first = Long.MIN_VALUE;
        last = Long.MAX_VALUE;
        if (low != null) {
            narrow(low.get(), 1, requireNonNull(plan.low()).inclusive());
        }
        if (high != null) {
            narrow(high.get(), -1, requireNonNull(plan.high()).inclusive());
        }
    }

    /** The least rowid within the bounds as they were when it was opened. */
    public long first() {
        return first;
    }

    /** The greatest. */
    public long last() {
        return last;
    }

    /** The rowid of the first row that it did not read, once it {@link #isCutShort}. */
    public long unread() {
        return cursor.rowid();
    }

    /** Keeps the rowids on one side of a bound of any type: above it if {@code side} is 1, below it if -1. */
    private void narrow(Value bound, int side, boolean inclusive) {
        long nearest = bound.isNumber() ? bound.asLong() : Long.MAX_VALUE;
        int order = side * Collation.BINARY.compare(row.rowid().setLong(nearest), bound);
        boolean inside = order > 0 || (order == 0 && inclusive);
        if (bound.isNull() || (!inside && nearest == (side > 0 ? Long.MAX_VALUE : Long.MIN_VALUE))) {
            first = Long.MAX_VALUE;
            last = Long.MIN_VALUE;
        } else if (side > 0) {
            first = Math.max(first, inside ? nearest : nearest + 1);
        } else {
            last = Math.min(last, inside ? nearest : nearest - 1);
        }
    }

    @Override
    public boolean next() {
        for (boolean more = started ? step() : start(); more; more = step()) {
            long rowid = cursor.rowid();
            if (rowid > last || rowid < first || !mayRead()) {
                break;
            }
            run.tick();
            cursor.load(row);
            if (filter == null || filter.test()) {
                return true;
            }
        }
        return false;
    }

    private boolean step() {
        return reverse ? cursor.previous() : cursor.next();
    }

    private boolean start() {

        started = true;
        run.open(cursor, plan.table());
        return reverse ? cursor.seekAtMost(last) : cursor.seekAtLeast(first);
    }
}
