package org.sqlrite.engine.function.builtin;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.function.AggregateFunction;
import org.sqlrite.engine.value.Arithmetic;
import org.sqlrite.engine.value.Numbers;
import org.sqlrite.engine.value.ScaledLongs;
import org.sqlrite.engine.value.Value;
import org.sqlrite.engine.value.ValueBatch;

/**
 * {@code sum}, {@code total} and {@code avg}. Integers add exactly until one overflows or a real arrives; from then on
 * the sum is a double with a running correction for what rounding lost (Kahan, Babuska and Neumaier). Decimals add
 * exactly beside it, and make the result a DECIMAL.
 */
final class Sum implements AggregateFunction.Accumulator {
    /** Which of the three functions this is. */
    enum Result {
        SUM,
        TOTAL,
        AVERAGE
    }

    private final Result wanted;
    private long count;
    private long integer;
    private boolean approximate;
    private boolean overflowed;
    private double real;
    private double correction;
    /** The decimals add up to this, which takes them while they fit, plus {@link #decimal}. */
    private long scaled;
    /** The scale of {@link #scaled}; negative until there has been a decimal. */
    private int scale = -1;

    private @Nullable BigDecimal decimal;

    Sum(Result wanted) {
        this.wanted = wanted;
    }

    @Override
    public void add(Value[] arguments) {
        accumulate(arguments[0], 1);
    }

    @Override
    public boolean addAll(
            AggregateFunction.Accumulator[] states, int[] groups, ValueBatch[] arguments, int[] rows, int size) {
        ValueBatch terms = arguments[0];
        if (terms.isInteger()) {
            addIntegers(states, groups, terms, rows, size);
        } else if (terms.kind == Value.DECIMAL) {
            addDecimals(states, groups, terms, rows, size);
        } else if (terms.kind == Value.REAL) {
            addReals(states, groups, terms, rows, size);
        }
        return terms.isScaled() || terms.kind == Value.REAL;
    }

    private static void addIntegers(
            AggregateFunction.Accumulator[] states, int[] groups, ValueBatch terms, int[] rows, int size) {
        for (int i = 0; i < size; i++) {
            if (!terms.isNull(rows[i])) {
                Sum sum = (Sum) states[groups[i]];
                sum.count++;
                if (sum.scale < 0) {
                    sum.addInteger(terms.values[rows[i]]);
                } else {
                    sum.addScaled(terms.values[rows[i]], 0);
                }
            }
        }
    }

    private static void addDecimals(
            AggregateFunction.Accumulator[] states, int[] groups, ValueBatch terms, int[] rows, int size) {
        long[] values = terms.values;
        int digits = terms.scale;
        for (int i = 0; i < size; i++) {
            if (!terms.isNull(rows[i])) {
                Sum sum = (Sum) states[groups[i]];
                sum.count++;
                sum.addScaled(values[rows[i]], digits);
            }
        }
    }

    private static void addReals(
            AggregateFunction.Accumulator[] states, int[] groups, ValueBatch terms, int[] rows, int size) {
        for (int i = 0; i < size; i++) {
            if (!terms.isNull(rows[i])) {
                Sum sum = (Sum) states[groups[i]];
                sum.count++;
                sum.addInexact(Double.longBitsToDouble(terms.values[rows[i]]));
            }
        }
    }

    @Override
    public boolean remove(Value[] arguments) {
        Value value = arguments[0];
        boolean reversible =
                !overflowed && Double.isFinite(real) && !(value.isInteger() && value.integer() == Long.MIN_VALUE);
        if (reversible) {
            accumulate(value, -1);
        }
        return reversible;
    }

    private void accumulate(Value value, int sign) {
        if (value.isNull()) {
            return;
        }
        count += sign;
        Value number = value.isNumber() ? value : MathFunctions.number(value, new Value());
        if (number.kind() == Value.DECIMAL || (scale >= 0 && number.isInteger())) {
            if (number.isScaled() && number.integer() != Long.MIN_VALUE) {
                addScaled(sign * number.integer(), number.scale());
            } else {
                scale = Math.max(0, scale);
                addDecimal(sign < 0 ? number.asDecimal().negate() : number.asDecimal());
            }
        } else if (number.isInteger()) {
            addInteger(sign * number.integer());
        } else {
            addInexact(sign * value.asDouble());
        }
    }

    private void addInteger(long term) {
        long sum = integer + term;
        if (!approximate && ((integer ^ sum) & (term ^ sum)) >= 0) {
            integer = sum;
        } else {
            overflowed |= !approximate;
            becomeApproximate();
            addInParts(term);
        }
    }

    private void addInexact(double term) {
        becomeApproximate();
        overflowed = false;
        addReal(term);
    }

    private void addScaled(long term, int digits) {
        long sum = scaled + term;
        if (digits == scale && ((scaled ^ sum) & (term ^ sum)) >= 0) {
            scaled = sum;
        } else {
            addRescaling(term, digits);
        }
    }

    private void addRescaling(long term, int digits) {
        int before = Math.max(0, scale);
        int after = Math.max(before, digits);
        long sum = ScaledLongs.add(ScaledLongs.raise(scaled, after - before), ScaledLongs.raise(term, after - digits));
        if (sum == ScaledLongs.OVERFLOW) {
            addDecimal(BigDecimal.valueOf(scaled, before));
        }
        scaled = sum == ScaledLongs.OVERFLOW ? term : sum;
        scale = sum == ScaledLongs.OVERFLOW ? digits : after;
    }

    private void addDecimal(BigDecimal term) {
        decimal = decimal == null ? term : decimal.add(term);
    }

    private void becomeApproximate() {
        if (!approximate) {
            approximate = true;
            addInParts(integer);
        }
    }

    /** A long has more bits than a double, so its low ones are added apart. */
    private void addInParts(long term) {
        long low = term > -(1L << 52) && term < 1L << 52 ? 0 : term % (1 << 14);
        addReal((double) (term - low));
        addReal((double) low);
    }

    private void addReal(double term) {
        double sum = real + term;
        correction += Math.abs(real) > Math.abs(term) ? (real - sum) + term : (term - sum) + real;
        real = sum;
    }

    @Override
    public void result(Value result) {
        if (count == 0 && wanted != Result.TOTAL) {
            return;
        }
        double inexact = !approximate ? (double) integer : Double.isFinite(correction) ? real + correction : real;
        if (scale >= 0 && decimal == null && !approximate && integer == 0 && wanted == Result.SUM) {
            result.setScaled(scaled, scale);
        } else if (scale >= 0 && Double.isFinite(inexact)) {
            BigDecimal exact = BigDecimal.valueOf(scaled, scale)
                    .add(decimal == null ? BigDecimal.ZERO : decimal)
                    .add(approximate ? Numbers.decimal(inexact) : BigDecimal.valueOf(integer));
            switch (wanted) {
                case SUM -> result.setDecimal(exact);
                case TOTAL -> result.setDouble(exact.doubleValue());
                case AVERAGE -> result.setDecimal(Arithmetic.quotient(exact, BigDecimal.valueOf(count)));
            }
        } else if (wanted != Result.SUM) {
            result.setDouble(wanted == Result.TOTAL ? inexact : inexact / count);
        } else if (overflowed) {
            throw new EngineException(ErrorKind.OUT_OF_RANGE, "integer overflow");
        } else if (approximate) {
            result.setDouble(inexact);
        } else {
            result.setLong(integer);
        }
    }
}
