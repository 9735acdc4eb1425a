package org.sqlrite.engine.exec.batch;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.plan.tree.SortKey;

/**
 * What an operator wants of the pipeline below it.
 *
 * @param reads all the columns that it reads from the current rows
 * @param values what each {@link Batch} is to have computed
 * @param key what each is to have encoded as one key; empty for none
 */
public record Demand(Set<Op.Read> reads, List<Scalar> values, List<SortKey> key) {
    /** For an operator that takes rows one by one, and reads those columns and what the keys need. */
    public static Demand ofRows(List<Op.Read> columns, List<SortKey> keys) {
        Set<Op.Read> reads = new LinkedHashSet<>(columns);
        keys.forEach(each -> each.value().collectReads(reads));
        return new Demand(reads, List.of(), List.of());
    }

    /** Whether a value may be asked for. */
    public static boolean canCompute(Scalar value) {
        return !value.contains(Op.Nested.class::isInstance) && new Purity().allows(value);
    }

    /** Whether a part of a key may be asked for. */
    public static boolean canEncode(SortKey part) {
        return Purity.isBuiltIn(part.field().collation()) && canCompute(part.value());
    }
}
