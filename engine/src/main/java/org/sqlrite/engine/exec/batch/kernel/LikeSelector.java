package org.sqlrite.engine.exec.batch.kernel;

import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.exec.expr.CallSite;
import org.sqlrite.engine.exec.expr.CompiledProgram;
import org.sqlrite.engine.function.ScalarFunction;
import org.sqlrite.engine.function.builtin.FixedLike;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.value.Value;
import org.sqlrite.engine.value.ValueBatch;

/** LIKE or NOT LIKE, where the pattern is the same for every row. Anything but text is left to the row evaluator. */
final class LikeSelector implements Selector {
    private final ScalarFunction function;
    private final CallSite site;
    private final Invariant pattern;
    private final Kernel subject;
    private final boolean wanted;
    private final Selector byRows;
    private @Nullable FixedLike like;

    LikeSelector(
            CompiledProgram program, Op.Call call, Invariant pattern, Kernel subject, boolean wanted, Selector byRows) {
        this.function = call.function();
        this.site = new CallSite(program.run(), call.collation(), false);
        this.pattern = pattern;
        this.subject = subject;
        this.wanted = wanted;
        this.byRows = byRows;
        program.onEnd(() -> like = null);
    }

    @Override
    public int select(int[] rows, int count, int[] out) {
        ValueBatch texts = Kernel.run(subject, rows, count);
        if (texts.kind != Value.TEXT || pattern.value().kind() != Value.TEXT) {
            return Selector.run(byRows, rows, count, out);
        }
        FixedLike test = like != null ? like : new FixedLike(function, pattern.value(), site);
        like = test;
        int kept = 0;
        for (int i = 0; i < count; i++) {
            int row = rows[i];
            long range = texts.values[row];
            out[kept] = row;
            kept += !texts.isNull(row)
                            && test.matches(texts.bytes, ValueBatch.start(range), ValueBatch.length(range)) == wanted
                    ? 1
                    : 0;
            site.run().tick();
        }
        return kept;
    }
}
