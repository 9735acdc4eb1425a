package org.sqlrite.engine.value;

import java.nio.charset.StandardCharsets;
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
    private static final String SHAPE = "0000-00-00 00:00:00.000000000";
    private static final int SECONDS_LENGTH = SHAPE.indexOf('.');
    private static final byte[] UTC = {'+', '0', '0', ':', '0', '0'};

    private Temporals() {}

    public static String format(LocalDate date) {
        if (date.getYear() < 0 || date.getYear() > LAST_YEAR) {
            throw outsideTheYears(date);
        }
        return date.toString();
    }

    private static EngineException outsideTheYears(LocalDate date) {
        return new EngineException(ErrorKind.INVALID_DATETIME, date + " is outside the years 0000 to 9999");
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
        if (timestamp.getYear() < 0 || timestamp.getYear() > LAST_YEAR) {
            throw outsideTheYears(timestamp.toLocalDate());
        }
        byte[] text = SHAPE.getBytes(StandardCharsets.ISO_8859_1);
        putDigits(text, 4, timestamp.getYear());
        putDigits(text, 7, timestamp.getMonthValue());
        putDigits(text, 10, timestamp.getDayOfMonth());
        putDigits(text, 13, timestamp.getHour());
        putDigits(text, 16, timestamp.getMinute());
        putDigits(text, SECONDS_LENGTH, timestamp.getSecond());
        putDigits(text, text.length, timestamp.getNano());
        int end = timestamp.getNano() == 0 ? SECONDS_LENGTH : text.length;
        while (end > SECONDS_LENGTH && text[end - 1] == '0') {
            end--;
        }
        return new String(text, 0, end, StandardCharsets.ISO_8859_1);
    }

    private static void putDigits(byte[] text, int end, int number) {
        int at = end;
        for (int left = number; left > 0; left /= 10) {
            text[--at] = (byte) ('0' + left % 10);
        }
    }

    public static String format(Instant instant) {
        return format(LocalDateTime.ofInstant(instant, ZoneOffset.UTC)) + "+00:00";
    }

    /** The parts that the ISO text has, or null if it is no date or time. A space or {@code T} divides the two. */
    public static @Nullable Parts parse(String text) {
        if (hasStoredShape(text)) {
            return parseStored(text);
        }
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

    /** Whether it is a date or a timestamp as those are stored, which most are. Its fields may be out of range. */
    private static boolean hasStoredShape(String text) {
        int length = text.length();
        boolean fits = length == DATE_LENGTH || (length >= SECONDS_LENGTH && length <= SHAPE.length());
        for (int i = 0; fits && i < length; i++) {
            char next = text.charAt(i);
            fits = SHAPE.charAt(i) == '0' ? next >= '0' && next <= '9' : next == SHAPE.charAt(i);
        }
        return fits;
    }

    private static @Nullable Parts parseStored(String text) {
        try {
            LocalDate date = LocalDate.of(digits(text, 0, 4), digits(text, 5, 7), digits(text, 8, 10));
            LocalTime time = text.length() == DATE_LENGTH
                    ? null
                    : LocalTime.of(
                            digits(text, 11, 13),
                            digits(text, 14, 16),
                            digits(text, 17, SECONDS_LENGTH),
                            digits(text, SECONDS_LENGTH + 1, SHAPE.length()));
            return new Parts(date, time, null);
        } catch (DateTimeException fieldOutOfRange) {
            return null;
        }
    }

    /** Digits past the end of the text are zeros. */
    private static int digits(String text, int from, int to) {
        int number = 0;
        for (int i = from; i < to; i++) {
            number = 10 * number + (i < text.length() ? text.charAt(i) - '0' : 0);
        }
        return number;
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
