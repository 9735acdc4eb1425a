package org.sqlrite.jdbc.internal.convert;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.sql.Time;
import java.text.ParsePosition;
import java.text.SimpleDateFormat;
import java.time.Instant;
import java.util.Calendar;
import java.util.Date;
import java.util.Locale;
import java.util.TimeZone;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.Session;
import org.sqlrite.engine.database.Option;
import org.sqlrite.engine.value.BoundMoment;
import org.sqlrite.engine.value.Conversions;
import org.sqlrite.engine.value.SqlType;
import org.sqlrite.engine.value.Temporals;
import org.sqlrite.engine.value.TimeArithmetic;
import org.sqlrite.engine.value.Value;

/** Dates as numbers and text, as sqlite-jdbc's date_class, date_precision and date_string_format have them. */
public record DateOptions(Session session) {
    private static final double JULIAN_EPOCH = 2_440_587.5;
    /** The end of the year 9999. */
    private static final double LAST_JULIAN_DAY = 5_373_484.5;

    private static final double MILLIS_PER_DAY = 86_400_000;
    /** Within the years 0000 to 9999. */
    private static final double MOST_MILLIS = 253_402_214_400_000.0;

    private long unit() {
        return countsSeconds() ? 1000 : 1;
    }

    public boolean countsSeconds() {
        return session.countsSeconds();
    }

    /**
     * A number of seconds that is meant for a date or time, as that moment. Should the same parameter also meet a column
     * of numbers, it counts seconds there, as a bound date does. Any other value is returned as it is.
     */
    public @Nullable Object fromSeconds(@Nullable Object value, SqlType target) {
        if (value instanceof BoundMoment moment && countsSeconds()) {
            return new BoundMoment(moment.text(), moment.epochMillis() / unit());
        }
        if (!(value instanceof Number number)
                || !target.isTemporal()
                || !countsSeconds()
                || !Double.isFinite(number.doubleValue())) {
            return value;
        }
        BigDecimal millis = Value.of(value).asDecimal().multiply(BigDecimal.valueOf(unit()));
        Value date = Conversions.forComparison(Value.of(millis), target, session.zone(), new Value());
        return date.kind() == Value.TEXT ? new BoundMoment(date.asText(), number.longValue()) : value;
    }

    /** A date or time as milliseconds since 1970, or as whole seconds. Any other value is returned as it is. */
    public Value toCount(Value value) {
        Value millis = TimeArithmetic.toMillis(value, session.zone(), new Value());
        return value.kind() == Value.TEXT && !value.isMoment() && millis.isNumber() && countsSeconds()
                ? Value.of(millis.asDecimal()
                        .divide(BigDecimal.valueOf(unit()), 0, RoundingMode.DOWN)
                        .longValue())
                : millis;
    }

    private boolean is(String dateClass) {
        return session.option(Option.DATE_CLASS).equals(dateClass);
    }

    /** Whether the options say what a date becomes, rather than leaving that to its column. */
    public boolean areGiven() {
        return !is("auto") || countsSeconds();
    }

    public Object write(Date date, @Nullable Calendar calendar) {
        if (is("text")) {
            return format(calendar).format(date);
        }
        return is("real")
                ? (Object) (date.getTime() / MILLIS_PER_DAY + JULIAN_EPOCH)
                : (Object) (date.getTime() / unit());
    }

    private SimpleDateFormat format(@Nullable Calendar calendar) {
        SimpleDateFormat format = new SimpleDateFormat(session.option(Option.DATE_STRING_FORMAT), Locale.US);
        format.setTimeZone(calendar != null ? calendar.getTimeZone() : TimeZone.getTimeZone(session.zone()));
        format.setLenient(false);
        return format;
    }

    /** The value as a date or time of the class; null unless it is a number, or text in a format that is not ISO's. */
    public @Nullable Object read(Value value, Class<?> type, @Nullable Calendar calendar) throws java.sql.SQLException {
        Long millis = DateTimes.isDateOrTime(type) ? millis(value, calendar) : null;
        if (millis == null) {
            return null;
        } else if (type == java.sql.Date.class || type == Time.class) {
            return type == Time.class ? new Time(millis) : new java.sql.Date(millis);
        }
        return DateTimes.read(Value.of(Temporals.format(Instant.ofEpochMilli(millis))), type, calendar, session.zone());
    }

    private @Nullable Long millis(Value value, @Nullable Calendar calendar) {
        if (value.kind() == Value.TEXT) {
            if (!areGiven()
                    && session.option(Option.DATE_STRING_FORMAT).equals(Option.DATE_STRING_FORMAT.defaultValue())) {
                return null;
            }
            String text = value.asText();
            if (!is("text") && text.matches("-?\\d{1,15}(\\.\\d+)?")) {
                return millis(Value.of(new BigDecimal(text)), calendar);
            }
            ParsePosition end = new ParsePosition(0);
            Date parsed = Temporals.parse(text) != null
                            && session.option(Option.DATE_STRING_FORMAT).startsWith("yyyy-MM-dd")
                    ? null
                    : format(calendar).parse(text, end);
            return parsed != null && end.getIndex() == text.length() ? parsed.getTime() : null;
        } else if (!value.isNumber() || value.kind() == Value.BOOLEAN) {
            return null;
        }
        double number = value.asDouble();
        boolean julian = number > 0 && number < LAST_JULIAN_DAY && (is("real") || value.kind() == Value.REAL);
        double millis = julian ? (number - JULIAN_EPOCH) * MILLIS_PER_DAY : number * unit();
        return Math.abs(millis) < MOST_MILLIS ? Math.round(millis) : null;
    }
}
