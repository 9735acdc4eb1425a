package org.sqlrite.engine.exec.operator;

import java.util.Arrays;
import java.util.List;
import org.sqlrite.engine.exec.expr.CompiledProgram;
import org.sqlrite.engine.exec.expr.Eval;
import org.sqlrite.engine.exec.expr.KeyEncoder;
import org.sqlrite.engine.plan.tree.SortKey;
import org.sqlrite.engine.value.ByteBuilder;
import org.sqlrite.engine.value.Value;

/** Notices when a key differs from the previous row's. */
final class KeyBoundary {
    private final Eval[] keys;
    private final KeyEncoder encoder;
    private final ByteBuilder previous = new ByteBuilder();

    KeyBoundary(CompiledProgram compiled, List<SortKey> keys) {
        this.keys = compiled.compile(SortKey.values(keys));
        this.encoder = KeyEncoder.forEquality(compiled, KeyEncoder.fields(keys));
    }

    boolean crossed() {
        ByteBuilder key = encoder.encode(keys);
        return crossed(key.array(), 0, key.length());
    }

    /** The same for a row whose key has those values. */
    boolean crossed(Value[] values) {
        ByteBuilder key = encoder.encode(values);
        return crossed(key.array(), 0, key.length());
    }

    /** The same for a row whose key has been encoded. */
    boolean crossed(byte[] key, int start, int length) {
        boolean same = Arrays.equals(previous.array(), 0, previous.length(), key, start, start + length);
        if (!same) {
            previous.clear().put(key, start, length);
        }
        return !same;
    }
}
