package org.sqlrite.engine.exec.batch;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.exec.batch.kernel.KernelCompiler;
import org.sqlrite.engine.exec.expr.CompiledProgram;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.plan.tree.SortKey;
import org.sqlrite.engine.plan.tree.Source;
import org.sqlrite.engine.value.Row;
import org.sqlrite.engine.value.Value;
import org.sqlrite.engine.value.ValueBatch;

/**
 * The columns of a pipeline's batches, and how a row of those becomes the current rows of its sources. They are the
 * {@link #values}, then a record and its page for each of the {@link #records}, then the {@link #key} if there is one.
 */
final class Outputs {
    /** The first are the columns that go in registers. */
    final List<Scalar> values = new ArrayList<>();
    /** The sources of which any column may be read later, so that their records are handed over undecoded. */
    final List<Source> records = new ArrayList<>();

    final List<SortKey> key;

    private final int[] demanded;
    private final Value[] registers;
    private final Row[] direct;
    private final Row[] loaded;
    private final Row[] padded;

    Outputs(CompiledProgram compiled, List<Step> steps, @Nullable Demand demand) {
        Set<Op.Read> reads = new LinkedHashSet<>();
        List<Source> unmatched = new ArrayList<>();
        for (Step step : steps) {
            Source whole = step.wholeSource();
            if (step.onlyTests()) {
                unmatched.addAll(step.padded());
            } else if (demand != null) {
                demand.reads().stream()
                        .filter(read -> step.supplies(read.source()))
                        .forEach(reads::add);
            } else {
                reads.addAll(step.looseColumns());
                records.addAll(whole == null ? List.of() : List.of(whole));
            }
        }
        reads.forEach(read -> values.add(KernelCompiler.scalarOf(read)));
        registers = reads.stream()
                .map(read -> compiled.row(read.source()).register(read.column()))
                .toArray(Value[]::new);
        direct = reads.stream()
                .map(Op.Read::source)
                .distinct()
                .map(compiled::row)
                .toArray(Row[]::new);
        loaded = records.stream().map(compiled::row).toArray(Row[]::new);
        padded = unmatched.stream().map(compiled::row).toArray(Row[]::new);
        demanded = demand == null
                ? new int[0]
                : demand.values().stream().mapToInt(this::place).toArray();
        key = demand == null ? List.of() : demand.key();
    }

    private int place(Scalar value) {
        if (!values.contains(value)) {
            values.add(value);
        }
        return values.indexOf(value);
    }

    int width() {
        return values.size() + 2 * records.size() + (key.isEmpty() ? 0 : 1);
    }

    /** The column that has that value of the demand. */
    int columnOf(int value) {
        return demanded[value];
    }

    void load(ValueBatch[] columns, int row) {
        for (Row each : direct) {
            each.direct();
        }
        for (int i = 0; i < loaded.length; i++) {
            ValueBatch record = columns[values.size() + 2 * i];
            int start = ValueBatch.start(record.values[row]);
            int page = (int) columns[values.size() + 2 * i + 1].values[row];
            loaded[i].load(record.bytes, start, start + ValueBatch.length(record.values[row]), page);
        }
        for (int i = 0; i < registers.length; i++) {
            columns[i].get(row, registers[i]);
        }
        for (Row each : padded) {
            each.setNull();
        }
    }
}
