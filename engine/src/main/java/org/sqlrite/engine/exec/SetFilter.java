package org.sqlrite.engine.exec;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.exec.spill.KeySet;
import org.sqlrite.engine.plan.SortKey;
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

    SetFilter(Execution execution, Operator input, @Nullable Operator other, List<SortKey> keys, boolean keepMembers) {
        this.input = input;
        this.other = other;
        this.keepMembers = keepMembers;
        this.keys = execution.compile(SortKey.values(keys));
        this.encoder = KeyEncoder.forEquality(execution, KeyEncoder.fields(keys));
        this.set = execution.newSet();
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
