package org.sqlrite.engine.exec.batch.kernel;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.exec.expr.KeyEncoder;
import org.sqlrite.engine.plan.tree.SortKey;
import org.sqlrite.engine.value.BatchOverflow;
import org.sqlrite.engine.value.ByteBuilder;
import org.sqlrite.engine.value.KeyField;
import org.sqlrite.engine.value.Keys;
import org.sqlrite.engine.value.Value;
import org.sqlrite.engine.value.ValueBatch;

/** Encodes several values as one key for each row, as {@link Keys} does. */
public final class KeyKernel implements Kernel {
    private final Kernel[] kernels;
    private final KeyField[] fields;
    private final ValueBatch[] parts;
    private final ValueBatch out;
    private final ByteBuilder bytes = new ByteBuilder();
    private final Value value = new Value();

    KeyKernel(Kernel[] kernels, List<SortKey> keys, int capacity) {
        this.kernels = kernels;
        fields = KeyEncoder.fields(keys).toArray(KeyField[]::new);
        parts = new ValueBatch[kernels.length];
        out = new ValueBatch(capacity);
    }

    @Override
    public ValueBatch evaluate(int[] rows, int count) {
        Kernel.evaluateAll(kernels, rows, count, parts);
        return encodeParts(rows, count);
    }

    /** Computes the values. If each key is a single integer it returns those, which may need no encoding. */
    public @Nullable ValueBatch computeParts(int[] rows, int count) {
        Kernel.evaluateAll(kernels, rows, count, parts);
        return parts.length == 1 && parts[0].isInteger() && !fields[0].descending() ? parts[0] : null;
    }

    public ValueBatch encodeParts(int[] rows, int count) {
        bytes.clear();
        for (int i = 0; i < count; i++) {
            int row = rows[i];
            int start = bytes.length();
            for (int part = 0; part < parts.length; part++) {
                Keys.write(parts[part].get(row, value), fields[part], bytes);
            }
            BatchOverflow.check(bytes.length());
            out.values[row] = ValueBatch.range(start, bytes.length() - start);
        }
        out.describe(Value.BLOB, 0).bytes = bytes.reserve(Long.BYTES);
        return out;
    }
}
