package org.sqlrite.engine.exec.operator;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.exec.Operator;
import org.sqlrite.engine.exec.batch.Demand;
import org.sqlrite.engine.exec.batch.DemandTaker;
import org.sqlrite.engine.exec.batch.JoinTable;
import org.sqlrite.engine.exec.expr.CompiledProgram;
import org.sqlrite.engine.exec.expr.Eval;
import org.sqlrite.engine.exec.expr.KeyEncoder;
import org.sqlrite.engine.exec.spill.KeyedRows;
import org.sqlrite.engine.plan.tree.Plan;
import org.sqlrite.engine.plan.tree.SortKey;
import org.sqlrite.engine.value.ByteBuilder;
import org.sqlrite.engine.value.Value;

/** The inner side of a hash join, or a subquery's rows kept to be read many times. */
final class HashLookup extends Operator implements JoinTable {
    private final Operator input;
    private final Eval[] keys;
    private final Eval[] probes;
    private final Value[] values;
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
        values = Value.array(probes.length);
        encoder = KeyEncoder.forEquality(compiled, KeyEncoder.fields(plan.keys()));
        carrier = new Carrier(compiled, plan.carried());
        outer = new Carrier(compiled, plan.outerReads());
        table = new KeyedRows(compiled.scratch(), compiled.run()::checkCancelled);
        compiled.onEnd(() -> {
            table.clear();
            builtFor = null;
        });
        if (input instanceof DemandTaker below) {
            below.expect(() -> Demand.ofRows(plan.carried(), plan.keys()));
        }
    }

    /** A row with a NULL that no probe can match is left out, so a probe with such a NULL finds nothing. */
    @Override
    public KeyedRows built() {
        ByteBuilder now = outer.save();
        if (builtFor == null || !Arrays.equals(builtFor, 0, builtFor.length, now.array(), 0, now.length())) {
            byte[] building = now.toArray();
            builtFor = null;
            table.clear();
            input.open();
            while (input.next()) {
                if (canMatch(Eval.getAll(keys, values))) {
                    table.add(encoder.encode(values), carrier.save());
                }
            }
            table.seal();
            builtFor = building;
        }
        return table;
    }

    private boolean canMatch(Value[] key) {
        for (int i = 0; i < key.length; i++) {
            if (key[i].isNull() && !matches.get(i).nullMatches()) {
                return false;
            }
        }
        return true;
    }

    @Override
    public void open() {
        KeyedRows rows = built();
        sought = canMatch(Eval.getAll(probes, values)) ? encoder.encode(values) : null;
        if (sought != null) {
            rows.seek(sought);
        }
    }

    @Override
    public boolean next() {
        if (sought == null || !table.next(sought)) {
            return false;
        }
        table.load(carrier.inbox());
        carrier.unpack();
        return true;
    }
}
