package org.sqlrite.engine.exec.operator;

import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.exec.Operator;
import org.sqlrite.engine.exec.expr.Eval;
import org.sqlrite.engine.exec.expr.RowLimit;

/** LIMIT and OFFSET. */
final class Limit extends Operator {
    private final Operator input;
    private final @Nullable Eval limit;
    private final @Nullable Eval offset;
    private long left;
    private long skip;

    Limit(Operator input, @Nullable Eval limit, @Nullable Eval offset) {
        this.input = input;
        this.limit = limit;
        this.offset = offset;
    }

    @Override
    public void open() {
        left = RowLimit.count(limit, Long.MAX_VALUE);
        skip = RowLimit.count(offset, 0);
        if (left > 0) {
            input.open();
        }
    }

    @Override
    public boolean next() {
        if (left-- <= 0) {
            return false;
        }
        for (; skip > 0; skip--) {
            if (!input.next()) {
                return false;
            }
        }
        return input.next();
    }
}
