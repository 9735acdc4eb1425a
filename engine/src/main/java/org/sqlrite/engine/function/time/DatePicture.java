package org.sqlrite.engine.function.time;

import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.IsoFields;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.sqlrite.engine.function.CallContext;
import org.sqlrite.engine.function.Family;
import org.sqlrite.engine.sql.Identifiers;
import org.sqlrite.engine.value.Temporals;
import org.sqlrite.engine.value.Value;

/** Writes a date or time by a picture: Oracle's and PostgreSQL's for {@code to_char}, and Java's. Names are English. */
public final class DatePicture {
    private static final Pattern ELEMENT = Pattern.compile(
            "(?i)\"[^\"]*\"|FM|[IY]YYY|YYY|YY|MONTH|MON|MM|MI|MS|US|DDD|DD|DAY|DY|HH24|HH12|HH|SS|FF[1-9]?|[AP]M|IW|WW|TZH|TZM|[YDQW]|[^a-z\"]");

    private DatePicture() {}

    public static String standard(CallContext context, Value value, String picture) {
        ZonedDateTime time = time(context, value, Identifiers.upper(picture).contains("TZ"));
        StringBuilder text = new StringBuilder();
        Matcher next = ELEMENT.matcher(picture);
        boolean padded = true;
        for (int at = 0; at < picture.length(); at = next.end()) {
            if (!next.region(at, picture.length()).lookingAt()) {
                throw Family.badArgument("to_char() does not know the picture from '" + picture.substring(at)
                        + "' on; put plain text in double quotes");
            } else if (next.group().equalsIgnoreCase("FM")) {
                padded = !padded;
            } else {
                text.append(element(next.group(), time, padded));
            }
        }
        return text.toString();
    }

    public static String java(CallContext context, Value value, String pattern) {
        try {
            boolean zoned = pattern.chars().anyMatch(letter -> "VvzOXxZ".indexOf(letter) >= 0);
            return DateTimeFormatter.ofPattern(pattern, Locale.ENGLISH).format(time(context, value, zoned));
        } catch (IllegalArgumentException e) {
            throw Family.badArgument("invalid date pattern '" + pattern + "': " + e.getMessage());
        }
    }

    /** The zone is asked for only when it matters, since an index or a generated column may not ask. */
    private static ZonedDateTime time(CallContext context, Value value, boolean showsZone) {
        Temporals.Parts parts = CalendarFunctions.parts(value);
        ZoneId zone = showsZone || parts.offset() != null ? context.zone() : ZoneOffset.UTC;
        return parts.instant(zone).atZone(zone);
    }

    private static String element(String written, ZonedDateTime time, boolean padded) {
        String word = Identifiers.upper(written);
        int width = padded ? 2 : 1;
        int offsetMinutes = time.getOffset().getTotalSeconds() / 60;
        return switch (word) {
            case "YYYY" -> digits(time.getYear(), padded ? 4 : 1);
            case "YYY", "YY", "Y" -> digits(time.getYear(), 4).substring(4 - word.length());
            case "IYYY" -> digits(time.get(IsoFields.WEEK_BASED_YEAR), 4);
            case "Q" -> digits(time.get(IsoFields.QUARTER_OF_YEAR), 1);
            case "MM" -> digits(time.getMonthValue(), width);
            case "IW" -> digits(time.get(IsoFields.WEEK_OF_WEEK_BASED_YEAR), width);
            case "WW" -> digits((time.getDayOfYear() + 6) / 7, width);
            case "W" -> digits((time.getDayOfMonth() + 6) / 7, 1);
            case "DDD" -> digits(time.getDayOfYear(), padded ? 3 : 1);
            case "DD" -> digits(time.getDayOfMonth(), width);
            case "D" -> digits(time.getDayOfWeek().getValue() % 7 + 1, 1);
            case "HH24" -> digits(time.getHour(), width);
            case "HH", "HH12" -> digits((time.getHour() + 11) % 12 + 1, width);
            case "MI" -> digits(time.getMinute(), width);
            case "SS" -> digits(time.getSecond(), width);
            case "MS" -> digits(time.getNano(), 9).substring(0, 3);
            case "US" -> digits(time.getNano(), 9).substring(0, 6);
            case "TZH" -> (offsetMinutes < 0 ? "-" : "+") + digits(Math.abs(offsetMinutes) / 60, 2);
            case "TZM" -> digits(Math.abs(offsetMinutes) % 60, 2);
            case "AM", "PM" -> cased(time.getHour() < 12 ? "AM" : "PM", written);
            case "MON" -> cased(time.getMonth().name().substring(0, 3), written);
            case "DY" -> cased(time.getDayOfWeek().name().substring(0, 3), written);
            case "MONTH", "DAY" -> {
                String name = cased(
                        word.equals("DAY")
                                ? time.getDayOfWeek().name()
                                : time.getMonth().name(),
                        written);
                yield padded ? name + " ".repeat("SEPTEMBER".length() - name.length()) : name;
            }
            default -> {
                if (word.startsWith("FF")) {
                    yield digits(time.getNano(), 9).substring(0, word.length() == 2 ? 9 : word.charAt(2) - '0');
                }
                yield word.startsWith("\"") ? written.substring(1, written.length() - 1) : written;
            }
        };
    }

    private static String digits(int number, int width) {
        String text = Integer.toString(number);
        return "0".repeat(Math.max(0, width - text.length())) + text;
    }

    /** The upper-case name in the case of the element that asked for it. */
    private static String cased(String name, String written) {
        if (Character.isLowerCase(written.charAt(0))) {
            return Identifiers.fold(name);
        }
        return Character.isLowerCase(written.charAt(1)) ? name.charAt(0) + Identifiers.fold(name.substring(1)) : name;
    }
}
