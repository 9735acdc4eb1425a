package org.sqlrite.engine.exec.operator;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.exec.Operator;
import org.sqlrite.engine.exec.StatementRun;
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

    private static final Grouping.Group[] NO_GROUPS = {};

    private final StatementRun run;
    private final Reservation memory;
    private final Operator input;
    private final Grouping grouping;
    private final Eval[] keys;
    private final Value[] keyValues;
    private final KeyEncoder encoder;
    private final KeyTable table = new KeyTable();
    private final Carrier inputs;
    private final Sorter sorter;
    private final ByteBuilder scratch = new ByteBuilder();
    private ArrayList<Grouping.Group> groups = new ArrayList<>();
    /** The groups whose key is a small integer, as ids and codes tend to be, found with no hashing. */
    private Grouping.@Nullable Group[] bySmallKey = NO_GROUPS;

    /** The bytes of the groups and of {@link #bySmallKey}. */
    private long held;

    /** Once set it stays set, so that the rows of a group are added in the order they came. */
    private boolean full;

    private @Nullable Entries sorted;
    /** Whether the sort is on an entry that has not been used. */
    private boolean waiting;

    HashAggregate(CompiledProgram compiled, Plan.Aggregate plan, Operator input) {
        this.run = compiled.run();
        this.memory = compiled.scratch().reserve();
        this.input = input;
        grouping = new Grouping(compiled, plan);
        keys = compiled.compile(SortKey.values(plan.keys()));
        keyValues = Value.array(keys.length);
        encoder = KeyEncoder.forEquality(compiled, KeyEncoder.fields(plan.keys()));
        inputs = new Carrier(compiled, plan.inputs());
        sorter = compiled.newSorter(encoder.order());
        compiled.onEnd(this::forget);
    }

    /** Evaluates the key, and returns it if it is one integer; otherwise returns a negative number. */
    private long smallKey() {
        Eval.getAll(keys, keyValues);
        return keyValues.length == 1 && keyValues[0].isInteger() ? keyValues[0].integer() : -1;
    }

    private void remember(long small, Grouping.Group group) {
        // The array grows with the number of groups, so that a few large keys do not cost a large one.
        if (small >= bySmallKey.length && small < Math.min(SMALL_KEYS, (long) SMALL_KEYS_PER_GROUP * groups.size())) {
            int length = 2 * (int) small + 1;
            long more = (long) Integer.BYTES * (length - bySmallKey.length);
            // It is only a shortcut, so it never takes the last of the room from the groups.
            if (memory.covers(held + table.bytes() + 8 * more)) {
                held += more;
                bySmallKey = Arrays.copyOf(bySmallKey, length);
            }
        }
        if (small >= 0 && small < bySmallKey.length) {
            bySmallKey[(int) small] = group;
        }
    }

    private void forget() {
        bySmallKey = NO_GROUPS;
        table.clear();
        held = 0;
        full = false;
        memory.release();
        groups = new ArrayList<>();
        sorted = null;
    }

    @Override
    public void open() {
        forget();
        sorter.clear();
        grouping.reset();
        input.open();
        while (input.next()) {
            long small = smallKey();
            Grouping.Group known = small >= 0 && small < bySmallKey.length ? bySmallKey[(int) small] : null;
            if (known != null && !grouping.grows()) {
                grouping.add(known);
            } else {
                addByKey(small);
            }
        }
        bySmallKey = NO_GROUPS;
        for (int number = 0; number < table.size(); number++) {
            scratch.clear().put(IN_TABLE).put(0).putVarint(number);
            int start = table.offset(number);
            sorter.add(table.keys(), start, table.offset(number + 1) - start, scratch.array(), scratch.length());
        }
        sorted = sorter.finish();
        waiting = sorted.next();
    }

    private void addByKey(long small) {
        ByteBuilder key = encoder.encode(keyValues);
        int number = table.find(key);
        if (number >= 0 && !grouping.grows()) {
            grouping.add(groups.get(number));
            remember(small, groups.get(number));
            return;
        }
        full = full || !memory.covers(held + table.bytes() + key.length());
        if (full) {
            sorter.add(key, inputs.save());
            return;
        }
        if (number < 0) {
            number = table.add(key);
            groups.add(grouping.start());
        } else {
            held -= groups.get(number).bytes();
        }
        grouping.add(groups.get(number));
        held += groups.get(number).bytes();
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
            grouping.emit(groups.get((int) Varint.read(entries.bytes(), record + 2)));
            waiting = entries.next();
            return true;
        }
        scratch.clear().put(entries.bytes(), entries.keyStart(), record - entries.keyStart());
        int begun = grouping.grows() ? table.find(scratch) : -1;
        // The table lets go of such a group, or all of them would be held at their full size.
        Grouping.Group group = begun < 0 ? null : groups.set(begun, Grouping.Group.GONE);
        do {
            if (!isInTable(entries)) {
                inputs.restore(entries.bytes(), entries.keyEnd(), entries.end());
                group = group != null ? group : grouping.start();
                grouping.add(group);
            }
            waiting = entries.next();
        } while (waiting
                && Arrays.equals(
                        entries.bytes(), entries.keyStart(), entries.keyEnd(), scratch.array(), 0, scratch.length()));
        grouping.emit(requireNonNull(group));
        return true;
    }

    private static boolean isInTable(Entries entry) {
        return entry.bytes()[entry.keyEnd()] == (byte) IN_TABLE && entry.bytes()[entry.keyEnd() + 1] == 0;
    }
}
