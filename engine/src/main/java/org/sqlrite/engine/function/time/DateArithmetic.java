package org.sqlrite.engine.function.time;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.function.CallContext;
import org.sqlrite.engine.function.Family;
import org.sqlrite.engine.function.FunctionRegistry;
import org.sqlrite.engine.function.ResultType;
import org.sqlrite.engine.function.ScalarFunction;
import org.sqlrite.engine.value.DataType;
import org.sqlrite.engine.value.Numbers;
import org.sqlrite.engine.value.SqlType;
import org.sqlrite.engine.value.Temporals;
import org.sqlrite.engine.value.Value;

/**
 * {@code dateadd}, {@code datediff} and {@code date_trunc}, as H2 has them. A result has the parts that its argument
 * has, so a date stays a date. An instant is moved on UTC's clock, and is counted and cut in the session's zone.
 */
public final class DateArithmetic {
    private static final long SECOND = 1_000_000_000;
    private static final long DAY = 86_400 * SECOND;

    /** 1970-01-01 was a Thursday, this many days into its week. */
    private static final int EPOCH_WEEKDAY = 3;

    private static final ResultType LAST_ARGUMENT = arguments -> {
        SqlType kind = arguments.get(arguments.size() - 1).kind();
        return DataType.of(kind.isTemporal() ? kind : SqlType.ANY);
    };

    /** A unit is a number of months or of nanoseconds. */
    private enum Unit {
        YEAR(12, 0),
        QUARTER(3, 0),
        MONTH(1, 0),
        WEEK(0, 7 * DateArithmetic.DAY),
        DAY(0, DateArithmetic.DAY),
        HOUR(0, 3600 * DateArithmetic.SECOND),
        MINUTE(0, 60 * DateArithmetic.SECOND),
        SECOND(0, DateArithmetic.SECOND),
        MILLISECOND(0, 1_000_000),
        MICROSECOND(0, 1000),
        NANOSECOND(0, 1);

        private static final Unit[] ALL = values();

        final int months;
        final long nanos;

        Unit(int months, long nanos) {
            this.months = months;
            this.nanos = nanos;
        }

        static Unit of(String name) {
            for (Unit unit : ALL) {
                if (unit.name().equalsIgnoreCase(name)) {
                    return unit;
                }
            }
            throw Family.badArgument("unknown unit of time: " + name);
        }

        boolean isOfDates() {
            return compareTo(DAY) <= 0;
        }
    }

    private DateArithmetic() {}

    public static void register(FunctionRegistry registry) {
        new Family(registry, DateArithmetic::body)
                .strict("dateadd", 3, 3, LAST_ARGUMENT)
                .strict("date_trunc", 2, 2, LAST_ARGUMENT)
                .strict("datediff", 3, 3, Family.INTEGER);
    }

    /** Whether adding whole ones of the unit to a date gives a date. */
    public static boolean keepsDates(String unit) {
        return Unit.of(unit).isOfDates();
    }

    private static ScalarFunction.Body body(String name) {
        ScalarFunction.Body body = switch (name) {
            case "dateadd" -> DateArithmetic::add;
            case "datediff" -> DateArithmetic::difference;
            default -> DateArithmetic::truncate;
        };
        return (context, in, out) -> {
            try {
                body.call(context, in, out);
            } catch (DateTimeException | ArithmeticException e) {
                throw new EngineException(ErrorKind.OUT_OF_RANGE, "the result of " + name + "() is out of range", e);
            }
        };
    }

    private static void add(CallContext context, Value[] in, Value out) {
        Unit unit = Unit.of(in[0].asText());
        Temporals.Parts parts = CalendarFunctions.parts(in[2]);
        BigDecimal count = in[1].asDecimal();
        if (!in[1].isNumber() && !Numbers.isNumber(in[1].asText())) {
            throw Family.badArgument(in[1] + " is not a number of units of time");
        } else if (unit.isOfDates() && (parts.date() == null || !Numbers.isLong(count))) {
            throw Family.badArgument(
                    "cannot add " + in[1] + " " + unit + " to " + in[2] + ": that takes a date and a whole number");
        }
        LocalDateTime time = parts.local(ZoneOffset.UTC);
        if (unit.months > 0) {
            time = time.plusMonths(Math.multiplyExact(count.longValueExact(), unit.months));
        } else {
            BigDecimal[] split = count.multiply(BigDecimal.valueOf(unit.nanos))
                    .setScale(0, RoundingMode.HALF_UP)
                    .divideAndRemainder(BigDecimal.valueOf(SECOND));
            time = time.plusSeconds(split[0].longValueExact()).plusNanos(split[1].longValue());
        }
        out.setText(parts.spell(time, ZoneOffset.UTC));
    }

    /** The number of the unit's boundaries between two times. */
    private static void difference(CallContext context, Value[] in, Value out) {
        Unit unit = Unit.of(in[0].asText());
        Temporals.Parts first = CalendarFunctions.parts(in[1]);
        Temporals.Parts second = CalendarFunctions.parts(in[2]);
        // Hours between instants are hours that passed, whatever the clocks did.
        boolean elapsed = !unit.isOfDates() && (first.offset() != null || second.offset() != null);
        ZoneId zone = first.offset() == null && second.offset() == null ? ZoneOffset.UTC : context.zone();
        ZoneId clock = elapsed ? zone.getRules().getOffset(first.instant(zone)) : zone;
        LocalDateTime from = elapsed ? LocalDateTime.ofInstant(first.instant(zone), clock) : first.local(zone);
        LocalDateTime to = elapsed ? LocalDateTime.ofInstant(second.instant(zone), clock) : second.local(zone);
        if (unit.isOfDates()) {
            out.setLong(ordinal(unit, to.toLocalDate()) - ordinal(unit, from.toLocalDate()));
        } else {
            long days = to.toLocalDate().toEpochDay() - from.toLocalDate().toEpochDay();
            long rest = to.toLocalTime().toNanoOfDay() / unit.nanos
                    - from.toLocalTime().toNanoOfDay() / unit.nanos;
            out.setLong(Math.addExact(Math.multiplyExact(days, DAY / unit.nanos), rest));
        }
    }

    private static long ordinal(Unit unit, LocalDate date) {
        if (unit.months > 0) {
            return date.getLong(ChronoField.PROLEPTIC_MONTH) / unit.months;
        }
        return unit == Unit.WEEK ? Math.floorDiv(date.toEpochDay() + EPOCH_WEEKDAY, 7) : date.toEpochDay();
    }

    private static void truncate(CallContext context, Value[] in, Value out) {
        Unit unit = Unit.of(in[0].asText());
        Temporals.Parts parts = CalendarFunctions.parts(in[1]);
        ZoneId zone = parts.offset() == null ? ZoneOffset.UTC : context.zone();
        LocalDateTime time = parts.local(zone);
        LocalDate date = time.toLocalDate();
        if (unit.months > 0) {
            date = date.withDayOfMonth(1).minusMonths((date.getMonthValue() - 1) % unit.months);
        } else if (unit == Unit.WEEK) {
            date = date.with(DayOfWeek.MONDAY);
        }
        long nanos = unit.isOfDates() ? 0 : time.toLocalTime().toNanoOfDay() / unit.nanos * unit.nanos;
        out.setText(parts.spell(date.atTime(LocalTime.ofNanoOfDay(nanos)), zone));
    }
}
