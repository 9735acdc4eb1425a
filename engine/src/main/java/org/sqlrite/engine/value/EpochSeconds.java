package org.sqlrite.engine.value;

import java.math.BigDecimal;
import java.time.ZoneId;

/**
 * Numbers that count seconds since 1970, for a connection with {@code date_precision=seconds}. All else here counts
 * milliseconds. Each method returns a value that it has nothing to do with as it is.
 */
public final class EpochSeconds {
    private static final int DIGITS = 3;

    private EpochSeconds() {}

    /** A number on its way to a date or time type, as milliseconds. */
    public static Value toMillis(Value value, SqlType target, Value out) {
        if (!target.isTemporal() || !value.isNumber() || !Double.isFinite(value.asDouble())) {
            return value;
        }
        BigDecimal millis = value.asDecimal().movePointRight(DIGITS);
        return value.isInteger() && Numbers.isLong(millis) ? out.setLong(millis.longValue()) : out.setDecimal(millis);
    }

    /** The seconds of date text, with their fraction. A bound moment has been counted in seconds already. */
    public static Value of(Value value, ZoneId zone, Value out) {
        Value count = TimeArithmetic.toMillis(value, zone, out);
        return count == value || value.isMoment()
                ? count
                : out.setDecimal(count.asDecimal().movePointLeft(DIGITS));
    }
}
