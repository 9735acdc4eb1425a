package org.sqlrite.shell;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.Month;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The two orders of day and month in 01/02/2024. Dates that start with the year, or name the month, are the same in both. */
enum DateSpelling {
    DMY,
    MDY;

    private static final String TIME =
            "(?:(?:T|,? +)(?<hour>\\d\\d?):(?<minute>\\d\\d)(?::(?<second>\\d\\d)(?:[.,](?<fraction>\\d{1,9}))?)?"
                    + "[ \\u202F]?(?<half>[AP]M)? ?(?<offset>Z|UTC|[+-]\\d\\d(?::?\\d\\d)?)?)?";
    private static final Pattern YEAR_FIRST = form("(?<y>\\d{4})(?<s>[-/.])(?<m>\\d\\d?)\\k<s>(?<d>\\d\\d?)");
    private static final Pattern DOTTED =
            form("(?<d>\\d\\d?(?=.*\\d{4})|\\d\\d(?=\\.\\d\\d\\.))\\. ?(?<m>\\d\\d?)\\. ?(?<y>\\d{4}|\\d\\d)");
    private static final Pattern DAY_NAME =
            form("(?<d>\\d\\d?)(?:st|nd|rd|th|\\.)?[ -](?<m>[A-Z]{3,9})\\.?,?[ -](?<y>\\d{4}|\\d\\d)");
    private static final Pattern NAME_DAY = form("(?<m>[A-Z]{3,9})\\.? (?<d>\\d\\d?)(?:st|nd|rd|th)?,? (?<y>\\d{4})");
    private static final Pattern DAY_FIRST =
            form("(?<d>\\d\\d?)(?<s>/|-(?=.*\\d{4}))(?<m>\\d\\d?)\\k<s>(?<y>\\d{4}|\\d\\d)");
    private static final Pattern MONTH_FIRST =
            form("(?<m>\\d\\d?)(?<s>/|-(?=.*\\d{4}))(?<d>\\d\\d?)\\k<s>(?<y>\\d{4}|\\d\\d)");
    private static final int LONGEST = 64;
    /** As in spreadsheets, the years 00 to 29 are in this century. */
    private static final int LAST_SHORT_YEAR = 29;

    private static Pattern form(String date) {
        return Pattern.compile("(?:(?:MON|TUE|WED|THU|FRI|SAT|SUN)[A-Z]*,? )?" + date + TIME, Pattern.CASE_INSENSITIVE);
    }

    /** The LocalDate, LocalDateTime or OffsetDateTime that the text is in this spelling, or null. */
    @Nullable
    Object parse(String text) {
        if (text.length() > LONGEST) {
            return null;
        }
        for (Pattern form : List.of(YEAR_FIRST, this == DMY ? DAY_FIRST : MONTH_FIRST, DOTTED, DAY_NAME, NAME_DAY)) {
            Matcher match = form.matcher(text.strip());
            if (match.matches()) {
                try {
                    return withTime(date(match), match);
                } catch (DateTimeException impossible) {
                    return null;
                }
            }
        }
        return null;
    }

    private static LocalDate date(Matcher match) {
        int year = number(match, "y");
        if (match.group("y").length() == 2) {
            year += year <= LAST_SHORT_YEAR ? 2000 : 1900;
        }
        String name = match.group("m").toUpperCase(Locale.ROOT);
        int month = Character.isDigit(name.charAt(0))
                ? number(match, "m")
                : Arrays.stream(Month.values())
                        .filter(each -> each.name().startsWith(name))
                        .mapToInt(Month::getValue)
                        .findFirst()
                        .orElse(0);
        return LocalDate.of(year, month, number(match, "d"));
    }

    private static Object withTime(LocalDate date, Matcher match) {
        if (match.group("hour") == null) {
            return date;
        }
        String half = match.group("half");
        int hour = half == null
                ? number(match, "hour")
                : number(match, "hour") % 12 + (half.equalsIgnoreCase("PM") ? 12 : 0);
        String fraction = Objects.requireNonNullElse(match.group("fraction"), "");
        int nanos = Integer.parseInt(fraction + "0".repeat(9 - fraction.length()));
        LocalDateTime local = date.atTime(hour, number(match, "minute"), number(match, "second"), nanos);
        String offset = match.group("offset");
        return offset == null
                ? local
                : local.atOffset(Character.isLetter(offset.charAt(0)) ? ZoneOffset.UTC : ZoneOffset.of(offset));
    }

    private static int number(Matcher match, String group) {
        return match.group(group) == null ? 0 : Integer.parseInt(match.group(group));
    }
}
