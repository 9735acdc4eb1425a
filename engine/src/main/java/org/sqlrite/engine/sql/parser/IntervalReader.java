package org.sqlrite.engine.sql.parser;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.sqlrite.engine.sql.Identifiers;
import org.sqlrite.engine.sql.ast.Expr;

/** Reads {@code INTERVAL '3' DAY}, {@code INTERVAL '1 02:30' DAY TO MINUTE} and PostgreSQL's {@code INTERVAL '3 days'}. */
final class IntervalReader {
    private static final List<String> FIELDS = List.of("year", "month", "day", "hour", "minute", "second");
    private static final Set<String> OTHER_UNITS =
            Set.of("quarter", "week", "millisecond", "microsecond", "nanosecond");

    /** What stands before each of the {@link #FIELDS} when it is not the first; no interval has both months and days. */
    private static final List<String> SEPARATORS = List.of("", "-", "", " ", ":", ":");

    private static final Pattern PHRASE =
            Pattern.compile("\\G\\s*([+-]?\\d{1,18}(?:\\.\\d{1,9})?)\\s*([a-z]+?)s?\\b\\s*");
    private static final Pattern NUMBER = Pattern.compile("[+-]?\\d{1,18}(\\.\\d{1,9})?");

    private IntervalReader() {}

    static boolean isUnit(String word) {
        String unit = Identifiers.fold(word);
        return FIELDS.contains(unit) || OTHER_UNITS.contains(unit);
    }

    /** Whether the word INTERVAL starts a literal. Anywhere else it is a name. */
    static boolean startsAt(Tokens tokens) {
        int value = (tokens.at(1, "-") || tokens.at(1, "+")) && tokens.kind(2) == Lexer.Kind.STRING ? 2 : 1;
        return switch (tokens.kind(value)) {
            case STRING ->
                isUnit(tokens.word(value + 1))
                        || (value == 1
                                && PHRASE.matcher(
                                                Identifiers.fold(tokens.text(1).substring(1)))
                                        .lookingAt());
            case NUMBER, PARAMETER -> isUnit(tokens.word(2));
            default -> false;
        };
    }

    static Expr read(Tokens tokens) {
        tokens.skip();
        boolean negative = !tokens.accept("+") && tokens.accept("-");
        if (tokens.kind() != Lexer.Kind.STRING) {
            Expr count = tokens.kind() == Lexer.Kind.NUMBER
                    ? Literals.number(tokens, false)
                    : new Expr.Parameter(tokens.takeParameter());
            return new Expr.Interval(List.of(new Expr.Amount(unit(tokens), count)));
        }
        int position = tokens.position();
        String text = tokens.name().text().strip();
        List<Expr.Amount> amounts;
        if (isUnit(tokens.word())) {
            String first = unit(tokens);
            amounts = tokens.accept("TO")
                    ? fields(text, FIELDS.indexOf(first), FIELDS.indexOf(unit(tokens)), negative)
                    : NUMBER.matcher(text).matches() ? List.of(amount(first, text, negative)) : List.of();
        } else {
            amounts = phrases(Identifiers.fold(text));
        }
        if (amounts.isEmpty()) {
            throw tokens.errorAt(position, "this is not an interval in those units");
        }
        return new Expr.Interval(amounts);
    }

    private static String unit(Tokens tokens) {
        if (!isUnit(tokens.word())) {
            throw tokens.expected("a unit of time");
        }
        String unit = Identifiers.fold(tokens.take());
        // A precision, as in DAY(3), only bounds the literal.
        if (tokens.accept("(")) {
            do {
                Literals.number(tokens, false);
            } while (tokens.accept(","));
            tokens.expect(")");
        }
        return unit;
    }

    private static List<Expr.Amount> fields(String text, int first, int last, boolean negative) {
        if (first < 0 || last <= first || (first <= FIELDS.indexOf("month") && last >= FIELDS.indexOf("day"))) {
            return List.of();
        }
        StringBuilder shape = new StringBuilder("([+-]?)(\\d{1,18})");
        for (int field = first + 1; field <= last; field++) {
            shape.append(SEPARATORS.get(field))
                    .append(field == FIELDS.size() - 1 ? "([0-5]?\\d(?:\\.\\d{1,9})?)" : "([0-5]?\\d)");
        }
        Matcher match = Pattern.compile(shape.toString()).matcher(text);
        return !match.matches()
                ? List.of()
                : IntStream.rangeClosed(first, last)
                        .mapToObj(field ->
                                amount(FIELDS.get(field), match.group(1) + match.group(2 + field - first), negative))
                        .toList();
    }

    private static List<Expr.Amount> phrases(String text) {
        List<Expr.Amount> amounts = new ArrayList<>();
        Matcher match = PHRASE.matcher(text);
        int end = 0;
        while (match.find() && isUnit(match.group(2))) {
            amounts.add(amount(match.group(2), match.group(1), false));
            end = match.end();
        }
        return end == text.length() ? List.copyOf(amounts) : List.of();
    }

    private static Expr.Amount amount(String unit, String number, boolean negative) {
        BigDecimal count = negative ? new BigDecimal(number).negate() : new BigDecimal(number);
        return new Expr.Amount(unit, new Expr.Literal(count.scale() == 0 ? (Object) count.longValue() : count));
    }
}
