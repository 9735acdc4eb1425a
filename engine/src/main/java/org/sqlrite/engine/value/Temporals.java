package org.sqlrite.engine.value;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;

/**
 * The stored text of dates and times. It sorts in time order: fixed-width fields, then a fraction with no trailing
 * zeros. A TIMESTAMP WITH TIME ZONE is in UTC and ends in {@code +00:00}, whose sign sorts before a fraction's point.
 */
public final class Temporals {
    private static final Pattern DATE_TIME = Pattern.compile("\\s*(?:(\\d{4})-(\\d\\d)-(\\d\\d))?(?:^|[ T]|(?<=\\s))?"
            + "(?:(\\d\\d):(\\d\\d)(?::(\\d\\d)(?:\\.(\\d{0,9})0*)?)?\\s*(Z|[+-]\\d\\d(?::?\\d\\d){0,2})?)?\\s*");
    static final int NANO_DIGITS = 9;
    static final int LAST_YEAR = 9999;
    private static final int DATE_LENGTH = "yyyy-mm-dd".length();
    private static final byte[] UTC = {'+', '0', '0', ':', '0', '0'};

    private Temporals() {}

    public static String format(LocalDate date) {
        if (date.getYear() < 0 || date.getYear() > LAST_YEAR) {
            throw new EngineException(ErrorKind.INVALID_DATETIME, date + " is outside the years 0000 to 9999");
        }
        return date.toString();
    }

    public static String format(LocalTime time) {
        String text = time.toString();
        int end = text.length();
        while (time.getNano() != 0 && text.charAt(end - 1) == '0') {
            end--;
        }
        return end == "hh:mm".length() ? text + ":00" : text.substring(0, end);
    }

    public static String format(LocalDateTime timestamp) {
        return format(timestamp.toLocalDate()) + " " + format(timestamp.toLocalTime());
    }

    public static String format(Instant instant) {
        return format(LocalDateTime.ofInstant(instant, ZoneOffset.UTC)) + "+00:00";
    }

    /** The parts that the ISO text has, or null if it is no date or time. A space or {@code T} divides the two. */
    public static @Nullable Parts parse(String text) {
        Matcher match = DATE_TIME.matcher(text);
        if (text.length() > 64 || !match.matches() || (match.start(1) < 0 && match.start(4) < 0)) {
            return null;
        }
        try {
            LocalDate date =
                    match.start(1) < 0 ? null : LocalDate.of(field(match, 1), field(match, 2), field(match, 3));
            String fraction = match.start(7) < 0 ? "" : match.group(7);
            int nanos = Integer.parseInt(fraction + "0".repeat(9 - fraction.length()));
            LocalTime time =
                    match.start(4) < 0 ? null : LocalTime.of(field(match, 4), field(match, 5), field(match, 6), nanos);
            return new Parts(date, time, match.start(8) < 0 ? null : ZoneOffset.of(match.group(8)));
        } catch (DateTimeException fieldOutOfRange) {
            return null;
        }
    }

    private static int field(Matcher match, int group) {
        return match.start(group) < 0 ? 0 : Integer.parseInt(match.group(group));
    }

    /**
     * The stored text for a value of the type, or null if the text is none.
     *
     * @param cut whether a timestamp may lose its time to a DATE or its date to a TIME
     */
    static @Nullable String normalise(String text, SqlType type, ZoneId zone, boolean cut) {
        Parts parts = parse(text);
        if (parts == null) {
            return null;
        }
        if (parts.date() == null) {
            LocalTime time = parts.time();
            return type == SqlType.TIME && time != null && parts.offset() == null ? format(time) : null;
        }
        if (type == SqlType.TIMESTAMP_WITH_TIME_ZONE) {
            return format(parts.instant(zone));
        }
        LocalDateTime local = parts.local(zone);
        if (type == SqlType.DATE) {
            return cut || local.toLocalTime().equals(LocalTime.MIDNIGHT) ? format(local.toLocalDate()) : null;
        } else if (type == SqlType.TIME) {
            return cut || local.toLocalDate().equals(LocalDate.EPOCH) ? format(local.toLocalTime()) : null;
        }
        return format(local);
    }

    /** Whether the text has the very shape in which the type is stored, so that normalising cannot change it. */
    static boolean looksStored(Value text, SqlType type) {
        byte[] bytes = text.bytes();
        int start = text.offset();
        int end = start + text.length();
        if (type == SqlType.DATE) {
            return text.length() == DATE_LENGTH && bytes[start + 4] == '-' && bytes[start + 7] == '-';
        } else if (type == SqlType.TIMESTAMP_WITH_TIME_ZONE) {
            end -= UTC.length;
            if (end < start || !Arrays.equals(bytes, end, end + UTC.length, UTC, 0, UTC.length)) {
                return false;
            }
        }
        int seconds = start + DATE_LENGTH + " hh:mm:ss".length();
        if (type == SqlType.TIME || end < seconds || bytes[start + DATE_LENGTH] != ' ') {
            return false;
        } else if (bytes[seconds - 6] != ':' || bytes[seconds - 3] != ':') {
            return false;
        }
        boolean digits = end == seconds || (end > seconds + 1 && bytes[seconds] == '.' && bytes[end - 1] != '0');
        for (int i = seconds + 1; digits && i < end; i++) {
            digits = bytes[i] >= '0' && bytes[i] <= '9';
        }
        return digits;
    }

    /** A date, a time or both, with an offset if one was written. */
    public record Parts(
            @Nullable LocalDate date,
            @Nullable LocalTime time,
            @Nullable ZoneOffset offset) {
        /** The wall-clock time in the zone. A missing date is 1970-01-01 and a missing time is midnight. */
        public LocalDateTime local(ZoneId zone) {
            return offset == null ? written() : LocalDateTime.ofInstant(instant(zone), zone);
        }

        /** The instant, taking text with no offset as wall-clock time in the zone. */
        public Instant instant(ZoneId zone) {
            return written().atZone(offset == null ? zone : offset).toInstant();
        }

        /** The stored text of another wall-clock time in the zone, with the parts that this one has. */
        public String spell(LocalDateTime other, ZoneId zone) {
            if (date == null) {
                return format(other.toLocalTime());
            } else if (offset != null) {
                return format(ZonedDateTime.ofLocal(other, zone, zone.getRules().getOffset(instant(zone)))
                        .toInstant());
            }
            return time == null ? TimeArithmetic.shortest(other) : format(other);
        }

        private LocalDateTime written() {
            return LocalDateTime.of(date == null ? LocalDate.EPOCH : date, time == null ? LocalTime.MIDNIGHT : time);
        }
    }
}
