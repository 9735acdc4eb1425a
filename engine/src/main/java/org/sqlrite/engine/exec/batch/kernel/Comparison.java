package org.sqlrite.engine.exec.batch.kernel;

import org.sqlrite.engine.exec.expr.CompiledProgram;
import org.sqlrite.engine.sql.ast.Expr;
import org.sqlrite.engine.value.ByteWords;
import org.sqlrite.engine.value.Collation;
import org.sqlrite.engine.value.Value;
import org.sqlrite.engine.value.ValueBatch;

/** The six comparisons that a NULL makes unknown. Its loops keep a row by adding 0 or 1, so that they never guess wrong. */
final class Comparison implements Selector {
    /** The bits of {@link #outcomes}: whether a row passes when the left value is less, equal or greater. */
    static final int LESS = 1;

    static final int EQUAL = 2;
    static final int GREATER = 4;

    private final int outcomes;
    private final Collation collation;
    private final Kernel left;
    private final Kernel right;
    private final PresentRows present;
    private final NumberRange range;
    private final Value first = new Value();
    private final Value second = new Value();

    Comparison(CompiledProgram program, int outcomes, Collation collation, Kernel left, Kernel right, int capacity) {
        boolean swaps = left instanceof Invariant;
        this.outcomes = swaps ? (outcomes & EQUAL) | (outcomes & LESS) << 2 | (outcomes & GREATER) >> 2 : outcomes;
        this.collation = collation;
        this.left = swaps ? right : left;
        this.right = swaps ? left : right;
        present = new PresentRows(capacity);
        range = new NumberRange(this.outcomes);
        program.onEnd(range::forget);
    }

    /** The outcomes that make the operator true; 0 for any other operator than the six. */
    static int outcomesOf(Expr.BinaryOp operator) {
        return switch (operator) {
            case LESS -> LESS;
            case LESS_OR_EQUAL -> LESS | EQUAL;
            case EQUAL -> EQUAL;
            case NOT_EQUAL -> LESS | GREATER;
            case GREATER_OR_EQUAL -> GREATER | EQUAL;
            case GREATER -> GREATER;
            default -> 0;
        };
    }

    static int negate(int outcomes) {
        return ~outcomes & (LESS | EQUAL | GREATER);
    }

    @Override
    public int select(int[] rows, int count, int[] out) {
        ValueBatch a = left.evaluate(rows, count);
        if (right instanceof Invariant bound && range.fit(a, bound.value())) {
            present.find(a, a, rows, count);
            return range.select(a.values, present.rows, present.count, out);
        }
        ValueBatch b = right.evaluate(rows, count);
        present.find(a, b, rows, count);
        if (a.kind == Value.TEXT && b.kind == Value.TEXT && collation == Collation.BINARY) {
            return right instanceof Invariant
                    ? selectTextsByOne(a, b, present.rows, present.count, out)
                    : selectTexts(a, b, present.rows, present.count, out);
        } else if (a.isScaled() && b.isScaled() && a.scale == b.scale) {
            return selectLongs(a.values, b.values, present.rows, present.count, out);
        }
        return selectValues(a, b, present.rows, present.count, out);
    }

    private int passes(int order) {
        return outcomes >> (1 + (order >> 31) + (-order >>> 31)) & 1;
    }

    /** Most texts are settled by their heads alone, as a date is by its month. */
    private int selectTextsByOne(ValueBatch a, ValueBatch b, int[] rows, int count, int[] out) {
        long[] xs = a.values;
        byte[] bytes = a.bytes;
        int boundStart = ValueBatch.start(b.values[0]);
        int boundLength = ValueBatch.length(b.values[0]);
        long bound = ByteWords.head(b.bytes, boundStart, boundLength);
        // No head has that length, so a short bound never needs a second look.
        long unsettled = boundLength < Long.BYTES ? -1 : bound;
        int kept = 0;
        for (int i = 0; i < count; i++) {
            int row = rows[i];
            int start = ValueBatch.start(xs[row]);
            int length = ValueBatch.length(xs[row]);
            long head = ByteWords.head(bytes, start, length);
            out[kept] = row;
            kept += head == unsettled
                    ? passes(ByteWords.compare(bytes, start, length, b.bytes, boundStart, boundLength))
                    : passes(head, bound);
        }
        return kept;
    }

    private int passes(long unsigned, long other) {
        return outcomes >> (1 - NumberRange.isBelow(unsigned, other) + NumberRange.isBelow(other, unsigned)) & 1;
    }

    private int selectTexts(ValueBatch a, ValueBatch b, int[] rows, int count, int[] out) {
        long[] xs = a.values;
        long[] ys = b.values;
        byte[] xBytes = a.bytes;
        byte[] yBytes = b.bytes;
        int kept = 0;
        for (int i = 0; i < count; i++) {
            int row = rows[i];
            long x = xs[row];
            long y = ys[row];
            out[kept] = row;
            kept += passes(ByteWords.compare(
                    xBytes,
                    ValueBatch.start(x),
                    ValueBatch.length(x),
                    yBytes,
                    ValueBatch.start(y),
                    ValueBatch.length(y)));
        }
        return kept;
    }

    private int selectLongs(long[] xs, long[] ys, int[] rows, int count, int[] out) {
        int kept = 0;
        for (int i = 0; i < count; i++) {
            int row = rows[i];
            out[kept] = row;
            kept += passes(xs[row] ^ Long.MIN_VALUE, ys[row] ^ Long.MIN_VALUE);
        }
        return kept;
    }

    private int selectValues(ValueBatch a, ValueBatch b, int[] rows, int count, int[] out) {
        int kept = 0;
        for (int i = 0; i < count; i++) {
            int row = rows[i];
            out[kept] = row;
            kept += passes(collation.compare(a.get(row, first), b.get(row, second)));
        }
        return kept;
    }
}
