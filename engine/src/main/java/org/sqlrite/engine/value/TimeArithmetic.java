package org.sqlrite.engine.value;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;

/** Where dates and times meet numbers. Compared with one, a number is milliseconds since 1970; added to one, days. */
public final class TimeArithmetic {
    private static final long MILLIS_PER_DAY = 86_400_000;
    private static final long NANOS_PER_MILLI = 1_000_000;

    /** The instants that have a date in the years 0000 to 9999 in every zone. */
    private static final long FIRST_MILLIS = -62_167_132_800_000L;

    private static final long LAST_MILLIS = 253_402_214_400_000L;
    private static final long LEAST_SURE_MILLIS = 10_000_000_000L;
    private static final String AFTER_EVERY_DATE = "~";
    private static final double MOST_DAYS = 4_000_000;

    private TimeArithmetic() {}

    /** The milliseconds of a bound moment or of date text. Any other value is returned as it is. */
    public static Value toMillis(Value value, ZoneId zone, Value out) {
        if (value.isMoment()) {
            return out.setLong(value.integer());
        }
        Temporals.Parts parts = value.kind() == Value.TEXT ? Temporals.parse(value.asText()) : null;
        if (parts == null) {
            return value;
        }
        Instant instant = parts.instant(zone);
        long nanos = instant.getNano() % NANOS_PER_MILLI;
        return nanos == 0
                ? out.setLong(instant.toEpochMilli())
                : out.setDecimal(BigDecimal.valueOf(instant.toEpochMilli()).add(BigDecimal.valueOf(nanos, 6)));
    }

    /**
     * A value on its way into a column, where milliseconds and dates stand for each other. A DATE keeps the day of a
     * moment, and a TIME its time of day. Any other value is returned as it is.
     */
    public static Value forColumn(Value value, SqlType type, ZoneId zone, Value out) {
        if (value.isMoment() && type.countsMillis()) {
            return out.setLong(value.integer());
        } else if (value.isMoment() && (type == SqlType.DATE || type == SqlType.TIME)) {
            String cut = Temporals.normalise(value.asText(), type, zone, true);
            return cut == null ? value : out.setText(cut);
        } else if (value.kind() != Value.INTEGER
                || !type.isTemporal()
                || value.integer() < FIRST_MILLIS
                || value.integer() > LAST_MILLIS) {
            return value;
        }
        Instant instant = Instant.ofEpochMilli(value.integer());
        LocalDateTime local = LocalDateTime.ofInstant(instant, zone);
        long size = Math.abs(value.integer());
        // In the first months of 1970, a number is likelier seconds, or for a DATE a year or 20240229.
        if (size < LEAST_SURE_MILLIS
                && (type == SqlType.DATE || size >= LEAST_SURE_MILLIS / 10)
                && !local.toLocalTime().equals(LocalTime.MIDNIGHT)) {
            return value;
        }
        return type == SqlType.DATE
                ? out.setText(Temporals.format(local.toLocalDate()))
                : fromMillis(value, type, zone, out);
    }

    /** Text that sorts among the values of the type where that many milliseconds do. */
    static Value fromMillis(Value millis, SqlType type, ZoneId zone, Value out) {
        if (millis.asDouble() < FIRST_MILLIS) {
            return millis;
        } else if (millis.asDouble() > LAST_MILLIS) {
            return out.setText(AFTER_EVERY_DATE);
        }
        Instant instant = Instant.ofEpochMilli(millis.asLong());
        if (!millis.isInteger()) {
            BigDecimal fraction = millis.asDecimal().subtract(BigDecimal.valueOf(millis.asLong()));
            instant = instant.plusNanos(fraction.movePointRight(6).longValue());
        }
        LocalDateTime local = LocalDateTime.ofInstant(instant, zone);
        return out.setText(
                switch (type) {
                    case TIMESTAMP_WITH_TIME_ZONE -> Temporals.format(instant);
                    case TIME -> Temporals.format(local.toLocalTime());
                    // Where summer time starts at midnight, that day starts at one o'clock.
                    case DATE ->
                        instant.equals(local.toLocalDate().atStartOfDay(zone).toInstant())
                                ? Temporals.format(local.toLocalDate())
                                : shortest(local);
                    default -> Temporals.format(local);
                });
    }

    /** A date if the time is midnight, so that the text sorts in time order among dates. */
    static String shortest(LocalDateTime time) {
        return time.toLocalTime().equals(LocalTime.MIDNIGHT)
                ? Temporals.format(time.toLocalDate())
                : Temporals.format(time);
    }

    /**
     * {@code date + days} or {@code date - days}. A day is 24 hours of the value's own clock, so the result is the same
     * in every zone. Where the first operand is a number, or both are dates, this is SQLite's arithmetic.
     *
     * @param withTime whether a date that stays at midnight is to have a time all the same
     */
    public static Value moveByDays(Value date, Value days, boolean backwards, boolean withTime, Value out) {
        if (date.isNull() || days.isNull()) {
            return out.setNull();
        }
        boolean countable = days.isNumber() || (days.kind() == Value.TEXT && Numbers.isNumber(days.asText()));
        if (date.isNumber() || (!countable && Temporals.parse(days.asText()) != null)) {
            Value left = date.isNumber() ? date : Numbers.numeric(date, new Value());
            Value right = date.isNumber() || !days.isMoment() ? days : Numbers.numeric(days, new Value());
            return backwards ? Arithmetic.subtract(left, right, out) : Arithmetic.add(left, right, out);
        }
        Temporals.Parts parts = Temporals.parse(date.asText());
        if (parts == null || parts.date() == null || !countable) {
            throw new EngineException(
                    ErrorKind.INVALID_DATETIME,
                    "cannot move " + date + " by " + days + ": that takes a date and a number of days");
        }
        double count = backwards ? -days.asDouble() : days.asDouble();
        if (Math.abs(count) > MOST_DAYS) {
            throw new EngineException(
                    ErrorKind.INVALID_DATETIME, date + " moved by " + days + " days is outside the years 0000 to 9999");
        }
        // To the microsecond, so that 1 / 24.0 is an hour.
        long micros = Math.round((count - (long) count) * MILLIS_PER_DAY * 1000);
        LocalDateTime moved = parts.local(ZoneOffset.UTC).plusDays((long) count).plus(micros, ChronoUnit.MICROS);
        long millis = date.integer() + (long) count * MILLIS_PER_DAY + micros / 1000;
        boolean bound = date.isMoment();
        if (parts.offset() != null) {
            out.setText(Temporals.format(moved.toInstant(ZoneOffset.UTC)));
        } else {
            out.setText(withTime || parts.time() != null ? Temporals.format(moved) : shortest(moved));
        }
        return bound ? out.markMoment(millis) : out;
    }
}
