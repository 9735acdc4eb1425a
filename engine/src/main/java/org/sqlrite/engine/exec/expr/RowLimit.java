package org.sqlrite.engine.exec.expr;

import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.plan.tree.Plan;
import org.sqlrite.engine.value.Conversions;
import org.sqlrite.engine.value.DataType;
import org.sqlrite.engine.value.Value;

/** How many rows a LIMIT and its OFFSET take together. */
public final class RowLimit extends Eval {
    private final Eval limit;
    private final @Nullable Eval offset;

    public RowLimit(CompiledProgram compiled, Plan.Top top) {
        limit = compiled.compile(top.limit());
        offset = top.offset() == null ? null : compiled.compile(top.offset());
    }

    /** The value of a LIMIT or an OFFSET, or {@code otherwise} if it is absent or negative. */
    public static long count(@Nullable Eval count, long otherwise) {
        if (count == null) {
            return otherwise;
        }
        Value given = count.get();
        Value whole = Conversions.store(given, DataType.INTEGER, ZoneOffset.UTC, count.out);
        if (whole == null || whole.isNull()) {
            throw new EngineException(ErrorKind.TYPE_MISMATCH, "LIMIT and OFFSET need an integer, not " + given);
        }
        return whole.integer() < 0 ? otherwise : whole.integer();
    }

    public long rows() {
        long rows = count(limit, Long.MAX_VALUE) + count(offset, 0);
        return rows < 0 ? Long.MAX_VALUE : rows;
    }

    @Override
    public Value compute() {
        return out.setLong(rows());
    }
}
