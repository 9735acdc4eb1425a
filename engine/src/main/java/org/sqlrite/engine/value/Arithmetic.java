package org.sqlrite.engine.value;

import java.math.BigDecimal;
import java.math.MathContext;

/**
 * SQLite's arithmetic: integers overflow into reals, and division by zero is NULL. With a DECIMAL on either side the
 * result is a DECIMAL, exact except for a quotient, which has 34 digits. Each method sets and returns {@code out}.
 */
public final class Arithmetic {
    private Arithmetic() {}

    public static Value add(Value a, Value b, Value out) {
        if (a.isInteger() && b.isInteger()) {
            long sum = a.integer() + b.integer();
            if (((a.integer() ^ sum) & (b.integer() ^ sum)) >= 0) {
                return out.setLong(sum);
            }
        } else if (a.isNull() || b.isNull()) {
            return out.setNull();
        } else if (!a.isNumber() || !b.isNumber()) {
            if (a.isMoment() != b.isMoment()) {
                return TimeArithmetic.moveByDays(a.isMoment() ? a : b, a.isMoment() ? b : a, false, false, out);
            }
            return add(number(a), number(b), out);
        } else if (isExact(a, b)) {
            return addScaled(a, b, 1, out) ? out : out.setDecimal(a.asDecimal().add(b.asDecimal()));
        }
        return out.setDouble(a.asDouble() + b.asDouble());
    }

    public static Value subtract(Value a, Value b, Value out) {
        if (a.isInteger() && b.isInteger()) {
            long difference = a.integer() - b.integer();
            if (((a.integer() ^ b.integer()) & (a.integer() ^ difference)) >= 0) {
                return out.setLong(difference);
            }
        } else if (a.isNull() || b.isNull()) {
            return out.setNull();
        } else if (!a.isNumber() || !b.isNumber()) {
            if (a.isMoment()) {
                return TimeArithmetic.moveByDays(a, b, true, false, out);
            } else if (a.isNumber() && b.isMoment()) {
                return subtract(a, new Value().setLong(b.integer()), out);
            }
            return subtract(number(a), number(b), out);
        } else if (isExact(a, b)) {
            return addScaled(a, b, -1, out) ? out : out.setDecimal(a.asDecimal().subtract(b.asDecimal()));
        }
        return out.setDouble(a.asDouble() - b.asDouble());
    }

    public static Value multiply(Value a, Value b, Value out) {
        if (a.isInteger() && b.isInteger()) {
            long product = a.integer() * b.integer();
            if (Math.multiplyHigh(a.integer(), b.integer()) == product >> 63) {
                return out.setLong(product);
            }
        } else if (a.isNull() || b.isNull()) {
            return out.setNull();
        } else if (!a.isNumber() || !b.isNumber()) {
            return multiply(number(a), number(b), out);
        } else if (isExact(a, b)) {
            return multiplyScaled(a, b, out)
                    ? out
                    : out.setDecimal(a.asDecimal().multiply(b.asDecimal()));
        }
        return out.setDouble(a.asDouble() * b.asDouble());
    }

    public static Value divide(Value a, Value b, Value out) {
        if (a.isNull() || !b.isTrue()) {
            return out.setNull();
        } else if (a.isInteger() && b.isInteger()) {
            if (a.integer() != Long.MIN_VALUE || b.integer() != -1) {
                return out.setLong(a.integer() / b.integer());
            }
        } else if (!a.isNumber() || !b.isNumber()) {
            return divide(number(a), number(b), out);
        } else if (isExact(a, b)) {
            return out.setDecimal(quotient(a.asDecimal(), b.asDecimal()));
        }
        return out.setDouble(a.asDouble() / b.asDouble());
    }

    /** To 34 digits. BigDecimal is slow where far fewer are enough, since it strips the zeros one at a time. */
    public static BigDecimal quotient(BigDecimal dividend, BigDecimal divisor) {
        if (dividend.precision() <= ScaledLongs.MOST_SCALE && divisor.precision() <= ScaledLongs.MOST_SCALE) {
            long by = divisor.unscaledValue().longValue();
            int scale = dividend.scale() - divisor.scale();
            long digits = dividend.unscaledValue().longValue();
            for (; digits != ScaledLongs.OVERFLOW; digits = ScaledLongs.raise(digits, 1), scale++) {
                if (digits % by == 0) {
                    return BigDecimal.valueOf(digits / by, scale);
                }
            }
        }
        return dividend.divide(divisor, MathContext.DECIMAL128);
    }

    /** The remainder of the operands cut to integers; a REAL if either was one. */
    public static Value remainder(Value a, Value b, Value out) {
        if (a.isNull() || b.isNull()) {
            return out.setNull();
        }
        if (isExact(a, b)) {
            return b.isTrue() ? out.setDecimal(a.asDecimal().remainder(b.asDecimal())) : out.setNull();
        }
        long divisor = b.asLong();
        if (divisor == 0) {
            return out.setNull();
        }
        long rest = a.asLong() % divisor;
        return number(a).isInteger() && number(b).isInteger() ? out.setLong(rest) : out.setDouble((double) rest);
    }

    /** Shifts left by a positive distance and right by a negative one. */
    public static long shift(long value, long distance) {
        if (distance >= 0) {
            return distance < Long.SIZE ? value << distance : 0;
        }
        return value >> (distance > -Long.SIZE ? -distance : Long.SIZE - 1);
    }

    /** Sets {@code out} to {@code a + sign * b}, or returns false if longs cannot hold that. */
    private static boolean addScaled(Value a, Value b, int sign, Value out) {
        if (!a.isScaled() || !b.isScaled()) {
            return false;
        }
        int scale = Math.max(a.scale(), b.scale());
        // OVERFLOW is its own negation.
        long sum = ScaledLongs.add(
                ScaledLongs.raise(a.integer(), scale - a.scale()),
                sign * ScaledLongs.raise(b.integer(), scale - b.scale()));
        if (sum != ScaledLongs.OVERFLOW) {
            out.setScaled(sum, scale);
        }
        return sum != ScaledLongs.OVERFLOW;
    }

    private static boolean multiplyScaled(Value a, Value b, Value out) {
        int scale = a.scale() + b.scale();
        long product = ScaledLongs.multiply(a.integer(), b.integer());
        boolean fits =
                a.isScaled() && b.isScaled() && scale <= ScaledLongs.MOST_SCALE && product != ScaledLongs.OVERFLOW;
        if (fits) {
            out.setScaled(product, scale);
        }
        return fits;
    }

    private static Value number(Value value) {
        return value.isNumber() ? value : Numbers.numeric(value, new Value());
    }

    private static boolean isExact(Value a, Value b) {
        return (a.kind() == Value.DECIMAL && isFinite(b)) || (b.kind() == Value.DECIMAL && isFinite(a));
    }

    private static boolean isFinite(Value value) {
        return value.kind() != Value.REAL || Double.isFinite(value.real());
    }
}
