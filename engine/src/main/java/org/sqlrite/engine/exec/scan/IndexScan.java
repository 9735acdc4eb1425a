package org.sqlrite.engine.exec.scan;

import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.exec.StatementRun;
import org.sqlrite.engine.exec.access.RowidProbe;
import org.sqlrite.engine.exec.expr.CompiledProgram;
import org.sqlrite.engine.exec.expr.Eval;
import org.sqlrite.engine.plan.tree.Plan;
import org.sqlrite.engine.value.Row;
import org.sqlrite.engine.value.Value;

/** The rows in one range of an ordered index. */
public final class IndexScan extends Scan {
    private final StatementRun run;
    private final IndexRange range;
    private final Eval[] matches;
    private final Value[] matched;
    private final @Nullable Eval low;
    private final @Nullable Eval high;
    private final RowidProbe table;
    private final Row row;
    private final boolean covering;
    /** For a covering scan, the register that each field fills, or null to step over it. */
    private final @Nullable Value[] registers;

    public IndexScan(CompiledProgram compiled, Plan.IndexScan plan) {
        run = compiled.run();
        range = new IndexRange(run, plan);
        matches =
                compiled.compile(plan.matches().stream().map(Plan.Match::value).toList());
        matched = Value.array(matches.length);
        low = plan.low() == null ? null : compiled.compile(plan.low().value());
        high = plan.high() == null ? null : compiled.compile(plan.high().value());
        table = new RowidProbe(compiled, plan.table());
        row = compiled.row(plan.source());
        covering = plan.covering();
        registers = new Value[plan.index().terms().size()];
        for (int field = 0; covering && field < registers.length; field++) {
            int column = IndexRange.columnIn(plan, field);
            registers[field] = column < 0 ? null : row.register(column);
        }
    }

    @Override
    public void open() {
        range.open(Eval.getAll(matches, matched), low == null ? null : low.get(), high == null ? null : high.get());
    }

    @Override
    public boolean next() {
        if (!range.next() || !mayRead()) {
            return false;
        }
        run.tick();
        if (covering) {
            row.direct();
            row.rowid().setLong(range.rowid());
            range.readKey(registers);
        } else if (!table.load(range.rowid(), row)) {
            throw range.missingRow();
        }
        return true;
    }
}
