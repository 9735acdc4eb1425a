package org.sqlrite.engine.exec.operator;

import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.exec.Operator;
import org.sqlrite.engine.exec.StatementRun;
import org.sqlrite.engine.exec.expr.CompiledProgram;
import org.sqlrite.engine.exec.expr.Eval;
import org.sqlrite.engine.exec.expr.KeyEncoder;
import org.sqlrite.engine.exec.spill.KeyOrder;
import org.sqlrite.engine.exec.spill.KeySet;
import org.sqlrite.engine.exec.spill.RowBuffer;
import org.sqlrite.engine.plan.tree.Plan;
import org.sqlrite.engine.plan.tree.SortKey;
import org.sqlrite.engine.value.ByteBuilder;
import org.sqlrite.engine.value.Records;
import org.sqlrite.engine.value.Row;

/** A recursive query. A row's step runs only when the row after it is wanted, so a LIMIT ends an endless one. */
final class Recursion extends Operator {
    private final StatementRun run;
    private final Operator seed;
    private final Operator step;
    private final Row target;
    private final Row current;
    private final @Nullable KeySet seen;
    private final Eval[] columns;
    private final KeyEncoder rowEncoder;
    private final Eval[] orderKeys;
    private final KeyEncoder orderEncoder;
    /** With ORDER BY, the queue. Otherwise the queue is the rest of {@link #reading}, then {@link #writing}. */
    private final PriorityQueue<Queued> ordered;

    private RowBuffer reading;
    private RowBuffer writing;
    private long position;
    private long arrivals;
    private boolean stepPending;

    private record Queued(byte[] key, long arrival, byte[] record) {}

    Recursion(CompiledProgram compiled, Plan.Recursion plan, Operator seed, Operator step) {
        this.run = compiled.run();
        this.seed = seed;
        this.step = step;
        target = compiled.row(plan.target());
        current = compiled.row(plan.current());
        seen = plan.distinct() ? compiled.newSet() : null;
        List<SortKey> all = SortKey.ascending(plan.target().columns());
        columns = compiled.compile(SortKey.values(all));
        rowEncoder = KeyEncoder.forEquality(compiled, KeyEncoder.fields(all));
        orderKeys = compiled.compile(SortKey.values(plan.order()));
        orderEncoder = KeyEncoder.forOrder(KeyEncoder.fields(plan.order()));
        KeyOrder order = orderEncoder.order();
        Comparator<Queued> byKey = (a, b) -> order.compare(a.key, 0, a.key.length, b.key, 0, b.key.length);
        ordered = new PriorityQueue<>(byKey.thenComparingLong(Queued::arrival));
        reading = compiled.newBuffer();
        writing = compiled.newBuffer();
        compiled.onEnd(ordered::clear);
    }

    @Override
    public void open() {
        if (seen != null) {
            seen.clear();
        }
        ordered.clear();
        reading.truncate(0);
        writing.truncate(0);
        position = 0;
        stepPending = false;
        enqueue(seed);
    }

    @Override
    public boolean next() {
        run.tick();
        if (stepPending) {
            enqueue(step);
        }
        stepPending = dequeue();
        if (stepPending) {
            target.mirror(current);
        }
        return stepPending;
    }

    private void enqueue(Operator rows) {
        rows.open();
        while (rows.next()) {
            if (seen != null && !seen.add(rowEncoder.encode(columns))) {
                continue;
            }
            if (orderKeys.length == 0) {
                writing.add(target.all(), target.width());
            } else {
                ByteBuilder record = new ByteBuilder();
                Records.writeTemporary(target.all(), target.width(), record);
                ordered.add(new Queued(orderEncoder.encode(orderKeys).toArray(), arrivals++, record.toArray()));
            }
        }
    }

    private boolean dequeue() {
        Queued first = ordered.poll();
        if (first != null) {
            current.load(first.record, 0, first.record.length, 0);
            return true;
        }
        if (position == reading.size()) {
            RowBuffer emptied = reading;
            emptied.truncate(0);
            reading = writing;
            writing = emptied;
            position = 0;
        }
        if (position == reading.size()) {
            return false;
        }
        reading.load(position++, current);
        return true;
    }
}
