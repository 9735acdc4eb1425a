package org.sqlrite.engine.function.time;

import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.function.CallContext;
import org.sqlrite.engine.sql.Identifiers;
import org.sqlrite.engine.value.Numbers;
import org.sqlrite.engine.value.Value;

/**
 * A time value of SQLite's date functions: milliseconds since noon on 24 November 4714 BC, in the proleptic Gregorian
 * calendar and no zone. Modifiers change it in place.
 */
final class Moment {
    static final long DAY = 86_400_000;
    /** 1970-01-01 00:00. */
    static final long UNIX_EPOCH = 210_866_760_000_000L;
    /** The last millisecond of the year 9999. */
    private static final long LAST = 464_269_060_799_999L;

    private static final String CLOCK = "(\\d\\d):([0-5]\\d)(?::([0-5]\\d)(\\.\\d+)?)?";
    private static final Pattern TEXT = Pattern.compile("(?:(-?\\d{4})-(\\d\\d)-(\\d\\d)[\\sT]*+)?(?:" + CLOCK
            + "\\s*+(?:([Zz])|([+-])(0\\d|1[0-4]):([0-5]\\d))?\\s*+)?");
    private static final Pattern SHIFT =
            Pattern.compile("([+-]?)(?:(?<=[+-])(\\d{4,5})-(\\d\\d)-(\\d\\d)(?:\\s|$))?(?:" + CLOCK + "\\s*+)?");
    private static final Pattern AMOUNT =
            Pattern.compile("([+-]?+[\\d.][\\d.eE+-]*+)\\s++(second|minute|hour|day|month|year)s?");

    private long millis;
    /** The number that was given, while it may still turn out to be Unix time; else NaN. */
    private double raw = Double.NaN;
    /** The days by which the last date that was set ran past the end of its month. */
    private int overflow;
    /** The same for the text that was given. SQLite's first modifier still sees 31 February as February. */
    private int writtenOverflow;

    private boolean subsecond;
    private boolean utc;
    private boolean local;

    /** The moment that the arguments from {@code first} on describe, or null if they describe none. */
    static @Nullable Moment of(CallContext context, Value[] in, int first, int end) {
        Moment moment = new Moment();
        if (first == end) {
            moment.setNow(context);
        } else if (!moment.set(in[first], context)) {
            return null;
        }
        for (int i = first + 1; i < end; i++) {
            if (!moment.modify(Identifiers.fold(in[i].asText()), i == first + 1, context)) {
                return null;
            }
        }
        return moment.inRange() ? moment : null;
    }

    long millis() {
        return millis;
    }

    boolean subsecond() {
        return subsecond;
    }

    LocalDateTime dateTime() {
        return LocalDateTime.ofInstant(Instant.ofEpochMilli(millis - UNIX_EPOCH), ZoneOffset.UTC);
    }

    private boolean inRange() {
        return millis >= 0 && millis <= LAST;
    }

    private void setNow(CallContext context) {
        millis = context.now().toEpochMilli() + UNIX_EPOCH;
        utc = true;
    }

    private boolean set(Value value, CallContext context) {
        if (value.isNumber()) {
            return setNumber(value.asDouble());
        }
        String text = value.asText();
        Matcher match = TEXT.matcher(text);
        if (!text.isEmpty() && match.matches()) {
            return setText(match);
        }
        subsecond = Identifiers.same(text, "subsec") || Identifiers.same(text, "subsecond");
        if (subsecond || Identifiers.same(text, "now")) {
            setNow(context);
            return true;
        }
        return Numbers.isNumber(text) && setNumber(Double.parseDouble(text));
    }

    private boolean setNumber(double number) {
        raw = number;
        millis = number >= 0 ? (long) (number * DAY + 0.5) : -1;
        return true;
    }

    private boolean setText(Matcher match) {
        boolean dated = match.start(1) >= 0;
        int month = dated ? field(match, 2) : 1;
        int day = dated ? field(match, 3) : 1;
        if (month < 1 || month > 12 || day < 1 || day > 31 || field(match, 4) > 24) {
            return false;
        }
        setDate(dated ? field(match, 1) : 2000, month, day, clock(match, 4));
        int offset = (field(match, 10) * 60 + field(match, 11)) * ("-".equals(match.group(9)) ? -1 : 1);
        millis -= offset * 60_000L;
        utc = match.start(8) >= 0 || match.start(9) >= 0;
        writtenOverflow = offset == 0 && field(match, 4) < 24 ? overflow : 0;
        return true;
    }

    private static int field(Matcher match, int group) {
        return match.start(group) < 0 ? 0 : Integer.parseInt(match.group(group));
    }

    /** The milliseconds in the four groups of {@link #CLOCK}. A fraction never rounds up to the next second. */
    private static long clock(Matcher match, int group) {
        double fraction = match.start(group + 3) < 0 ? 0 : Math.min(0.999, Double.parseDouble(match.group(group + 3)));
        return (field(match, group) * 60L + field(match, group + 1)) * 60_000
                + (long) ((field(match, group + 2) + fraction) * 1000 + 0.5);
    }

    /** The month may be any number, and the day may run past the month's end. */
    private void setDate(int year, long month, int day, long time) {
        LocalDate first = LocalDate.of(year, 1, 1).plusMonths(month - 1);
        overflow = Math.max(0, day - first.lengthOfMonth());
        millis = UNIX_EPOCH + (first.toEpochDay() + day - 1) * DAY + time;
    }

    private long timeOfDay() {
        return Math.floorMod(millis - UNIX_EPOCH, DAY);
    }

    private boolean modify(String modifier, boolean first, CallContext context) {
        switch (modifier) {
            case "subsec", "subsecond" -> {
                subsecond = true;
                return true;
            }
            case "auto" -> {
                return first && (Double.isNaN(raw) || inRange() || fromUnixTime());
            }
            case "unixepoch" -> {
                return first && fromUnixTime();
            }
            case "julianday" -> {
                return first && !Double.isNaN(raw) && inRange();
            }
            default -> {
                boolean known = (Double.isNaN(raw) || inRange()) && move(modifier, context);
                raw = Double.NaN;
                writtenOverflow = 0;
                return known;
            }
        }
    }

    private boolean fromUnixTime() {
        double exact = raw * 1000 + UNIX_EPOCH;
        millis = exact >= 0 ? (long) (exact + 0.5) : -1;
        return inRange();
    }

    private boolean move(String modifier, CallContext context) {
        int excess = overflow;
        overflow = 0;
        switch (modifier) {
            case "ceiling" -> {}
            case "floor" -> millis -= excess * DAY;
            case "localtime" -> {
                if (!local) {
                    Instant instant = Instant.ofEpochMilli(millis - UNIX_EPOCH);
                    millis +=
                            1000L * context.zone().getRules().getOffset(instant).getTotalSeconds();
                }
                local = true;
                utc = false;
            }
            case "utc" -> {
                if (!utc) {
                    millis = dateTime().atZone(context.zone()).toInstant().toEpochMilli() + UNIX_EPOCH;
                }
                utc = true;
                local = false;
            }
            case "start of day", "start of month", "start of year", "end of day", "end of month", "end of year" -> {
                return toEdge(modifier);
            }
            default -> {
                return modifier.startsWith("weekday ") ? toWeekday(modifier.substring(8)) : add(modifier);
            }
        }
        return true;
    }

    private boolean toEdge(String modifier) {
        if (!inRange()) {
            return false;
        }
        LocalDate date = dateTime().toLocalDate().minusDays(modifier.endsWith("day") ? 0 : writtenOverflow);
        boolean start = modifier.startsWith("start");
        if (modifier.endsWith("month")) {
            date = date.withDayOfMonth(start ? 1 : date.lengthOfMonth());
        } else if (modifier.endsWith("year")) {
            date = date.withDayOfYear(start ? 1 : date.lengthOfYear());
        }
        millis = UNIX_EPOCH + date.toEpochDay() * DAY + (start ? 0 : DAY - 1);
        return true;
    }

    /** Forward to the day of the week, with Sunday as 0, or back to it if the number has a minus sign. */
    private boolean toWeekday(String number) {
        double day = Numbers.isNumber(number) ? Double.parseDouble(number) : Double.NaN;
        if (day != Math.rint(day) || Math.abs(day) > 6) {
            return false;
        }
        int ahead = (int) Math.abs(day) - dateTime().getDayOfWeek().getValue();
        millis += DAY * (number.startsWith("-") ? -Math.floorMod(-ahead, 7) : Math.floorMod(ahead, 7));
        return true;
    }

    private boolean add(String modifier) {
        Matcher amount = AMOUNT.matcher(modifier);
        if (amount.matches() && !modifier.startsWith(".") && Numbers.isNumber(amount.group(1))) {
            return add(Double.parseDouble(amount.group(1)), amount.group(2));
        }
        Matcher shift = SHIFT.matcher(modifier);
        if (!shift.matches() || (shift.start(2) < 0 && shift.start(5) < 0)) {
            return false;
        }
        if (field(shift, 3) > 11 || field(shift, 4) > 30 || field(shift, 5) > 24) {
            return false;
        }
        int sign = shift.group(1).equals("-") ? -1 : 1;
        if (shift.start(2) >= 0 && !addMonths(sign * (12L * field(shift, 2) + field(shift, 3)))) {
            return false;
        }
        millis += sign * (field(shift, 4) * DAY + clock(shift, 5) % DAY);
        return true;
    }

    /** A fraction of a month counts 30 days to the month, and of a year 365 to the year. */
    private boolean add(double amount, String unit) {
        double seconds = switch (unit) {
            case "second" -> 1;
            case "minute" -> 60;
            case "hour" -> 3600;
            case "day" -> 86_400;
            case "month" -> 30 * 86_400;
            default -> 365 * 86_400;
        };
        if (Math.abs(amount) * seconds * 1000 > LAST) {
            return false;
        }
        double rest = amount;
        if (unit.equals("month") || unit.equals("year")) {
            if (!addMonths((long) amount * (unit.equals("year") ? 12 : 1))) {
                return false;
            }
            rest = amount % 1;
        }
        millis += (long) (rest * 1000 * seconds + (amount < 0 ? -0.5 : 0.5));
        return true;
    }

    private boolean addMonths(long months) {
        if (!inRange()) {
            return false;
        }
        LocalDateTime now = dateTime().minusDays(writtenOverflow);
        setDate(now.getYear(), now.getMonthValue() + months, now.getDayOfMonth() + writtenOverflow, timeOfDay());
        return true;
    }

    /** This moment moved by whole months, as the modifiers would move it. */
    long plusMonths(long months) {
        LocalDateTime now = dateTime();
        Moment moved = new Moment();
        moved.setDate(now.getYear(), now.getMonthValue() + months, now.getDayOfMonth(), timeOfDay());
        return moved.millis;
    }
}
