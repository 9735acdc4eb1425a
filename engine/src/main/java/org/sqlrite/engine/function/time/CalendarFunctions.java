package org.sqlrite.engine.function.time;

import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.time.temporal.IsoFields;
import java.time.temporal.TemporalUnit;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.function.CallContext;
import org.sqlrite.engine.function.Family;
import org.sqlrite.engine.function.FunctionRegistry;
import org.sqlrite.engine.function.ResultType;
import org.sqlrite.engine.function.ScalarFunction;
import org.sqlrite.engine.sql.Identifiers;
import org.sqlrite.engine.value.SqlType;
import org.sqlrite.engine.value.Temporals;
import org.sqlrite.engine.value.Value;

/** The standard's and JDBC's functions of DATE, TIME and TIMESTAMP values, which are wall-clock time in the session's zone. */
public final class CalendarFunctions {
    private static final ResultType TIMESTAMP = ResultType.of(SqlType.TIMESTAMP);

    private CalendarFunctions() {}

    public static void register(FunctionRegistry registry) {
        new Family(registry, CalendarFunctions::body)
                .strict("current_date", 0, 0, ResultType.of(SqlType.DATE))
                .strict("current_time", 0, 0, ResultType.of(SqlType.TIME))
                .strict("current_timestamp now", 0, 1, TIMESTAMP)
                .strict("year quarter month week day dayofmonth dayofweek dayofyear", 1, 1, Family.INTEGER)
                .strict("hour minute second", 1, 1, Family.INTEGER)
                .strict("dayname monthname", 1, 1, Family.TEXT)
                .strict("extract", 2, 2, Family.INTEGER)
                .strict("timestampadd", 3, 3, TIMESTAMP)
                .strict("timestampdiff", 3, 3, Family.INTEGER);
    }

    private static ScalarFunction.Body body(String name) {
        return switch (name) {
            case "current_date" ->
                (context, in, out) ->
                        out.setText(Temporals.format(now(context, 0).toLocalDate()));
            case "current_time" ->
                (context, in, out) ->
                        out.setText(Temporals.format(now(context, 0).toLocalTime()));
            case "current_timestamp", "now" -> {
                int places = name.equals("now") ? 6 : 0;
                yield (context, in, out) ->
                        out.setText(Temporals.format(now(context, in.length > 0 ? in[0].asLong() : places)));
            }
            case "dayname" ->
                (context, in, out) -> out.setText(title(local(context, in[0]).getDayOfWeek()));
            case "monthname" ->
                (context, in, out) -> out.setText(title(local(context, in[0]).getMonth()));
            case "extract" ->
                (context, in, out) -> out.setLong(field(Identifiers.fold(in[0].asText()), context, in[1]));
            case "timestampadd" -> CalendarFunctions::add;
            case "timestampdiff" -> CalendarFunctions::between;
            default -> (context, in, out) -> out.setLong(field(name, context, in[0]));
        };
    }

    private static LocalDateTime now(CallContext context, long places) {
        LocalDateTime now = LocalDateTime.ofInstant(context.now(), context.zone());
        int unit = (int) Math.pow(10, 9 - Math.max(0, Math.min(places, 9)));
        return now.withNano(now.getNano() / unit * unit);
    }

    static Temporals.Parts parts(Value value) {
        Temporals.Parts parts = Temporals.parse(value.asText());
        if (parts == null) {
            throw new EngineException(ErrorKind.INVALID_DATETIME, value + " is not a date or time");
        }
        return parts;
    }

    private static LocalDateTime local(CallContext context, Value value) {
        // Only an offset needs the zone, which an index or a generated column may not ask for.
        Temporals.Parts parts = parts(value);
        return parts.local(parts.offset() == null ? ZoneOffset.UTC : context.zone());
    }

    private static String title(Enum<?> constant) {
        return constant.name().charAt(0) + Identifiers.fold(constant.name().substring(1));
    }

    private static long field(String field, CallContext context, Value value) {
        LocalDateTime time = local(context, value);
        return switch (field) {
            case "year" -> time.getYear();
            case "isoyear" -> time.get(IsoFields.WEEK_BASED_YEAR);
            case "quarter" -> time.get(IsoFields.QUARTER_OF_YEAR);
            case "month" -> time.getMonthValue();
            case "week" -> time.get(IsoFields.WEEK_OF_WEEK_BASED_YEAR);
            case "day", "dayofmonth" -> time.getDayOfMonth();
            case "dow" -> time.getDayOfWeek().getValue() % 7;
            case "dayofweek" -> time.getDayOfWeek().getValue() % 7 + 1;
            case "isodow" -> time.getDayOfWeek().getValue();
            case "doy", "dayofyear" -> time.getDayOfYear();
            case "hour" -> time.getHour();
            case "minute" -> time.getMinute();
            case "second" -> time.getSecond();
            case "millisecond" -> time.getNano() / 1_000_000;
            case "microsecond" -> time.getNano() / 1_000;
            case "nanosecond" -> time.getNano();
            case "epoch" -> parts(value).instant(context.zone()).getEpochSecond();
            default -> throw Family.badArgument("unknown field of a date or time: " + field);
        };
    }

    private static TemporalUnit unit(Value name) {
        return switch (Identifiers.fold(name.asText())) {
            case "frac_second", "nanosecond" -> ChronoUnit.NANOS;
            case "microsecond" -> ChronoUnit.MICROS;
            case "millisecond" -> ChronoUnit.MILLIS;
            case "second" -> ChronoUnit.SECONDS;
            case "minute" -> ChronoUnit.MINUTES;
            case "hour" -> ChronoUnit.HOURS;
            case "day" -> ChronoUnit.DAYS;
            case "week" -> ChronoUnit.WEEKS;
            case "month" -> ChronoUnit.MONTHS;
            case "quarter" -> IsoFields.QUARTER_YEARS;
            case "year" -> ChronoUnit.YEARS;
            default -> throw Family.badArgument("unknown unit of time: " + name);
        };
    }

    private static void add(CallContext context, Value[] in, Value out) {
        try {
            out.setText(Temporals.format(local(context, in[2]).plus(in[1].asLong(), unit(in[0]))));
        } catch (DateTimeException | ArithmeticException e) {
            throw new EngineException(ErrorKind.INVALID_DATETIME, "the timestamp is outside the years 0000 to 9999", e);
        }
    }

    private static void between(CallContext context, Value[] in, Value out) {
        try {
            out.setLong(unit(in[0]).between(local(context, in[1]), local(context, in[2])));
        } catch (ArithmeticException e) {
            throw new EngineException(ErrorKind.OUT_OF_RANGE, "integer overflow", e);
        }
    }
}
