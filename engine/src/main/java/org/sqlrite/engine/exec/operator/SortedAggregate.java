package org.sqlrite.engine.exec.operator;

import org.sqlrite.engine.exec.Operator;
import org.sqlrite.engine.exec.batch.Batch;
import org.sqlrite.engine.exec.expr.CompiledProgram;
import org.sqlrite.engine.plan.tree.Plan;
import org.sqlrite.engine.value.Value;
import org.sqlrite.engine.value.ValueBatch;

/** Groups rows that come in key order. It holds one group at a time, or those of one batch. */
final class SortedAggregate extends Operator {
    private static final int[] NONE = {};

    private final AggregateInput input;
    private final Grouping grouping;
    private final KeyBoundary boundary;
    private final Value[] batchKey = Value.array(1);
    private int[] batchGroups = NONE;

    private boolean started;
    /** Whether the input is on the first row of the next group. */
    private boolean waiting;
    /** After a batch: the number of its last group, which may go on, and how many of those before it have been given. */
    private int last;

    private int given;

    SortedAggregate(CompiledProgram compiled, Plan.Aggregate plan, Operator rows) {
        grouping = new Grouping(compiled, plan);
        input = new AggregateInput(rows, plan, grouping);
        boundary = new KeyBoundary(compiled, plan.keys());
    }

    @Override
    public void open() {
        input.open();
        started = false;
        last = 0;
        given = 0;
    }

    @Override
    public boolean next() {
        if (given == last) {
            if (last > 0) {
                grouping.moveToFront(last);
            } else if (!startGroup()) {
                return false;
            }
            given = 0;
            last = finishGroup();
        }
        grouping.emit(last == 0 ? 0 : given++);
        return true;
    }

    private boolean startGroup() {
        grouping.clear();
        if (!started) {
            started = true;
            waiting = input.next();
            if (waiting) {
                boundary.crossed();
            }
        } else if (waiting) {
            grouping.carrier().unstash();
        }
        if (waiting) {
            grouping.start(0);
            grouping.add(0);
        }
        return waiting;
    }

    /** Adds the rest of the rows of group 0. If a batch ended it, returns the number of that batch's last group. */
    private int finishGroup() {
        while (true) {
            for (Batch batch = input.nextBatch(); batch != null; batch = input.nextBatch()) {
                int group = addBatch(batch);
                if (group > 0) {
                    return group;
                }
            }
            waiting = input.next();
            if (!waiting || boundary.crossed()) {
                grouping.carrier().stash();
                return 0;
            }
            grouping.add(0);
        }
    }

    private int addBatch(Batch batch) {
        int[] rows = batch.rows();
        batchGroups = batchGroups.length < batch.count() ? new int[rows.length] : batchGroups;
        ValueBatch plain = input.plainKeys(batch);
        ValueBatch keys = plain != null ? plain : batch.key();
        boolean integers = keys.isInteger() && !keys.nullable;
        int group = 0;
        for (int i = 0; i < batch.count(); i++) {
            int row = rows[i];
            boolean repeats = integers && i > 0 && keys.values[row] == keys.values[rows[i - 1]];
            if (!repeats && crosses(keys, plain == null, row)) {
                batch.load(row);
                grouping.start(++group);
            }
            batchGroups[i] = group;
        }
        grouping.addAll(batch, rows, batchGroups, batch.count());
        return group;
    }

    private boolean crosses(ValueBatch keys, boolean encoded, int row) {
        if (encoded) {
            return boundary.crossed(
                    keys.bytes, ValueBatch.start(keys.values[row]), ValueBatch.length(keys.values[row]));
        }
        keys.get(row, batchKey[0]);
        return boundary.crossed(batchKey);
    }
}
