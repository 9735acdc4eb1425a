package org.sqlrite.engine.value;

/**
 * Decimals as a long and a scale: 12.50 is 1250 at scale 2, and an integer has scale 0. A result that does not fit is
 * {@link #OVERFLOW}, which stays so through further steps, and sends the caller to {@code BigDecimal}.
 */
public final class ScaledLongs {
    /** The largest scale, whose power of ten is the largest that a long holds. */
    public static final int MOST_SCALE = 18;

    public static final long OVERFLOW = Long.MIN_VALUE;

    /** Below this a number has at most 15 digits, all of which survive a trip through a double. */
    static final long SURVIVES_DOUBLE = 1_000_000_000_000_000L;

    private static final long[] POWERS = new long[MOST_SCALE + 1];

    static {
        POWERS[0] = 1;
        for (int digits = 1; digits <= MOST_SCALE; digits++) {
            POWERS[digits] = 10 * POWERS[digits - 1];
        }
    }

    private ScaledLongs() {}

    public static long powerOfTen(int digits) {
        return POWERS[digits];
    }

    /** The same number with that many more digits after the point. */
    public static long raise(long unscaled, int digits) {
        return digits == 0 ? unscaled : multiply(unscaled, POWERS[digits]);
    }

    public static long add(long a, long b) {
        long sum = a + b;
        return a == OVERFLOW || b == OVERFLOW || ((a ^ sum) & (b ^ sum)) < 0 ? OVERFLOW : sum;
    }

    static long multiply(long a, long b) {
        long product = a * b;
        return Math.multiplyHigh(a, b) == product >> 63 ? product : OVERFLOW;
    }

    static boolean survivesDouble(long unscaled) {
        return unscaled > -SURVIVES_DOUBLE && unscaled < SURVIVES_DOUBLE;
    }

    /** The nearest double to a number that {@link #survivesDouble}: both operands are exact, so it rounds once. */
    static double toDouble(long unscaled, int scale) {
        return (double) unscaled / (double) POWERS[scale];
    }
}
