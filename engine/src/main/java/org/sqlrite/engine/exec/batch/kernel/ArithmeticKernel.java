package org.sqlrite.engine.exec.batch.kernel;

import org.sqlrite.engine.sql.ast.Expr;
import org.sqlrite.engine.value.Bounds;
import org.sqlrite.engine.value.ScaledLongs;
import org.sqlrite.engine.value.Value;
import org.sqlrite.engine.value.ValueBatch;

/**
 * The five operators on integers, scaled decimals and reals. It declines a batch in which anything else may happen,
 * such as an overflow, a division by zero or text, and the row evaluator then computes that batch.
 */
final class ArithmeticKernel implements Kernel {
    /** The batches that go straight to the row evaluator after one was declined. */
    private static final int REST = 8;
    /** Two numbers of this many bits can be added. */
    private static final int SAFE_BITS = 62;

    private final Expr.BinaryOp operator;
    /** The size that an integer result must fit. */
    private final int bits;

    private final Kernel left;
    private final Kernel right;
    private final Kernel byRows;
    private final PresentRows present;
    private final ValueBatch out;
    private int resting;

    ArithmeticKernel(Expr.BinaryOp operator, int bits, Kernel left, Kernel right, Kernel byRows, int capacity) {
        this.operator = operator;
        this.bits = bits;
        this.left = left;
        this.right = right;
        this.byRows = byRows;
        present = new PresentRows(capacity);
        out = new ValueBatch(capacity);
    }

    static boolean computes(Expr.BinaryOp operator) {
        return switch (operator) {
            case ADD, SUBTRACT, MULTIPLY, DIVIDE, REMAINDER -> true;
            default -> false;
        };
    }

    @Override
    public ValueBatch evaluate(int[] rows, int count) {
        if (resting > 0) {
            resting--;
            return Kernel.run(byRows, rows, count);
        }
        ValueBatch a;
        ValueBatch b;
        if (left instanceof Invariant fixed) {
            b = Kernel.run(right, rows, count);
            a = b.kind == Value.DECIMAL ? fixed.besideDecimal() : left.evaluate(rows, count);
        } else {
            a = Kernel.run(left, rows, count);
            b = a.kind == Value.DECIMAL && right instanceof Invariant fixed
                    ? fixed.besideDecimal()
                    : Kernel.run(right, rows, count);
        }
        present.find(a, b, rows, count);
        if (present.count == 0) {
            out.describe(Value.NULL, 0);
        } else if (!compute(a, b, present.rows, present.count)) {
            resting = REST;
            return Kernel.run(byRows, rows, count);
        }
        out.markNulls(rows, count, present.rows, present.count);
        return out;
    }

    private boolean compute(ValueBatch a, ValueBatch b, int[] rows, int count) {
        if (!a.isScaled() || !b.isScaled()) {
            return (a.kind == Value.REAL || a.isInteger())
                    && (b.kind == Value.REAL || b.isInteger())
                    && operator != Expr.BinaryOp.REMAINDER
                    && computeReals(a, b, rows, count);
        }
        boolean integers = a.isInteger() && b.isInteger();
        int scale = operator == Expr.BinaryOp.MULTIPLY ? a.scale + b.scale : Math.max(a.scale, b.scale);
        out.describe(integers ? Value.INTEGER : Value.DECIMAL, scale);
        boolean exact = switch (operator) {
            case ADD -> add(a, b, 1, rows, count);
            case SUBTRACT -> add(a, b, -1, rows, count);
            case MULTIPLY -> scale <= ScaledLongs.MOST_SCALE && multiply(a.values, b.values, rows, count);
            default -> integers && divide(a.values, b.values, rows, count);
        };
        for (int i = 0; exact && integers && bits < Long.SIZE && i < count; i++) {
            exact = Bounds.fits(out.values[rows[i]], bits);
        }
        return exact;
    }

    /** Rather than test each result, it gathers the bits that the operands use, and judges by those at the end. */
    private boolean add(ValueBatch a, ValueBatch b, int sign, int[] rows, int count) {
        long[] xs = a.values;
        long[] ys = b.values;
        long[] sums = out.values;
        long xUnit = ScaledLongs.powerOfTen(out.scale - a.scale);
        long yUnit = ScaledLongs.powerOfTen(out.scale - b.scale);
        long signedUnit = sign * yUnit;
        long xBits = 0;
        long yBits = 0;
        for (int i = 0; i < count; i++) {
            int row = rows[i];
            long x = xs[row];
            long y = ys[row];
            xBits |= x ^ x >> 63;
            yBits |= y ^ y >> 63;
            sums[row] = x * xUnit + y * signedUnit;
        }
        return width(xBits) + width(xUnit - 1) < SAFE_BITS && width(yBits) + width(yUnit - 1) < SAFE_BITS;
    }

    private boolean multiply(long[] xs, long[] ys, int[] rows, int count) {
        long[] products = out.values;
        long xBits = 0;
        long yBits = 0;
        for (int i = 0; i < count; i++) {
            int row = rows[i];
            long x = xs[row];
            long y = ys[row];
            xBits |= x ^ x >> 63;
            yBits |= y ^ y >> 63;
            products[row] = x * y;
        }
        return width(xBits) + width(yBits) <= SAFE_BITS;
    }

    private static int width(long magnitude) {
        return Long.SIZE - Long.numberOfLeadingZeros(magnitude);
    }

    private boolean divide(long[] xs, long[] ys, int[] rows, int count) {
        for (int i = 0; i < count; i++) {
            int row = rows[i];
            if (ys[row] == 0 || xs[row] == Long.MIN_VALUE) {
                return false;
            }
            out.values[row] = operator == Expr.BinaryOp.DIVIDE ? xs[row] / ys[row] : xs[row] % ys[row];
        }
        return true;
    }

    private boolean computeReals(ValueBatch a, ValueBatch b, int[] rows, int count) {
        out.describe(Value.REAL, 0);
        for (int i = 0; i < count; i++) {
            int row = rows[i];
            double x = a.kind == Value.REAL ? Double.longBitsToDouble(a.values[row]) : (double) a.values[row];
            double y = b.kind == Value.REAL ? Double.longBitsToDouble(b.values[row]) : (double) b.values[row];
            double result = switch (operator) {
                case ADD -> x + y;
                case SUBTRACT -> x - y;
                case MULTIPLY -> x * y;
                default -> x / y;
            };
            if (!Double.isFinite(result)) {
                return false;
            }
            out.values[row] = Double.doubleToRawLongBits(result);
        }
        return true;
    }
}
