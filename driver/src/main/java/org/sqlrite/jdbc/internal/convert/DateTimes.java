package org.sqlrite.jdbc.internal.convert;

import static java.util.Objects.requireNonNull;

import java.sql.Date;
import java.sql.SQLException;
import java.sql.Time;
import java.sql.Timestamp;
import java.sql.Types;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.TemporalAccessor;
import java.util.Calendar;
import java.util.GregorianCalendar;
import java.util.Locale;
import java.util.Set;
import java.util.TimeZone;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.value.BoundMoment;
import org.sqlrite.engine.value.DataType;
import org.sqlrite.engine.value.SqlType;
import org.sqlrite.engine.value.Temporals;
import org.sqlrite.engine.value.Value;
import org.sqlrite.jdbc.internal.Errors;

/**
 * Dates and times, to and from the engine's ISO text.
 *
 * <p>A Timestamp is an instant, stored as wall-clock time in the Calendar's zone if one is given and otherwise in the
 * connection's. A Date or Time is only a set of fields, which the JDK keeps in the JVM's zone. The three count days by
 * the Julian calendar before 1582, so they are converted field by field and never through {@code java.time}'s zones.
 */
public final class DateTimes {
    private static final int NANOS_PER_MILLI = 1_000_000;
    private static final long START_OF_YEAR_TWO = -62_104_060_800_000L;
    private static final Set<Class<?>> CLASSES = Set.of(
            Timestamp.class,
            Date.class,
            Time.class,
            LocalDate.class,
            LocalTime.class,
            LocalDateTime.class,
            Instant.class,
            OffsetDateTime.class,
            OffsetTime.class,
            ZonedDateTime.class,
            java.util.Date.class,
            Calendar.class);

    private DateTimes() {}

    static boolean isDateOrTime(Class<?> type) {
        return CLASSES.contains(type);
    }

    /** The text for a date or time of any class; null for anything else. */
    static @Nullable String text(Object value, ZoneId zone) throws SQLException {
        if (value instanceof LocalDateTime timestamp) {
            return Temporals.format(timestamp);
        } else if (value instanceof LocalDate date) {
            return Temporals.format(date);
        } else if (value instanceof LocalTime time) {
            return Temporals.format(time);
        } else if (value instanceof Instant || value instanceof OffsetDateTime || value instanceof ZonedDateTime) {
            return Temporals.format(Instant.from((TemporalAccessor) value));
        } else if (value instanceof OffsetTime time) {
            return Temporals.format(time.toLocalTime()) + time.getOffset();
        } else if (value instanceof Date date) {
            return date(date, null);
        } else if (value instanceof Time time) {
            return time(time, null);
        } else if (value instanceof java.util.Date date) {
            return text(
                    date instanceof Timestamp timestamp ? timestamp : new Timestamp(date.getTime()),
                    null,
                    zone,
                    DataType.ANY);
        } else if (value instanceof Calendar calendar) {
            return text(new Timestamp(calendar.getTimeInMillis()), null, zone, DataType.ANY);
        }
        return null;
    }

    /** Wall-clock text is ambiguous for an hour each year, so a target that keeps instants is given the instant. */
    public static String text(Timestamp value, @Nullable Calendar calendar, ZoneId zone, DataType target) {
        if (target.kind() == SqlType.TIMESTAMP_WITH_TIME_ZONE) {
            return Temporals.format(value.toInstant());
        } else if (calendar == null && value.getTime() >= START_OF_YEAR_TWO && zone.equals(ZoneId.systemDefault())) {
            return Temporals.format(value.toLocalDateTime());
        }
        return Temporals.format(fields(value, zoneOf(calendar, zone)).withNano(value.getNanos()));
    }

    public static @Nullable String date(@Nullable Date value, @Nullable Calendar calendar) throws SQLException {
        try {
            return value == null
                    ? null
                    : Temporals.format(fields(value, zoneOf(calendar)).toLocalDate());
        } catch (RuntimeException e) {
            throw Errors.translate(e);
        }
    }

    public static @Nullable String time(@Nullable Time value, @Nullable Calendar calendar) throws SQLException {
        try {
            return value == null
                    ? null
                    : Temporals.format(fields(value, zoneOf(calendar)).toLocalTime());
        } catch (RuntimeException e) {
            throw Errors.translate(e);
        }
    }

    /**
     * What a setter made of an object, marked as a moment if the object is a date or time and is still its text.
     *
     * @param converted the result of {@link ToSql#convert}
     */
    public static @Nullable Object bound(@Nullable Object given, @Nullable Object converted, ZoneId zone) {
        if (!(converted instanceof String text)) {
            return converted;
        } else if (given instanceof java.util.Date date) {
            return new BoundMoment(text, date.getTime());
        } else if (given instanceof Calendar calendar) {
            return new BoundMoment(text, calendar.getTimeInMillis());
        } else if (given instanceof LocalDateTime local) {
            return new BoundMoment(text, local.atZone(zone).toInstant().toEpochMilli());
        }
        Temporals.Parts parts = given instanceof TemporalAccessor ? Temporals.parse(text) : null;
        return parts == null ? text : new BoundMoment(text, parts.instant(zone).toEpochMilli());
    }

    /** As {@link #bound}, for a value that was converted to a type of {@link Types}, which then decides. */
    public static @Nullable Object boundAs(int type, @Nullable Object given, @Nullable Object converted, ZoneId zone) {
        boolean cuts =
                (type == Types.DATE && !(given instanceof Date)) || (type == Types.TIME && !(given instanceof Time));
        boolean whole = type == Types.DATE
                || type == Types.TIME
                || type == Types.TIMESTAMP
                || type == Types.TIMESTAMP_WITH_TIMEZONE;
        if (converted instanceof String text && (cuts || (whole && given instanceof String))) {
            return new BoundMoment(
                    text, requireNonNull(Temporals.parse(text)).instant(zone).toEpochMilli());
        }
        boolean asGiven = type == Types.OTHER || type == Types.JAVA_OBJECT || type == Types.TIME_WITH_TIMEZONE;
        return whole || asGiven ? bound(given, converted, zone) : converted;
    }

    /** Text from a column of dates or times: in the column's class, unless that would lose some of it. */
    static Object natural(Value value, Class<?> type, ZoneId zone) {
        Temporals.Parts parts = Temporals.parse(value.asText());
        if (parts == null || (parts.date() == null) != (type == Time.class)) {
            return value.asText();
        }
        return read(parts, type == Date.class && parts.time() != null ? Timestamp.class : type, null, zone);
    }

    /** The value as an instance of the class; null if that is no class of dates or times. */
    static @Nullable Object read(Value value, Class<?> type, @Nullable Calendar calendar, ZoneId zone)
            throws SQLException {
        if (!CLASSES.contains(type)) {
            return null;
        }
        Temporals.Parts parts = value.kind() == Value.TEXT ? Temporals.parse(value.asText()) : null;
        if (parts == null || (parts.date() == null && (type == LocalDate.class || type == Date.class))) {
            throw Errors.of(ErrorKind.INVALID_DATETIME, "cannot read " + value + " as " + type.getName());
        }
        return read(parts, type, calendar, zone);
    }

    private static Object read(Temporals.Parts parts, Class<?> type, @Nullable Calendar calendar, ZoneId zone) {
        ZoneOffset offset = parts.offset();
        if (type == LocalDateTime.class) {
            return parts.local(zone);
        } else if (type == LocalDate.class) {
            return parts.local(zone).toLocalDate();
        } else if (type == LocalTime.class) {
            return parts.local(zone).toLocalTime();
        } else if (type == Instant.class) {
            return parts.instant(zone);
        } else if (type == ZonedDateTime.class || type == OffsetDateTime.class || type == OffsetTime.class) {
            ZonedDateTime zoned = parts.instant(zone).atZone(offset == null ? zone : offset);
            return type == ZonedDateTime.class
                    ? zoned
                    : type == OffsetTime.class ? zoned.toOffsetDateTime().toOffsetTime() : zoned.toOffsetDateTime();
        }
        return legacy(parts, type, calendar, zone);
    }

    private static Object legacy(Temporals.Parts parts, Class<?> type, @Nullable Calendar calendar, ZoneId zone) {
        LocalDateTime local =
                parts.local(calendar == null ? zone : calendar.getTimeZone().toZoneId());
        if (type == Date.class) {
            return new Date(millis(local.toLocalDate().atStartOfDay(), zoneOf(calendar)));
        } else if (type == Time.class) {
            return new Time(millis(local.toLocalTime().atDate(LocalDate.EPOCH), zoneOf(calendar)));
        }
        Timestamp timestamp;
        if (parts.offset() != null) {
            timestamp = Timestamp.from(parts.instant(zone));
        } else if (calendar == null && zone.equals(ZoneId.systemDefault())) {
            timestamp = Timestamp.valueOf(local);
        } else {
            timestamp = new Timestamp(millis(local, zoneOf(calendar, zone)));
            timestamp.setNanos(local.getNano());
        }
        if (type == Calendar.class) {
            Calendar result = new GregorianCalendar(TimeZone.getTimeZone(zone));
            result.setTime(timestamp);
            return result;
        }
        return type == Timestamp.class ? timestamp : new java.util.Date(timestamp.getTime());
    }

    private static TimeZone zoneOf(@Nullable Calendar calendar) {
        return calendar == null ? TimeZone.getDefault() : calendar.getTimeZone();
    }

    private static TimeZone zoneOf(@Nullable Calendar calendar, ZoneId otherwise) {
        return calendar == null
                ? TimeZone.getTimeZone(otherwise.normalized() instanceof ZoneOffset fixed ? fixed : otherwise)
                : calendar.getTimeZone();
    }

    private static LocalDateTime fields(java.util.Date value, TimeZone zone) {
        Calendar calendar = new GregorianCalendar(zone, Locale.ROOT);
        calendar.setTime(value);
        int year = calendar.get(Calendar.YEAR);
        return LocalDateTime.of(
                calendar.get(Calendar.ERA) == GregorianCalendar.BC ? 1 - year : year,
                calendar.get(Calendar.MONTH) + 1,
                calendar.get(Calendar.DAY_OF_MONTH),
                calendar.get(Calendar.HOUR_OF_DAY),
                calendar.get(Calendar.MINUTE),
                calendar.get(Calendar.SECOND),
                calendar.get(Calendar.MILLISECOND) * NANOS_PER_MILLI);
    }

    private static long millis(LocalDateTime local, TimeZone zone) {
        Calendar calendar = new GregorianCalendar(zone, Locale.ROOT);
        calendar.clear();
        calendar.set(
                local.getYear(),
                local.getMonthValue() - 1,
                local.getDayOfMonth(),
                local.getHour(),
                local.getMinute(),
                local.getSecond());
        return calendar.getTimeInMillis() + local.getNano() / NANOS_PER_MILLI;
    }
}
