package org.sqlrite.engine.exec;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.exec.spill.Entries;
import org.sqlrite.engine.exec.spill.KeyTable;
import org.sqlrite.engine.exec.spill.Sorter;
import org.sqlrite.engine.plan.Plan;
import org.sqlrite.engine.plan.SortKey;
import org.sqlrite.engine.value.ByteBuilder;
import org.sqlrite.engine.value.Varint;

/**
 * Groups rows in a hash table, and gives the groups in key order. Once the table fills its budget, the rows of any
 * further group go to a sort instead. The table's own keys join that sort at the end, so one pass yields everything.
 */
final class HashAggregate extends Operator {
    /** Starts the sort entry of a group that is in the table; a saved row never starts with a negative byte and a zero. */
    private static final int IN_TABLE = 0x80;

    private final Run run;
    private final int budget;
    private final Operator input;
    private final Grouping grouping;
    private final Eval[] keys;
    private final KeyEncoder encoder;
    private final KeyTable table = new KeyTable();
    private final Carrier inputs;
    private final Sorter sorter;
    private final ByteBuilder scratch = new ByteBuilder();
    private ArrayList<Grouping.Group> groups = new ArrayList<>();
    private @Nullable Entries sorted;
    /** Whether the sort is on an entry that has not been used. */
    private boolean waiting;

    HashAggregate(Execution execution, Plan.Aggregate plan, Operator input) {
        this.run = execution.run();
        this.budget = execution.scratch().budget();
        this.input = input;
        grouping = new Grouping(execution, plan);
        keys = execution.compile(SortKey.values(plan.keys()));
        encoder = KeyEncoder.forEquality(execution, KeyEncoder.fields(plan.keys()));
        inputs = new Carrier(execution, plan.inputs());
        sorter = execution.newSorter(encoder.order());
        execution.onEnd(this::forget);
    }

    private void forget() {
        table.clear();
        groups = new ArrayList<>();
        sorted = null;
    }

    @Override
    public void open() {
        forget();
        sorter.clear();
        grouping.reset();
        long held = 0;
        input.open();
        while (input.next()) {
            ByteBuilder key = encoder.encode(keys);
            int number = table.find(key);
            if (number < 0) {
                if (held + table.bytes() > budget) {
                    sorter.add(key, inputs.save());
                    continue;
                }
                number = table.add(key);
                groups.add(grouping.start());
                held += groups.get(number).bytes();
            }
            grouping.add(groups.get(number));
        }
        for (int number = 0; number < table.size(); number++) {
            scratch.clear().put(IN_TABLE).put(0).putVarint(number);
            int start = table.offset(number);
            sorter.add(table.keys(), start, table.offset(number + 1) - start, scratch.array(), scratch.length());
        }
        sorted = sorter.finish();
        waiting = sorted.next();
    }

    @Override
    public boolean next() {
        if (!waiting) {
            return false;
        }
        run.tick();
        Entries entries = requireNonNull(sorted);
        int record = entries.keyEnd();
        if (entries.bytes()[record] == (byte) IN_TABLE && entries.bytes()[record + 1] == 0) {
            grouping.emit(groups.get((int) Varint.read(entries.bytes(), record + 2)));
            waiting = entries.next();
            return true;
        }
        scratch.clear().put(entries.bytes(), entries.keyStart(), record - entries.keyStart());
        Grouping.Group group = null;
        do {
            inputs.restore(entries.bytes(), entries.keyEnd(), entries.end());
            group = group != null ? group : grouping.start();
            grouping.add(group);
            waiting = entries.next();
        } while (waiting
                && Arrays.equals(
                        entries.bytes(), entries.keyStart(), entries.keyEnd(), scratch.array(), 0, scratch.length()));
        grouping.emit(group);
        return true;
    }
}
