package org.sqlrite.engine.exec.batch.kernel;

import org.sqlrite.engine.value.Collation;
import org.sqlrite.engine.value.Value;
import org.sqlrite.engine.value.ValueBatch;

/**
 * A comparison of numbers with a fixed one, as a range of the longs that stand for them. {@code price < 2.5} at scale 2
 * is the longs below 250. The ends are found by bisection with the ordinary comparison, so they are right for any two
 * kinds of number.
 */
final class NumberRange {
    private static final long INFINITY = Double.doubleToRawLongBits(Double.POSITIVE_INFINITY);

    private final int outcomes;
    private final Value probe = new Value();

    /** What the range was worked out for, and whether there is one. */
    private int kind = Value.NULL;

    private int scale;
    private boolean exists;

    /** A row passes if its ordinal is among the {@code span} longs from {@code from} on, or if inverted is not. */
    private long from;

    private long span;
    private int inverted;

    NumberRange(int outcomes) {
        this.outcomes = outcomes;
    }

    /** Call when the fixed number may have changed. */
    void forget() {
        kind = Value.NULL;
        exists = false;
    }

    /** Makes this the range for such values, and says whether there is one. */
    boolean fit(ValueBatch values, Value bound) {
        if (values.kind != kind || values.scale != scale) {
            kind = values.kind;
            scale = values.scale;
            exists = bound.isNumber()
                    && (values.isScaled() || kind == Value.REAL)
                    && findEnds(kind == Value.DECIMAL ? Invariant.decimalIfReal(bound) : bound);
        }
        return exists;
    }

    private boolean findEnds(Value bound) {
        long least = kind == Value.REAL ? ~INFINITY : Long.MIN_VALUE;
        long greatest = kind == Value.REAL ? INFINITY : Long.MAX_VALUE;
        if (compare(least, bound) >= 0 || compare(greatest, bound) <= 0) {
            return false;
        }
        boolean alike = kind != Value.REAL && bound.isScaled() && bound.scale() == scale;
        long firstEqual = alike ? bound.integer() : firstFrom(0, least, greatest, bound);
        long firstGreater = alike ? firstEqual + 1 : firstFrom(1, least, greatest, bound);
        inverted = (outcomes & Comparison.GREATER) == 0 ? 0 : 1;
        int inside = inverted == 0 ? outcomes : Comparison.negate(outcomes);
        from = (inside & Comparison.LESS) == 0 ? firstEqual : Long.MIN_VALUE;
        span = ((inside & Comparison.EQUAL) == 0 ? firstEqual : firstGreater) - from;
        return true;
    }

    /** The first ordinal whose number compares with the bound as {@code order} or more. {@code low}'s does not, and {@code high}'s does. */
    private long firstFrom(int order, long low, long high, Value bound) {
        long below = low;
        long first = high;
        while (below + 1 < first) {
            long middle = (below & first) + ((below ^ first) >> 1);
            if (compare(middle, bound) >= order) {
                first = middle;
            } else {
                below = middle;
            }
        }
        return first;
    }

    private int compare(long ordinal, Value bound) {
        if (kind == Value.REAL) {
            probe.setDouble(Double.longBitsToDouble(ordinal(ordinal, Long.MAX_VALUE)));
        } else if (kind == Value.DECIMAL) {
            probe.setScaled(ordinal, scale);
        } else {
            probe.setLong(ordinal);
        }
        return Collation.BINARY.compare(probe, bound);
    }

    /** The bits of a negative real run backwards, until all but the sign are flipped. Doing that twice undoes it. */
    private static long ordinal(long value, long flipped) {
        return value ^ (value >> 63 & flipped);
    }

    /** 1 if {@code a < b} unsigned, and otherwise 0: the borrow of their subtraction. */
    static int isBelow(long a, long b) {
        return (int) (((~a & b) | (~(a ^ b) & (a - b))) >>> 63);
    }

    int select(long[] values, int[] rows, int count, int[] out) {
        long flipped = kind == Value.REAL ? Long.MAX_VALUE : 0;
        int kept = 0;
        for (int i = 0; i < count; i++) {
            int row = rows[i];
            out[kept] = row;
            kept += isBelow(ordinal(values[row], flipped) - from, span) ^ inverted;
        }
        return kept;
    }
}
