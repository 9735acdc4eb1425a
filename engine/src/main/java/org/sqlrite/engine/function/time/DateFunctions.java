package org.sqlrite.engine.function.time;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.LocalDateTime;
import java.time.temporal.IsoFields;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.function.CallContext;
import org.sqlrite.engine.function.Family;
import org.sqlrite.engine.function.FunctionRegistry;
import org.sqlrite.engine.function.ScalarFunction;
import org.sqlrite.engine.function.SqlFunction;
import org.sqlrite.engine.function.TextBuilder;
import org.sqlrite.engine.value.Value;

/** SQLite's date and time functions. They work in UTC, and are NULL for anything that is no time value. */
public final class DateFunctions {
    private DateFunctions() {}

    public static void register(FunctionRegistry registry) {
        new Family(registry, DateFunctions::body)
                .strict("date time datetime strftime", 0, SqlFunction.MANY, Family.TEXT)
                .strict("julianday", 0, SqlFunction.MANY, Family.REAL)
                .strict("unixepoch", 0, SqlFunction.MANY, Family.ANY)
                .strict("unixepoch", 1, 1, Family.INTEGER)
                .strict("unixepoch", 0, 0, Family.INTEGER)
                .strict("timediff", 2, 2, Family.TEXT);
    }

    private static ScalarFunction.Body body(String name) {
        return switch (name) {
            case "date" -> of((moment, out) -> format("%F", moment, out));
            case "time" -> of((moment, out) -> format(moment.subsecond() ? "%R:%f" : "%T", moment, out));
            case "datetime" -> of((moment, out) -> format(moment.subsecond() ? "%F %R:%f" : "%F %T", moment, out));
            case "julianday" -> of((moment, out) -> out.setDouble((double) moment.millis() / Moment.DAY));
            case "unixepoch" -> of(DateFunctions::unixTime);
            case "strftime" ->
                (context, in, out) -> {
                    Moment moment = in.length == 0 ? null : Moment.of(context, in, 1, in.length);
                    if (moment != null) {
                        format(in[0].asText(), moment, out);
                    }
                };
            case "timediff" -> DateFunctions::difference;
            default -> throw Family.noBody(name);
        };
    }

    private static ScalarFunction.Body of(BiConsumer<Moment, Value> result) {
        return (context, in, out) -> {
            Moment moment = Moment.of(context, in, 0, in.length);
            if (moment != null) {
                result.accept(moment, out);
            }
        };
    }

    private static void unixTime(Moment moment, Value out) {
        long millis = moment.millis() - Moment.UNIX_EPOCH;
        if (moment.subsecond()) {
            out.setDouble(millis / 1000.0);
        } else {
            out.setLong(Math.floorDiv(millis, 1000));
        }
    }

    private static void format(String format, Moment moment, Value out) {
        StringBuilder text = new StringBuilder();
        LocalDateTime time = moment.dateTime();
        int at = 0;
        while (at < format.length()) {
            char c = format.charAt(at++);
            if (c != '%') {
                text.append(c);
                continue;
            }
            String field = at < format.length() ? field(format.charAt(at++), moment, time) : null;
            if (field == null) {
                return;
            }
            TextBuilder.checkSize(text.append(field).length());
        }
        out.setText(text.toString());
    }

    private static @Nullable String field(char code, Moment moment, LocalDateTime time) {
        int weekday = time.getDayOfWeek().getValue();
        return switch (code) {
            case 'd' -> digits(time.getDayOfMonth(), 2);
            case 'e' -> spaced(time.getDayOfMonth());
            case 'f' -> digits(time.getSecond(), 2) + "." + digits(time.getNano() / 1_000_000, 3);
            case 'F' ->
                digits(time.getYear(), 4) + "-" + digits(time.getMonthValue(), 2) + "-"
                        + digits(time.getDayOfMonth(), 2);
            case 'G' -> digits(time.get(IsoFields.WEEK_BASED_YEAR), 4);
            case 'g' -> digits(time.get(IsoFields.WEEK_BASED_YEAR) % 100, 2);
            case 'H' -> digits(time.getHour(), 2);
            case 'k' -> spaced(time.getHour());
            case 'I' -> digits((time.getHour() + 11) % 12 + 1, 2);
            case 'l' -> spaced((time.getHour() + 11) % 12 + 1);
            case 'j' -> digits(time.getDayOfYear(), 3);
            case 'J' ->
                new BigDecimal((double) moment.millis() / Moment.DAY)
                        .round(MathContext.DECIMAL64)
                        .stripTrailingZeros()
                        .toPlainString();
            case 'm' -> digits(time.getMonthValue(), 2);
            case 'M' -> digits(time.getMinute(), 2);
            case 'p' -> time.getHour() < 12 ? "AM" : "PM";
            case 'P' -> time.getHour() < 12 ? "am" : "pm";
            case 'R' -> digits(time.getHour(), 2) + ":" + digits(time.getMinute(), 2);
            case 's' -> {
                BigDecimal seconds = BigDecimal.valueOf(moment.millis() - Moment.UNIX_EPOCH, 3);
                yield seconds.setScale(moment.subsecond() ? 3 : 0, RoundingMode.FLOOR)
                        .toPlainString();
            }
            case 'S' -> digits(time.getSecond(), 2);
            case 'T' -> field('R', moment, time) + ":" + digits(time.getSecond(), 2);
            case 'u' -> digits(weekday, 1);
            case 'w' -> digits(weekday % 7, 1);
            case 'U' -> digits((time.getDayOfYear() + 6 - weekday % 7) / 7, 2);
            case 'V' -> digits(time.get(IsoFields.WEEK_OF_WEEK_BASED_YEAR), 2);
            case 'W' -> digits((time.getDayOfYear() + 7 - weekday) / 7, 2);
            case 'Y' -> digits(time.getYear(), 4);
            case '%' -> "%";
            default -> null;
        };
    }

    private static String digits(long number, int width) {
        String digits = Long.toString(Math.abs(number));
        return (number < 0 ? "-" : "") + "0".repeat(Math.max(0, width - digits.length())) + digits;
    }

    private static String spaced(int number) {
        return (number < 10 ? " " : "") + number;
    }

    /** The modifier that turns the second moment into the first: as many whole months as fit, then the rest. */
    private static void difference(CallContext context, Value[] in, Value out) {
        Moment to = Moment.of(context, in, 0, 1);
        Moment from = Moment.of(context, in, 1, 2);
        if (to == null || from == null) {
            return;
        }
        int sign = to.millis() >= from.millis() ? 1 : -1;
        long months = sign * (monthNumber(to) - monthNumber(from));
        long rest;
        while ((rest = sign * (to.millis() - from.plusMonths(sign * months))) < 0) {
            months--;
        }
        out.setText((sign > 0 ? "+" : "-") + digits(months / 12, 4) + "-" + digits(months % 12, 2) + "-"
                + digits(rest / Moment.DAY, 2) + " " + digits(rest / 3_600_000 % 24, 2) + ":"
                + digits(rest / 60_000 % 60, 2) + ":" + digits(rest / 1000 % 60, 2) + "." + digits(rest % 1000, 3));
    }

    private static long monthNumber(Moment moment) {
        LocalDateTime time = moment.dateTime();
        return 12L * time.getYear() + time.getMonthValue();
    }
}
