package org.sqlrite.engine.sql.parser;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.error.Limits;
import org.sqlrite.engine.sql.ast.Expr;
import org.sqlrite.engine.sql.ast.TypeName;
import org.sqlrite.engine.sql.parser.Lexer.Kind;

/** The values of number, blob and vector tokens. */
final class Literals {
    /** A double keeps any number of this many digits. */
    private static final int SAFE_DIGITS = 15;

    private static final int TIMESTAMP_DIGITS = 6;

    private Literals() {}

    /** A date or time literal. Its type has room for all of its digits, so that no dialect rounds it. */
    static Expr moment(String text, TypeName type) {
        int point = text.indexOf('.');
        int digits = 0;
        while (point >= 0 && point + digits + 1 < text.length() && Lexer.isDigit(text.charAt(point + digits + 1))) {
            digits++;
        }
        int kept = type.words().startsWith("TIMESTAMP") ? TIMESTAMP_DIGITS : 0;
        return new Expr.Cast(
                new Expr.Literal(text),
                digits > kept ? new TypeName(type.words(), List.of(digits), type.span()) : type);
    }

    static Expr.Literal number(Tokens tokens, boolean negative) {
        if (tokens.kind() != Kind.NUMBER) {
            throw tokens.expected("a number");
        }
        int position = tokens.position();
        String digits = tokens.take().replace("_", "");
        if (digits.length() > 2 && (digits.charAt(1) | 0x20) == 'x') {
            try {
                long value = Long.parseUnsignedLong(digits.substring(2), 16);
                return new Expr.Literal(negative ? Math.negateExact(value) : value);
            } catch (NumberFormatException | ArithmeticException e) {
                throw tokens.errorAt(position, "hex literal too big");
            }
        }
        return new Expr.Literal(decimal(negative ? "-".concat(digits) : digits));
    }

    private static Number decimal(String text) {
        boolean whole = text.indexOf('.') < 0 && text.indexOf('e') < 0 && text.indexOf('E') < 0;
        if (whole && text.length() <= 18) {
            return Long.valueOf(text);
        }
        double real = Double.parseDouble(text);
        if (Double.isInfinite(real) || (real == 0 && !whole) || text.length() > Limits.DECIMAL_DIGITS) {
            return real;
        }
        BigDecimal exact = new BigDecimal(text);
        if (whole && exact.toBigInteger().bitLength() < Long.SIZE) {
            return exact.longValue();
        }
        boolean held =
                exact.precision() <= SAFE_DIGITS || BigDecimal.valueOf(real).compareTo(exact) == 0;
        return held ? (Number) real : exact;
    }

    static Expr.Literal blob(String token) {
        return new Expr.Literal(HexFormat.of().parseHex(token, 2, token.length() - 1));
    }

    /** The elements of a token that is a list of numbers in brackets, or null if the token is a name. */
    static float @Nullable [] vector(String token) {
        if (token.charAt(0) != '[') {
            return null;
        }
        String list = token.substring(1, token.length() - 1);
        Lexer lexer = new Lexer(list, 0);
        float[] elements = new float[16];
        int count = 0;
        for (Kind kind = lexer.next(); kind != Kind.END; kind = lexer.next()) {
            if (count > 0) {
                if (!lexer.is(",")) {
                    return null;
                }
                kind = lexer.next();
            }
            boolean negative = lexer.is("-");
            if (negative || lexer.is("+")) {
                kind = lexer.next();
            }
            String digits = list.substring(lexer.start(), lexer.end());
            if (kind != Kind.NUMBER || digits.contains("_") || digits.contains("x") || digits.contains("X")) {
                return null;
            }
            Limits.check("the dimension of a vector", count + 1, Limits.VECTOR_DIMENSION);
            float element = Float.parseFloat(digits);
            if (Float.isInfinite(element)) {
                throw new EngineException(ErrorKind.OUT_OF_RANGE, "vector element " + digits + " is out of range");
            }
            if (count == elements.length) {
                elements = Arrays.copyOf(elements, 2 * count);
            }
            elements[count++] = negative ? -element : element;
        }
        return Arrays.copyOf(elements, count);
    }
}
