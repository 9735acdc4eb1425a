package org.sqlrite.engine.exec.operator;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.exec.Operator;
import org.sqlrite.engine.exec.StatementRun;
import org.sqlrite.engine.exec.batch.Batch;
import org.sqlrite.engine.exec.expr.CompiledProgram;
import org.sqlrite.engine.exec.expr.Eval;
import org.sqlrite.engine.exec.expr.KeyEncoder;
import org.sqlrite.engine.exec.spill.Entries;
import org.sqlrite.engine.exec.spill.KeyTable;
import org.sqlrite.engine.exec.spill.Sorter;
import org.sqlrite.engine.io.Reservation;
import org.sqlrite.engine.plan.tree.Plan;
import org.sqlrite.engine.plan.tree.SortKey;
import org.sqlrite.engine.value.ByteBuilder;
import org.sqlrite.engine.value.Value;
import org.sqlrite.engine.value.ValueBatch;
import org.sqlrite.engine.value.Varint;

/**
 * Groups rows in a hash table, and gives the groups in key order. Once the table fills its budget, the rows of any
 * further group go to a sort instead. The table's own keys join that sort at the end, so one pass yields everything.
 * Where groups grow with their rows, a full table takes no more rows at all: those go to the sort too, and join
 * their group just before it is given out.
 */
final class HashAggregate extends Operator {
    /** Starts the sort entry of a group that is in the table; a saved row never starts with a negative byte and a zero. */
    private static final int IN_TABLE = 0x80;

    /** How many keys {@link #bySmallKey} may span for each group, and in all. */
    private static final int SMALL_KEYS_PER_GROUP = 256;

    private static final int SMALL_KEYS = 1 << 18;
    private static final int[] NONE = {};

    private final StatementRun run;
    private final Reservation memory;
    private final AggregateInput input;
    private final Grouping grouping;
    private final Eval[] keys;
    private final Value[] keyValues;
    private final KeyEncoder encoder;
    private final KeyTable table = new KeyTable();
    private final Carrier inputs;
    private final Sorter sorter;
    private final ByteBuilder scratch = new ByteBuilder();
    private final Value[] batchKey = Value.array(1);

    /** The groups, plus one, whose key is a small integer, as ids and codes tend to be, found with no hashing. */
    private int[] bySmallKey = NONE;
    /** The rows of a batch whose groups are in the table, and those groups. */
    private int[] batchRows = NONE;

    private int[] batchGroups = NONE;
    /** The bytes of the groups and of {@link #bySmallKey}. */
    private long held;
    /** Once set it stays set, so that the rows of a group are added in the order they came. */
    private boolean full;

    private @Nullable Entries sorted;
    /** Whether the sort is on an entry that has not been used. */
    private boolean waiting;

    HashAggregate(CompiledProgram compiled, Plan.Aggregate plan, Operator rows) {
        run = compiled.run();
        memory = compiled.scratch().reserve();
        grouping = new Grouping(compiled, plan);
        input = new AggregateInput(rows, plan, grouping);
        keys = compiled.compile(SortKey.values(plan.keys()));
        keyValues = Value.array(keys.length);
        encoder = KeyEncoder.forEquality(compiled, KeyEncoder.fields(plan.keys()));
        inputs = new Carrier(compiled, plan.inputs());
        sorter = compiled.newSorter(encoder.order());
        compiled.onEnd(this::forget);
    }

    private void forget() {
        bySmallKey = NONE;
        batchRows = NONE;
        batchGroups = NONE;
        table.clear();
        held = 0;
        full = false;
        memory.release();
        sorted = null;
    }

    @Override
    public void open() {
        forget();
        sorter.clear();
        grouping.clear();
        input.open();
        while (input.next()) {
            addRow();
            for (Batch batch = input.nextBatch(); batch != null; batch = input.nextBatch()) {
                addBatch(batch);
            }
        }
        bySmallKey = NONE;
        for (int group = 0; group < table.size(); group++) {
            scratch.clear().put(IN_TABLE).put(0).putVarint(group);
            int start = table.offset(group);
            sorter.add(table.keys(), start, table.offset(group + 1) - start, scratch.array(), scratch.length());
        }
        sorted = sorter.finish();
        waiting = sorted.next();
    }

    private void addRow() {
        Eval.getAll(keys, keyValues);
        long small = keyValues.length == 1 && keyValues[0].isInteger() ? keyValues[0].integer() : -1;
        int group = bySmallKey(small);
        if (group >= 0) {
            grouping.add(group);
            return;
        }
        ByteBuilder key = encoder.encode(keyValues);
        group = table.find(key);
        if (group >= 0 && !grouping.grows()) {
            grouping.add(group);
            remember(small, group);
        } else if (hasRoom(key)) {
            group = group < 0 ? start(key) : group;
            held -= grouping.bytes(group);
            grouping.add(group);
            held += grouping.bytes(group);
        } else {
            sorter.add(key, inputs.save());
        }
    }

    private void addBatch(Batch batch) {
        if (batchRows.length < batch.count()) {
            batchRows = new int[batch.rows().length];
            batchGroups = new int[batchRows.length];
        }
        int known = table.size();
        ValueBatch plain = input.plainKeys(batch);
        int count = plain != null ? findByValues(batch, plain) : findByBytes(batch, batch.key());
        // A min or a max keeps a value, whose size is known only afterwards.
        for (int group = known; group < table.size(); group++) {
            held -= grouping.bytes(group);
        }
        grouping.addAll(batch, batchRows, batchGroups, count);
        for (int group = known; group < table.size(); group++) {
            held += grouping.bytes(group);
        }
    }

    private int findByValues(Batch batch, ValueBatch values) {
        int[] rows = batch.rows();
        boolean integers = values.isInteger();
        int count = 0;
        long previousKey = -1;
        int previousGroup = -1;
        for (int i = 0; i < batch.count(); i++) {
            int row = rows[i];
            long small = integers && !values.isNull(row) ? values.values[row] : -1;
            int group = bySmallKey(small);
            if (group < 0 && small >= 0 && small == previousKey) {
                // The children of one parent tend to lie together.
                group = previousGroup;
            }
            if (group < 0) {
                values.get(row, batchKey[0]);
                ByteBuilder key = encoder.encode(batchKey);
                group = table.find(key);
                group = group < 0 ? admit(key, batch, row) : group;
                remember(small, group);
                previousKey = small;
                previousGroup = group;
            }
            batchRows[count] = row;
            batchGroups[count] = group;
            count += group < 0 ? 0 : 1;
        }
        return count;
    }

    private int findByBytes(Batch batch, ValueBatch encoded) {
        int[] rows = batch.rows();
        int count = 0;
        for (int i = 0; i < batch.count(); i++) {
            int row = rows[i];
            int start = ValueBatch.start(encoded.values[row]);
            int length = ValueBatch.length(encoded.values[row]);
            int group = table.find(encoded.bytes, start, length);
            if (group < 0) {
                group = admit(scratch.clear().put(encoded.bytes, start, length), batch, row);
            }
            batchRows[count] = row;
            batchGroups[count] = group;
            count += group < 0 ? 0 : 1;
        }
        return count;
    }

    /** Starts a group for a row of a batch, or else sets the row aside and returns -1. */
    private int admit(ByteBuilder key, Batch batch, int row) {
        batch.load(row);
        if (hasRoom(key)) {
            return start(key);
        }
        sorter.add(key, inputs.save());
        return -1;
    }

    private boolean hasRoom(ByteBuilder key) {
        full = full || !memory.covers(held + table.bytes() + key.length());
        return !full;
    }

    private int start(ByteBuilder key) {
        int group = table.add(key);
        grouping.start(group);
        held += grouping.bytes(group);
        return group;
    }

    private int bySmallKey(long small) {
        return small >= 0 && small < bySmallKey.length ? bySmallKey[(int) small] - 1 : -1;
    }

    private void remember(long small, int group) {
        // The array grows with the number of groups, so that a few large keys do not cost a large one.
        if (small >= bySmallKey.length
                && small < Math.min(SMALL_KEYS, (long) SMALL_KEYS_PER_GROUP * table.size())
                && !full) {
            int length = 2 * (int) small + 1;
            long more = (long) Integer.BYTES * (length - bySmallKey.length);
            // It is only a shortcut, so it never takes the last of the room from the groups.
            if (memory.covers(held + table.bytes() + 8 * more)) {
                held += more;
                bySmallKey = Arrays.copyOf(bySmallKey, length);
            }
        }
        if (small >= 0 && small < bySmallKey.length) {
            bySmallKey[(int) small] = group + 1;
        }
    }

    @Override
    public boolean next() {
        if (!waiting) {
            return false;
        }
        run.tick();
        Entries entries = requireNonNull(sorted);
        int record = entries.keyEnd();
        if (isInTable(entries)) {
            grouping.emit((int) Varint.read(entries.bytes(), record + 2));
            waiting = entries.next();
            return true;
        }
        scratch.clear().put(entries.bytes(), entries.keyStart(), record - entries.keyStart());
        int group = grouping.grows() ? table.find(scratch) : -1;
        do {
            if (!isInTable(entries)) {
                inputs.restore(entries.bytes(), entries.keyEnd(), entries.end());
                if (group < 0) {
                    group = table.size();
                    grouping.start(group);
                }
                grouping.add(group);
            }
            waiting = entries.next();
        } while (waiting
                && Arrays.equals(
                        entries.bytes(), entries.keyStart(), entries.keyEnd(), scratch.array(), 0, scratch.length()));
        grouping.emit(group);
        // Or all the groups that grew here would be held at their full size.
        grouping.drop(group);
        return true;
    }

    private static boolean isInTable(Entries entry) {
        return entry.bytes()[entry.keyEnd()] == (byte) IN_TABLE && entry.bytes()[entry.keyEnd() + 1] == 0;
    }
}
