package org.sqlrite.engine.exec.expr;

import java.util.List;
import org.sqlrite.engine.exec.Operator;
import org.sqlrite.engine.exec.spill.KeySet;
import org.sqlrite.engine.exec.spill.RowBuffer;
import org.sqlrite.engine.value.Collation;
import org.sqlrite.engine.value.KeyField;
import org.sqlrite.engine.value.Row;
import org.sqlrite.engine.value.Value;

/** IN over the rows of a loop, which are gathered into a set: once for a run, or each time if they are correlated. */
final class Membership extends Eval {
    private final Eval[] sought;
    private final Value[] soughtValues;
    private final Operator members;
    private final Eval[] member;
    private final Value[] memberValues;
    private final List<Collation> collations;
    private final boolean correlated;
    private final KeyEncoder encoder;
    private final KeySet set;
    /** For row values, where a NULL makes only some comparisons unknown: the members, to compare one by one. */
    private final RowBuffer all;

    private final Row stored;
    private boolean built;
    private boolean empty;
    private boolean hasNull;

    Membership(
            CompiledProgram compiled,
            Eval[] sought,
            Operator members,
            Eval[] member,
            List<Collation> collations,
            boolean correlated) {
        this.sought = sought;
        this.soughtValues = Value.array(sought.length);
        this.members = members;
        this.member = member;
        this.memberValues = Value.array(member.length);
        this.collations = collations;
        this.correlated = correlated;
        this.encoder = KeyEncoder.forEquality(
                compiled, collations.stream().map(KeyField::ascending).toList());
        this.set = compiled.newSet();
        this.all = compiled.newBuffer();
        this.stored = new Row(member.length);
        compiled.onEnd(() -> built = false);
    }

    @Override
    public Value compute() {
        if (!built) {
            build();
        }
        if (empty) {
            return truth(false);
        }
        boolean soughtHasNull = anyNull(getAll(sought, soughtValues));
        if (!soughtHasNull && set.contains(encoder.encode(soughtValues))) {
            return truth(true);
        }
        return (soughtHasNull || hasNull) && (sought.length == 1 || mightMatch()) ? out.setNull() : truth(false);
    }

    private void build() {
        set.clear();
        all.clear();
        empty = true;
        hasNull = false;
        members.open();
        while (members.next()) {
            empty = false;
            if (anyNull(getAll(member, memberValues))) {
                hasNull = true;
            } else if (!set.add(encoder.encode(memberValues))) {
                continue;
            }
            if (member.length > 1) {
                all.add(memberValues, member.length);
            }
        }
        built = !correlated;
    }

    private boolean mightMatch() {
        for (long i = 0; i < all.size(); i++) {
            all.load(i, stored);
            boolean differs = false;
            for (int column = 0; column < sought.length && !differs; column++) {
                Value a = soughtValues[column];
                Value b = stored.get(column);
                differs = !a.isNull() && !b.isNull() && collations.get(column).compare(a, b) != 0;
            }
            if (!differs) {
                return true;
            }
        }
        return false;
    }

    private static boolean anyNull(Value[] values) {
        for (Value value : values) {
            if (value.isNull()) {
                return true;
            }
        }
        return false;
    }
}
