package org.sqlrite.engine.exec.operator;

import java.util.List;
import org.sqlrite.engine.exec.expr.CompiledProgram;
import org.sqlrite.engine.exec.expr.Eval;
import org.sqlrite.engine.exec.expr.KeyEncoder;
import org.sqlrite.engine.plan.tree.SortKey;
import org.sqlrite.engine.value.ByteBuilder;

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
        boolean same = key.sameAs(previous);
        if (!same) {
            previous.clear().put(key.array(), 0, key.length());
        }
        return !same;
    }
}
