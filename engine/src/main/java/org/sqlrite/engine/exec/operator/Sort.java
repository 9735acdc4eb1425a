package org.sqlrite.engine.exec.operator;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.exec.Operator;
import org.sqlrite.engine.exec.StatementRun;
import org.sqlrite.engine.exec.batch.Demand;
import org.sqlrite.engine.exec.batch.DemandTaker;
import org.sqlrite.engine.exec.expr.CompiledProgram;
import org.sqlrite.engine.exec.expr.Eval;
import org.sqlrite.engine.exec.expr.KeyEncoder;
import org.sqlrite.engine.exec.expr.RowLimit;
import org.sqlrite.engine.exec.spill.Entries;
import org.sqlrite.engine.exec.spill.Sorter;
import org.sqlrite.engine.plan.tree.Plan;
import org.sqlrite.engine.plan.tree.SortKey;
import org.sqlrite.engine.value.ByteBuilder;

/** ORDER BY. */
final class Sort extends Operator {
    private final StatementRun run;
    private final Operator input;
    private final Eval[] keys;
    private final KeyEncoder encoder;
    private final Carrier carrier;
    private final Sorter sorter;
    private final @Nullable Eval limit;
    private final @Nullable Eval offset;
    private @Nullable Entries sorted;

    Sort(CompiledProgram compiled, Plan.Sort plan, Operator input) {
        this.run = compiled.run();
        this.input = input;
        keys = compiled.compile(SortKey.values(plan.keys()));
        encoder = KeyEncoder.forOrder(KeyEncoder.fields(plan.keys()));
        carrier = new Carrier(compiled, plan.carried());
        sorter = compiled.newSorter(encoder.order());
        limit = plan.limit() == null ? null : compiled.compile(plan.limit());
        offset = plan.offset() == null ? null : compiled.compile(plan.offset());
        compiled.onEnd(() -> sorted = null);
        if (input instanceof DemandTaker below) {
            below.expect(() -> Demand.ofRows(plan.carried(), plan.keys()));
        }
    }

    @Override
    public void open() {
        sorter.clear();
        long reached = RowLimit.count(limit, Long.MAX_VALUE) + RowLimit.count(offset, 0);
        sorter.keepFirst(reached < 0 ? Long.MAX_VALUE : reached);
        input.open();
        while (input.next()) {
            ByteBuilder key = encoder.encode(keys);
            if (sorter.wants(key)) {
                sorter.add(key, carrier.save());
            }
        }
        sorted = sorter.finish();
    }

    @Override
    public boolean next() {
        Entries entries = requireNonNull(sorted);
        if (!entries.next()) {
            return false;
        }
        run.tick();
        carrier.restore(entries.bytes(), entries.keyEnd(), entries.end());
        return true;
    }
}
