package org.sqlrite.engine.exec.operator;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.exec.Operator;
import org.sqlrite.engine.exec.expr.CompiledProgram;
import org.sqlrite.engine.exec.expr.Eval;
import org.sqlrite.engine.exec.expr.KeyEncoder;
import org.sqlrite.engine.exec.spill.KeyedRows;
import org.sqlrite.engine.plan.tree.Plan;
import org.sqlrite.engine.plan.tree.SortKey;
import org.sqlrite.engine.value.ByteBuilder;
import org.sqlrite.engine.value.Value;

/** The inner side of a hash join, or a subquery's rows kept to be read many times. */
final class HashLookup extends Operator {
    private final Operator input;
    private final Eval[] keys;
    private final Eval[] probes;
    private final Value[] probed;
    private final List<Plan.Match> matches;
    private final KeyEncoder encoder;
    private final Carrier carrier;
    private final Carrier outer;
    private final KeyedRows table;
    /** The outer values that the table was built for; null when it has not been built. */
    private byte @Nullable [] builtFor;

    private @Nullable ByteBuilder sought;

    HashLookup(CompiledProgram compiled, Plan.HashLookup plan, Operator input) {
        this.input = input;
        keys = compiled.compile(SortKey.values(plan.keys()));
        matches = plan.probes();
        probes = compiled.compile(matches.stream().map(Plan.Match::value).toList());
        probed = Value.array(probes.length);
        encoder = KeyEncoder.forEquality(compiled, KeyEncoder.fields(plan.keys()));
        carrier = new Carrier(compiled, plan.carried());
        outer = new Carrier(compiled, plan.outerReads());
        table = new KeyedRows(compiled.scratch());
        compiled.onEnd(() -> {
            table.clear();
            builtFor = null;
        });
    }

    @Override
    public void open() {
        ByteBuilder now = outer.save();
        if (builtFor == null || !Arrays.equals(builtFor, 0, builtFor.length, now.array(), 0, now.length())) {
            builtFor = now.toArray();
            table.clear();
            input.open();
            while (input.next()) {
                table.add(encoder.encode(keys), carrier.save());
            }
        }
        sought = null;
        Eval.getAll(probes, probed);
        for (int i = 0; i < probed.length; i++) {
            if (probed[i].isNull() && !matches.get(i).nullMatches()) {
                return;
            }
        }
        sought = encoder.encode(probed);
        table.seek(sought);
    }

    @Override
    public boolean next() {
        if (sought == null || !table.next(sought, carrier.inbox())) {
            return false;
        }
        carrier.unpack();
        return true;
    }
}
