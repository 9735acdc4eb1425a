package org.sqlrite.engine.sql.parser;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.Limits;
import org.sqlrite.engine.value.Value;

/**
 * An INSERT of one row of plain literals, split into its shape and its values. Scripts and dumps are mostly these, all
 * different and all alike, so each shape is then parsed and planned only once.
 */
public final class LiteralInsert {
    /** Numbers with more digits may need more than a long or a double to hold them. */
    private static final int MOST_DIGITS = 15;

    private LiteralInsert() {}

    /** The split form, or null for any text that needs the parser. */
    public static @Nullable Template match(String sql) {
        Lexer lexer = new Lexer(sql, 0);
        if (sql.length() > Limits.SQL_LENGTH
                || lexer.next() != Lexer.Kind.WORD
                || !lexer.is("INSERT")
                || !opensRow(lexer)) {
            return null;
        }
        int open = lexer.end();
        List<Value> values = new ArrayList<>();
        do {
            Value value = literal(sql, lexer);
            if (value == null || values.size() == Limits.COLUMNS) {
                return null;
            }
            values.add(value);
            lexer.next();
        } while (lexer.symbol().equals(","));
        boolean closed = lexer.symbol().equals(")");
        if (!closed
                || (lexer.next() != Lexer.Kind.END
                        && !(lexer.symbol().equals(";") && lexer.next() == Lexer.Kind.END))) {
            return null;
        }
        return new Template(
                sql.substring(0, open) + "?,".repeat(values.size() - 1) + "?)", values.toArray(new Value[0]));
    }

    /** Moves to the parenthesis after VALUES, provided that only names and a list of columns come before it. */
    private static boolean opensRow(Lexer lexer) {
        for (Lexer.Kind kind = lexer.next(); kind != Lexer.Kind.WORD || !lexer.is("VALUES"); kind = lexer.next()) {
            boolean name = (kind == Lexer.Kind.WORD && !lexer.is("SELECT")) || kind == Lexer.Kind.QUOTED;
            if (!name && !(kind == Lexer.Kind.SYMBOL && ",.()".contains(lexer.symbol()))) {
                return false;
            }
        }
        lexer.next();
        return lexer.symbol().equals("(");
    }

    /** Reads NULL, a string or a short number. */
    private static @Nullable Value literal(String sql, Lexer lexer) {
        Lexer.Kind kind = lexer.next();
        boolean negative = lexer.symbol().equals("-");
        kind = negative ? lexer.next() : kind;
        return negative && kind != Lexer.Kind.NUMBER ? null : value(sql, lexer, kind, negative);
    }

    /** The same for the current token, which is of that kind. */
    static @Nullable Value value(String sql, Lexer lexer, Lexer.Kind kind, boolean negative) {
        if (kind == Lexer.Kind.STRING) {
            return new Value()
                    .setText(sql.substring(lexer.start() + 1, lexer.end() - 1).replace("''", "'"));
        } else if (kind == Lexer.Kind.WORD) {
            return lexer.is("NULL") ? new Value() : null;
        }
        return kind == Lexer.Kind.NUMBER ? number(sql, lexer.start(), lexer.end(), negative ? -1 : 1) : null;
    }

    /** The value of a number token that is a few digits, with or without a point. */
    private static @Nullable Value number(String sql, int start, int end, int sign) {
        long unscaled = 0;
        long divisor = 0;
        int digits = 0;
        for (int at = start; at < end; at++) {
            char next = sql.charAt(at);
            if (next == '.') {
                divisor = 1;
            } else if (Lexer.isDigit(next) && ++digits <= MOST_DIGITS) {
                unscaled = 10 * unscaled + (next - '0');
                divisor *= 10;
            } else {
                return null;
            }
        }
        // Both numbers are exact as doubles, so their quotient is the correctly rounded literal.
        return divisor == 0
                ? new Value().setLong(sign * unscaled)
                : new Value().setDouble(sign * ((double) unscaled / divisor));
    }
}
