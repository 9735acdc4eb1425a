package org.sqlrite.engine.function.builtin;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.sqlrite.engine.function.TextBuilder;
import org.sqlrite.engine.function.Utf8;
import org.sqlrite.engine.value.Value;

/**
 * One run of SQLite's {@code printf}. It differs from C's: missing arguments are 0 or empty, an unknown conversion ends
 * the output, reals show 16 digits unless {@code !} asks for more, and {@code %q}, {@code %Q} and {@code %w} quote.
 */
final class Printf {
    private static final int REAL_DIGITS = 16;
    private static final MathContext ALL_DIGITS = new MathContext(19, RoundingMode.HALF_UP);
    private static final BigDecimal INFINITY = new BigDecimal("9e999");

    private final Value[] arguments;
    private final TextBuilder out;
    private final String format;
    private int used = 1;
    private int at;

    private String flags = "";
    private int width;
    private int precision;

    /** The first argument is the format. */
    Printf(Value[] arguments, TextBuilder out) {
        this.arguments = arguments;
        this.out = out;
        this.format = Utf8.toNul(arguments[0].asText());
    }

    void run() {
        while (true) {
            int percent = format.indexOf('%', at);
            if (percent < 0 || percent == format.length() - 1) {
                out.append(format.substring(at));
                return;
            }
            out.append(format.substring(at, percent));
            at = percent + 1;
            readSpecification();
            char conversion = peek();
            at++;
            switch (conversion) {
                case 'd', 'i', 'u', 'x', 'X', 'o', 'p', 'r' -> pad(integer(conversion, next().asLong()));
                case 'f', 'e', 'E', 'g', 'G' -> pad(real(conversion, next()));
                case 's', 'z' -> string(next(), '\0', false);
                case 'q', 'Q', 'w' -> string(next(), conversion == 'w' ? '"' : '\'', conversion == 'Q');
                case 'c' -> character(next().asText());
                case '%' -> pad("%");
                case 'n' -> {}
                default -> {
                    return;
                }
            }
        }
    }

    private void readSpecification() {
        int start = at;
        while ("-+ #!0,".indexOf(peek()) >= 0) {
            at++;
        }
        flags = format.substring(start, at);
        width = number();
        if (width < 0) {
            flags += "-";
            width = Math.max(0, -width);
        }
        precision = -1;
        if (peek() == '.') {
            at++;
            precision = Math.max(-1, Math.abs(number()));
        }
        for (int i = 0; i < 2 && peek() == 'l'; i++) {
            at++;
        }
    }

    private int number() {
        if (peek() == '*') {
            at++;
            return (int) next().asLong();
        }
        long number = 0;
        for (; peek() >= '0' && peek() <= '9'; at++) {
            number = Math.min(Integer.MAX_VALUE, number * 10 + peek() - '0');
        }
        return (int) number;
    }

    private char peek() {
        return at < format.length() ? format.charAt(at) : '\0';
    }

    private boolean has(char flag) {
        return flags.indexOf(flag) >= 0;
    }

    private Value next() {
        return used < arguments.length ? arguments[used++] : new Value();
    }

    private String sign(boolean negative) {
        int last = Math.max(flags.lastIndexOf('+'), flags.lastIndexOf(' '));
        return negative ? "-" : last < 0 ? "" : flags.substring(last, last + 1);
    }

    private String integer(char conversion, long value) {
        boolean signed = conversion == 'd' || conversion == 'i' || conversion == 'r';
        int radix = signed || conversion == 'u' ? 10 : conversion == 'o' ? 8 : 16;
        String sign = signed ? sign(value < 0) : "";
        String digits = Long.toUnsignedString(signed ? Math.abs(value) : value, radix);
        if (conversion == 'X' || conversion == 'p') {
            digits = digits.toUpperCase(Locale.ROOT);
        } else if (conversion == 'r') {
            int last = (int) Math.abs(value % 100);
            digits += List.of("th", "st", "nd", "rd").get(last % 10 > 3 || last / 10 == 1 ? 0 : last % 10);
        }
        digits = zeros(Math.max(precision, has('0') ? width - sign.length() : 0) - digits.length()) + digits;
        if (has('#') && value != 0 && radix != 10) {
            sign = radix == 8 ? "0" : conversion == 'X' ? "0X" : "0x";
        }
        return sign + (radix == 10 && conversion != 'r' ? grouped(digits) : digits);
    }

    private String grouped(String digits) {
        if (!has(',')) {
            return digits;
        }
        StringBuilder grouped = new StringBuilder(TextBuilder.checkSize(digits.length() * 4L / 3));
        for (int i = 0; i < digits.length(); i++) {
            grouped.append(i > 0 && (digits.length() - i) % 3 == 0 ? "," : "").append(digits.charAt(i));
        }
        return grouped.toString();
    }

    private String real(char conversion, Value value) {
        double real = value.asDouble();
        boolean exact = value.kind() == Value.DECIMAL;
        if (!exact && Double.isInfinite(real) && !has('0')) {
            return sign(real < 0) + "Inf";
        }
        BigDecimal number = exact
                ? value.asDecimal().abs()
                : Double.isInfinite(real) ? INFINITY : new BigDecimal(Math.abs(real)).round(ALL_DIGITS);
        boolean general = conversion == 'g' || conversion == 'G';
        int places = TextBuilder.checkSize(precision < 0 ? 6 : precision);
        int wanted = general ? Math.max(places, 1) : places + 1 + (conversion == 'f' ? exponent(number) : 0);
        int kept = Math.min(wanted, exact || has('!') ? number.precision() : REAL_DIGITS);
        number = number.setScale(kept - 1 - exponent(number), RoundingMode.HALF_UP);
        int exponent = exponent(number);
        boolean scientific = general ? exponent < -4 || exponent >= wanted : conversion != 'f';
        if (general) {
            places = wanted - 1 - (scientific ? 0 : exponent);
        }
        String plain = (scientific ? number.scaleByPowerOfTen(-exponent) : number)
                .stripTrailingZeros()
                .toPlainString();
        int point = plain.indexOf('.');
        String fraction = point < 0 ? "" : plain.substring(point + 1);
        boolean trimmed = general ? !has('#') : has('!');
        fraction += zeros((trimmed ? (has('!') ? 1 : 0) : places) - fraction.length());
        String digits = grouped(point < 0 ? plain : plain.substring(0, point))
                + (fraction.isEmpty() && !has('#') && !has('!') ? "" : ".")
                + fraction;
        if (scientific) {
            digits += (conversion < 'a' ? "E" : "e")
                    + (exponent < 0 ? "-" : "+")
                    + (Math.abs(exponent) < 10 ? "0" : "")
                    + Math.abs(exponent);
        }
        boolean unsignedZero = has('#')
                && conversion == 'f'
                && number.signum() == 0
                && sign(false).isEmpty();
        String sign = sign(real < 0 && !unsignedZero);
        return sign + zeros(has('0') && !has('-') ? width - sign.length() - digits.length() : 0) + digits;
    }

    private static int exponent(BigDecimal number) {
        return number.signum() == 0 ? 0 : number.precision() - number.scale() - 1;
    }

    private static String zeros(int count) {
        return "0".repeat(TextBuilder.checkSize(Math.max(0, count)));
    }

    private void character(String text) {
        String first = text.isEmpty() ? "\0" : Character.toString(text.codePointAt(0));
        int count = Math.max(precision, 1);
        out.repeat(" ", has('-') ? 0 : width - count).repeat(first, count).repeat(" ", has('-') ? width - count : 0);
    }

    /** Width and precision count bytes, or characters with the {@code !} flag. */
    private void string(Value value, char quote, boolean enclose) {
        Utf8 text = new Utf8()
                .of(value.isNull() && quote != 0 ? Value.of(enclose ? "NULL" : "(NULL)") : value)
                .toNul();
        if (precision >= 0) {
            text.end = has('!') ? text.skip(text.start, precision) : text.start + Math.min(precision, text.size());
        }
        boolean escape = false;
        if (has('#') && quote == '\'') {
            escape = !enclose || IntStream.range(text.start, text.end).anyMatch(i -> isControl(text.bytes[i]));
        }
        boolean enclosed = enclose && !value.isNull();
        TextBuilder field = new TextBuilder().append(!enclosed ? "" : escape ? "unistr('" : "'");
        for (int i = text.start; i < text.end; i++) {
            byte b = text.bytes[i];
            if (escape && isControl(b)) {
                field.append("\\u00").append(HexFormat.of().toHexDigits(b));
            } else if (b == quote || (escape && b == '\\')) {
                field.appendByte(b).appendByte(b);
            } else {
                field.appendByte(b);
            }
        }
        text.of(field.append(!enclosed ? "" : escape ? "')" : "'").into(new Value()));
        int missing = width - (has('!') ? text.characters(text.end) : text.size());
        out.repeat(" ", has('-') ? 0 : missing)
                .append(text.bytes, text.start, text.end)
                .repeat(" ", has('-') ? missing : 0);
    }

    private static boolean isControl(byte b) {
        return b >= 0 && b < ' ';
    }

    private void pad(String ascii) {
        int missing = width - ascii.length();
        out.repeat(" ", has('-') ? 0 : missing).append(ascii).repeat(" ", has('-') ? missing : 0);
    }
}
