package org.sqlrite.engine.exec.expr;

import java.util.List;
import org.sqlrite.engine.exec.Operator;
import org.sqlrite.engine.exec.spill.KeySet;
import org.sqlrite.engine.exec.spill.RowBuffer;
import org.sqlrite.engine.function.Family;
import org.sqlrite.engine.value.ByteBuilder;
import org.sqlrite.engine.value.Collation;
import org.sqlrite.engine.value.KeyField;
import org.sqlrite.engine.value.Row;
import org.sqlrite.engine.value.Value;

/** The right side of an IN: the rows of a loop, gathered once for a run, or for each test if they are correlated. */
final class MemberSet {
    private final Operator members;
    private final Eval[] member;
    private final Value[] values;
    private final List<Collation> collations;
    private final boolean correlated;
    private final KeyEncoder encoder;
    private final KeySet set;
    /** For row values, where a NULL makes only some comparisons unknown: the members, to compare one by one. */
    private final RowBuffer all;

    private boolean built;
    private boolean empty;
    private boolean hasNull;

    MemberSet(
            CompiledProgram compiled, Operator members, Eval[] member, List<Collation> collations, boolean correlated) {
        this.members = members;
        this.member = member;
        this.values = Value.array(member.length);
        this.collations = collations;
        this.correlated = correlated;
        this.encoder = newEncoder(compiled);
        this.set = compiled.newSet();
        this.all = compiled.newBuffer();
        compiled.onEnd(() -> built = false);
    }

    private KeyEncoder newEncoder(CompiledProgram compiled) {
        return KeyEncoder.forEquality(
                compiled, collations.stream().map(KeyField::ascending).toList());
    }

    /** An encoder for the values that are sought. Under a user's collation it must know the members' spellings. */
    KeyEncoder encoderFor(CompiledProgram compiled) {
        return collations.stream().anyMatch(each -> each.comparator() != null) ? encoder : newEncoder(compiled);
    }

    void build() {
        if (built) {
            return;
        }
        set.clear();
        all.clear();
        empty = true;
        hasNull = false;
        members.open();
        while (members.next()) {
            empty = false;
            if (Family.anyNull(Eval.getAll(member, values))) {
                hasNull = true;
            } else if (!set.add(encoder.encode(values))) {
                continue;
            }
            if (member.length > 1) {
                all.add(values, member.length);
            }
        }
        built = !correlated;
    }

    boolean isBuilt() {
        return built;
    }

    /** Whether several threads may search it at once, now that it is built. */
    boolean isShareable() {
        return set.isInMemory() && all.isInMemory();
    }

    boolean isEmpty() {
        return empty;
    }

    boolean hasNull() {
        return hasNull;
    }

    boolean contains(ByteBuilder key) {
        return set.contains(key);
    }

    /** Whether some member differs from the row value in no pair that is known. {@code stored} is for its own use. */
    boolean mightMatch(Value[] sought, Row stored) {
        for (long i = 0; i < all.size(); i++) {
            all.load(i, stored);
            boolean differs = false;
            for (int column = 0; column < sought.length && !differs; column++) {
                Value a = sought[column];
                Value b = stored.get(column);
                differs = !a.isNull() && !b.isNull() && collations.get(column).compare(a, b) != 0;
            }
            if (!differs) {
                return true;
            }
        }
        return false;
    }
}
