package org.sqlrite.engine.value;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.error.Limits;

/** Numbers to text and back, by SQLite's rules. */
public final class Numbers {
    private static final BigDecimal LONG_MAX = BigDecimal.valueOf(Long.MAX_VALUE);
    private static final BigDecimal LONG_MIN = BigDecimal.valueOf(Long.MIN_VALUE);
    private static final MathContext FIRST_13 = new MathContext(13, RoundingMode.DOWN);
    private static final MathContext DIGITS_14 = new MathContext(14, RoundingMode.HALF_UP);
    private static final MathContext DIGITS_15 = new MathContext(15, RoundingMode.HALF_UP);
    private static final MathContext DIGITS_16 = new MathContext(16, RoundingMode.HALF_UP);
    private static final MathContext DIGITS_17 = new MathContext(17, RoundingMode.HALF_UP);

    private static final double TWO_TO_63 = 0x1p63;

    private Numbers() {}

    /** A number's text, with infinity as a literal that reads back as infinity. */
    public static String literal(Value number) {
        if (number.kind() == Value.REAL && Double.isInfinite(number.real())) {
            return number.real() > 0 ? "9.0e+999" : "-9.0e+999";
        }
        return number.asText();
    }

    /** A real as SQLite prints it: always with a point, and with enough digits to read back the same. */
    public static String format(double value) {
        if (Double.isInfinite(value)) {
            return value > 0 ? "Inf" : "-Inf";
        }
        if (Math.abs(value) < 1e15 && value == Math.rint(value)) {
            return (long) value + ".0";
        }
        BigDecimal rounded = shown(Math.abs(value)).stripTrailingZeros();
        int exponent = rounded.precision() - rounded.scale() - 1;
        String sign = value < 0 ? "-" : "";
        if (exponent >= -4 && exponent < 17) {
            return sign + rounded.toPlainString() + (rounded.scale() > 0 ? "" : ".0");
        }
        String digits = rounded.unscaledValue().toString();
        return sign + digits.charAt(0) + "." + (digits.length() > 1 ? digits.substring(1) : "0")
                + (exponent < 0 ? "e-" : "e+") + (Math.abs(exponent) < 10 ? "0" : "") + Math.abs(exponent);
    }

    /**
     * SQLite's choice of digits. It rounds to 18 or 19 of them, by the binary exponent, and then to 17; but where those
     * end in a run of nines or zeros, it drops the run if the rest still reads back the same.
     */
    private static BigDecimal shown(double magnitude) {
        int binary = magnitude < 1 ? Math.getExponent(magnitude * 0x1p64) - Long.SIZE : Math.getExponent(magnitude);
        int scale = 17 - (int) Math.floor(binary * Math.log10(2));
        BigDecimal precise = new BigDecimal(magnitude).setScale(scale, RoundingMode.HALF_UP);
        String digits = precise.unscaledValue().toString();
        boolean nines = digits.startsWith("99", 14);
        if (nines || digits.startsWith("000", 13) || scale <= 0) {
            BigDecimal shorter = precise.round(nines ? DIGITS_14 : FIRST_13);
            if (shorter.doubleValue() == magnitude) {
                return shorter;
            }
        }
        return precise.round(DIGITS_17);
    }

    /**
     * The decimal that a real stands for: itself if whole and within a long, else the fewest digits that read back the
     * same. Index keys depend on it, so it avoids {@code Double.toString}, which differs between Java versions.
     */
    public static BigDecimal decimal(double value) {
        if (Double.isInfinite(value)) {
            throw new EngineException(ErrorKind.OUT_OF_RANGE, "an infinite REAL is not a DECIMAL");
        }
        if (isLong(value)) {
            return BigDecimal.valueOf((long) value);
        }
        BigDecimal exact = new BigDecimal(value);
        BigDecimal rounded = exact.round(DIGITS_15);
        if (rounded.doubleValue() != value) {
            rounded = exact.round(DIGITS_16);
        }
        return (rounded.doubleValue() == value ? rounded : exact.round(DIGITS_17)).stripTrailingZeros();
    }

    /** Whether the real is a whole number that a long holds. */
    public static boolean isLong(double value) {
        return value == Math.rint(value) && value >= -TWO_TO_63 && value < TWO_TO_63;
    }

    /** Whether the decimal is a whole number that a long holds. */
    public static boolean isLong(BigDecimal value) {
        return value.compareTo(BigDecimal.valueOf(saturate(value))) == 0;
    }

    static boolean withinLimits(BigDecimal value) {
        return value.scale() <= Limits.DECIMAL_DIGITS
                && (long) value.precision() - value.scale() <= Limits.DECIMAL_DIGITS;
    }

    static long saturate(BigDecimal value) {
        return value.min(LONG_MAX).max(LONG_MIN).longValue();
    }

    /** The integer at the start of the text, 0 if there is none, and the nearest long if it is too large. */
    static long leadingInteger(String text) {
        int at = skipSpace(text, 0);
        boolean negative = at < text.length() && text.charAt(at) == '-';
        at = skipSign(text, at);
        long value = 0;
        for (int end = skipDigits(text, at); at < end; at++) {
            int digit = text.charAt(at) - '0';
            if (value < (Long.MIN_VALUE + digit) / 10) {
                return negative ? Long.MIN_VALUE : Long.MAX_VALUE;
            }
            value = value * 10 - digit;
        }
        return negative ? value : value == Long.MIN_VALUE ? Long.MAX_VALUE : -value;
    }

    static double leadingReal(String text) {
        int start = skipSpace(text, 0);
        int end = numberEnd(text, start);
        return end == start ? 0 : Double.parseDouble(text.substring(start, end));
    }

    static BigDecimal leadingDecimal(String text) {
        int start = skipSpace(text, 0);
        int end = numberEnd(text, start);
        if (end == start) {
            return BigDecimal.ZERO;
        }
        try {
            if (end - start <= 4 * Limits.DECIMAL_DIGITS) {
                BigDecimal value = new BigDecimal(text.substring(start, end));
                if (withinLimits(value)) {
                    return value;
                }
            }
        } catch (NumberFormatException exponentTooLarge) {
            throw tooManyDigits();
        }
        throw tooManyDigits();
    }

    private static EngineException tooManyDigits() {
        return new EngineException(
                ErrorKind.OUT_OF_RANGE, "a DECIMAL exceeds the limit of " + Limits.DECIMAL_DIGITS + " digits");
    }

    /** Whether the text is a number and nothing else, apart from white space around it. */
    public static boolean isNumber(String text) {
        int start = skipSpace(text, 0);
        int end = numberEnd(text, start);
        return end > start && skipSpace(text, end) == text.length();
    }

    /** The value as an operand of arithmetic: itself if a number or NULL, else its leading number, put in {@code out}. */
    public static Value numeric(Value value, Value out) {
        if (value.kind() < Value.TEXT) {
            return value;
        }
        String text = value.asText();
        int start = skipSpace(text, 0);
        int end = numberEnd(text, start);
        if (end == start) {
            return out.setLong(0);
        }
        if (skipDigits(text, skipSign(text, start)) == end) {
            long integer = leadingInteger(text);
            boolean saturated = integer == Long.MAX_VALUE || integer == Long.MIN_VALUE;
            if (!saturated || (end - start < 100 && isLong(leadingDecimal(text)))) {
                return out.setLong(integer);
            }
        }
        return out.setDouble(Double.parseDouble(text.substring(start, end)));
    }

    private static int numberEnd(String text, int start) {
        int first = skipSign(text, start);
        int at = skipDigits(text, first);
        int digits = at - first;
        if (at < text.length() && text.charAt(at) == '.') {
            int fractionEnd = skipDigits(text, at + 1);
            digits += fractionEnd - at - 1;
            at = fractionEnd;
        }
        if (digits == 0) {
            return start;
        }
        if (at < text.length() && (text.charAt(at) | 0x20) == 'e') {
            int exponent = skipSign(text, at + 1);
            int end = skipDigits(text, exponent);
            return end > exponent ? end : at;
        }
        return at;
    }

    private static int skipSign(String text, int at) {
        return at < text.length() && (text.charAt(at) == '-' || text.charAt(at) == '+') ? at + 1 : at;
    }

    private static int skipDigits(String text, int from) {
        int at = from;
        while (at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9') {
            at++;
        }
        return at;
    }

    private static int skipSpace(String text, int from) {
        int at = from;
        while (at < text.length() && (text.charAt(at) == ' ' || (text.charAt(at) >= 9 && text.charAt(at) <= 13))) {
            at++;
        }
        return at;
    }
}
