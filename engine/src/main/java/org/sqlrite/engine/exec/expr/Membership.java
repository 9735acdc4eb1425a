package org.sqlrite.engine.exec.expr;

import org.sqlrite.engine.function.Family;
import org.sqlrite.engine.value.Row;
import org.sqlrite.engine.value.Value;

/** IN over a set. */
final class Membership extends Eval {
    private final Eval[] sought;
    private final Value[] values;
    private final MemberSet members;
    private final KeyEncoder encoder;
    private final Row stored;

    Membership(CompiledProgram compiled, Eval[] sought, MemberSet members) {
        this.sought = sought;
        this.values = Value.array(sought.length);
        this.members = members;
        this.encoder = members.encoderFor(compiled);
        this.stored = new Row(sought.length);
    }

    @Override
    public Value compute() {
        members.build();
        if (members.isEmpty()) {
            return truth(false);
        }
        boolean soughtHasNull = Family.anyNull(getAll(sought, values));
        if (!soughtHasNull && members.contains(encoder.encode(values))) {
            return truth(true);
        }
        return (soughtHasNull || members.hasNull()) && (sought.length == 1 || members.mightMatch(values, stored))
                ? out.setNull()
                : truth(false);
    }
}
