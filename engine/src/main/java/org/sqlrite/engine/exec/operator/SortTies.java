package org.sqlrite.engine.exec.operator;

import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.exec.Operator;
import org.sqlrite.engine.exec.StatementRun;
import org.sqlrite.engine.exec.expr.CompiledProgram;
import org.sqlrite.engine.exec.expr.Eval;
import org.sqlrite.engine.exec.expr.KeyEncoder;
import org.sqlrite.engine.exec.expr.RowLimit;
import org.sqlrite.engine.exec.spill.Entries;
import org.sqlrite.engine.exec.spill.Sorter;
import org.sqlrite.engine.plan.tree.Plan;
import org.sqlrite.engine.plan.tree.SortKey;
import org.sqlrite.engine.value.ByteBuilder;

/** ORDER BY over rows that come in the order of its leading keys. It holds one run of ties at a time. */
final class SortTies extends Operator {
    private final StatementRun run;
    private final Operator input;
    private final Eval[] leading;
    private final KeyEncoder leadingEncoder;
    private final Eval[] keys;
    private final KeyEncoder encoder;
    private final Carrier carrier;
    private final Sorter sorter;
    private final RowLimit limit;

    /** The first row of the next run, which had to be read to end the last: its leading keys, its other keys, its columns. */
    private final ByteBuilder tie = new ByteBuilder();

    private final ByteBuilder firstKey = new ByteBuilder();
    private ByteBuilder firstRow = new ByteBuilder();
    /** The bytes of a row that was given out without a sort. */
    private ByteBuilder loneRow = new ByteBuilder();

    private boolean waiting;
    private long wanted;
    private @Nullable Entries sorted;

    SortTies(CompiledProgram compiled, Plan.SortTies plan, Operator input) {
        this.run = compiled.run();
        this.input = input;
        leading = compiled.compile(SortKey.values(plan.sorted()));
        leadingEncoder = KeyEncoder.forEquality(compiled, KeyEncoder.fields(plan.sorted()));
        keys = compiled.compile(SortKey.values(plan.keys()));
        encoder = KeyEncoder.forOrder(KeyEncoder.fields(plan.keys()));
        carrier = new Carrier(compiled, plan.carried());
        sorter = compiled.newSorter(encoder.order());
        limit = new RowLimit(compiled, plan.top());
        compiled.onEnd(() -> {
            sorted = null;
            firstRow = firstRow.trimmed();
            loneRow = loneRow.trimmed();
        });
    }

    @Override
    public void open() {
        sorted = null;
        wanted = limit.rows();
        input.open();
        waiting = input.next();
        if (waiting) {
            hold(leadingEncoder.encode(leading));
        }
    }

    @Override
    public boolean next() {
        run.tick();
        if (wanted-- <= 0) {
            return false;
        } else if (nextSorted()) {
            return true;
        } else if (!waiting) {
            return false;
        }
        ByteBuilder first = firstRow;
        firstRow = loneRow;
        loneRow = first;
        if (!nextTies()) {
            carrier.restore(first.array(), 0, first.length());
            return true;
        }
        sorter.clear();
        sorter.keepFirst(wanted + 1);
        sorter.add(firstKey, first);
        do {
            ByteBuilder key = encoder.encode(keys);
            if (sorter.wants(key)) {
                sorter.add(key, carrier.save());
            }
        } while (nextTies());
        sorted = sorter.finish();
        return nextSorted();
    }

    private boolean nextSorted() {
        if (sorted == null || !sorted.next()) {
            sorted = null;
            return false;
        }
        carrier.restore(sorted.bytes(), sorted.keyEnd(), sorted.end());
        return true;
    }

    /** Moves the input, and says whether its row is of the current run. A row that begins another run is held. */
    private boolean nextTies() {
        waiting = input.next();
        if (!waiting) {
            return false;
        }
        ByteBuilder key = leadingEncoder.encode(leading);
        if (key.sameAs(tie)) {
            return true;
        }
        hold(key);
        return false;
    }

    private void hold(ByteBuilder leadingKey) {
        copy(leadingKey, tie);
        copy(encoder.encode(keys), firstKey);
        copy(carrier.save(), firstRow);
    }

    private static void copy(ByteBuilder from, ByteBuilder to) {
        to.clear().put(from.array(), 0, from.length());
    }
}
