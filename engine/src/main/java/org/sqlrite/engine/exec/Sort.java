package org.sqlrite.engine.exec;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.exec.spill.Entries;
import org.sqlrite.engine.exec.spill.Sorter;
import org.sqlrite.engine.plan.Plan;
import org.sqlrite.engine.plan.SortKey;
import org.sqlrite.engine.value.ByteBuilder;

/** ORDER BY. */
final class Sort extends Operator {
    private final Run run;
    private final Operator input;
    private final Eval[] keys;
    private final KeyEncoder encoder;
    private final Carrier carrier;
    private final Sorter sorter;
    private final @Nullable Eval limit;
    private final @Nullable Eval offset;
    private @Nullable Entries sorted;

    Sort(Execution execution, Plan.Sort plan, Operator input) {
        this.run = execution.run();
        this.input = input;
        keys = execution.compile(SortKey.values(plan.keys()));
        encoder = KeyEncoder.forOrder(KeyEncoder.fields(plan.keys()));
        carrier = new Carrier(execution, plan.carried());
        sorter = execution.newSorter(encoder.order());
        limit = plan.limit() == null ? null : execution.compile(plan.limit());
        offset = plan.offset() == null ? null : execution.compile(plan.offset());
        execution.onEnd(() -> sorted = null);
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
