package org.sqlrite.engine.exec.operator;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.exec.Operator;
import org.sqlrite.engine.exec.expr.CompiledProgram;
import org.sqlrite.engine.exec.expr.Eval;
import org.sqlrite.engine.exec.expr.KeyEncoder;
import org.sqlrite.engine.exec.spill.KeySet;
import org.sqlrite.engine.plan.tree.SortKey;
import org.sqlrite.engine.value.ByteBuilder;

/** DISTINCT, INTERSECT and EXCEPT: passes on the rows that a set of keys admits. */
final class SetFilter extends Operator {
    private final Operator input;
    /** The rows that fill the set beforehand. Without them, the input fills it as it goes, which is DISTINCT. */
    private final @Nullable Operator other;

    private final boolean keepMembers;
    private final Eval[] keys;
    private final KeyEncoder encoder;
    private final KeySet set;

    SetFilter(
            CompiledProgram compiled,
            Operator input,
            @Nullable Operator other,
            List<SortKey> keys,
            boolean keepMembers) {
        this.input = input;
        this.other = other;
        this.keepMembers = keepMembers;
        this.keys = compiled.compile(SortKey.values(keys));
        this.encoder = KeyEncoder.forEquality(compiled, KeyEncoder.fields(keys));
        this.set = compiled.newSet();
    }

    @Override
    public void open() {
        set.clear();
        if (other != null) {
            other.open();
            while (other.next()) {
                set.add(encoder.encode(keys));
            }
        }
        input.open();
    }

    @Override
    public boolean next() {
        while (input.next()) {
            ByteBuilder key = encoder.encode(keys);
            if (other == null ? set.add(key) : set.contains(key) == keepMembers) {
                return true;
            }
        }
        return false;
    }
}
