package org.sqlrite.engine.exec.operator;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.Limits;
import org.sqlrite.engine.exec.batch.Batch;
import org.sqlrite.engine.exec.expr.CallSite;
import org.sqlrite.engine.exec.expr.CompiledProgram;
import org.sqlrite.engine.exec.expr.Eval;
import org.sqlrite.engine.exec.expr.KeyEncoder;
import org.sqlrite.engine.exec.spill.KeyOrder;
import org.sqlrite.engine.exec.spill.KeySet;
import org.sqlrite.engine.function.AggregateFunction.Accumulator;
import org.sqlrite.engine.function.builtin.Aggregates;
import org.sqlrite.engine.plan.tree.AggregateCall;
import org.sqlrite.engine.plan.tree.SortKey;
import org.sqlrite.engine.value.ByteBuilder;
import org.sqlrite.engine.value.KeyField;
import org.sqlrite.engine.value.Keys;
import org.sqlrite.engine.value.Value;
import org.sqlrite.engine.value.ValueBatch;

/** Feeds one aggregate call from the current rows, applying its FILTER, DISTINCT and ORDER BY. */
final class AggregateFeed {
    private final AggregateCall call;
    private final CallSite site;
    private final Eval[] operands;
    private final Value[] arguments;
    /** The arguments in the current batch, and registers for one row of them. */
    private final ValueBatch[] columns;

    private final Value[] registers;
    private final @Nullable Eval filter;
    private final Eval[] orderKeys;
    private final KeyEncoder orderEncoder;
    /** The (argument, group) pairs met so far, for DISTINCT. */
    private final @Nullable KeySet seen;

    private final KeyEncoder seenEncoder;
    private long groups;

    AggregateFeed(CompiledProgram compiled, AggregateCall call) {
        this.call = call;
        site = new CallSite(compiled.run(), call.collation(), false);
        operands = compiled.compile(call.arguments());
        arguments = Value.array(operands.length);
        columns = new ValueBatch[operands.length];
        registers = Value.array(operands.length);
        compiled.onEnd(() -> Arrays.fill(columns, null));
        filter = call.filter() == null ? null : compiled.compile(call.filter());
        orderKeys = compiled.compile(SortKey.values(call.orderBy()));
        orderEncoder = KeyEncoder.forOrder(KeyEncoder.fields(call.orderBy()));
        seen = call.distinct() ? compiled.newSet() : null;
        seenEncoder = KeyEncoder.forEquality(
                compiled,
                call.function() == Aggregates.COUNT_ROWS
                        ? KeyEncoder.fields(SortKey.ascending(call.arguments()))
                        : List.of(KeyField.ascending(call.collation())));
    }

    /** Forgets the groups started so far. */
    void reset() {
        if (seen != null) {
            seen.clear();
        }
    }

    Accumulator start() {
        Accumulator plain = orderKeys.length == 0 ? call.function().start().apply(site) : new Ordered();
        return seen == null ? plain : new Distinct(plain, seen, groups++);
    }

    /** Adds the current row, and says whether the FILTER let it through. */
    boolean add(Accumulator state) {
        if (filter != null && !filter.test()) {
            return false;
        }
        state.add(Eval.getAll(operands, arguments));
        return true;
    }

    /** Takes its arguments from the batch's values, starting at that one, and returns the index after them. */
    int takeArguments(Batch batch, int first) {
        for (int i = 0; i < columns.length; i++) {
            columns[i] = batch.value(first + i);
        }
        return first + columns.length;
    }

    /** Adds rows of that batch as {@link Accumulator#addAll} does. */
    boolean addAll(Accumulator[] states, int[] groups, int[] rows, int count) {
        return states[groups[0]].addAll(states, groups, columns, rows, count);
    }

    /** Adds one row of that batch. */
    void add(Accumulator state, int row) {
        for (int i = 0; i < columns.length; i++) {
            columns[i].get(row, registers[i]);
        }
        state.add(registers);
    }

    /** Takes back the current row, if the function can. */
    boolean remove(Accumulator state) {
        return (filter != null && !filter.test()) || state.remove(Eval.getAll(operands, arguments));
    }

    private final class Distinct implements Accumulator {
        private final Accumulator inner;
        private final KeySet met;
        private final long group;
        private boolean fresh;

        Distinct(Accumulator inner, KeySet met, long group) {
            this.inner = inner;
            this.met = met;
            this.group = group;
        }

        @Override
        public void add(Value[] values) {
            ByteBuilder key = seenEncoder.encode(values);
            Keys.writeRowid(group, key);
            fresh = met.add(key);
            if (fresh) {
                inner.add(values);
            }
        }

        @Override
        public void result(Value result) {
            inner.result(result);
        }

        @Override
        public int bytes() {
            return inner.bytes();
        }

        @Override
        public boolean choseLastRow() {
            return fresh && inner.choseLastRow();
        }
    }

    /** Holds a group's rows until its result is wanted, and then feeds them in order. */
    private final class Ordered implements Accumulator {
        private static final int BYTES_PER_VALUE = 128;

        private final List<Held> rows = new ArrayList<>();
        private long bytes;

        @Override
        public void add(Value[] values) {
            Value[] copies = Arrays.stream(values).map(Value::copy).toArray(Value[]::new);
            byte[] key = orderEncoder.encode(orderKeys).toArray();
            rows.add(new Held(key, copies));
            bytes += key.length;
            for (Value copy : copies) {
                bytes += BYTES_PER_VALUE + (copy.isNull() || copy.isNumber() ? 0 : copy.length());
            }
        }

        @Override
        public int bytes() {
            return (int) Math.min(bytes, Limits.VALUE_BYTES);
        }

        @Override
        public void result(Value result) {
            KeyOrder order = orderEncoder.order();
            rows.sort((a, b) -> order.compare(a.key, 0, a.key.length, b.key, 0, b.key.length));
            Accumulator inner = call.function().start().apply(site);
            rows.forEach(row -> inner.add(row.arguments));
            inner.result(result);
        }
    }

    private record Held(byte[] key, Value[] arguments) {}
}
